import pytest

from caparse import parse_bytes
from caparse.model.wording import describe_event
from tests.support.answers import page, problems

OFFER = "Borvik NV has launched a takeover offer for Alvaro AG at a price of EUR 20.00 per share."
FAIR_VALUE = "Open positions are settled at the theoretical fair value."


@pytest.mark.parametrize(
    ("title", "text", "event"),
    [
        ("Stock Split", "Alvaro AG splits its stock in the ratio of 10:1.", "stock split 1 old -> 10 new"),
        ("Stock Split", "Each share is split into five new shares.", "stock split 1 old -> 5 new"),
        ("Reverse Split", "Alvaro AG plans a reverse split at 1:10.", "reverse split 10 old -> 1 new"),
        ("Reverse Split", "Alvaro AG plans a 1-for-5 reverse split.", "reverse split 5 old -> 1 new"),
        ("Bonus Issue", "For every ten shares held there is one bonus share.", "bonus issue 1 for 10 held"),
        (
            "Rights Issue",
            "Holders of 7 old shares may buy 2 new shares at EUR 3.10.",
            "rights issue 2 for 7 held at EUR 3.10",
        ),
        ("Merger", "Five shares will be exchanged for four Borvik shares.", "merger 5 old -> 4 new"),
        ("Merger", "For each Borvik NV share, 2 Alvaro AG shares are handed in.", "merger 2 old -> 1 new"),
        ("Merger", "Three Borvik NV shares are given for every seven shares.", "merger 7 old -> 3 new"),
        (
            "Takeover",
            "Holders get 1.45 Borvik shares plus EUR 1.00 in cash for each Alvaro share.",
            "merger 1 old -> 1.45 new plus EUR 1.00",
        ),
        (
            "Special Dividend",
            "Alvaro AG pays a total dividend of EUR 5.00, with a special dividend of EUR 3.00 in it.",
            "special dividend EUR 3.00 (regular EUR 2.00)",
        ),
    ],
)
def test_terms_follow_the_words_beside_them(title, text, event):
    report = page(f"Alvaro AG: {title}", text)
    assert (problems(report), list(map(describe_event, report.action.events))) == ([], [event])


@pytest.mark.parametrize(("factor", "held"), [("0.90909091", 10), ("0.09090909", 1)])
def test_a_bare_ratio_gets_its_direction_from_the_r_factor(factor, held):
    text = "Alvaro AG issues bonus shares at a ratio of 1:10."
    assert problems(page("Alvaro AG: Bonus Issue", text)) == ["ambiguous-ratio"]
    report = page("Alvaro AG: Bonus Issue", text, f"R-Factor: {factor}")
    assert (problems(report), report.action.events[0].held_shares) == ([], held)


@pytest.mark.parametrize(
    "paragraphs",
    [
        [OFFER, "Update 4 June 2026", "The offer price is EUR 22.00."],
        ["Update 4 June 2026", "The offer price is EUR 22.00.", "Update 1 June 2026", OFFER],
        ["Update 4 June 2026", "The offer price was raised to EUR 22.00.", OFFER],
        [OFFER, "The offer price rose from EUR 20.00 to EUR 22.00 and is final."],
        [OFFER, "The offer price was raised by EUR 2.00 to EUR 22.00."],
        ["The final offer price is EUR 22.00 (original offer price: EUR 20.00)."],
    ],
)
def test_the_latest_value_governs_and_the_earlier_stays_visible(paragraphs):
    report = page("Alvaro AG: Takeover", *paragraphs)
    assert (problems(report), str(report.action.events[0].offer_price)) == ([], "EUR 22.00")
    assert [(old.field, old.value) for old in report.action.superseded] == [
        ("events.0.offer_price", "EUR 20.00")
    ]


@pytest.mark.parametrize(
    ("later", "code"),
    [
        ("The offer price is EUR 22.00.", "conflicting-values"),
        ("The offer price was raised by EUR 2.00.", "unread-figure"),
        ("The offer has been postponed.", "outcome-unclear"),
        ("The offer is not valid in Belgium.", "outcome-unclear"),
        ("The contracts are cancelled after the takeover.", "outcome-unclear"),
        (f"{FAIR_VALUE} A rival has withdrawn its offer.", "conflicting-values"),
        ("Once it closes, positions are therefore settled at fair value.", "outcome-unclear"),
        ("The conditions are not met.", "outcome-unclear"),
        (
            "Positions are not settled at fair value. The options are settled at fair value.",
            "conflicting-values",
        ),
        ("The offer price has been impro", "cut-off"),
        ("Corvin SA: Stock Split", "several-notices"),
    ],
)
def test_what_is_unclear_is_flagged(later, code):
    assert code in problems(page("Alvaro AG: Takeover", OFFER, later))


@pytest.mark.parametrize("later", ["The offer has lapsed.", "The takeover will not go ahead."])
def test_a_failed_offer_has_no_method(later):
    report = page("Alvaro AG: Takeover", OFFER, "Update 4 June 2026", later)
    assert (problems(report), report.action.method, report.action.withdrawn) == ([], "none", True)


def test_a_name_may_begin_with_its_legal_form():
    report = page("AB Alvaro: Stock Split", "AB Alvaro plans a 1:4 split.")
    assert (problems(report), report.action.company) == ([], "AB Alvaro")


def test_a_condition_is_not_an_outcome():
    condition = "If the offer succeeds, open positions are settled at the theoretical fair value."
    pending = page("Alvaro AG: Takeover", OFFER, condition).action
    assert (pending.method, pending.conditions) == (None, (condition,))
    settled = page("Alvaro AG: Takeover", OFFER, condition, "Update 4 June 2026", FAIR_VALUE).action
    assert (settled.method, settled.conditions) == ("fair_value", ())


@pytest.mark.parametrize(
    "text",
    [
        f"{OFFER}\nThe contracts named above may be affected.",
        f"Eurex\n\nBorvik NV: Takeover of Alvaro AG\n\n{OFFER} {FAIR_VALUE}",
        "After the sale of Borvik NV, Alvaro AG pays a special dividend of EUR 1.00. "
        "The contracts named above are adjusted.",
        "Eurex\n\nBorvik NV: Spin-off from Alvaro AG\n\nHolders get one Borvik NV share for every four "
        "shares held. The options (ALV2) on shares of Alvaro AG are adjusted.",
    ],
)
def test_the_company_is_the_one_whose_contracts_change(text):
    report = parse_bytes(text.encode())
    assert (problems(report), report.action.company) == ([], "Alvaro AG")


def test_a_ratio_of_an_offer_under_a_dividends_heading_is_flagged():
    report = page("Alvaro AG: Special Dividend", "The takeover is at a ratio of 10:1.")
    assert "heading-mismatch" in problems(report)


def test_a_reference_to_a_circular_does_not_make_a_page_one():
    text = "Alvaro AG plans a 1:4 split. " + "It is a plan. " * 9
    for words in range(12):
        action = page(
            "Alvaro AG: Stock Split", text + "so " * words + ".", "Circular 136/10 has more."
        ).action
        assert (action.document_kind, action.circular_number) == ("web_page", None)
