"""Part of format 2: what the decisions and the joining need."""

from sqlite3 import Connection

_STATEMENTS: tuple[str, ...] = ()


def migrate(connection: Connection) -> None:
    for statement in _STATEMENTS:
        connection.execute(statement)
