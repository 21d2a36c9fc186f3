"""Set CAPARSE_TEST_SEEDS to try more histories than the usual few."""

import os
import random
from collections import Counter
from unittest.mock import patch

import pytest

from caparse.export import export_actions
from caparse.store.sending import SentLog
from tests.support.newsfeed import accept_all, days
from tests.support.receivers import FORMATS, Receiver, read


@pytest.mark.parametrize("seed", range(int(os.environ.get("CAPARSE_TEST_SEEDS", 12))))
def test_a_receiver_always_ends_with_the_stores_view(store, tmp_path, seed):
    rng = random.Random(seed)
    # Workbooks are slow to read, and differ from CSV only in how they are written.
    receivers = [Receiver(it, tmp_path) for it in FORMATS if it != "xlsx" or seed % 4 == 0]
    for _ in days(store, rng, 8):
        for receiver in receivers:
            luck = rng.random()
            if luck < 0.15:
                crash = patch.object(SentLog, "mark_written", side_effect=KeyboardInterrupt)
                with crash, pytest.raises(KeyboardInterrupt):
                    receiver.send(store)
                if rng.random() < 0.5:
                    receiver.collect()
            elif luck < 0.85:
                catch_up(receiver, store, tmp_path)
    accept_all(store)
    for receiver in receivers:
        catch_up(receiver, store, tmp_path)
        assert receiver.seen


def catch_up(receiver, store, folder):
    receiver.fetch(store)
    full = folder / f"full.{receiver.format}"
    summary = export_actions(store, receiver.format, full)
    assert receiver.firm_terms() == Counter(message.terms for message in read(receiver.format, full))
    unsettled = {it.id for it in store.actions() if it.status == "review"} | {it.id for it in summary.skipped}
    origins = {
        message.key: message.action_id for message in SentLog(store, "custody", receiver.format).latest()
    }
    assert {store.get(origins[key]).id for key in receiver.doubted()} <= unsettled
    assert receiver.send(store).written == 0
