from decimal import localcontext
from typing import get_args

import pytest
from lxml import etree

from caparse.export.seev031.elements import NAMESPACE, UnsendableError
from caparse.export.seev031.messages import EVENT_ID, messages_for
from caparse.model.events import EventType
from caparse.model.report import Finding
from tests.support.tracked import NEW, OLD, PREFERRED, event, isin, money, tracked

HOSTILE = "</Desc><b>&amp; ]]> \x00\x1b[31m" + "x" * 9000
IN_KIND = {"name": "Talwerk Optik AG", "shares": "1", "per": "10"}
RATE = "GrssDstrbtnRate/Amt"


def texts(message, path):
    return [it.text for it in etree.fromstring(message.xml).iterfind(f".//{path}", {None: NAMESPACE})]


def only(action):
    [message] = messages_for(action)
    return message


@pytest.fixture(scope="module")
def schema(shared):
    return etree.XMLSchema(etree.parse(shared / "iso20022" / "seev.031.001.16.xsd"))


@pytest.mark.parametrize("kind", get_args(EventType))
@pytest.mark.parametrize("status", ["ok", "review", "cancelled"])
def test_every_event_type_validates(schema, kind, status):
    schema.assertValid(etree.fromstring(only(tracked(event(kind), status=status, r_factor="0.25")).xml))


@pytest.mark.parametrize(
    "action",
    [
        tracked(*map(event, get_args(EventType)), revision=2, id="x" * 15),
        tracked(event("special_dividend", amount=None, in_kind=IN_KIND)),
        tracked(event("capital_repayment", paid_per="remaining_share"), event("reverse_split")),
        tracked(event("capital_repayment", amount=money("1.500000000000000000000", "GBX"))),
        tracked(event("rights_issue", subscription_price=None)),
        tracked(event("merger", old_shares="1", acquirer=None)),
        tracked(event("takeover_offer"), effective_date=None, company=None),
        tracked(event("merger", acquirer=HOSTILE), company=HOSTILE, conditions=[HOSTILE], id="../" * 20),
        tracked(event("name_change", new_name=HOSTILE), superseded=[{"field": "company", "value": "A"}]),
    ],
)
def test_unusual_actions_validate(schema, action):
    for message in messages_for(action):
        schema.assertValid(etree.fromstring(message.xml))


@pytest.mark.parametrize(
    ("kind", "code", "expected"),
    [
        ("special_dividend", "DVCA", {"DvddTp/Cd": ["SPEC"], RATE: ["1.50"]}),
        ("capital_repayment", "CAPD", {"DvddTp": [], f"{RATE}[@Ccy='CHF']": ["2.25"]}),
        ("stock_split", "SPLF", {"NewToOd/QtyToQty/*": ["4", "1"], "CdtDbtInd": ["DBIT", "CRDT"]}),
        ("reverse_split", "SPLR", {"NewToOd/QtyToQty/*": ["1", "10"]}),
        ("merger", "MRGR", {"NewToOd/QtyToQty/*": ["3", "5"], "PricVal": ["7.10"], "Unit": ["5"]}),
        ("bonus_issue", "BONU", {"AddtlQtyForExstgScties/QtyToQty/*": ["1", "10"]}),
        (
            "rights_issue",
            "RHTS",
            {"AddtlQtyForExstgScties/QtyToQty/*": ["2", "7"], "GncCshPricPdPerPdct//PricVal": ["12.00"]},
        ),
        ("spin_off", "SOFF", {"AddtlQtyForExstgScties/QtyToQty/*": ["1", "4", "2", "9"], RATE: ["0.30"]}),
        (
            "takeover_offer",
            "TEND",
            {"GncCshPricRcvdPerPdct//PricVal": ["41.00"], "MndtryVlntryEvtTp/Cd": ["VOLU"]},
        ),
        ("isin_change", "CHAN", {"SctyDtls//ISIN": [OLD, NEW]}),
        ("name_change", "CHAN", {"ChngTp/Cd": ["NAME"], "NewCpnyNm": ["Talwerk SE"]}),
        ("delisting", "DLST", {"FctvDt/Dt": ["2027-05-14"]}),
    ],
)
def test_terms_are_in_their_elements(kind, code, expected):
    message = only(tracked(event(kind)))
    expected = {
        "EvtTp/Cd": [code],
        "UndrlygScty//ISIN": [OLD],
        "ExDvddDt/Dt": ["2027-05-14"],
        "NtfctnTp": ["NEWM"],
        "EvtConfSts": ["CONF"],
        **expected,
    }
    assert {path: texts(message, path) for path in expected} == expected


def test_published_r_factor_is_additional_information():
    message = only(tracked(r_factor="0.5", result={"r_factor": "0.98765432"}))
    assert "Eurex R-factor: 0.98765432" in texts(message, "AddtlTxt/AddtlInf")


def test_pence_become_pounds_whatever_the_decimal_context():
    with localcontext(prec=2):
        message = only(tracked(event("special_dividend", amount=money("38.43", "GBX"))))
    assert texts(message, f"{RATE}[@Ccy='GBP']") == ["0.3843"]


def test_dividend_in_kind_moves_shares():
    message = only(tracked(event("special_dividend", amount=None, in_kind=IN_KIND)))
    assert texts(message, "EvtTp/Cd") == ["SOFF"]
    assert texts(message, "DvddTp/Cd") == ["SPEC"]
    assert texts(message, "QtyToQty/*") == ["1", "10"]


def test_one_message_for_each_event_and_isin():
    action = tracked(event("special_dividend"), event("special_dividend"), isins=[OLD, PREFERRED])
    assert [message.event_id for message in messages_for(action)] == [
        f"talwerk1-{tag}-{code}" for tag in ("DVCA", "DVCA2") for code in (OLD, PREFERRED)
    ]


def test_isin_change_concerns_only_the_isin_that_changes():
    assert only(tracked(event("isin_change"), isins=[OLD, PREFERRED])).event_id.endswith(OLD)


def test_split_with_isin_change_moves_the_holding_once():
    split, change = messages_for(tracked(event("stock_split"), event("isin_change")))
    assert texts(split, "SctyDtls//ISIN") == [OLD, NEW]
    assert texts(change, "SctiesMvmntDtls") == []
    assert texts(change, "CorpActnOptnDtls/FinInstrmId/ISIN") == [NEW]
    assert texts(change, "LkdCorpActnId") == [split.event_id]


@pytest.mark.parametrize(("method", "received"), [("r_factor", NEW), ("basket", OLD)])
def test_table_gives_the_new_isin_unless_it_is_a_basket(method, received):
    changes = [{"code": "TLW", "underlying_isin_old": OLD, "underlying_isin_new": NEW}]
    message = only(tracked(event("reverse_split"), product_changes=changes, method=method))
    assert texts(message, "SctyDtls//ISIN") == [OLD, received]


@pytest.mark.parametrize(("paid_per", "position"), [("old_share", "BEFO"), ("remaining_share", "AFTE")])
def test_cash_is_ordered_against_the_consolidation(paid_per, position):
    cash, _ = messages_for(tracked(event("capital_repayment", paid_per=paid_per), event("reverse_split")))
    assert texts(cash, "EvtsLkg/LkgTp/Cd") == [position]


def test_update_replaces_the_earlier_message_under_the_same_event_id():
    first = only(tracked())
    second = only(tracked(event("special_dividend", amount=money("1.60")), revision=1))
    assert second.event_id == first.event_id
    assert texts(second, "NtfctnTp") == ["REPL"]
    assert texts(second, "PrvsNtfctnId/Id") == texts(first, "NtfctnId") != texts(second, "NtfctnId")


def test_update_within_one_document_is_a_replacement():
    message = only(tracked(superseded=[{"field": "events.0.amount", "value": "EUR 1.40"}]))
    assert texts(message, "NtfctnTp") + texts(message, "PrvsNtfctnId/Id") == ["REPL", "NONREF"]


def test_flagged_action_is_unconfirmed_and_says_why():
    finding = Finding(code="date-order", severity="error", message="The dates are swapped.")
    message = only(tracked(status="review", findings=[finding]))
    assert texts(message, "EvtConfSts") == ["UCON"]
    assert "date-order: The dates are swapped." in texts(message, "AddtlTxt/AddtlInf")


def test_open_condition_is_unconfirmed():
    message = only(tracked(conditions=["If the meeting agrees."]))
    assert texts(message, "EvtConfSts") + texts(message, "InfConds/AddtlInf") == [
        "UCON",
        "If the meeting agrees.",
    ]


def test_cancelled_action_cannot_be_booked():
    message = only(tracked(status="cancelled", effective_date=None))
    assert texts(message, "NtfctnTp") + texts(message, "EvtStag/Cd") == ["REPL", "LAPS"]
    assert texts(message, "CorpActnOptnDtls") == []


def test_text_stays_text_and_ids_stay_short():
    message = only(tracked(company=HOSTILE, id="../" * 20))
    [company] = texts(message, "UndrlygScty//Desc")
    assert company.startswith("</Desc><b>&amp; ]]> \ufffd\ufffd[31m")
    assert len(company) == 140
    assert EVENT_ID.fullmatch(message.event_id)
    assert len(message.event_id) <= 35


@pytest.mark.parametrize(
    ("action", "reason"),
    [
        (tracked(isins=[]), "no ISIN"),
        (tracked(isins=["DE0000000001"]), "no valid ISIN"),
        (tracked(effective_date=None), "no ex date"),
        (tracked(events=[]), "no event"),
        (tracked(event("special_dividend", amount=None)), "special dividend: the amount is not stated"),
        (tracked(event("special_dividend", amount=money("1.50", None))), "1.50 has no currency"),
        (tracked(event("special_dividend", amount=money("-1"))), "negative"),
        (tracked(event("special_dividend", amount=money("0.12345678901234"))), "more digits"),
        (tracked(event("special_dividend", amount=money("0.123456789012", "GBX"))), "more digits"),
        (tracked(event("special_dividend", in_kind=IN_KIND)), "paid in shares"),
        (tracked(event("stock_split", new_shares="1" + "0" * 18)), "more digits"),
        (tracked(event("stock_split", old_shares="0")), "share count of 0"),
        (tracked(event("special_dividend"), event("reverse_split", old_shares=None)), "ratio is not stated"),
        (tracked(event("isin_change", new_isin=None)), "new ISIN is not stated"),
        (tracked(event("isin_change"), event("isin_change", new_isin=isin("DE000TALW20"))), "more than one"),
    ],
)
def test_what_is_lacking_is_named(action, reason):
    with pytest.raises(UnsendableError, match=reason):
        messages_for(action)
