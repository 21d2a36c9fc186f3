import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from caparse.store import StoreConnection
from tests.support import records
from tests.support.sample_store import AS_TEXT, MISTYPED, SOUND, circular, ingest


def open_action(page, company):
    page.locator("#all").get_by_role("link", name=company).click()
    expect(page.locator(".bar h1")).to_contain_text(company)


def select_field(page, label):
    page.locator(".field").filter(has=page.get_by_text(label, exact=True)).first.click()


def run_copied_command(page, folder):
    expect(page.locator("#toast")).to_contain_text("Copied")
    command = page.evaluate("navigator.clipboard.readText()")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command, shell=True, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    return command


def stored(db, company):
    with StoreConnection.open(db) as store:
        return next(tracked for tracked in store.actions() if tracked.action.company == company)


def printed_text(page):
    return " ".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages)


def test_overview_has_attention_then_timeline_then_all(page):
    expect(page.locator("#overview h2")).to_have_text(["Needs attention", "Upcoming ex dates", "All actions"])
    expect(page.locator("#flagged b")).to_have_text(["Talwerk AG", "Küstenlux Energie SE"])
    expect(page.locator("#rejected .row")).to_contain_text(["cut-off.pdf"])
    expect(page.locator(".when b")).to_have_text(["Fri 30 Apr", "Tue 4 May", "Wed 12 May", "Thu 27 May"])
    expect(page.locator("#images-note")).to_contain_text("only for flagged and upcoming")


def test_search_and_filters(page):
    companies = page.locator("#all tbody a")
    page.get_by_label("Search").fill("kustenlux dividend")
    expect(companies).to_have_text(["Küstenlux Energie SE"])
    page.get_by_role("button", name="Clear").click()
    expect(companies).to_have_count(6)
    page.locator("[name=type]").select_option("stock split")
    expect(companies).to_have_text(["Fjellgate Logistik AB"])
    page.locator("#strip .busy").nth(2).click()
    page.locator("[name=status]").select_option("review")
    expect(companies).to_have_text(["Küstenlux Energie SE"])


def test_finding_and_field_are_highlighted_on_the_page_image(page):
    open_action(page, "Talwerk AG")
    mark = page.locator("#pages div.mark.selected")
    expect(page.locator(".finding[aria-current]")).to_contain_text("isin-check-digit")
    expect(mark).to_be_in_viewport()
    assert page.locator("#pages img").first.evaluate("image => image.decode().then(() => image.naturalWidth)")
    at_isin = mark.bounding_box()
    select_field(page, "Amount")
    assert mark.bounding_box()["y"] != at_isin["y"]
    page.get_by_label("As text").check()
    expect(page.locator("mark.selected")).to_have_text(["EUR 1.50"])


def test_text_is_marked_and_a_mark_selects_its_field(page):
    open_action(page, "Tessamont Oyj")
    page.locator("mark", has_text="EUR 0.90").click()
    expect(page.locator(".field[aria-current]")).to_contain_text("Regular dividend")


def test_past_action_shows_the_words_read_and_says_why(page):
    open_action(page, "Velaflor Holding SA")
    select_field(page, "Amount")
    expect(page.locator("mark.selected")).to_have_text(["EUR 3.00"])
    expect(page.locator("#pages img")).to_have_count(0)
    expect(page.locator("#source-note")).to_contain_text("flagged and upcoming")


def test_a_large_store_keeps_the_whole_text_of_recent_actions_only(open_page, tmp_path, monkeypatch):
    monkeypatch.setattr("caparse.review.page._WHOLE_ACTIONS", 1)
    (tmp_path / "downloads").mkdir()
    for seed, (company, day) in enumerate([("Altwerk AG", "2027-02-16"), ("Neuwerk AG", "2027-03-16")]):
        text = circular(seed, company, "2027-02-01", day).text()
        (tmp_path / "downloads" / f"{seed}.txt").write_text(text, "utf-8")
    page = open_page(ingest(tmp_path))
    open_action(page, "Neuwerk AG")
    expect(page.locator("#pages")).to_contain_text("Issue Date")
    page.keyboard.press("n")
    expect(page.locator("#source-note")).to_contain_text("Only the words read")
    expect(page.locator("mark.selected")).to_have_text(["Altwerk AG"])


def test_without_room_for_images_the_page_says_so(open_page, sample_db):
    page = open_page(sample_db, image_bytes=0)
    expect(page.locator("#images-note")).to_contain_text("6 flagged or upcoming")
    open_action(page, "Talwerk AG")
    expect(page.locator("mark.selected")).to_have_text([MISTYPED.isin])


def test_disagreement_shows_each_value_in_its_document(page):
    open_action(page, "Küstenlux Energie SE")
    page.get_by_label("As text").check()
    for name, printed in (("kuestenlux-de.pdf", "EUR 2,90"), ("kuestenlux-en.pdf", "EUR 2.40")):
        select_field(page, name)
        expect(page.locator("#documents [aria-pressed=true]")).to_contain_text(name)
        expect(page.locator("mark.selected")).to_contain_text([printed])
    expect(page.locator("#correct code")).to_contain_text("events.0.amount 'EUR 2.40'")


def test_history_and_superseded_values(page):
    open_action(page, "Orbinova Pharma NV")
    expect(page.locator(".history b")).to_have_text(["announced", "updated"])
    page.locator(".field", has_text="EUR 0.60").click()
    expect(page.locator("#documents [aria-pressed=true]")).to_contain_text("superseded")


@pytest.fixture
def own_db(sample_db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copy(sample_db, tmp_path / "desk's $HOME.db"))


def test_a_flagged_action_is_accepted_by_keyboard_alone(open_page, own_db, tmp_path):
    page = open_page(own_db)
    for key in ("j", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".bar h1")).to_contain_text("Talwerk AG")
    page.keyboard.press("a")
    assert str(tmp_path) not in run_copied_command(page, tmp_path)
    assert stored(own_db, "Talwerk AG").status == "accepted"
    page.keyboard.press("n")
    expect(page.locator(".bar h1")).to_contain_text("Küstenlux")
    page.keyboard.press("Escape")
    expect(page.locator("#flagged a").first).to_be_focused()
    page.keyboard.type("/vela\n")
    expect(page.get_by_role("link", name="Velaflor")).to_be_focused()


def test_the_correction_command_survives_the_shell(open_page, own_db, tmp_path):
    page = open_page(own_db)
    open_action(page, "Talwerk AG")
    note = '-it\'s "$(echo x)" `echo y`; !'
    page.get_by_label("Note").fill(note)
    for key in ("Escape", "c"):
        page.keyboard.press(key)
    page.keyboard.type(f"{SOUND.isin}\n")
    run_copied_command(page, tmp_path)
    tracked = stored(own_db, "Talwerk AG")
    assert (tracked.action.isins, tracked.decisions[0].note) == ((SOUND.isin,), note)


def test_a_rejected_file_is_dismissed_by_its_command(open_page, own_db, tmp_path):
    page = open_page(own_db)
    page.locator("#rejected .row button").click()
    run_copied_command(page, tmp_path)
    expect(open_page(own_db).locator("#rejected")).to_be_hidden()


def test_text_from_notices_and_file_names_stays_text(open_page, tmp_path):
    markup = "<img src=x onerror=alert(1)><!--<script>"
    (tmp_path / "downloads").mkdir()
    text = AS_TEXT.text() + f"\n\nA fee of EUR 9.99 is due 🙂 & {markup} </script> {{{{ 1 + 1 }}}}."
    (tmp_path / "downloads" / f"{markup}.txt").write_text(text, "utf-8")
    (tmp_path / "downloads" / f"{markup}.pdf").touch()
    page = open_page(ingest(tmp_path))
    expect(page.locator("#rejected")).to_contain_text(f"{markup}.pdf")
    open_action(page, "Tessamont Oyj")
    expect(page.locator("#documents")).to_contain_text(f"{markup}.txt")
    expect(page.locator("#pages")).to_contain_text("{{ 1 + 1 }}")
    expect(page.locator("img")).to_have_count(0)
    policy = page.locator("[http-equiv=Content-Security-Policy]").get_attribute("content")
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy


def test_long_lists_are_paged_on_screen_and_printed_in_full(open_page, store, db):
    drawn = [circular(seed, f"Werk{seed:03} AG", "2027-04-12", "2027-04-30") for seed in range(105)]
    dates = {"issue_date": "2027-04-12", "effective_date": "2027-04-30"}
    records.add(
        store, *(records.circular(company=each.company, isins=[each.isin], **dates) for each in drawn)
    )
    page = open_page(db)
    rows = page.locator("#all tbody tr")
    expect(rows).to_have_count(100)
    expect(page.locator(".days a")).to_have_count(5)
    assert len(set(re.findall(r"Werk\d+", printed_text(page)))) == 105
    page.locator("#all").get_by_role("button", name="Show more").click()
    expect(rows).to_have_count(105)


def test_an_action_prints_with_all_its_fields_and_without_controls(page):
    open_action(page, "Talwerk AG")
    text = printed_text(page)
    assert all(words in text for words in ("isin-check-digit", "Options version step", "caparse settle"))
    assert "Previous" not in text


def test_an_empty_store_gives_a_calm_page(open_page, tmp_path):
    with StoreConnection.open(tmp_path / "empty.db", create=True):
        pass
    expect(open_page(tmp_path / "empty.db").get_by_text("Nothing needs attention.")).to_be_visible()


@pytest.mark.parametrize(
    ("notice", "correction"),
    [
        ("review-price-missing-circular-en.txt", "events.0.subscription_price VALUE"),
        ("review-strike-differs-newsboard-en.txt", "result.strikes.3.new 12080"),
    ],
)
def test_a_finding_offers_to_correct_its_field(open_page, fixtures, tmp_path, notice, correction):
    (tmp_path / "downloads").mkdir()
    shutil.copy(fixtures / "notices" / notice, tmp_path / "downloads")
    page = open_page(ingest(tmp_path))
    page.locator("#flagged a").click()
    expect(page.locator("#correct code")).to_contain_text(correction)


def test_a_flagged_withdrawal_needs_attention_until_it_is_accepted(open_page, fixtures, tmp_path):
    text = (fixtures / "notices" / "special-dividend-withdrawn-page-en.txt").read_text("utf-8")
    (tmp_path / "downloads").mkdir()
    (tmp_path / "downloads" / "page.txt").write_text(text.replace(" the ", " th\ufffd ", 1), "utf-8")
    db = ingest(tmp_path)
    with StoreConnection.open(db) as store:
        [withdrawn] = store.actions()
    assert withdrawn.open_flags
    for _ in withdrawn.open_flags:
        page = open_page(db)
        page.locator("#flagged a", has_text="cancelled").click()
        page.get_by_role("button", name="Copy settlement").click()
        run_copied_command(page, tmp_path)
    expect(open_page(db).get_by_text("Nothing needs attention.")).to_be_visible()
