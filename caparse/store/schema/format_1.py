"""Format 1: originals, reports, decisions and the joined actions."""

from sqlite3 import Connection

APPLICATION_ID = int.from_bytes(b"CAPS")

# What came from outside: nothing here can be worked out again.
_KEPT = (
    """CREATE TABLE original (
        sha256 TEXT NOT NULL UNIQUE,
        data BLOB NOT NULL)""",
    """CREATE TABLE document (
        sha256 TEXT NOT NULL UNIQUE REFERENCES original (sha256),
        status TEXT NOT NULL,
        statement TEXT,
        parser_version TEXT NOT NULL,
        reader TEXT NOT NULL,
        parsed_at TEXT NOT NULL,
        report TEXT NOT NULL)""",
    "CREATE INDEX document_by_statement ON document (statement, sha256)",
    # Every name that a document was seen under; `current` is 0 once that file has other content.
    """CREATE TABLE file (
        location TEXT NOT NULL,
        sha256 TEXT NOT NULL REFERENCES document (sha256),
        name TEXT NOT NULL,
        current INTEGER NOT NULL,
        PRIMARY KEY (location, sha256)) WITHOUT ROWID""",
    "CREATE INDEX file_by_document ON file (sha256, name)",
    """CREATE TABLE refusal (
        location TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        code TEXT NOT NULL,
        message TEXT NOT NULL) WITHOUT ROWID""",
    """CREATE TABLE decision (
        id INTEGER PRIMARY KEY,
        kind TEXT NOT NULL,
        decided_by TEXT NOT NULL,
        decided_at TEXT NOT NULL,
        note TEXT NOT NULL,
        field TEXT,
        value TEXT,
        event_type TEXT)""",
    # The documents that the analyst had: the action's own (`member` 1) and those of doubtful matches.
    """CREATE TABLE decision_document (
        decision INTEGER NOT NULL REFERENCES decision (id),
        sha256 TEXT NOT NULL REFERENCES document (sha256),
        member INTEGER NOT NULL,
        PRIMARY KEY (decision, sha256)) WITHOUT ROWID""",
    "CREATE INDEX decision_by_document ON decision_document (sha256)",
    # Ids that an earlier reading of a document gave.
    """CREATE TABLE alias (
        id TEXT PRIMARY KEY,
        sha256 TEXT NOT NULL REFERENCES document (sha256)) WITHOUT ROWID""",
)

# What follows from the tables above, kept for speed and changed in the same transaction as they are.
_DERIVED = (
    """CREATE TABLE statement (
        key TEXT NOT NULL UNIQUE,
        own_id TEXT NOT NULL,
        action TEXT,
        superseded INTEGER NOT NULL DEFAULT 0,
        kind TEXT,
        language TEXT NOT NULL,
        dated TEXT,
        evidence TEXT NOT NULL)""",
    "CREATE INDEX statement_by_action ON statement (action)",
    "CREATE INDEX statement_by_own_id ON statement (own_id)",
    # `day` is an ordinal, 0 for an undated statement.
    """CREATE TABLE join_key (
        key TEXT NOT NULL,
        day INTEGER NOT NULL,
        statement TEXT NOT NULL,
        PRIMARY KEY (key, day, statement)) WITHOUT ROWID""",
    """CREATE TABLE action (
        id TEXT NOT NULL UNIQUE,
        status TEXT NOT NULL,
        day TEXT,
        facets TEXT NOT NULL,
        digest TEXT NOT NULL,
        changed_at TEXT NOT NULL,
        record TEXT NOT NULL)""",
    "CREATE INDEX action_by_day ON action (day IS NULL, day, id)",
)


def migrate(connection: Connection) -> None:
    """Creates the tables of an empty store."""
    for statement in (*_KEPT, *_DERIVED, f"PRAGMA application_id = {APPLICATION_ID}"):
        connection.execute(statement)
