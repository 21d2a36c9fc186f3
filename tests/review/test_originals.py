import multiprocessing
import os
import time
from contextlib import closing

import pytest

from caparse.model.report import Report
from caparse.review import drawing, originals
from caparse.review.originals import Originals
from tests.support.sample_store import PAST
from tests.support.tracked import tracked
from tests.support.typeset import typeset

PDF = typeset(PAST)
SOURCES = {"company": {"page": 1, "line": 6, "text": PAST.company}}
REPORT = Report(file="a.pdf", sha256="0", status="ok", action=tracked(sources=SOURCES).action)


@pytest.fixture
def roomy():
    with closing(Originals(10**7)) as opened:
        yield opened


def test_only_an_urgent_pdf_is_drawn(roomy):
    assert roomy.of(PDF, REPORT, urgent=True).pictures
    calm = roomy.of(PDF, REPORT, urgent=False)
    assert ([row.text for row in calm.printed.rows], calm.pictures) == ([PAST.company], {})
    assert "flagged and upcoming" in calm.note


def test_without_room_the_whole_text_stands_in():
    with closing(Originals(1000)) as tight:
        original = tight.of(PDF, REPORT, urgent=True)
    assert (original.pictures, tight.without_images) == ({}, 1)
    assert len(original.printed.rows) > 20


def test_a_damaged_file_costs_only_its_own_image(roomy):
    assert "could not be drawn" in roomy.of(PDF[:900], REPORT, urgent=True).note
    assert roomy.of(PDF, REPORT, urgent=True).pictures


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="the fault is passed on by forking")
@pytest.mark.parametrize("fault", [lambda *_: os._exit(1), lambda *_: time.sleep(60)], ids=["crash", "hang"])
def test_a_crash_or_a_hang_costs_only_that_image(roomy, monkeypatch, fault):
    with monkeypatch.context() as patch:
        patch.setattr(drawing, "_picture", fault)
        patch.setattr(originals, "_DEADLINE_SECONDS", 0.5)
        assert "could not be drawn" in roomy.of(PDF, REPORT, urgent=True).note
    assert roomy.of(PDF, REPORT, urgent=True).pictures
