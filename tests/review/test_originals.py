import multiprocessing
import os
import time
from contextlib import closing

import pytest

from caparse.model.report import Report
from caparse.review import drawing, worker
from caparse.review.originals import EmbeddedOriginals, undrawn_original
from caparse.review.worker import PdfWorker
from tests.support.sample_store import PAST
from tests.support.tracked import tracked
from tests.support.typeset import typeset

PDF = typeset(PAST)
SOURCES = {"company": {"page": 1, "line": 6, "text": PAST.company}}
REPORT = Report(file="a.pdf", sha256="0", status="ok", action=tracked(sources=SOURCES).action)


@pytest.fixture
def pdf_worker():
    with closing(PdfWorker()) as opened:
        yield opened


@pytest.fixture
def roomy(pdf_worker):
    return EmbeddedOriginals(pdf_worker, 10**7)


def test_a_pdf_that_is_not_drawn_is_quoted_and_a_text_is_shown_whole():
    quoted = undrawn_original(PDF, REPORT)
    assert (quoted.printed, quoted.is_pdf, "flagged and upcoming" in quoted.note) == (None, True, True)
    assert len(undrawn_original(PAST.text().encode(), REPORT).printed.rows) > 20


def test_without_room_the_whole_text_stands_in(pdf_worker):
    tight = EmbeddedOriginals(pdf_worker, 1000)
    original = tight.of(PDF, REPORT)
    assert (original.pictures, tight.without_images) == ({}, 1)
    assert len(original.printed.rows) > 20


def test_a_damaged_file_costs_only_its_own_image(roomy):
    assert "could not be drawn" in roomy.of(PDF[:900], REPORT).note
    assert roomy.of(PDF, REPORT).pictures


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="the fault is passed on by forking")
@pytest.mark.parametrize("fault", [lambda *_: os._exit(1), lambda *_: time.sleep(60)], ids=["crash", "hang"])
def test_a_crash_or_a_hang_costs_only_that_image(roomy, monkeypatch, fault):
    with monkeypatch.context() as patch:
        patch.setattr(drawing, "draw_page", fault)
        patch.setattr(worker, "_DEADLINE_SECONDS", 0.5)
        assert "could not be drawn" in roomy.of(PDF, REPORT).note
    assert roomy.of(PDF, REPORT).pictures
