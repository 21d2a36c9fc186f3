"""The stored format. A released migration is never edited: a change is a further entry in MIGRATIONS."""

from collections.abc import Callable
from sqlite3 import Connection

from caparse.store.schema import deciding, format_1, runs, sending
from caparse.store.schema.format_1 import APPLICATION_ID

__all__ = ["APPLICATION_ID", "MIGRATIONS", "Migration"]


def _to_format_2(connection: Connection) -> None:
    for part in (runs, sending, deciding):
        part.migrate(connection)


Migration = Callable[[Connection], None]
MIGRATIONS: tuple[Migration, ...] = (format_1.migrate, _to_format_2)
"""Entry N takes a store from format N to N + 1, so the present format is their number."""
