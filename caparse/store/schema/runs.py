"""Part of format 2: the record of what was restated."""

from sqlite3 import Connection

_STATEMENTS: tuple[str, ...] = ()


def migrate(connection: Connection) -> None:
    for statement in _STATEMENTS:
        connection.execute(statement)
