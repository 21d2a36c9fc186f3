import random
from dataclasses import replace
from datetime import date

import pytest

from caparse.pipeline import parse_bytes
from caparse.store import deciding, pairing
from caparse.store.query import ActionFilter
from tests.support import iso
from tests.support.circulars import random_circular
from tests.support.newsfeed import accept_all, instalments, reparse
from tests.support.receivers import Receiver
from tests.support.records import ISIN, OTHER_ISIN, UNREAD, add, circular, dividend, options, page, post
from tests.support.tracked import event

UPDATE = circular(issue_date="2026-03-02", events=dividend("1.20"))
WITHDRAWAL = page(update_date="2026-04-28", withdrawn=True, method="none")
RESULT = page(
    page_date="2026-04-27", events=[{"type": "special_dividend"}], result={"r_factor": "0.98966942"}
)


@pytest.fixture
def sent(store, receiver):
    [tracked] = add(store, circular())
    assert receiver.fetch(store) == ["new"]
    return tracked


def only(messages):
    [message] = messages.values()
    return message


def test_each_change_goes_out_once(store, receiver, sent):
    for document, change in [(UPDATE, "replacement"), (RESULT, "replacement"), (WITHDRAWAL, "cancellation")]:
        assert receiver.fetch(store) == []
        add(store, document)
        assert receiver.fetch(store) == [change]
    assert receiver.fetch(store) == []
    assert (receiver.held, receiver.summary.held_back) == ({}, {})


@pytest.mark.parametrize(
    "same",
    [
        circular(copy=1),
        circular(language="de", company="Talwerk Bank Aktiengesellschaft", events=dividend("1.0", "4.6")),
        page(page_date="2026-04-27"),
    ],
)
def test_a_document_that_agrees_sends_nothing(store, receiver, sent, same):
    assert len(add(store, same)) == 1
    assert receiver.fetch(store) == []


@pytest.mark.parametrize(
    ("german", "english"),
    [
        ({"company": "Talwerk Bank Aktiengesellschaft"}, {}),
        ({"conditions": ["Wenn die Versammlung zustimmt."]}, {"conditions": ["If the meeting agrees."]}),
        ({"events": dividend("38.5", None, "GBX")}, {"events": dividend("0.3850", None, "GBP")}),
        (
            {"events": [event("stock_split", old_shares="2", new_shares="8")]},
            {"events": [event("stock_split")]},
        ),
    ],
)
def test_an_english_twin_takes_over_the_record_and_sends_nothing(store, receiver, german, english):
    add(store, circular(language="de", **german))
    assert receiver.fetch(store) == ["new"]
    [tracked] = add(store, circular(**english))
    assert (tracked.action.language, tracked.status, receiver.fetch(store)) == ("en", "ok", [])


@pytest.mark.parametrize("split", [False, True])
def test_the_twin_of_a_parsed_circular_sends_nothing(store, receiver, split):
    drawn = random_circular(random.Random(3), "de", split)
    for language, expected in [("de", ["new"]), ("en", [])]:
        report = parse_bytes(replace(drawn, language=language).text().encode())
        add(store, report.action.model_dump(mode="json"))
        assert receiver.fetch(store) == expected


def test_a_corrected_name_is_news_even_beside_a_twin(store, receiver):
    [tracked] = add(store, circular(language="de"))
    receiver.fetch(store)
    add(store, circular())
    deciding.correct(store, tracked.id, "company", "Talwerk Privatbank AG", "ann")
    assert receiver.fetch(store) == ["replacement"]


def test_result_tables_are_news_only_where_the_format_holds_them(store, receiver):
    add(store, circular(), RESULT)
    receiver.fetch(store)
    add(store, post())
    assert receiver.fetch(store) == (["replacement"] if receiver.format == "jsonl" else [])


def test_a_doubt_repeats_the_terms_that_were_sent_until_someone_decides(store, receiver, sent):
    add(store, circular(issue_date="2026-03-02", events=dividend("7.77"), findings=[UNREAD]))
    assert receiver.fetch(store) == ["doubt"]
    content = str(only(receiver.held).content)
    assert "unread-text" in content and "CHF 7.77" not in content
    assert receiver.format != "seev031" or "UCON" in content
    assert (receiver.fetch(store), receiver.summary.held_back) == ([], {"review": 1})
    accept_all(store)
    assert receiver.fetch(store) == ["replacement"]
    assert "7.77" in only(receiver.held).terms


def test_unchecked_terms_go_out_when_asked_for(store, receiver, sent):
    add(store, circular(issue_date="2026-03-02", events=dividend("7.77"), findings=[UNREAD]))
    assert receiver.fetch(store, include_review=True) == ["doubt"]
    assert "7.77" in only(receiver.held).terms
    assert receiver.summary.unchecked == 1
    assert receiver.fetch(store, include_review=True) + receiver.fetch(store) == []


def test_terms_that_come_back_have_a_new_id(store, receiver, sent):
    deciding.correct(store, sent.id, "events.0.amount", "CHF 2.00", "ann")
    receiver.fetch(store)
    deciding.undo(store, sent.id, "ann")
    assert receiver.fetch(store) == ["replacement"]


def test_an_action_that_is_announced_again_is_new(store, receiver, sent):
    for withdrawn, change in [("true", "cancellation"), ("false", "new")] * 2:
        deciding.correct(store, sent.id, "withdrawn", withdrawn, "ann")
        accept_all(store)
        assert receiver.fetch(store) == [change]


def test_a_flagged_withdrawal_cancels_with_a_warning(store, receiver, sent):
    add(store, WITHDRAWAL | {"findings": [UNREAD]})
    assert receiver.fetch(store) == ["cancellation"]
    assert "flagged" in receiver.summary.warnings[0].reason
    assert receiver.format != "seev031" or b"UCON" in list(receiver.seen.values())[-1].content


def test_the_receiver_keeps_its_id_when_the_action_gets_another(store, receiver):
    [before] = add(store, circular(issue_date="2026-03-02", effective_date="2026-05-05"))
    receiver.fetch(store)
    [after] = add(store, circular())
    assert (after.id != before.id, receiver.fetch(store)) == (True, [])
    add(store, circular(issue_date="2026-03-09", effective_date="2026-05-05", events=dividend("1.20")))
    assert receiver.fetch(store) == ["replacement"]
    assert only(receiver.held).key.startswith(before.id)


def test_joining_cancels_the_double_and_undoing_brings_it_back(store, receiver):
    first, second = add(store, circular(), circular(issue_date="2026-09-01", effective_date="2026-10-06"))
    assert receiver.fetch(store) == ["new", "new"]
    pairing.declare_same(store, first.id, second.id, "ann")
    assert receiver.fetch(store) == ["cancellation", "replacement"]
    deciding.undo(store, first.id, "ann")
    assert sorted(receiver.fetch(store)) == ["new", "replacement"]


def test_an_action_that_leaves_the_store_is_cancelled(store, receiver, sent):
    reparse(store, b'{"company', b"no notice")
    assert receiver.fetch(store) == ["cancellation"]
    assert receiver.format != "seev031" or b"PROC" in list(receiver.seen.values())[-1].content


@pytest.mark.parametrize(
    "wanted", [ActionFilter(upcoming=True), ActionFilter(("ok",), until=date(2020, 1, 1))]
)
def test_no_filter_keeps_back_news_of_what_was_sent(store, receiver, sent, wanted):
    add(
        store,
        UPDATE,
        circular(company="Other AG", isins=[OTHER_ISIN], products=[], effective_date="2021-01-05"),
    )
    assert receiver.fetch(store, wanted) == ["replacement"]
    add(store, WITHDRAWAL)
    assert receiver.fetch(store, wanted) == ["cancellation"]


def test_a_cancellation_of_what_was_never_sent_is_counted_or_sent_once(store, receiver):
    add(store, circular(), WITHDRAWAL)
    assert receiver.send(store).held_back == {"cancelled": 1}
    assert receiver.send(store, ActionFilter(isins=(OTHER_ISIN,))).filtered_cancellations == 1
    assert receiver.send(store, include_cancelled=True).changes == {"cancellation": 1}
    assert receiver.send(store, include_cancelled=True).changes == {}


def test_each_receiver_has_its_own_record(store, receiver, sent, tmp_path):
    other = Receiver(receiver.format, tmp_path, "risk")
    assert (other.fetch(store), other.summary.is_first) == (["new"], True)
    assert Receiver(receiver.format, tmp_path, "CUSTODY").fetch(store) == []


@pytest.mark.parametrize(("field", "value"), [("isins", OTHER_ISIN), ("events.0.face_value_cut", "true")])
def test_another_isin_or_code_is_another_iso_event(store, iso_receiver, field, value):
    [tracked] = add(store, circular(events=[event("capital_repayment")]))
    iso_receiver.fetch(store)
    deciding.correct(store, tracked.id, field, value, "ann")
    assert iso_receiver.fetch(store) == ["cancellation", "new"]


def test_links_name_the_events_as_the_receiver_knows_them(store, iso_receiver):
    [tracked] = add(store, circular(events=[event("capital_repayment"), event("reverse_split")]))
    iso_receiver.fetch(store)
    deciding.correct(store, tracked.id, "events.0.face_value_cut", "true", "ann")
    accept_all(store)
    assert iso_receiver.fetch(store) == ["cancellation", "new", "replacement"]
    assert {iso.text(it.content, "LkdCorpActnId") for it in iso_receiver.held.values()} == set(
        iso_receiver.held
    )


def test_each_instalment_is_sent_and_changed_on_its_own(store, receiver):
    add(store, circular(events=instalments(("0.50", "2026-04-28"), ("0.70", "2026-10-27"))))
    assert receiver.fetch(store) == ["new", "new"]
    second = list(store.actions())[1]
    deciding.correct(store, second.id, "withdrawn", "true", "ann")
    assert receiver.fetch(store) == ["cancellation"]
    assert not only(receiver.held).key.startswith(second.id)


def test_the_result_of_one_share_class_replaces_only_its_message(store, iso_receiver):
    stated = {"registered": (ISIN, "TLWK"), "bearer": (OTHER_ISIN, "TLWB")}
    classes = [{"name": name, "isin": isin, "products": [code]} for name, (isin, code) in stated.items()]
    add(store, circular(isins=[ISIN, OTHER_ISIN], products=options("TLWK", "TLWB"), share_classes=classes))
    assert iso_receiver.fetch(store) == ["new", "new"]
    add(store, RESULT | {"share_class": "bearer"})
    assert iso_receiver.fetch(store) == ["replacement"]
    assert [key[-12:] for key, it in iso_receiver.held.items() if "0.98966942" in it.terms] == [OTHER_ISIN]


def test_an_action_that_can_no_longer_be_sent_is_in_doubt(store, iso_receiver):
    [tracked] = add(store, circular())
    iso_receiver.fetch(store)
    deciding.correct(store, tracked.id, "events.0.amount", "null", "ann")
    accept_all(store)
    assert iso_receiver.fetch(store) == ["doubt"]
    assert "amount is not stated" in iso_receiver.summary.skipped[0].reason
