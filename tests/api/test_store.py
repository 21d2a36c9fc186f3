import re
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

import caparse
from caparse.store import reading, upkeep
from tests.support.records import UNREAD, add, circular, post

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


@pytest.fixture
def public(tmp_path):
    with reading.StoreConnection.open(tmp_path / "db", create=True) as store:
        add(store, circular(findings=[UNREAD, UNREAD | {"text": "another"}]), "a menu")
    return caparse.Store(tmp_path / "db")


def test_the_manuals_examples_print_what_they_show(tmp_path, fixtures):
    shutil.copytree(fixtures, tmp_path / "fixtures")
    code = "".join(re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL))
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stderr, done.stdout.splitlines()) == ("", re.findall(r"print\(.*\)  # (.*)", code))


def test_every_public_name_is_shown_importable_and_in_the_manual():
    assert dir(caparse) == sorted(caparse.__all__)
    assert all(getattr(caparse, name) for name in caparse.__all__)
    assert [name for name in caparse.__all__ if f"`{name}" not in MANUAL.read_text("utf-8")] == []


def test_the_store_loads_neither_the_parser_nor_the_command_line():
    code = "import sys, caparse; dir(caparse); caparse.Store(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "caparse.api.store" in loaded
    assert {"lark", "pdfplumber", "typer", "lxml", "openpyxl"}.isdisjoint(loaded)


def test_one_decider_follows_its_own_decisions_but_not_those_of_others(public):
    [action] = public.list(status="review")
    ours, theirs = public.decide(action, by="desk 4"), public.decide(action, by="desk 5")
    for flag in action.open_flags:
        ours.settle(flag)
    assert ours.action == public.get(action.id)
    assert ours.action.status == "accepted"
    with pytest.raises(caparse.ActionChangedError):
        theirs.correct("company", "Orbi AG")


def test_a_document_splits_off_by_its_checksum(public):
    with reading.StoreConnection.open(public.path) as store:
        [action] = add(store, post())
    assert len(public.decide(action).different_from(action.documents[1].sha256).documents) == 1
    assert len(public.list()) == 2


def test_a_rejected_file_is_dismissed(public):
    [report] = public.rejected()
    public.dismiss(report.sha256, note="lunch")
    assert public.rejected() == []


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda store: store.list(status="open"), "`status` takes"),
        (lambda store: store.list(event_type=["dividend"]), "`event_type` takes"),
        (lambda store: store.list(since=date(2026, 2, 1), until=date(2026, 1, 1)), "`since` is after"),
        (lambda store: store.ingest(), "`reparse`"),
        (lambda store: store.ingest(".", reader="ocr"), "`reader` takes"),
        (lambda store: store.ingest(".", jobs=0), "`jobs`"),
        (lambda store: store.ingest("absent"), "no such file"),
        (lambda store: store.get("ca-unknown"), "no action"),
        (lambda store: store.decide(store.list()[0]).accept(), "`note`"),
        (lambda store: caparse.Store("absent.db").list(), "no store"),
        (lambda store: caparse.Store(store.path.parent).list(), "a folder"),
    ],
)
def test_errors_name_keywords_and_no_flag_or_command(public, call, cause):
    with pytest.raises(caparse.StoreError, match=cause) as caught:
        call(public)
    assert not re.search(r" --\w|`caparse ", str(caught.value))


@pytest.mark.parametrize("filters", [{"colour": "red"}, {"since": "2026-01-01"}])
def test_a_wrong_keyword_or_type_is_a_type_error(public, filters):
    with pytest.raises(TypeError, match=f"`{next(iter(filters))}`"):
        public.list(**filters)


def test_documents_are_read_again_once_after_an_upgrade_and_not_after_a_downgrade(
    tmp_path, fixtures, monkeypatch
):
    store, notice = caparse.Store(tmp_path / "db"), fixtures / "notices" / "special-dividend-circular-en.txt"
    assert [store.ingest(notice).reparsed for _ in range(2)] == [0, 0]
    with monkeypatch.context() as upgraded:
        upgraded.setattr(upkeep, "__version__", "99.0.0")
        assert [store.ingest(notice, reparse=each).reparsed for each in (False, None, None)] == [0, 1, 0]
    assert store.ingest(notice).reparsed == 0
