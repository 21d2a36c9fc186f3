"""Short ways to write actions and series for the engine's tests."""

from decimal import Decimal

from caparse.adjust import Series
from caparse.adjust.fields import DECIMAL_FIELDS
from caparse.model.action import CorporateAction


def money(text):
    *currency, value = text.split()
    return {"value": value, "currency": currency[0] if currency else None}


def action(*events, **fields):
    return CorporateAction.model_validate(
        {"language": "en", "company": "Nordwerk AG", "events": events, **fields}
    )


def dividend(amount, regular=None, kind="special_dividend", **fields):
    return {"type": kind, "amount": money(amount), "regular_dividend": regular and money(regular), **fields}


def exchange(kind, old, new, **fields):
    return {"type": kind, "old_shares": old, "new_shares": new, **fields}


def issue(kind, held, additional, **fields):
    return {"type": kind, "held_shares": held, "additional_shares": additional, **fields}


def rights(held, additional, price):
    return issue("rights_issue", held, additional, subscription_price=money(price))


def option(**fields):
    usual = {"expiry": "2030-12", "put_call": "C", "strike": "76.00", "version": 0}
    return future(**{"product": "NWK", "kind": "option", **usual, **fields})


def future(**fields):
    fields = {"product": "NWKF", "kind": "future", "contract_size": "100", **fields}
    return Series(**{k: Decimal(v) if v and k in DECIMAL_FIELDS else v for k, v in fields.items()})
