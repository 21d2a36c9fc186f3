from datetime import date

from caparse.book import impact, read_book
from tests.support.books import (
    BOOK,
    CALL,
    CLOSES,
    bergbahn,
    talwerk,
)
from tests.support.records import ISIN, UNREAD, options, page, result

NEW_YEAR = date(2026, 1, 1)


def outlook(desk, content=BOOK, **keywords):
    return impact(desk.store, read_book(desk.file(content)), **{"since": NEW_YEAR} | keywords)


def test_which_actions_when_how_many_rows_and_what_they_need(desk):
    first = desk.ingest(talwerk())
    second = desk.ingest(bergbahn(effective_date="2026-03-26", findings=[UNREAD]))
    desk.ingest(bergbahn(company="Anders AG", isins=["CH0900000057"], products=options("ANDR")))
    found = outlook(desk, BOOK + CALL.replace("2026-12", "2026-03"))
    assert [(each.id, str(each.effective_date), each.status, each.rows) for each in found.actions] == [
        (second, "2026-03-26", "review", 1),
        (first, "2026-04-28", "ok", 2),
    ]
    assert [need.split(":")[0] for need in found.actions[0].needs] == ["decision", "close"]
    assert found.actions[1].needs == (f"close: {ISIN} (TLWF, TLWK), of 2026-04-27",)
    assert found.needs_attention


def test_the_days_and_the_prices_narrow_it(desk):
    desk.ingest(talwerk(), bergbahn(effective_date="2026-03-26"))
    assert outlook(desk, since=None).actions == ()
    (only,) = outlook(desk, until=date(2026, 3, 26), prices=CLOSES).actions
    assert (only.company, only.needs) == ("Bergbahn AB", ())


def test_a_split_needs_a_close_only_for_a_lepo_however_far_down_the_book(desk):
    desk.ingest(talwerk(events=[{"type": "stock_split", "old_shares": 1, "new_shares": 10}]))
    calls = "product,strike,contract_size\n" + "TLWK,76.00,100\n" * 300
    assert outlook(desk, calls).actions[0].needs == ()
    assert outlook(desk, calls + "TLWK,0.01,100\n").actions[0].needs[0].startswith("close")


def test_a_restated_book_needs_nothing(desk):
    desk.ingest(talwerk())
    (found,) = outlook(desk, desk.restate().files[0].read_text()).actions
    assert (found.rows, found.restated_rows, found.needs) == (2, 2, ())


def test_an_undated_action_is_listed_unless_its_result_is_long_past(desk):
    desk.ingest(page(result=result(), page_date="2026-04-27"))
    (found,) = outlook(desk).actions
    assert (found.effective_date, found.rows, found.needs[0][:7]) == (None, 2, "ex_date")
    assert outlook(desk, since=date(2026, 6, 1)).actions == ()


def test_a_withdrawn_action_touches_nothing(desk):
    desk.ingest(talwerk(withdrawn=True, method="none"))
    assert outlook(desk).actions == ()
