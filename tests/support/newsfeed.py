"""Days on which documents arrive in any order, and a person decides at random."""

from contextlib import suppress

from caparse.read.inputs import Content, Place
from caparse.store import deciding, intake, pairing
from caparse.store.errors import DecisionError
from caparse.store.parsed import Parsed
from tests.support.records import UNREAD, RecordParser, add, checked, circular, dividend, options, page, post
from tests.support.tracked import event, isin


def days(store, rng, count):
    """Brings the store forward by a day, `count` times."""
    issuers = rng.sample([_dividend_payer, _splitter, _bid_target, _two_classes, _payer_in_parts], 3)
    documents = [it for issuer in issuers for it in issuer() if rng.random() < 0.75]
    rng.shuffle(documents)
    for day in range(count):
        add(store, *documents[day::count])
        for _ in range(rng.randrange(4)):
            if actions := list(store.actions()):
                with suppress(DecisionError):
                    rng.choice(_DECISIONS)(store, rng, rng.choice(actions), rng.choice(actions))
        yield


def accept_all(store):
    for tracked in list(store.actions()):
        if tracked.status == "review":
            deciding.accept(store, tracked.id, "ann", "Seen")


def reparse(store, old, new):
    """Reads every document again with a parser that sees `new` in place of `old`."""
    originals = store.db.execute("SELECT sha256, data FROM original").fetchall()
    parser = RecordParser((old, new))
    parsed = [(Content(Place(it, it), data), Parsed.of(parser.parse(data, it))) for it, data in originals]
    intake.replace_reports(store, parsed, "test")


def instalments(*parts):
    stated = [{"amount": {"value": value, "currency": "CHF"}, "ex_date": day} for value, day in parts]
    return [dividend(parts[0][0], None)[0] | {"instalments": stated}]


def _dividend_payer():
    return [
        circular(),
        circular(copy=1),
        circular(language="de", events=dividend("1.0", "4.6")),
        circular(language="de", events=dividend("1.10"), findings=[UNREAD]),
        circular(issue_date="2026-03-02", events=dividend("1.20")),
        circular(issue_date="2026-03-09", effective_date="2026-05-05", events=dividend("1.20")),
        page(page_date="2026-04-27", result={"r_factor": "0.98966942"}),
        post(part=2),
        page(update_date="2026-03-20", withdrawn=True, method="none"),
        circular(issue_date="2026-03-30", effective_date="2026-05-05"),
        page(company="Talwerk Bank Holding AG", effective_date="2026-04-28"),
    ]


def _splitter():
    old, new = isin("SE000FJEL00"), isin("SE000FJEL10")
    who = {"company": "Fjellgate AB", "isins": [old], "products": options("FJEL")}
    split, change = event("stock_split"), event("isin_change", old_isin=old, new_isin=new)
    return [
        page(**who, effective_date="2026-04-27", events=[split]),
        circular(**who, events=[split, change]),
        circular(**who, issue_date="2026-03-02", events=[split, change, event("capital_repayment")]),
        checked(
            circular(**who | {"isins": [old[:-1] + str(9 - int(old[-1]))]}, language="de", events=[split])
        ),
        circular(**who, issue_date="2026-09-01", effective_date="2026-10-06", events=[event("rights_issue")]),
        page(
            **who, update_date="2026-09-10", events=[event("rights_issue")], withdrawn=True, findings=[UNREAD]
        ),
    ]


def _bid_target():
    who = {"company": "Orbinova NV", "isins": [isin("NL000ORBI00")], "products": options("ORBI")}
    raised = event("takeover_offer", offer_price={"value": "44.00", "currency": "EUR"})
    return [
        page(**who, update_date="2026-01-12", events=[event("takeover_offer")]),
        page(**who, update_date="2026-02-02", events=[raised]),
        circular(**who, events=[event("merger")]),
        circular(**who, issue_date="2026-03-02", events=[event("merger", voluntary=True)]),
        page(**who, update_date="2026-04-01", events=[raised], withdrawn=True),
    ]


def _two_classes():
    stated = [
        ("ordinary", isin("DE000VELA00"), "VELA", "2.00"),
        ("preference", isin("DE000VELA03"), "VEL3", "2.06"),
    ]
    classes = [
        {"name": name, "isin": number, "products": [code], "events": dividend(amount)}
        for name, number, code, amount in stated
    ]
    who = {"company": "Velaflor AG", "products": options("VELA", "VEL3"), "events": dividend("2.00")}
    isins = [it["isin"] for it in classes]
    return [
        circular(**who, isins=isins, share_classes=classes),
        circular(**who, isins=isins[:1], issue_date="2026-02-10"),
        post(company="VELAFLOR", product="VELA", share_class="ordinary"),
        page(
            company="Velaflor AG",
            events=dividend("2.00"),
            page_date="2026-04-27",
            result={"r_factor": "0.97"},
        ),
    ]


def _payer_in_parts():
    who = {"company": "Tessamont Oyj", "isins": [isin("FI000TESS00")], "products": options("TESS")}
    return [
        circular(**who, issue_date="2026-02-10", events=dividend("0.50", None)),
        circular(**who, events=instalments(("0.50", "2026-04-28"), ("0.70", "2026-10-27"))),
        circular(
            **who, issue_date="2026-03-02", events=instalments(("0.50", "2026-04-28"), ("0.80", "2026-11-03"))
        ),
        circular(**who, issue_date="2026-10-01", effective_date="2026-11-03", events=dividend("0.80", None)),
        page(**who, update_date="2026-03-20", events=dividend("0.50", None), withdrawn=True),
    ]


def _accept(store, rng, tracked, other):
    accept_all(store)


def _settle(store, rng, tracked, other):
    for flag in tracked.open_flags[:1]:
        deciding.settle(store, tracked.id, flag.key, "ann")


def _correct(store, rng, tracked, other):
    corrections = [
        ("events.0.amount", "CHF 3.00"),
        ("events.0.amount", "null"),
        ("events.0.voluntary", "false"),
        ("events.1", "null"),
        ("isins", isin("CH000OTHR00")),
        ("company", "Umbenannt AG"),
        ("effective_date", "2026-06-02"),
        ("withdrawn", "false" if tracked.action.withdrawn else "true"),
    ]
    deciding.correct(store, tracked.id, *rng.choice(corrections), "ann", "As in the release")


def _undo(store, rng, tracked, other):
    deciding.undo(store, tracked.id, "ann")


def _join(store, rng, tracked, other):
    pairing.declare_same(store, tracked.id, other.id, "ann")


def _split(store, rng, tracked, other):
    first, second = (rng.choice(tracked.documents).sha256 for _ in range(2))
    if store.get(first).id == store.get(second).id:
        pairing.declare_different(store, first, second, "ann")


def _keep_apart(store, rng, tracked, other):
    pairing.declare_different(store, tracked.id, other.id, "ann")


def _upgrade(store, rng, tracked, other):
    misread = [(b"", b""), (b"2026-04-28", b"2026-04-29"), (b'{"company": "Talwerk Bank AG"', b"no notice")]
    reparse(store, *rng.choice(misread))


_DECISIONS = (
    _accept,
    _accept,
    _settle,
    _correct,
    _correct,
    _undo,
    _undo,
    _join,
    _split,
    _keep_apart,
    _upgrade,
)
