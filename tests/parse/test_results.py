import pytest

from tests.support.answers import page, problems


def result_of(*lines):
    report = page("XEUR: Adjustment result: Alvaro AG: Special Dividend", "R-Factor: 0.80000000", *lines)
    return problems(report), report.action.result


def sizes(result):
    return [(r.product, r.old_version, r.old, r.new_version, r.new) for r in result.sizes]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("Adjusted contract size ALV\nVersion 0: 100.0000 -> Version 1: 125.0000", ("ALV", 0, 100, 1, 125)),
        ("adjusted contract size ALV version 0: 100 --> 125,0000 version 1", ("ALV", 0, 100, 1, 125)),
        ("adjusted contract size Version 2-->3: 100.000 --> 125.0000", (None, 2, 100, 3, 125)),
        ("Adjusted contract size ALV (version 1): 125.0000", ("ALV", 1, None, None, 125)),
        ("Adjusted contract sizeA2LV: 1,000 - > 1250.0000", ("A2LV", None, 1000, None, 1250)),
        ("Future: ALVG\nAdjusted contract size: 100.0 -> 125.0000 (ALVF)", ("ALVF", None, 100, None, 125)),
        (
            "Product\tContract size old\tContract size new\nALVF\t100\t125.0000",
            ("ALVF", None, 100, None, 125),
        ),
    ],
)
def test_a_size_in_any_layout(text, row):
    found, result = result_of(text)
    assert (found, sizes(result)) == ([], [row])


def test_rows_take_their_product_from_the_lines_above():
    found, result = result_of(
        "Option: ALV\nAdjusted exercise prices.\n1000 0 -> 800 1  1500 2 -> 1200 3",
        "Future: ALVF/ALVG\nAdjusted settlement price.\nDEC26 : 10.0000 - > 8.0000",
        "No adjustment in Futures on ALVARO (A2LV) due to no Open Interest.",
        "Equalization Payments.\nALV JUN26 10.00 P = -0.01",
    )
    assert found == []
    assert [(row.product, row.old, row.new_version) for row in result.strikes] == [
        ("ALV", 1000, 1),
        ("ALV", 1500, 3),
    ]
    assert [(row.product, row.expiry) for row in result.settlement_prices] == [
        ("ALVF", "2026-12"),
        ("ALVG", "2026-12"),
    ]
    assert (result.not_adjusted, str(result.equalization[0].value)) == (("A2LV",), "-0.01")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Adjusted series:\n1000 0 -> 800 1  1500 0 ->", "unread-figure"),
        ("Adjusted series:\n1000 0 -> 880 1", "result-row-mismatch"),
        ("Adjusted contract size ALV\nVersion 1 10", "cut-off"),
        ("Adjusted contract size ALV\nVersion 1 100.", "cut-off"),
        ("ALV JUN26 10.00 P = -0.01\nALV JUN26 12", "unread-figure"),
        ("Future: ALVF\nDEC26: 10.00 -> 8.00\nDEC26: 5.00 -> 4.00", "conflicting-values"),
        ("R-Factor: 0.90000000", "conflicting-values"),
        ("Unlike ALVF, the future ALVG has no open interest.", "unknown-wording"),
        ("There is not no open interest in ALVG.", "outcome-unclear"),
    ],
)
def test_a_broken_result_is_flagged(text, code):
    assert code in result_of(text)[0]


def test_the_companys_own_close_counts_wherever_it_stands():
    result = result_of("Closing price Borvik NV: EUR 4.00\nClosing price Alvaro: EUR 20.00")[1]
    assert (str(result.closing_price), result.other_closes[0].name) == ("EUR 20.00", "Borvik NV")


def test_strikes_belong_to_the_option_even_below_a_future():
    found, result = result_of(
        "Options\nAdjusted contract size ALV\nVersion 0: 100 -> Version 1: 125",
        "Adjusted contract size ALVF: 100 -> 125\nAdjusted series:\n1000 0 -> 800 1",
    )
    assert (found, [row.product for row in result.strikes]) == ([], ["ALV"])


def test_a_long_table_is_read_whole():
    rows = "\n".join(f"{strike * 10} 0 -> {strike * 8} 1" for strike in range(1, 1001))
    found, result = result_of(f"Adjusted series:\n{rows}")
    assert (found, len(result.strikes)) == ([], 1000)
