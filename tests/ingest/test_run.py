import sqlite3

import pytest

from caparse.ingest.run import Ingest
from caparse.ingest.walk import Walk
from caparse.ingest.workers import Guard
from caparse.store import StoreConnection, deciding
from caparse.store.errors import StoreError
from caparse.version import __version__
from tests.support.records import UNREAD, RecordParser, as_bytes, circular, dividend, page, write

NEXT_YEAR = circular(issue_date="2027-02-19", effective_date="2027-04-27")


def ingest(store, *paths, replacement=(b"", b""), reparse=None):
    run = Ingest(store, RecordParser(replacement), Guard(jobs=2))
    if reparse:
        run.reparse(only_faults=reparse == "faults")
    run.add(Walk(paths))
    return run.finish()


@pytest.fixture
def inbox(tmp_path):
    return tmp_path / "in"


def test_the_store_keeps_the_original_its_report_and_the_parsers_version(store, inbox):
    outcome = ingest(store, write(inbox, a=circular()))
    [action] = store.actions()
    [document] = action.documents
    assert outcome.changed_actions == {action.id: True}
    assert store.original(document.sha256) == as_bytes(circular())
    assert store.report(document.sha256).file == document.file == str(inbox / "a")
    assert store.db.execute("SELECT parser_version FROM document").fetchall() == [(__version__,)]


def test_a_file_seen_is_not_parsed_again_whatever_its_name(store, inbox):
    first = ingest(store, write(inbox, b=circular(), c=circular()))
    assert (first.files, first.new, first.unchanged) == (2, 1, 1)
    again = ingest(store, write(inbox, a=circular()), replacement=(b"{", b"raise "))
    assert (again.new, again.unchanged, again.statuses["ok"], again.changed_actions) == (0, 3, 3, {})
    assert next(store.actions()).documents[0].file == str(inbox / "a")


def test_the_outcome_tells_a_changed_action_from_a_new_one(store, inbox):
    ingest(store, write(inbox, a=page(page_date="2026-04-28")))
    outcome = ingest(store, write(inbox, b=circular(), c=NEXT_YEAR))
    changed, new = store.actions()
    assert outcome.changed_actions == {changed.id: False, new.id: True}
    assert ingest(store, write(inbox, d=circular(copy=2))).changed_actions == {}


def test_files_need_a_person_until_one_has_decided(store, inbox):
    write(inbox, a=circular(findings=[UNREAD]), b=b"a menu")
    ingest(store, inbox)
    outcome = ingest(store, inbox)
    deciding.accept(store, *outcome.review_ids, "analyst", "fine")
    deciding.dismiss(store, *outcome.rejected, "analyst", "not ours")
    outcome = ingest(store, inbox)
    assert (outcome.review_ids, outcome.rejected, list(store.rejected())) == ([], [], [])


def test_a_flagged_withdrawal_cancels_and_needs_a_person(store, inbox):
    write(inbox, a=circular(), b=circular(issue_date="2026-03-10", withdrawn=True, findings=[UNREAD]))
    [action_id] = ingest(store, inbox).review_ids
    assert deciding.accept(store, action_id, "analyst", "it is off").status == "cancelled"
    assert ingest(store, inbox).review_ids == []


def test_a_finished_download_clears_the_half_one(store, inbox):
    ingest(store, write(inbox, **{"a": b"half", "b.part": b"half of another"}))
    assert [report.findings[0].code for report in store.rejected()] == ["not-a-notice", "download-unfinished"]
    (inbox / "b.part").unlink()
    ingest(store, write(inbox, a=circular()))
    assert (list(store.rejected()), store.count_rejected(), store.count()) == ([], 0, 1)


def test_unread_files_of_another_folder_stay_listed(store, tmp_path):
    ingest(store, write(tmp_path / "in2", **{"a.part": b""}))
    ingest(store, write(tmp_path / "in", a=circular()))
    assert store.count_rejected() == 1


def test_reparse_reads_the_stored_originals_and_shows_what_changed(store, inbox):
    ingest(store, write(inbox, a=circular(), b=NEXT_YEAR | {"events": dividend("2.00")}))
    (inbox / "a").unlink()
    outcome = ingest(store, replacement=(b"1.00", b"1.10"), reparse="all")
    assert outcome.reparsed == 2
    assert [reread.changes for reread in outcome.rereads] == [{"events.0.amount": ("CHF 1.00", "CHF 1.10")}]
    assert str(next(store.actions()).action.events[0].amount) == "CHF 1.10"


def test_reparse_ends_where_a_fresh_ingest_does(store, inbox, tmp_path):
    write(inbox, a=circular(), b=page(), c=page(copy=2), d=circular(language="de"), e=NEXT_YEAR)
    ingest(store, inbox)
    upgrades = [(b"1.00", b"1.10"), (b'{"company', b"no"), (b"2027-", b"2026-"), (b"", b"")]
    for number, upgrade in enumerate(upgrades):
        ingest(store, replacement=upgrade, reparse="all")
        with StoreConnection.open(tmp_path / f"{number}.db", create=True) as fresh:
            ingest(fresh, inbox, replacement=upgrade)
            assert list(store.actions()) == list(fresh.actions())
            assert list(store.rejected()) == list(fresh.rejected())


def test_a_crash_in_a_reparse_keeps_the_record(store, inbox):
    ingest(store, write(inbox, a=circular()))
    before = list(store.actions())
    [reread] = ingest(store, replacement=(b"{", b"raise "), reparse="all").rereads
    assert reread.is_discarded
    assert list(store.actions()) == before


def test_retry_reads_only_the_files_that_failed(store, inbox):
    ingest(store, write(inbox, a=circular(), b=b"a menu"), replacement=(b"{", b"raise "))
    outcome = ingest(store, reparse="faults")
    assert (outcome.reparsed, store.count(), store.count_rejected()) == (1, 1, 1)


def test_a_full_disk_loses_nothing(tmp_path, inbox):
    db = tmp_path / "full.db"
    with StoreConnection.open(db, create=True) as store:
        ingest(store, write(inbox, a=circular()))
    write(inbox, b=NEXT_YEAR | {"copy": "x" * 200_000})
    with pytest.raises(StoreError, match="disk is full") as raised, StoreConnection.open(db) as store:
        store.db.execute("PRAGMA max_page_count = 1")  # stops the file from growing
        ingest(store, inbox)
    assert raised.value.__cause__.sqlite_errorcode == sqlite3.SQLITE_FULL
    with StoreConnection.open(db) as store:
        assert store.count() == 1
        assert (ingest(store, inbox).new, store.count()) == (1, 2)
