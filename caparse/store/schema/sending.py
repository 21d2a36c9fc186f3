"""Part of format 2: the record of what each receiver was sent."""

from sqlite3 import Connection

_STATEMENTS: tuple[str, ...] = ()


def migrate(connection: Connection) -> None:
    for statement in _STATEMENTS:
        connection.execute(statement)
