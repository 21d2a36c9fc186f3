"""Part of format 2: what the decisions and the joining need."""

from sqlite3 import Connection

_STATEMENTS = (
    # JSON: the findings that the decision settled, and the clauses that an acceptance did not have to.
    "ALTER TABLE decision ADD COLUMN detail TEXT",
    "ALTER TABLE decision ADD COLUMN undoes INTEGER REFERENCES decision (id)",
    "CREATE UNIQUE INDEX decision_by_undoes ON decision (undoes) WHERE undoes IS NOT NULL",
    "CREATE INDEX decision_by_kind ON decision (kind, value)",
    # Derived: the clauses of unknown wording in each statement that could be marked harmless.
    """CREATE TABLE clause (
        wording TEXT NOT NULL,
        statement TEXT NOT NULL,
        PRIMARY KEY (wording, statement)) WITHOUT ROWID""",
    "CREATE INDEX clause_by_statement ON clause (statement)",
    # A notice of several instalments makes a further statement for each other ex day. `source` is the key
    # that the documents hold, and `instalment` is 0 for the statement of the notice's own ex day.
    "ALTER TABLE statement ADD COLUMN source TEXT",
    "ALTER TABLE statement ADD COLUMN instalment INTEGER NOT NULL DEFAULT 0",
    "UPDATE statement SET source = key",
    "CREATE INDEX statement_by_source ON statement (source, instalment)",
    "ALTER TABLE decision_document ADD COLUMN instalment INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE alias ADD COLUMN instalment INTEGER NOT NULL DEFAULT 0",
    """CREATE VIEW stated AS SELECT sha256, instalment, key, action
        FROM statement JOIN document ON document.statement = source""",
    "ALTER TABLE action ADD COLUMN needs_review INTEGER NOT NULL DEFAULT 0",
    """UPDATE action SET needs_review = 1 WHERE status = 'review' OR status = 'cancelled' AND EXISTS (
        SELECT 1 FROM statement JOIN document ON statement = key
        WHERE statement.action = action.id AND document.status = 'review'
        AND CASE WHEN json_valid(report) THEN json_extract(report, '$.action.withdrawn') END
        AND NOT EXISTS (SELECT 1 FROM decision_document WHERE sha256 = document.sha256 AND member))""",
    # The oldest release whose reading of a document may still be in the store; 0 for that of format 1.
    "CREATE TABLE read_by (version TEXT NOT NULL)",
    "INSERT INTO read_by SELECT '0' FROM document LIMIT 1",
    "CREATE INDEX action_by_standing ON action (needs_review, status, day, id)",
)
_DECISIONS_BY_ACTION = """SELECT DISTINCT statement.action, decision.id FROM decision
    JOIN decision_document ON decision = decision.id AND member
    JOIN document USING (sha256) JOIN statement ON key = document.statement
    WHERE decision.kind != 'dismiss' ORDER BY decision.id"""


def migrate(connection: Connection) -> None:
    """Adds the columns and tables, and gives each decision in an action's record its number."""
    for statement in _STATEMENTS:
        connection.execute(statement)
    numbers: dict[str, list[int]] = {}
    for action_id, number in connection.execute(_DECISIONS_BY_ACTION).fetchall():
        numbers.setdefault(action_id, []).append(number)
    for action_id, own in numbers.items():
        for position, number in enumerate(own):
            connection.execute(
                "UPDATE action SET record = json_set(record, ?, ?) WHERE id = ? AND json_valid(record)",
                (f"$.decisions[{position}].number", number, action_id),
            )
