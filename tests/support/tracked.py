"""Tracked actions about an invented issuer, built without a store."""

from stdnum import isin as isin_format

from caparse.model.action import CorporateAction
from caparse.model.tracked import TrackedAction


def isin(body):
    return body + isin_format.calc_check_digit(body)


OLD, NEW, PREFERRED = isin("DE000TALW00"), isin("DE000TALW10"), isin("DE000TALW03")


def money(value, currency="EUR"):
    return {"value": value, "currency": currency}


EVENTS = {
    "special_dividend": {"amount": money("1.50"), "regular_dividend": money("0.80")},
    "capital_repayment": {"amount": money("2.25", "CHF")},
    "stock_split": {"old_shares": "1", "new_shares": "4"},
    "reverse_split": {"old_shares": "10", "new_shares": "1"},
    "merger": {"old_shares": "5", "new_shares": "3", "cash": money("7.10"), "acquirer": "Nordlicht SE"},
    "bonus_issue": {"held_shares": "10", "additional_shares": "1"},
    "rights_issue": {"held_shares": "7", "additional_shares": "2", "subscription_price": money("12.00")},
    "spin_off": {
        "held_shares": "4",
        "additional_shares": "1",
        "cash": money("0.30"),
        "components": [
            {"name": "Talwerk Optik AG", "shares": "1", "per": "4"},
            {"name": "Talwerk Chemie AG", "shares": "2", "per": "9"},
        ],
    },
    "takeover_offer": {"offer_price": money("41.00")},
    "isin_change": {"old_isin": OLD, "new_isin": NEW},
    "name_change": {"old_name": "Talwerk AG", "new_name": "Talwerk SE"},
    "delisting": {},
}


def event(kind, **terms):
    return {"type": kind, **EVENTS[kind], **terms}


def tracked(*events, id="talwerk1", status="ok", revision=0, findings=(), **fields):
    action = {
        "language": "en",
        "company": "Talwerk AG",
        "isins": [OLD],
        "effective_date": "2027-05-14",
        "products": [{"code": "TLW", "kind": "option"}, {"code": "TLWF", "kind": "future"}],
        "events": events or [event("special_dividend")],
        "method": "r_factor",
    }
    return TrackedAction(
        id=id,
        status=status,
        revision=revision,
        findings=findings,
        action=CorporateAction.model_validate(action | fields),
    )
