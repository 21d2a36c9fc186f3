"""Renews docs/review.png from the sample notices: python -m tests.support.screenshot"""

import tempfile
from pathlib import Path

from caparse.review.page import write_page
from caparse.store import Store
from tests.support.browser import chromium
from tests.support.sample_store import DISPUTED, TODAY, ingest, write_downloads


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_downloads(folder / "downloads")
        with Store.open(ingest(folder)) as store:
            write_page(store, folder / "review.html", db=Path("caparse.db"), today=TODAY, image_bytes=10**7)
        with chromium() as browser:
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.goto((folder / "review.html").as_uri())
            page.locator("#flagged a", has_text=DISPUTED.company).click()
            page.locator("#pages img").first.evaluate("image => image.decode()")
            page.mouse.move(0, 0)
            page.screenshot(path=Path(__file__).parents[2] / "docs" / "review.png")


if __name__ == "__main__":
    main()
