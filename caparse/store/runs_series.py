"""The series of the run record, before and after. They stay in SQLite, as a run may have millions."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from caparse.store.reading import StoreConnection


class RecordedSeries(NamedTuple):
    """One series that a run restated. Every value is text, and empty where there is none."""

    action: str
    old_key: str
    """What tells the series from others before the run, however a book spells it."""
    expiry: str
    settlement_price: str
    new_key: str
    product: str
    share: str
    """The ISIN or name of its share class."""
    kind: str
    put_call: str
    flex: str
    strike: str
    version: str
    contract_size: str
    new_strike: str
    new_version: str
    new_contract_size: str
    new_settlement_price: str
    equalization: str
    r_factor: str


_COLUMNS = ", ".join(RecordedSeries._fields)


class SeriesDraft:
    """Collects a run's series in a temporary table, which locks nothing and dies with the process."""

    def __init__(self, store: StoreConnection) -> None:
        self._db = store.db
        self._db.execute("DROP TABLE IF EXISTS temp.draft_series")
        self._db.execute(f"CREATE TEMP TABLE draft_series ({_COLUMNS})")

    def add(self, series: Iterable[RecordedSeries]) -> None:
        """Adds these series; one that comes twice is recorded once."""
        marks = ", ".join("?" * len(RecordedSeries._fields))
        self._db.execute("BEGIN")
        with self._db:
            self._db.executemany(f"INSERT INTO draft_series VALUES ({marks})", series)

    def covers(self, run: int, action: str) -> bool:
        """Whether the draft starts from exactly the series that this run restated for the action."""
        drafted = "SELECT old_key FROM draft_series WHERE action = :action"
        recorded = "SELECT old_key FROM run_series WHERE run = :run AND action = :action"
        query = f"SELECT EXISTS ({drafted} EXCEPT {recorded}) OR EXISTS ({recorded} EXCEPT {drafted})"
        return not self._db.execute(query, {"run": run, "action": action}).fetchone()[0]

    def record_for(self, run: int) -> None:
        """Copies the series into the record, within the caller's transaction."""
        self._db.execute(
            "INSERT OR IGNORE INTO run_series SELECT ?, * FROM draft_series ORDER BY action, old_key", (run,)
        )


def series_of(store: StoreConnection, run: int, action: str) -> Iterator[RecordedSeries]:
    """The series that a run restated for the action with this recorded id."""
    query = f"SELECT {_COLUMNS} FROM run_series WHERE run = ? AND action = ?"
    return map(RecordedSeries._make, store.db.execute(query, (run, action)))


def origins_of(store: StoreConnection, key: str) -> list[tuple[int, str, str, str]]:
    """The run, the action, the old key and R of each restatement that gave the series with this key."""
    query = """SELECT DISTINCT run, action, old_key, r_factor FROM run_series
        WHERE new_key = ? AND (old_key != new_key OR r_factor != '')"""
    return store.db.execute(query, (key,)).fetchall()


def was_restated_from(store: StoreConnection, run: int, action: str, key: str) -> bool:
    """Whether the run met the series with this key as one still to be restated for the action."""
    query = "SELECT 1 FROM run_series WHERE run = ? AND action = ? AND old_key = ? LIMIT 1"
    return store.db.execute(query, (run, action, key)).fetchone() is not None
