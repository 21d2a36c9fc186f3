from decimal import localcontext
from typing import get_args

import pytest

from caparse.export.seev031.messages import assumptions_in, messages_for
from caparse.export.seev031.subjects import EVENT_ID
from caparse.export.summary import UnsendableError
from caparse.model.action import ShareClass
from caparse.model.events import EventType
from caparse.model.report import Finding
from tests.support import iso
from tests.support.share_classes import two_classes
from tests.support.tracked import NEW, OLD, PREFERRED, event, isin, money, tracked

HOSTILE = "</Desc><b>&amp; ]]> \x00\x1b[31m" + "x" * 9000
IN_KIND = {"name": "Talwerk Optik AG", "shares": "1", "per": "10"}
RATE = "GrssDstrbtnRate/Amt"


def texts(message, path):
    return iso.texts(message.xml, path)


def only(action):
    [message] = messages_for(action)
    return message


@pytest.fixture
def validate(shared):
    return iso.validate


@pytest.mark.parametrize("kind", get_args(EventType))
@pytest.mark.parametrize("status", ["ok", "review", "cancelled"])
def test_every_event_type_validates(validate, kind, status):
    validate(only(tracked(event(kind), status=status, r_factor="0.25")).xml)


@pytest.mark.parametrize(
    "action",
    [
        tracked(*map(event, get_args(EventType)), revision=2, id="x" * 15),
        tracked(event("special_dividend", amount=None, in_kind=IN_KIND)),
        tracked(event("capital_repayment", paid_per="remaining_share"), event("reverse_split")),
        tracked(event("capital_repayment", amount=money("1.500000000000000000000", "GBX"))),
        tracked(event("rights_issue", subscription_price=None)),
        tracked(event("merger", voluntary=True), effective_date=None),
        tracked(event("capital_repayment", face_value_cut=True), event("bonus_issue", stock_dividend=True)),
        tracked(company=HOSTILE, status="cancelled"),
        two_classes(),
        tracked(event("merger", old_shares="1", acquirer=None)),
        tracked(event("takeover_offer"), effective_date=None, company=None),
        tracked(event("merger", acquirer=HOSTILE), company=HOSTILE, conditions=[HOSTILE], id="../" * 20),
        tracked(event("name_change", new_name=HOSTILE), superseded=[{"field": "company", "value": "A"}]),
    ],
)
def test_unusual_actions_validate(validate, action):
    for message in messages_for(action):
        validate(message.xml)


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
    message = only(tracked(event(kind, **({"voluntary": False} if kind == "merger" else {}))))
    expected = {
        "EvtTp/Cd": [code],
        "UndrlygScty//ISIN": [OLD],
        "ExDvddDt/Dt": ["2027-05-14"],
        "NtfctnTp": ["NEWM"],
        "EvtConfSts": ["CONF"],
        **expected,
    }
    assert {path: texts(message, path) for path in expected} == expected


@pytest.mark.parametrize(
    ("kind", "terms", "codes", "options"),
    [
        ("merger", {"voluntary": False}, ["MRGR", "MAND"], {"CASE": "true"}),
        ("merger", {"voluntary": True}, ["TEND", "VOLU"], {"CASE": "false", "NOAC": "true"}),
        ("merger", {"voluntary": True, "cash": None}, ["TEND", "VOLU"], {"SECU": "false", "NOAC": "true"}),
        ("takeover_offer", {}, ["TEND", "VOLU"], {"CASH": "false", "NOAC": "true"}),
        ("capital_repayment", {"face_value_cut": True}, ["DECR", "MAND"], {"CASH": "true"}),
        ("bonus_issue", {"stock_dividend": True}, ["DVSE", "MAND"], {"SECU": "true"}),
    ],
)
def test_the_code_follows_the_nature_of_the_event(kind, terms, codes, options):
    message = only(tracked(event(kind, **terms)))
    assert texts(message, "EvtTp/Cd") + texts(message, "MndtryVlntryEvtTp/Cd") == codes
    assert dict(zip(texts(message, "OptnTp/Cd"), texts(message, "DfltOptnInd"), strict=True)) == options
    assert b"Assumed" not in message.xml


@pytest.mark.parametrize(
    ("kind", "status"), [("merger", "UCON"), ("capital_repayment", "CONF"), ("bonus_issue", "CONF")]
)
def test_a_code_that_the_record_leaves_open_is_marked_as_assumed(kind, status):
    action = tracked(event(kind))
    assert texts(only(action), "AddtlTxt/AddtlInf")[0].startswith("Assumed: the record does not say")
    assert texts(only(action), "EvtConfSts") == [status]
    assert bool(assumptions_in(action)) == (status == "UCON")


def test_rights_are_an_intermediate_security():
    message = only(tracked(event("rights_issue", dividend_disadvantage=money("0.40"))))
    assert texts(message, "IntrmdtScty//Cd") == ["UKWN", "UKWN"]
    assert "Dividend disadvantage: EUR 0.40" in texts(message, "AddtlTxt/AddtlInf")


def r_factor_lines(message):
    return [line for line in texts(message, "AddtlTxt/AddtlInf") if "R-factor" in line]


@pytest.mark.parametrize(
    "action",
    [
        two_classes(),
        two_classes(isins=(OLD, None)),
        two_classes(isins=(None, None), product_changes=[{"code": "TLW3", "underlying_isin_old": PREFERRED}]),
    ],
)
def test_each_share_class_has_its_own_isin_terms_and_r(action):
    stated = [
        texts(it, "UndrlygScty//ISIN") + texts(it, RATE) + r_factor_lines(it) for it in messages_for(action)
    ]
    assert stated == [[OLD, "1.50", "Eurex R-factor: 0.91"], [PREFERRED, "1.56", "Eurex R-factor: 0.92"]]


def test_result_rows_of_no_known_class_are_no_class():
    action = two_classes(isins=(OLD, None))
    rows = ShareClass(result={"not_adjusted": ["TLWF"]})
    with_rows = action.action.model_copy(update={"share_classes": (*action.action.share_classes, rows)})
    assert messages_for(action.model_copy(update={"action": with_rows})) == messages_for(action)


def test_an_r_factor_is_never_given_to_an_isin_that_it_may_not_be_for():
    for message in messages_for(two_classes(isins=(None, None), second_amount="1.50")):
        assert r_factor_lines(message) == [
            "Eurex R-factor for the ordinary shares (TLW), which may have another ISIN: 0.91",
            "Eurex R-factor for the preference shares (TLW3), which may have another ISIN: 0.92",
        ]
    for message in messages_for(tracked(isins=[OLD, PREFERRED], result={"r_factor": "0.91"})):
        assert "one share class" in r_factor_lines(message)[0]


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
        f"talwerk1-{tag}-{code}" for code in (OLD, PREFERRED) for tag in ("DVCA", "DVCA2")
    ]


def test_isin_change_concerns_only_the_isin_that_changes():
    assert only(tracked(event("isin_change"), isins=[OLD, PREFERRED])).event_id.endswith(OLD)


@pytest.mark.parametrize("kind", ["stock_split", "reverse_split", "merger"])
def test_no_isin_change_goes_beside_an_exchange_that_carries_the_new_isin(kind):
    assert texts(only(tracked(event(kind), event("isin_change"))), "SctyDtls//ISIN") == [OLD, NEW]


def test_an_isin_change_beside_a_dividend_has_its_own_message():
    dividend, change = messages_for(tracked(event("special_dividend"), event("isin_change")))
    assert texts(change, "EvtTp/Cd") + texts(change, "LkdCorpActnId") == ["CHAN", dividend.event_id]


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
    assert texts(second, "NtfctnTp") + texts(second, "PrvsNtfctnId/Id") == ["REPL", "NONREF"]


def test_the_id_changes_with_the_content_and_only_then():
    variants = [{}, {"result": {"r_factor": "0.9"}}, {"status": "review"}, {"revision": 1}, {"company": "T"}]
    messages = [only(tracked(**fields)) for fields in variants * 2]
    assert len({texts(message, "NtfctnId")[0] for message in messages}) == len(set(messages)) == len(variants)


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


def test_cancelled_action_is_a_cancellation_advice():
    message = only(tracked(event("special_dividend", amount=None), status="cancelled", effective_date=None))
    assert texts(message, "CorpActnCxlAdvc//CxlRsnCd") == ["WITH"]
    assert texts(message, "CorpActnEvtId") == texts(only(tracked()), "CorpActnEvtId")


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
        (tracked(share_classes=[{"isin": OLD}, {"name": "preference"}]), "for one of the share classes"),
        (two_classes(isins=(None, None)), "which ISIN is whose"),
        (two_classes(isins=(OLD, OLD)), "the same ISIN"),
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
