"""Records with one kind of flag each, about different issuers and in the order of their ex dates."""

from stdnum import isin

from tests.support.records import UNREAD, checked, circular, dividend, options

CLAUSE = "Holders of {} may direct their questions to the help desk."


def isin_of(number):
    start = f"CH09000010{number}"
    return start + isin.calc_check_digit(start)


def notice(number, company, **fields):
    own = {"company": company, "isins": [isin_of(number)], "products": options(f"OPT{number}")}
    return (
        circular(
            issue_date="2027-04-12", effective_date=f"2027-06-{(1, 2, 3, 4, 7, 8, 9, 10)[number]:02}", **own
        )
        | fields
    )


def unread(count):
    return [UNREAD | {"text": f"Sentence {chr(65 + at)} was not understood."} for at in range(count)]


def unknown_clause(number, company):
    return notice(
        number, company, findings=[UNREAD | {"code": "unknown-wording", "text": CLAUSE.format(company)}]
    )


def only(code, record):
    """The record with those of the checks' findings that have this code."""
    return record | {"findings": [it for it in checked(record)["findings"] if it["code"] == code]}


RIGHTS = {"type": "rights_issue", "held_shares": "4", "additional_shares": "1"}
MISTYPED_ISIN = isin_of(1)[:-1] + str((int(isin_of(1)[-1]) + 1) % 10)
ISIN_SOURCE = {"isins.0": {"page": 1, "line": 1, "text": MISTYPED_ISIN}}

PLAIN = notice(0, "Fjellgate AB", findings=unread(2))
MISTYPED = only("isin-check-digit", notice(1, "Talwerk AG", isins=[MISTYPED_ISIN], sources=ISIN_SOURCE))
WITHOUT_PRICE = only("missing-terms", notice(2, "Nordlicht AB", events=[RIGHTS]))
TWINS = [notice(3, "Orbinova NV"), notice(3, "Orbinova NV", language="de", events=dividend("1.90"))]
NEW_CLAUSE = [unknown_clause(4, "Velaflor SA"), unknown_clause(5, "Tessamont Oyj")]
LOOKALIKES = [notice(6, "Küstenlux SE"), notice(6, "Küstenlux SE", effective_date="2027-06-23")]
