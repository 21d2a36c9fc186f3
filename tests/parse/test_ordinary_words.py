"""Small words that turn a sentence round are read, or flagged."""

import pytest

from caparse.model.wording import describe_event
from tests.support.answers import page, problems

DIVIDEND = "Alvaro AG will pay a special dividend of EUR 2.00 per share."
DIVIDENDE = "Die Alvaro AG zahlt eine Sonderdividende von EUR 2,00 je Aktie."
MERGER = "Alvaro AG will be merged into Borvik NV."
OFFER = "Borvik NV has made a cash offer of EUR 20.00 per share for Alvaro AG."
ADJUSTED = "The Eurex contracts will be adjusted."
OLD, NEW = "DE000AF74B86", "DE000ALLFGM8"


def unexplained(report):
    return " ".join(finding.message for finding in report.findings if finding.severity != "info")


@pytest.mark.parametrize(
    ("terms", "scope", "word"),
    [
        (DIVIDEND, "All Eurex contracts but ALVF will be adjusted.", "but"),
        (DIVIDEND, "Of the Eurex contracts ALV and ALVF, the first will be adjusted.", "first"),
        (DIVIDEND, "Of the Eurex contracts ALV and ALVF, the last will be adjusted.", "last"),
        (DIVIDENDE, "Alle Eurex-Kontrakte bis auf ALVF werden angepasst.", "bis auf"),
        (DIVIDENDE, "Von den Eurex-Kontrakten ALV und ALVF wird der erste angepasst.", "erste"),
    ],
)
def test_a_word_that_picks_among_the_products_is_flagged(terms, scope, word):
    assert f'"{word}"' in unexplained(page("Alvaro AG: Special Dividend", terms, scope))


@pytest.mark.parametrize(
    ("cash", "word"),
    [
        ("and pay EUR 2.30 in cash per share", "pay"),
        ("and make a cash payment of EUR 2.30 per share", "make"),
        ("against a cash payment of EUR 2.30 per share", "against"),
    ],
)
def test_cash_that_holders_pay_is_flagged(cash, word):
    text = f"Shareholders will receive one Borvik share for each Alvaro share {cash}."
    assert f'"{word}"' in unexplained(page("Alvaro AG: Merger", MERGER, text))


def test_the_word_behind_a_count_is_no_slip():
    report = page(
        "Alvaro AG: Bonus Issue", "Alvaro AG will issue 2 warrants for every 9 shares held.", ADJUSTED
    )
    assert '"warrants"' in unexplained(report)


def test_a_bidder_in_the_title_is_not_the_company_that_it_absorbs():
    text = "Borvik NV aims to absorb Alvaro AG through a cash offer of EUR 31.00 per share."
    report = page("Borvik NV: Takeover Offer", text)
    assert (report.action.company, problems(report)) == ("Alvaro AG", ["company-unclear"])


@pytest.mark.parametrize(
    ("sentence", "status", "method"),
    [
        ("As previously announced, the contracts will be settled at fair value.", "ok", "fair_value"),
        ("The contracts will instead be settled at fair value.", "review", "fair_value"),
        ("The contracts were originally to be settled at fair value.", "review", None),
    ],
)
def test_only_instead_of_denies_a_method(sentence, status, method):
    report = page("Alvaro AG: Takeover Offer", OFFER, sentence)
    assert (report.status, report.action.method) == (status, method)


@pytest.mark.parametrize(
    ("title", "text", "event"),
    [
        (
            "Bonus Issue",
            "Holders get one new share for every two dozen shares held.",
            "bonus issue 1 for 24 held",
        ),
        (
            "Gratisaktien",
            "Die Aktionäre erhalten für jede Aktie anderthalb neue Aktien.",
            "bonus issue 1.5 for 1 held",
        ),
        (
            "Stock Split",
            "On top of each existing share, 9 new shares will be credited.",
            "stock split 1 old -> 10 new",
        ),
        (
            "Special Dividend",
            "Alvaro AG pays a special dividend of 85 öre per share.",
            "special dividend SEK 0.85",
        ),
        ("Merger", "Holders get five Borvik shares for every four of their shares.", "merger 4 old -> 5 new"),
        ("ISIN Change", f"ISIN {NEW} replaces ISIN {OLD}.", f"ISIN change from {OLD} to {NEW}"),
        ("ISIN Change", f"ISIN {OLD} is replaced by ISIN {NEW}.", f"ISIN change from {OLD} to {NEW}"),
        (
            "ISIN-Änderung",
            f"Die ISIN {OLD} wird durch die ISIN {NEW} ersetzt.",
            f"ISIN change from {OLD} to {NEW}",
        ),
    ],
)
def test_terms_in_less_usual_words_are_read(title, text, event):
    report = page(f"Alvaro AG: {title}", text)
    assert (problems(report), list(map(describe_event, report.action.events))) == ([], [event])


def test_the_share_that_an_amount_is_paid_for_is_no_part_of_a_ratio():
    text = (
        "Alvaro AG has announced a capital repayment of EUR 0.62 per share in connection with "
        "a share consolidation of 5 new shares for every 6 old shares."
    )
    report = page("Alvaro AG: Capital Repayment and Share Consolidation", text, ADJUSTED)
    assert describe_event(report.action.events[1]) == "reverse split 6 old -> 5 new"


def test_a_last_cum_day_without_an_ex_date_is_flagged():
    report = page(
        "Alvaro AG: Sonderdividende", DIVIDENDE, "Letzter Handelstag vor dem Ex-Tag ist der 16. Juni 2026."
    )
    assert (str(report.action.last_cum_date), report.action.effective_date) == ("2026-06-16", None)
    assert problems(report) == ["unread-date"]


def test_the_date_of_an_update_is_not_the_ex_date_behind_it():
    update = "Update 7 May 2026:\nThe ex-date has been brought forward by one week."
    report = page("Alvaro AG: Special Dividend", DIVIDEND, "The ex-date is 17 June 2026.", update)
    assert (report.status, str(report.action.effective_date)) == ("review", "2026-06-17")


def test_a_date_that_has_been_moved_is_not_the_new_one():
    assert (
        page("Alvaro AG: Special Dividend", DIVIDEND, "The ex-date of 2 June 2026 has been moved.").status
        == "review"
    )


@pytest.mark.parametrize("code", ["NSE", "AGM", "RUB1"])
def test_a_product_code_may_look_like_something_else(code):
    report = page("Alvaro AG: Special Dividend", DIVIDEND, f"The options {code}, ALVF will be adjusted.")
    assert [product.code for product in report.action.products] == [code, "ALVF"]


def test_unknown_words_may_say_what_a_business_does():
    sale = "Alvaro AG has completed the sale of its {} business."
    assert (
        problems(page("Alvaro AG: Special Dividend", sale.format("kelp harvesting"), DIVIDEND, ADJUSTED))
        == []
    )
    assert '"kelp"' in unexplained(
        page("Alvaro AG: Special Dividend", DIVIDEND.replace("a spec", "a kelp spec"))
    )
