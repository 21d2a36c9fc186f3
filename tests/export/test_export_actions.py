from datetime import date, timedelta

import pytest

from caparse.export import ExportError, export_actions
from caparse.store.query import ActionFilter
from tests.support.newsfeed import accept_all
from tests.support.receivers import FORMATS
from tests.support.records import OTHER_ISIN, add, checked, circular

MISTYPED = "CH0900000017"


@pytest.mark.parametrize("since_last", [None, "custody"])
@pytest.mark.parametrize("export_format", FORMATS)
@pytest.mark.parametrize(
    "fields", [{"isins": [MISTYPED]}, {"product_changes": [{"code": "TLWK", "product_isin_old": MISTYPED}]}]
)
def test_an_invalid_isin_is_never_passed_over(store, tmp_path, export_format, since_last, fields):
    add(store, checked(circular(**fields)))
    accept_all(store)
    summary = export_actions(store, export_format, tmp_path / "out", since_last=since_last)
    assert [it.reason for it in summary.warnings + summary.skipped] == [f"{MISTYPED} is no valid ISIN"]


@pytest.mark.parametrize(
    ("wanted", "included", "counts"),
    [
        (ActionFilter(upcoming=True), False, (0, 1, 0)),
        (ActionFilter(upcoming=True), True, (1, 0, 0)),
        (ActionFilter(("ok",)), True, (0, 0, 1)),
        (ActionFilter(isins=(OTHER_ISIN,)), True, (0, 0, 1)),
    ],
)
def test_a_cancellation_is_written_or_counted(store, tmp_path, wanted, included, counts):
    add(store, circular(withdrawn=True, effective_date=str(date.today() + timedelta(9))))
    summary = export_actions(store, "csv", tmp_path / "out", wanted, include_cancelled=included)
    assert (summary.actions, summary.held_back["cancelled"], summary.filtered_cancellations) == counts


@pytest.mark.parametrize("since_last", [None, "custody"])
@pytest.mark.parametrize(
    ("export_format", "name", "message"),
    [
        ("xml", "out", "format takes jsonl"),
        ("csv", "store.db-wal", "it is the store"),
        ("csv", "", "not a regular file"),
        ("seev031", "file", "it is a file"),
        ("seev031", "absent/out", "No such file"),
    ],
)
def test_a_wrong_call_sends_nothing(store, tmp_path, since_last, export_format, name, message):
    add(store, circular())
    (tmp_path / "file").touch()
    with pytest.raises(ExportError, match=message):
        export_actions(store, export_format, tmp_path / name, since_last=since_last)
    assert store.db.execute("SELECT * FROM message").fetchall() == []
