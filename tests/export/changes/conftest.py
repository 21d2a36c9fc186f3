import os

import pytest

from tests.support.receivers import FORMATS, Receiver


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)


@pytest.fixture(params=FORMATS)
def receiver(request, tmp_path):
    return Receiver(request.param, tmp_path)


@pytest.fixture
def iso_receiver(tmp_path):
    return Receiver("seev031", tmp_path)
