"""What the record holds beyond one amount or ratio: marks, instalments, share classes, dates and rates."""

from datetime import date

import pytest

from caparse import parse_bytes
from caparse.model.wording import describe_event
from tests.support.answers import page, problems

DIVIDEND = "Alvaro AG will pay a special dividend of EUR 2.00 per share."


def events_of(report):
    return list(map(describe_event, report.action.events))


@pytest.mark.parametrize(
    ("title", "text", "event"),
    [
        ("Bonus Issue", "Holders get one new share for every thirty shares.", "bonus issue 1 for 30 held"),
        ("Special Dividend", "Alvaro AG pays a special dividend of GBP 18.4p.", "special dividend GBX 18.4"),
    ],
)
def test_no_word_of_a_figure_is_skipped(title, text, event):
    report = page(f"Alvaro AG: {title}", text)
    assert (problems(report), events_of(report)) == ([], [event])


@pytest.mark.parametrize(
    ("title", "text", "event"),
    [
        (
            "Rights Issue",
            "Alvaro AG announced a rights issue in the ratio of three new shares to two existing shares.",
            "rights issue 3 for 2 held",
        ),
        (
            "Stock Split",
            "Alvaro AG announced a stock split in the ratio of four new shares to each old share.",
            "stock split 1 old -> 4 new",
        ),
    ],
)
def test_a_ratio_with_to_only_compares_its_counts(title, text, event):
    assert events_of(page(f"Alvaro AG: {title}", text)) == [event]


def test_an_adjustment_of_one_kind_of_product_is_flagged(fixtures):
    text = (fixtures / "notices" / "special-dividend-circular-en.txt").read_text("utf-8")
    limited = text.replace("\nProcedure\n", "\nThe adjustment applies to the options only.\n\nProcedure\n")
    report = parse_bytes(limited.encode())
    assert "outcome-unclear" in problems(report)
    assert "HVMF" in report.action.result.not_adjusted


@pytest.mark.parametrize(
    ("title", "text", "is_withdrawn"),
    [
        ("Special Dividend", f"{DIVIDEND} Members should note that the dividend has been cancelled.", True),
        ("Reverse Split", "Ten old shares become one new share. Fractions will be cancelled.", False),
    ],
)
def test_only_the_verbs_own_subject_is_withdrawn(title, text, is_withdrawn):
    report = page(f"Alvaro AG: {title}", text)
    assert (problems(report), report.action.withdrawn) == ([], is_withdrawn)


@pytest.mark.parametrize(
    ("title", "text", "field", "value"),
    [
        ("Merger", "Five shares will be exchanged for four Borvik NV shares.", "voluntary", False),
        ("Exchange Offer", "Five shares will be exchanged for four Borvik NV shares.", "voluntary", True),
        ("Capital Repayment", "Alvaro AG plans a par value repayment of CHF 2.", "face_value_cut", True),
        ("Stock Dividend", "Holders get one new share for every ten held.", "stock_dividend", True),
    ],
)
def test_the_wording_marks_the_kind_of_event(title, text, field, value):
    report = page(f"Alvaro AG: {title}", text)
    assert (problems(report), getattr(report.action.events[0], field)) == ([], value)


def instalments(order):
    return page(
        "Alvaro AG: Special Dividend",
        "Alvaro AG will pay a special dividend of EUR 5.00 per share in two instalments.",
        "The ex-dates are 9 June 2026 and 8 December 2026.",
        order,
    )


def test_each_instalment_has_its_ex_day():
    report = instalments("The first instalment is EUR 3.50 and the second instalment is EUR 1.50.")
    [event] = report.action.events
    assert [(str(part.amount), part.ex_date) for part in event.instalments] == [
        ("EUR 3.50", date(2026, 6, 9)),
        ("EUR 1.50", date(2026, 12, 8)),
    ]
    assert (problems(report), str(event.amount)) == ([], "EUR 3.50")


@pytest.mark.parametrize(
    "parts",
    [
        "The second instalment is EUR 1.50 and the first instalment is EUR 3.50.",
        "The first instalment is EUR 3.50 and the second instalment is EUR 1.00.",
    ],
)
def test_instalments_out_of_order_or_short_of_the_total_are_flagged(parts):
    assert "missing-terms" in problems(instalments(parts))


def test_each_share_class_has_its_own_result():
    report = page(
        "Alvaro AG: Special Dividend",
        DIVIDEND,
        "Adjustment result:",
        "Closing price registered shares: EUR 40.00\nR-Factor: 0.95000000",
        "Closing price participation certificates: EUR 50.00\nR-Factor: 0.96000000",
    )
    assert problems(report) == []
    assert [(entry.name, str(entry.result.r_factor)) for entry in report.action.share_classes] == [
        ("registered", "0.95000000"),
        ("participation", "0.96000000"),
    ]


def test_amounts_for_single_classes_are_kept_apart_and_flagged():
    report = page(
        "Alvaro AG: Special Dividend",
        "Alvaro AG pays a special dividend of EUR 2.00 per ordinary share.",
        "It pays a special dividend of EUR 2.10 per preference share.",
    )
    assert "share-class-unclear" in problems(report)
    assert [str(entry.events[0].amount) for entry in report.action.share_classes] == ["EUR 2.00", "EUR 2.10"]


def test_a_second_exchange_rate_overwrites_nothing():
    rates = ("The exchange rate is 1 EUR = 1.08 USD.", "The exchange rate is 1 EUR = 1.18 USD.")
    assert "conflicting-values" in problems(page("Alvaro AG: Special Dividend", DIVIDEND, *rates))


def test_a_takeover_keeps_its_last_days():
    report = page(
        "Alvaro AG: Takeover",
        "Borvik NV has completed its takeover offer for Alvaro AG at a price of EUR 20.00 per share.",
        "The last trading day of the contracts is 14 May 2026.",
        "Open positions are settled at fair value and booked out on 15 May 2026.",
    )
    action = report.action
    assert problems(report) == []
    assert (action.last_trading_date, action.book_out_date) == (date(2026, 5, 14), date(2026, 5, 15))


@pytest.mark.parametrize(
    ("sentence", "is_ok"),
    [
        ("Our colleagues will gladly assist you with any questions.", True),
        ("The special dividend is an example.", False),
        ("The ex-date will be set on 27 May 2026.", False),
        ("The special dividend will be paid instead.", False),
        ("It will also pay an anniversary dividend on the same day.", False),
    ],
)
def test_the_place_of_a_word_decides_whether_it_is_harmless(sentence, is_ok):
    assert (page("Alvaro AG: Special Dividend", DIVIDEND, sentence).status == "ok") is is_ok


def test_an_impossible_day_is_flagged_beside_a_good_one(fixtures):
    text = (fixtures / "notices" / "capital-repayment-numbered-en.txt").read_text("utf-8")
    report = parse_bytes(text.replace("Ex date: May 12, 2014", "Ex date: May 12, 2914").encode())
    assert problems(report) == ["malformed-date"]


@pytest.mark.parametrize(("part", "status"), [("30%", "review"), ("100%", "ok")])
def test_an_offer_for_a_part_of_the_shares_is_flagged(part, status):
    offer = "Borvik NV has launched a takeover offer for Alvaro AG at a price of EUR 20.00 per share."
    assert page("Alvaro AG: Takeover", offer, f"The offer is for {part} of the shares.").status == status


@pytest.mark.parametrize(
    ("day", "found"),
    [("30 November 2026", []), ("31 November 2026", ["malformed-date"]), ("11/12/2026", ["ambiguous-date"])],
)
def test_an_update_needs_a_day_that_can_be_read(day, found):
    update = f"Update as of {day}: The special dividend has been increased to EUR 2.50 per share."
    assert problems(page("Alvaro AG: Special Dividend", DIVIDEND, update)) == found


def test_an_impossible_day_is_flagged_in_a_routine_sentence():
    booking = "The positions will be booked out effective 24 September 2319."
    offer = "Borva AG has made a takeover offer of EUR 20.00 per share for Alvaro AG."
    assert problems(page("Alvaro AG: Takeover Offer", offer, booking)) == ["malformed-date"]


@pytest.mark.parametrize("link", ["on", "as of", "with effect from"])
def test_the_day_from_which_shares_trade_ex_is_the_ex_date(link):
    report = page("Alvaro AG: Special Dividend", DIVIDEND, f"The shares will trade ex {link} 29 July 2026.")
    assert (problems(report), report.action.effective_date) == ([], date(2026, 7, 29))
