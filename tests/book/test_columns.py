"""Books as position systems and Eurex's API write them, adjusted for the demo's dividend."""

import json
from datetime import date
from decimal import Decimal

import pytest

from caparse.adjust import adjust_series
from caparse.book import BookError, read_book, write_book
from tests.support.adjusting import action, dividend

PRODUCTS = [{"code": "NWK", "kind": "option"}, {"code": "NWKF", "kind": "future"}]
NOTICE = action(dividend("EUR 1.50", "EUR 1.20"), effective_date=date(2027, 5, 13), products=PRODUCTS)
CALLS = "Product,Strike,Contract size,Settlement price"


@pytest.fixture
def book(tmp_path):
    def opened(content, **keywords):
        (tmp_path / "book").write_text(content, "utf-8")
        return read_book(tmp_path / "book", **keywords)

    return opened


def figures(book, field):
    return [str(getattr(new, field)) for new in adjust_series(NOTICE, book, close="EUR 48.60").series]


@pytest.mark.parametrize(
    ("header", "long", "short"),
    [
        ("Long/Short,Quantity", "Long,25", "Short,25"),
        ("Side,Qty", "BUY,25", "sell,-25"),
        ("B/S,Qty", "B,25", "S,25"),
        ("Long Balance,Short Balance", "30,5", ",25"),
        ("Kauf,Verkauf", "25,", "0,-25"),
        ("Long,Short,Net LS Balance", "25,0,25", "0,25,-25"),
    ],
)
def test_the_long_receives_and_the_short_pays(book, header, long, short):
    content = f"{CALLS},{header}\nNWK,44.00,100,6.35,{long}\nNWK,44.00,100,6.35,{short}\n"
    assert figures(book(content), "equalization_amount") == ["-41.19", "41.19"]


def test_a_future_sold_in_german(book):
    content = "Produkt;Kauf/Verkauf;Anzahl;Kontraktgröße;Abrechnungspreis\nNWKF;V;12;100;47,8250\n"
    assert figures(book(content), "variation_margin_base") == ["-57390.08"]


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("Side,Quantity", ",25", "could be long or short"),
        ("Side,Quantity", "long,-25", "says long"),
        ("Side,Quantity", "2,25", "none of long, short"),
        ("Short,Quantity", "25,25", "long less short is -25"),
    ],
)
def test_a_sign_that_is_in_doubt_is_refused(book, header, cells, message):
    with pytest.raises(BookError, match=f"row 2.*{message}"):
        list(book(f"{CALLS},{header}\nNWK,44.00,100,6.35,{cells}\n"))


@pytest.mark.parametrize(
    ("name", "values", "field"),
    [
        ("Position type", ("Short", "Short"), "side"),
        ("Art", ("Kauf", "Verkauf"), "side"),
        ("X1", ("L", "S"), "side"),
        ("TradeDirection", ("1", "2"), "side"),
        ("Open Short Lots", ("0", "25"), "short_quantity"),
        ("Flex contract?", ("N", "Y"), "flex"),
        ("Contract type", ("STANDARD", "FLEXIBLE"), "flex"),
    ],
)
def test_a_column_that_may_change_the_meaning_is_never_passed_over(book, name, values, field):
    content = f"{CALLS},Quantity,{name}\n" + "".join(f"NWK,44.00,100,6.35,25,{value}\n" for value in values)
    with pytest.raises(BookError, match=f'`columns` "{field}='):
        book(content)
    assert figures(book(content, columns={"ignore": name}), "new_strike") == ["42.61"] * 2


@pytest.mark.parametrize(
    ("name", "value"), [("Short name", "Nordwerk"), ("Settlement", "S"), ("Inside", "1")]
)
def test_harmless_columns_pass(book, name, value):
    assert figures(book(f"{CALLS},Qty,{name}\nNWK,44.00,100,6.35,25,{value}\n"), "new_strike") == ["42.61"]


@pytest.mark.parametrize(("name", "value"), [("Flex Indicator", "Y"), ("Instrument Type", "Flex Option")])
def test_a_flexible_strike_gets_four_decimals(book, name, value):
    assert figures(book(f"{CALLS},{name}\nNWK,44.1234,100,,{value}\n"), "new_strike") == ["42.7271"]


@pytest.mark.parametrize(
    "content",
    [
        "Symbol,PutOrCall,StrikePrice,MaturityMonthYear,ContractMultiplier,OptAttribute\nNWK,1,44,202712,100,0",
        "Product ID,Call Put Flag,Exercise Price,Contract Date,Trading Unit,Version Number\n"
        "NWK,C,44,20271217,100,0",
        "Product,C/P,Strike (EUR),Expiry,Contract Size,Version,Symbol\nNWK,C,44.00,2027-12,100,0,other",
    ],
)
def test_the_names_of_fix_the_margin_estimator_and_units(book, content):
    (row,) = book(content)
    assert (row.product, row.put_call, row.version, str(row.expiry)[:7]) == ("NWK", "C", 0, "2027-12")
    assert figures([row], "new_strike") == ["42.61"]


def test_product_types_and_futures_with_a_zero_strike(book):
    content = (
        "Product,Product Type,Expiry,Put/Call,Strike,Contract Size\nNWK,OSTK,202712,C,44,100\n"
        "NWK,OPT,202712,C,0.01,100\nNWKF,FSTK,202712,F,0.00,100\nNWKF,FUT,Dez 27,,0,100\n"
        "NWKF,,Mrz 28,,0,100\n"
    )
    assert figures(book(content), "new_strike") == ["42.61", "0.01", "None", "None", "None"]
    assert figures(book(content), "new_contract_size")[2:] == ["103.2680"] * 3


def test_the_users_own_names(book):
    content = "Underlying,Right,Strike,Multiplier,Position,Product\nNWK,C,44.00,100,25,Equity options\n"
    chosen = ["product=Underlying", "put/call=right", "size=Multiplier", "quantity=Position"]
    assert figures(book(content, columns=chosen), "new_strike") == ["42.61"]
    with pytest.raises(BookError, match='names "Lots", but the header has'):
        book(content, columns=[*chosen, "open_interest=Lots"])
    with pytest.raises(BookError, match="not FIELD=HEADER"):
        book(content, columns=["colour=Right"])


def test_both_lists_of_the_api_are_read(book):
    call = {"Product": "NWK", "CallPut": "C", "ContractSize": 100}
    lists = {
        "Contracts": {"data": [call | {"Strike": 44, "PreviousDaySettlementPrice": 6.1}]},
        "FlexibleContracts": {"data": [call | {"Strike": 44.1234, "SettlementPrice": 6.2}]},
    }
    opened = book(json.dumps({"data": lists}))
    assert figures(opened, "new_strike") == ["42.61", "42.7271"]
    assert [row.settlement_price for row in opened] == [Decimal("6.1"), Decimal("6.2")]
    assert "a day too old" in adjust_series(NOTICE, opened, close="48.60").warnings[0]
    lists["FlexibleContracts"]["date"] = "2027-05-13"
    with pytest.raises(BookError, match="adjusted already"):
        figures(book(json.dumps({"data": lists})), "new_strike")


def test_a_book_is_written_with_an_adjustments_figures(book, tmp_path):
    opened = book(f"{CALLS},Note\nNWK,44.00,100,6.35,x\nOTHER,44.00,100,1,y\nTotal,,200,,\n")
    adjustment = adjust_series(NOTICE, opened, close="EUR 48.60")
    write_book(opened, adjustment, tmp_path / "new.csv")
    assert (tmp_path / "new.csv").read_text() == opened.path.read_text().replace(
        "44.00,100,6", "42.61,103.0000,6"
    )
    with pytest.raises(BookError, match="has 1 series, but the adjustment has 2"):
        write_book(book(f"{CALLS}\nNWK,44,100,1\n"), adjustment, tmp_path / "new.csv")
