"""Which rows a notice without a list of products is about, and which R each share class gets."""

from datetime import date

import pytest

from caparse.adjust import AdjustmentError, MissingInputError, adjust_series
from tests.support.adjusting import action, dividend, exchange, future, option

OWN, SECOND, FOREIGN = "CH0900000016", "CH0900000024", "CH0900000032"
EX_DAY = date(2027, 4, 28)
MIXED = [
    option(underlying_isin=OWN),
    future(underlying_isin=OWN),
    option(product="FERN", underlying_isin=FOREIGN),
]
RESULT = {"strikes": [{"product": "NWK", "old": "7600", "new": "3800"}]}


def page(**fields):
    return action(exchange("stock_split", 1, 2), effective_date=EX_DAY, **fields)


def affected(notice, rows, **inputs):
    return [new.outcome == "adjusted" for new in adjust_series(notice, rows, **inputs).series]


@pytest.mark.parametrize(
    ("notice", "inputs"),
    [
        (page(isins=[OWN]), {}),
        (page(result=RESULT), {}),
        (page(), {"products": ["nwk", "NWKF"]}),
        (page(), {"close": f"{OWN}=CHF 80"}),
    ],
)
def test_only_the_notices_own_rows_are_adjusted(notice, inputs):
    assert affected(notice, MIXED, **inputs) == [True, True, False]


def test_a_file_of_another_share_is_left_alone():
    assert affected(page(isins=[OWN]), MIXED[2:]) == [False]


@pytest.mark.parametrize(
    ("notice", "rows"),
    [
        (page(), MIXED),
        (None, MIXED),
        (page(), [option(), option(product="FERN"), option(product="BERG")]),
        (page(result=RESULT), [option(), option(product="FERN")]),
        (page(result=RESULT, share_class="registered"), [option(), option(product="NWKP")]),
        (page(), [future(settlement_price="47"), future(product="FERF", settlement_price="124")]),
        (
            page(),
            [
                option(settlement_price="2"),
                option(product="FERN", strike="280", put_call="P", settlement_price="9"),
            ],
        ),
    ],
)
def test_a_file_of_several_underlyings_is_never_adjusted_as_a_whole(notice, rows):
    with pytest.raises(MissingInputError, match=r"more than one underlying.*`products`"):
        adjust_series(notice, rows, r_factor="0.5", size_rule="whole")


def test_a_file_for_one_underlying_needs_no_list():
    rows = [option(), option(product="NWKE"), future(product="NORF", settlement_price="77")]
    assert all(affected(page(), [*rows, future(product="N2WK", settlement_price="1.15")]))


def test_options_that_the_result_does_not_name_are_queried():
    assert "names NWK, not FERN" in adjust_series(page(result=RESULT), [option(product="FERN")]).warnings[0]


def test_a_product_whose_share_is_unknown_is_named():
    result = adjust_series(
        page(isins=[OWN]), [*MIXED, future(product="N2WK", underlying_isin="XC000A000001")]
    )
    assert result.series[3].outcome == "not_affected"
    assert "N2WK" in result.warnings[0]


def two_classes(event=None, **fields):
    products = [{"code": "HEBA"}, {"code": "HEBP"}]
    event = event or dividend("CHF 0.80", "CHF 6.00")
    return action(event, effective_date=EX_DAY, isins=[OWN, SECOND], products=products, **fields)


UNPAIRED = [option(product="HEBA", strike="280.00"), option(product="HEBP", strike="290.00")]
PAIRED = [UNPAIRED[0]._replace(underlying_isin=OWN), UNPAIRED[1]._replace(underlying_isin=SECOND)]
CLOSES = {OWN: "CHF 275", SECOND: "CHF 290"}
FIRST_RESULT = {"r_factor": "0.99702602", "sizes": [{"product": "HEBA", "new": "100"}]}
CLASSES = [
    {"name": "registered", "result": FIRST_RESULT},
    {"name": "participation", "products": ["HEBP"], "result": {"r_factor": "0.99718310"}},
]


@pytest.mark.parametrize(
    ("notice", "rows", "inputs"),
    [
        (two_classes(), PAIRED, {"close": CLOSES}),
        (two_classes(), PAIRED, {"close": [f"{SECOND}=CHF 290", f"{OWN}=275"]}),
        (two_classes(), UNPAIRED, {"close": CLOSES, "products": [f"{OWN}=HEBA", f"{SECOND}=HEBP"]}),
        (two_classes(result=FIRST_RESULT), PAIRED, {"close": f"{SECOND}=CHF 290"}),
        (two_classes(result=FIRST_RESULT, share_classes=CLASSES), UNPAIRED, {}),
        (two_classes(result=FIRST_RESULT, share_classes=CLASSES), PAIRED, {}),
    ],
)
def test_each_share_class_has_its_own_r(notice, rows, inputs):
    result = adjust_series(notice, rows, **inputs)
    assert [(str(new.r_factor), str(new.new_strike)) for new in result.series] == [
        ("0.99702602", "279.17"),
        ("0.99718310", "289.18"),
    ]
    assert (result.r_factor, len(result.share_classes)) == (None, 2)


def test_each_share_class_has_its_own_terms():
    classes = [
        {"name": "bearer", "events": [dividend("CHF 5")]},
        {"name": "registered", "events": [dividend("CHF 1")]},
    ]
    notice = two_classes(dividend("CHF 5"), share_classes=classes)
    with pytest.raises(MissingInputError, match="bearer, registered"):
        adjust_series(notice, PAIRED, close=CLOSES)
    closes, pairs = {"bearer": "100", "registered": "50"}, ["bearer=HEBA", "registered=HEBP"]
    result = adjust_series(notice, PAIRED, close=closes, products=pairs)
    assert [str(new.r_factor) for new in result.series] == ["0.95000000", "0.98000000"]


@pytest.mark.parametrize(
    ("notice", "rows", "inputs", "message"),
    [
        (two_classes(), PAIRED, {"close": "CHF 275"}, "a close for each"),
        (two_classes(), PAIRED, {"r_factor": "0.99"}, "a close for each"),
        (two_classes(), PAIRED, {"close": ["CHF 275", "CHF 290"]}, "more than once"),
        (two_classes(), PAIRED, {"close": {OWN: "CHF 275"}}, f'`close` "{SECOND}=CHF PRICE"'),
        (two_classes(), UNPAIRED, {"close": CLOSES}, "to which HEBA, HEBP"),
        (two_classes(result=FIRST_RESULT), UNPAIRED[1:], {}, "closing price"),
    ],
)
def test_one_r_is_never_given_to_two_classes(notice, rows, inputs, message):
    with pytest.raises(AdjustmentError, match=message):
        adjust_series(notice, rows, **inputs)


def test_a_book_of_one_class_and_a_split_need_no_pairing():
    assert str(adjust_series(two_classes(), UNPAIRED[:1], close="CHF 275").r_factor) == "0.99702602"
    assert all(affected(two_classes(exchange("stock_split", 1, 2)), UNPAIRED))
