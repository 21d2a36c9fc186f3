"""A good circular with one fault gets the finding for that fault; with a harmless change it stays ok."""

import pytest

from caparse import parse_bytes
from caparse.check import check_action
from tests.support.answers import FIXTURES, problems

DIVIDEND, SPLIT = (
    (FIXTURES / "notices" / f"{event}-circular-en.txt").read_text("utf-8")
    for event in ("special-dividend", "stock-split")
)
MORE = "The investor relations"
VERSION_STEP = "- For all existing series"
LAST_ROW = "| KVBF | DE000Z235CS1 | DE000Z235CS1 | SE0971276847 | SE0923307922 |\n"


def changed(old, new):
    text = DIVIDEND if old in DIVIDEND else SPLIT
    assert old in text
    return parse_bytes(text.replace(old, new, 1).encode())


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("NO0916613180", "NO0916613181", "isin-check-digit"),
        ("NO0916613180", "NO091661318", "isin-malformed"),
        ("ISIN\tNO0916613180\n", "", "missing-field"),
        ("16 April 2026", "5 February 2026", "date-order"),
        ("16 April 2026", "16 April 2029", "date-order"),
        ("16 April 2026", "18 April 2026", "not-an-exchange-day"),
        ("16 April 2026", "to be announced", "missing-field"),
        (MORE, f"The ex date is 17 April 2026. {MORE}", "conflicting-values"),
        ("\tSpecial Dividend", "\tRights Issue", "heading-mismatch"),
        ("\tSpecial Dividend", "\tGarden Party", "heading-mismatch"),
        ("board of Halvorsund Marine", "board of Halvorsund Timber", "company-mismatch"),
        ("Futures contracts on stocks\tHVMF", "Weekly contracts\tHVMF", "unread-row"),
        ("Futures contracts on stocks\tHVMF", "Weekly contracts\nHVMF", "unread-row"),
        ("ISIN\t", "Record date\t17 April 2026\nISIN\t", "unread-row"),
        ("NOK 9.00", "USD 9.00", "currency-mismatch"),
        ("NOK 9.00", "NOK 8.00", "total-mismatch"),
        ("NOK 5.25", "NOK 5.25 per ADR", "unread-figure"),
        ("NOK 5.25", "NOK 5.25 for ten shares", "unread-figure"),
        (MORE, f"A fee of NOK 0.10 is charged. {MORE}", "unread-figure"),
        (MORE, f"There is also a stock split. {MORE}", "event-without-terms"),
        ("leads to an adjustment", "leads to no adjustment", "conflicting-values"),
        ("S3/S2", "S3/S1", "formula-differs"),
        ("S1 minus", "S1 minus half the", "unknown-step"),
        ("S1 minus", "S1 plus", "formula-differs"),
        ("Closing auction", "Opening auction", "formula-differs"),
        ("price is multiplied", "price is divided", "step-differs"),
        ("goes up by one", "goes up by two", "step-differs"),
        ("to four decimal", "to two decimal", "step-differs"),
        ("version number 0", "version number 1", "step-differs"),
        (
            "new futures contract with standard contract size 100",
            "successor with standard contract size 0",
            "step-differs",
        ),
        ("is rounded to the nearest", "is rounded down to the nearest", "unknown-step"),
        ("Each existing strike", "Only some strike", "unknown-step"),
        ("are deleted at", "are not deleted at", "unknown-step"),
        (VERSION_STEP, f"- Exercises are blocked.\n{VERSION_STEP}", "unknown-wording"),
        (VERSION_STEP, f"- Everything ends early.\n{VERSION_STEP}", "unknown-wording"),
        (DIVIDEND[DIVIDEND.index("\nFutures\n") :], "\n", "missing-step"),
        (DIVIDEND[DIVIDEND.index("Procedure") :], "", "cut-off"),
        ("0.25000000", "0.20000000", "r-factor-mismatch"),
        ("new shares | 4", "new shares | 5", "r-factor-mismatch"),
        ("| R-factor | 0.25000000 |\n", "", "missing-step"),
        ("a 4:1 stock split", "a 5:1 stock split", "conflicting-values"),
        (LAST_ROW, "", "table-mismatch"),
        (LAST_ROW, LAST_ROW.replace("| SE0923307922", "|"), "table-mismatch"),
        ("| KVBE | DE", "| KVBX | DE", "table-mismatch"),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_is_named_with_its_place(old, new, code):
    report = changed(old, new)
    assert report.status == "review"
    assert any(finding.code == code and finding.line and finding.text for finding in report.findings)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (MORE, f"Shareholders vote at the general meeting on 14 April 2026. {MORE}"),
        (
            VERSION_STEP,
            f"Eurex Deutschland\nBörsenplatz 4\n60313 Frankfurt/Main\nARBN: 101 013 361\n\n{VERSION_STEP}",
        ),
        (VERSION_STEP, f"Page 2 of 2\n\n{VERSION_STEP}"),
        ("Sample notice", "This is not investment advice. Sample notice"),
        ("HVMF\n", "HVMF\nStock Tracking Future\tn/a\n"),
        ("As a result of the split,", "As a result of the issue of bonus shares,"),
    ],
)
def test_harmless_prose_and_usual_slips_stay_ok(old, new):
    assert problems(changed(old, new)) == []


@pytest.mark.parametrize(
    "name",
    ["A.P. Lindqvist - Holm A/S", "2&2 AG", "Dr. Ing. h.c. K. Vogt AG", "The Split Company", "nordvik SE"],
)
def test_a_name_may_hold_points_digits_and_terms_of_art(name):
    report = parse_bytes(DIVIDEND.replace("Halvorsund Marine ASA", name).encode())
    assert (problems(report), report.action.company) == ([], name)


@pytest.mark.parametrize("code", ["SE", "DEC", "NOK", "1ST", "TRF", "PER", "JUN3"])
def test_a_product_code_may_look_like_another_term(code):
    report = parse_bytes(SPLIT.replace("KVBE", code).encode())
    assert (problems(report), report.action.product_changes[1].code) == ([], code)


def test_a_corrected_isin_in_lower_case_is_malformed():
    action = parse_bytes(DIVIDEND.encode()).action.model_copy(update={"isins": ("no0916613180",)})
    assert [finding.code for finding in check_action(action)] == ["isin-malformed"]


def test_prose_about_the_r_factor_is_no_formula():
    prose = "The R-factor rests on the closing auction price and has eight decimal places.\n\n## Options"
    report = changed("## Options", prose)
    formula = report.action.procedure.formula
    assert (problems(report), formula.definitions, formula.decimals) == ([], {}, 8)


def test_the_procedure_becomes_data():
    step = "- In the product KVBE there are no further series.\n- When trading ends"
    options = changed("- When trading ends", step).action.procedure.options
    assert (options.size_rule, options.version_step, options.flex_strike_decimals) == ("whole", 1, 4)
    assert (options.new_series[0].contract_size, options.no_new_series) == (100, ("KVBE",))
