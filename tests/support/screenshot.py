"""Renews docs/review.png from the sample notices: python -m tests.support.screenshot"""

import tempfile
from pathlib import Path

from playwright.sync_api import expect

from caparse.review.server import serving
from tests.support.browser import LAPTOP, chromium
from tests.support.sample_store import DISPUTED, SOUND, TODAY, ingest, write_downloads


def main():
    with tempfile.TemporaryDirectory() as scratch:
        write_downloads(Path(scratch) / "downloads")
        with serving(ingest(Path(scratch)), "desk 4", today=lambda: TODAY) as link, chromium() as browser:
            page = browser.new_page(viewport=LAPTOP)
            page.goto(link)
            page.keyboard.press("Enter")
            page.get_by_role("button", name="Correct ISIN").click()
            page.keyboard.type(f"{SOUND.isin}\n")
            expect(page.locator(".bar h1")).to_contain_text(DISPUTED.company, timeout=30_000)
            page.mouse.move(0, 0)
            page.locator("#pages img").first.evaluate("image => image.decode()")
            page.screenshot(path=Path(__file__).parents[2] / "docs" / "review.png")


if __name__ == "__main__":
    main()
