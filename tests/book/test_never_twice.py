from datetime import date

import pytest

from caparse.book import NotReadyError, impact, read_book
from caparse.store.runs import recorded_runs, runs_outdated_by
from tests.support.books import (
    BOOK,
    CALL,
    HEADER,
    bergbahn,
    column,
    rows_of,
    talwerk,
)
from tests.support.records import ISIN, dividend


def contents(done):
    return [path.read_bytes() for path in done.files]


def superseded(store):
    return [[applied.superseded_by for applied in run.actions] for run in recorded_runs(store)]


def test_restated_rows_are_left_alone_and_need_no_prices(desk):
    desk.ingest(talwerk(), bergbahn())
    first = desk.restate()
    second = desk.restate(first.files[0], out="second", prices=None)
    assert second.files[0].read_bytes() == first.files[0].read_bytes()
    assert (rows_of(second.files[1]), second.supersedes) == ([], ())
    assert sum(each.already_restated for each in second.actions) == 3


def test_they_are_recognised_in_another_spelling_with_other_prices(desk):
    desk.ingest(talwerk())
    desk.restate()
    content = (
        "Produkt;Verfall;C/P;Basispreis;Version;Kontraktgröße;Abrechnungspreis\n"
        "tlwk;18.12.2026;Call;75,210;1;101;26,00\nTLWF;MAR27;;;;101,0438;99,5\n"
    )
    assert desk.restate(desk.file(content, "next.csv"), out="next").files[0].read_text("utf-8") == content


def test_a_late_trade_is_restated_beside_them_with_a_warning(desk):
    desk.ingest(talwerk())
    grown = desk.file(desk.restate().files[0].read_text() + CALL, "grown.csv")
    done = desk.restate(grown, out="grown")
    assert column(done.files[0], "strike") == ["75.21", "80.00", "", "130.00", "75.21"]
    assert (len(rows_of(done.files[1])), done.supersedes) == (1, ())
    assert "mixes 2 restated row(s)" in done.warnings[0]


def test_they_are_recognised_through_a_later_action(desk):
    later = talwerk(issue_date="2026-08-20", effective_date="2026-10-27", events=dividend("2.00", None))
    desk.ingest(talwerk(), later)
    autumn = desk.restate(desk.restate().files[0], out="autumn", day=date(2026, 10, 27)).files[0]
    assert column(autumn, "version")[0] == "2"
    assert desk.restate(autumn, out="spring").files[0].read_bytes() == autumn.read_bytes()


def test_the_original_gives_the_same_output_again(desk):
    desk.ingest(talwerk(), bergbahn())
    first = desk.restate()
    written = contents(first)
    assert desk.restate().run == first.run
    elsewhere = desk.restate(out="elsewhere")
    assert contents(first) == contents(elsewhere) == written
    assert superseded(desk.store) == [[2, 2], [None, None]]


def test_corrected_inputs_supersede_the_earlier_run(desk):
    desk.ingest(talwerk())
    wrong = desk.file(desk.restate(prices={ISIN: "CHF 110.40"}).files[0].read_text(), "wrong.csv")
    assert "the inputs now give 0.98966942" in desk.restate(wrong, out="no-cure").warnings[0]
    done = desk.restate()
    assert (column(done.files[0], "strike")[0], done.supersedes) == ("75.21", (1,))
    assert desk.restate(wrong, out="still-known").actions[0].already_restated == 2


def test_a_corrected_book_supersedes_but_another_desks_does_not(desk):
    desk.ingest(talwerk())
    desk.restate()
    assert (
        desk.restate(desk.file(HEADER + CALL.replace("76.00", "80.00"), "other.csv"), out="b").supersedes
        == ()
    )
    assert desk.restate(desk.file(BOOK.replace(",10\n", ",11\n"), "mended.csv"), out="c").supersedes == (1,)


def test_a_strike_that_becomes_its_neighbour_in_a_book_without_versions(desk):
    desk.ingest(talwerk(events=dividend("0.40", None)))
    original = "product,strike,contract_size\nTLWK,100.00,100\nTLWK,99.60,100\n"
    close = {ISIN: "CHF 100"}
    done = desk.restate(desk.file(original), prices=close)
    restated = done.files[0].read_text()
    assert column(done.files[0], "strike") == ["99.60", "99.20"]
    for number, content in enumerate([original, restated, original + "\n", restated + "\n"]):
        again = desk.restate(desk.file(content, f"{number}.csv"), out=f"out{number}", prices=close)
        assert column(again.files[0], "strike") == ["99.60", "99.20"]
    with pytest.raises(NotReadyError, match="before or after"):
        desk.restate(desk.file("product,strike,contract_size\nTLWK,99.60,100\n", "lone.csv"), prices=close)


@pytest.mark.parametrize(
    ("news", "words", "strike"),
    [
        ({"events": dividend("2.00")}, "was updated (revision 0 to 1)", "74.43"),
        ({"withdrawn": True, "method": "none"}, "was withdrawn", "76.00"),
        ({"effective_date": "2026-04-29"}, "ex day is now 2026-04-29", "76.00"),
    ],
)
def test_news_after_a_run_is_called_out_until_the_book_is_restated_again(desk, news, words, strike):
    action_id = desk.ingest(talwerk())
    restated = read_book(desk.restate().files[0])
    assert runs_outdated_by(desk.store, [action_id]) == []
    action_id = desk.ingest(talwerk(issue_date="2026-04-27", **news))
    (notice,) = runs_outdated_by(desk.store, [action_id])
    assert words in notice
    found = impact(desk.store, restated, since=date(2027, 1, 1))
    assert (found.actions[0].needs[0], found.needs_attention) == (f"rerun: {notice}", True)
    assert column(desk.restate(out="again").files[0], "strike")[0] == strike
    assert runs_outdated_by(desk.store, [action_id]) == []


def test_a_moved_ex_day_does_not_apply_the_action_again(desk):
    desk.ingest(talwerk())
    restated = desk.restate().files[0]
    desk.ingest(talwerk(issue_date="2026-04-27", effective_date="2026-04-29"))
    done = desk.restate(restated, out="moved", day=date(2026, 4, 29))
    assert done.files[0].read_bytes() == restated.read_bytes()
