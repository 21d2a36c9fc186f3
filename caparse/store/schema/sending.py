"""Part of format 2: the record of what each receiver was sent."""

from sqlite3 import Connection

# A message is entered before it is written, and `written_at` is set afterwards.
_STATEMENTS = (
    """CREATE TABLE message (
        number INTEGER PRIMARY KEY,
        receiver TEXT NOT NULL,
        format TEXT NOT NULL,
        key TEXT NOT NULL,
        action_id TEXT NOT NULL,
        slot TEXT NOT NULL,
        id TEXT NOT NULL,
        change TEXT NOT NULL,
        status TEXT NOT NULL,
        fingerprint TEXT NOT NULL,
        written_at TEXT,
        checksum INTEGER NOT NULL,
        content BLOB NOT NULL)""",
    "CREATE INDEX message_by_key ON message (receiver, format, key, number)",
    "CREATE INDEX message_unwritten ON message (receiver, format, number) WHERE written_at IS NULL",
)


def migrate(connection: Connection) -> None:
    """Adds the table of messages."""
    for statement in _STATEMENTS:
        connection.execute(statement)
