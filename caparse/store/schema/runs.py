"""Part of format 2: the record of what was restated."""

from sqlite3 import Connection

_STATEMENTS = (
    # A `pending` run was entered before its files were moved, and counts only if `folder` holds them.
    """CREATE TABLE run (
        number INTEGER PRIMARY KEY,
        ex_date TEXT NOT NULL,
        run_by TEXT NOT NULL,
        run_at TEXT NOT NULL,
        book TEXT NOT NULL,
        book_sha256 TEXT NOT NULL,
        folder TEXT NOT NULL,
        inputs TEXT NOT NULL,
        outputs TEXT NOT NULL,
        pending INTEGER NOT NULL)""",
    # `action` is the id at the time. Joining may change ids, so it is no foreign key.
    """CREATE TABLE run_action (
        run INTEGER NOT NULL REFERENCES run (number) ON DELETE CASCADE,
        action TEXT NOT NULL,
        revision INTEGER NOT NULL,
        rows INTEGER NOT NULL,
        products TEXT NOT NULL,
        superseded_by INTEGER REFERENCES run (number) ON DELETE SET NULL,
        PRIMARY KEY (run, action)) WITHOUT ROWID""",
    """CREATE TABLE run_series (
        run INTEGER NOT NULL,
        action TEXT NOT NULL,
        old_key TEXT NOT NULL,
        expiry TEXT NOT NULL,
        settlement_price TEXT NOT NULL,
        new_key TEXT NOT NULL,
        product TEXT NOT NULL,
        share TEXT NOT NULL,
        kind TEXT NOT NULL,
        put_call TEXT NOT NULL,
        flex TEXT NOT NULL,
        strike TEXT NOT NULL,
        version TEXT NOT NULL,
        contract_size TEXT NOT NULL,
        new_strike TEXT NOT NULL,
        new_version TEXT NOT NULL,
        new_contract_size TEXT NOT NULL,
        new_settlement_price TEXT NOT NULL,
        equalization TEXT NOT NULL,
        r_factor TEXT NOT NULL,
        PRIMARY KEY (run, action, old_key, expiry, settlement_price),
        FOREIGN KEY (run, action) REFERENCES run_action ON DELETE CASCADE) WITHOUT ROWID""",
    "CREATE INDEX run_series_by_new_key ON run_series (new_key)",
)


def migrate(connection: Connection) -> None:
    """Adds the tables of the run record."""
    for statement in _STATEMENTS:
        connection.execute(statement)
