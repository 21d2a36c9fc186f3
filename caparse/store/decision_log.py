"""The table of decisions. Rows are only ever added: undoing one is a further row."""

import json
from collections.abc import Iterable, Sequence
from itertools import product
from sqlite3 import Connection

from caparse.model.report import Finding
from caparse.model.tracked import Decision, HarmlessClause
from caparse.store.errors import DecisionError
from caparse.store.query import timestamp
from caparse.store.records import BACKUP_ADVICE, reading_record
from caparse.store.track.decisions import Recorded

COMPARED, OWN, OTHER_SIDE = 0, 1, 2
"""A document's part in a decision: of a doubtful match, of the action, or of the second of two actions."""
STANDS = "NOT EXISTS (SELECT 1 FROM decision AS undo WHERE undo.undoes = decision.id)"
"""The row of `decision` has not been undone."""


def record(
    db: Connection,
    kind: str,
    by: str,
    note: str,
    *,
    field: str | None = None,
    value: str | None = None,
    event_type: str | None = None,
    findings: Sequence[Finding] = (),
    spared: Sequence[str] = (),
    undoes: int | None = None,
) -> int:
    """Adds a decision and returns its number."""
    if not by.strip():
        raise DecisionError("a decision needs the name of who took it, in `by`")
    detail = json.dumps({"findings": [finding.model_dump() for finding in findings], "spared": spared})
    cursor = db.execute(
        "INSERT INTO decision VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (kind, by, timestamp(), note.strip(), field, value, event_type, detail, undoes),
    )
    assert cursor.lastrowid is not None
    return cursor.lastrowid


def record_undo(db: Connection, number: int, by: str, note: str) -> list[str]:
    """Undoes a decision, and returns the keys of the statements that it was about."""
    undo = record(db, "undo", by, note, undoes=number)
    db.execute(
        """INSERT INTO decision_document
        SELECT ?, sha256, member, instalment FROM decision_document WHERE decision = ?""",
        (undo, number),
    )
    return [key for key, part in _statements_of(db, number) if part != COMPARED]


def tie(db: Connection, number: int, statements: Iterable[str], part: int) -> None:
    """Notes that the documents of these statements had this part in the decision."""
    db.executemany(
        "INSERT OR IGNORE INTO decision_document SELECT ?, sha256, ?, instalment FROM stated WHERE key = ?",
        [(number, part, key) for key in statements],
    )


def on_statements(db: Connection, members: Iterable[str]) -> list[Recorded]:
    """The decisions on the action that these statements make up, oldest first."""
    rows = db.execute(
        """SELECT DISTINCT decision FROM json_each(?) CROSS JOIN stated ON stated.key = value
        CROSS JOIN decision_document USING (sha256, instalment) WHERE member ORDER BY decision""",
        (json.dumps(sorted(members)),),
    ).fetchall()
    found = [_recorded(db, number) for (number,) in rows]
    dismissals = {each.decision.number for each in found if each.decision.kind == "dismiss"}
    return [each for each in found if dismissals.isdisjoint((each.decision.number, each.decision.undoes))]


def on_rejected(db: Connection, sha256: str) -> list[Decision]:
    """The dismissals of a rejected file, undone ones too, oldest first."""
    query = """SELECT id FROM decision JOIN decision_document ON decision = id
        WHERE sha256 = ? AND kind = 'dismiss' ORDER BY id"""
    return [_recorded(db, number).decision for (number,) in db.execute(query, (sha256,)).fetchall()]


def declared_pairs(db: Connection) -> dict[str, dict[str, bool]]:
    """For each statement, the others that a person declared the same action (True) or a different one."""
    declared: dict[str, dict[str, bool]] = {}
    query = f"SELECT id, kind FROM decision WHERE kind IN ('same', 'different') AND {STANDS} ORDER BY id"
    for number, kind in db.execute(query).fetchall():
        parts = _statements_of(db, number)
        sides = ([key for key, part in parts if part == side] for side in (OWN, OTHER_SIDE))
        for first, second in product(*sides):
            if first != second:
                declared.setdefault(first, {})[second] = kind == "same"
                declared.setdefault(second, {})[first] = kind == "same"
    return declared


def harmless_clauses(db: Connection) -> list[HarmlessClause]:
    """Every clause that was marked harmless, revoked ones too, oldest first."""
    rows = db.execute(
        """SELECT mark.id, mark.value, mark.decided_by, mark.decided_at, mark.note,
            (SELECT count(DISTINCT action) FROM clause JOIN statement ON key = clause.statement
             WHERE wording = mark.value),
            undo.decided_by, undo.decided_at
        FROM decision AS mark LEFT JOIN decision AS undo ON undo.undoes = mark.id
        WHERE mark.kind = 'harmless' ORDER BY mark.id"""
    ).fetchall()
    with reading_record("a harmless clause", BACKUP_ADVICE):
        return [HarmlessClause(**dict(zip(HarmlessClause.model_fields, row, strict=True))) for row in rows]


def _recorded(db: Connection, number: int) -> Recorded:
    kind, by, at, note, field, value, event_type, detail, undoes, undone_by = db.execute(
        """SELECT kind, decided_by, decided_at, note, field, value, event_type, detail, undoes,
            (SELECT id FROM decision AS undo WHERE undo.undoes = decision.id)
        FROM decision WHERE id = ?""",
        (number,),
    ).fetchone()
    parts = _statements_of(db, number)
    with reading_record(f"decision {number}", BACKUP_ADVICE):
        details = dict(json.loads(detail or "{}"))
        decision = Decision(
            kind=kind,
            by=by,
            at=at,
            note=note,
            field=field,
            value=value,
            in_force=undone_by is None,
            number=number,
            findings=details.get("findings", ()),
            undoes=undoes,
            undone_by=undone_by,
        )
    return Recorded(
        decision,
        event_type,
        seen=frozenset(key for key, _ in parts),
        own=frozenset(key for key, part in parts if part != COMPARED),
        spared=frozenset(details.get("spared", ())),
    )


def _statements_of(db: Connection, number: int) -> list[tuple[str, int]]:
    query = """SELECT DISTINCT key, member FROM decision_document JOIN stated USING (sha256, instalment)
        WHERE decision = ?"""
    return db.execute(query, (number,)).fetchall()
