from caparse.book import reconcile
from tests.support.books import (
    BOOK,
    CALL,
    CLOSES,
    HEADER,
    SECOND_CLASS,
    bergbahn,
    talwerk,
)
from tests.support.records import ISIN, dividend, options, post, result

PUBLISHED = result(
    closing_price={"value": "101.40", "currency": "CHF"},
    sizes=[
        {"product": "TLWK", "old": "100", "old_version": 0, "new": "101.0000", "new_version": 1},
        {"product": "TLWF", "old": "100", "new": "101.0438"},
    ],
    settlement_prices=[{"product": "TLWF", "expiry": "2026-12", "old": "101.2", "new": "100.1545"}],
    equalization=post()["result"]["equalization"],
)


def differences(found):
    return {(each.product, each.field, str(each.ours), str(each.published)) for each in found.differences}


def test_a_right_run_agrees_in_every_figure(desk):
    desk.ingest(talwerk())
    desk.restate()
    desk.ingest(post(result=PUBLISHED))
    found = reconcile(desk.store)
    assert (found.compared, found.differences, found.not_compared, found.warnings) == (8, (), (), ())


def test_a_wrong_close_shows_in_the_books_units_until_it_is_corrected(desk):
    desk.ingest(talwerk())
    desk.restate(prices={ISIN: "CHF 60.00"})
    action_id = desk.ingest(post(result=PUBLISHED))
    assert differences(reconcile(desk.store, action_id)) == {
        ("TLWK", "r_factor", "0.98194946", "0.98966942"),
        ("TLWK", "strike", "74.63", "75.21"),
        ("TLWK", "contract_size", "102.0000", "101.0000"),
        ("TLWK", "equalization", "4.03", "-1.1"),
        ("TLWF", "r_factor", "0.98194946", "0.98966942"),
        ("TLWF", "contract_size", "101.8382", "101.0438"),
        ("TLWF", "settlement_price", "99.3733", "100.1545"),
    }
    desk.restate(out="corrected")
    assert reconcile(desk.store).differences == ()


def test_it_says_what_it_could_not_compare(desk):
    assert reconcile(desk.store).not_compared == ("No run has restated any row yet.",)
    desk.ingest(talwerk(), bergbahn())
    desk.restate(desk.file(BOOK + CALL.replace("76.00", "84.00")))
    action_id = desk.ingest(post(result=PUBLISHED))
    (gap,) = reconcile(desk.store, action_id).not_compared
    assert gap.endswith("the result lacks 1 strike(s), 1 equalization payment(s) of TLWK.")
    assert any("no published result with an R for BERG" in gap for gap in reconcile(desk.store).not_compared)


def test_a_product_that_eurex_did_not_adjust(desk):
    desk.ingest(talwerk())
    desk.restate()
    desk.ingest(post(result=result(not_adjusted=["TLWF"])))
    assert differences(reconcile(desk.store)) == {("TLWF", "outcome", "adjusted", "not_adjusted")}


def test_british_strikes_in_pence_or_pounds(desk):
    desk.ingest(talwerk(events=dividend("45.60", "306.72", "GBX")))
    for name, strike in (("pence", "4400"), ("pounds", "44.00")):
        book = desk.file(f"product,strike,contract_size\nTLWK,{strike},1000\n", f"{name}.csv")
        desk.restate(book, out=name, prices={ISIN: "GBX 5000"})
    desk.ingest(post(result={"strikes": [{"product": "TLWK", "old": "4400", "new": "4364"}]}))
    assert differences(reconcile(desk.store)) == {
        ("TLWK", "strike", "4357", "4364"),
        ("TLWK", "strike", "43.57", "43.64"),
    }


def test_one_share_classs_result_says_nothing_of_the_other(desk):
    desk.ingest(talwerk(isins=[ISIN, SECOND_CLASS], products=options("TLWK", "TLWP")))
    other = CALL.replace("TLWK", "TLWP").replace(ISIN, SECOND_CLASS)
    desk.restate(desk.file(HEADER + CALL + other), prices=CLOSES | {SECOND_CLASS: "CHF 120"})
    desk.ingest(post(result=result()))
    found = reconcile(desk.store)
    assert (found.compared, found.differences) == (3, ())
    assert "no published result with an R for TLWP" in found.not_compared[0]
