"""The review page of a large store, beside that of a small one and a plain jsonl export.

    python -m tests.benchmarks.review_page [--actions 10000] [--keep FOLDER]

One notice in ten is a PDF, one in thirty is flagged, and about one in thirty is upcoming.
"""

import argparse
import random
import tempfile
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

from caparse.export.jsonl import write_jsonl
from caparse.review.page import write_page
from caparse.store import Store
from tests.support.browser import chromium
from tests.support.circulars import random_circular
from tests.support.sample_store import ingest, mistyped
from tests.support.typeset import typeset

TODAY = date(2027, 12, 15)
IMAGE_BYTES = 15 * 10**6


def build_store(folder, count):
    if (folder / "caparse.db").exists():
        return folder / "caparse.db"
    (folder / "downloads").mkdir(parents=True)
    for seed in range(count):
        notice = random_circular(random.Random(seed))
        notice = replace(notice, company=notice.company.replace(" ", f" {seed} ", 1))
        if seed % 30 == 0:
            notice = mistyped(notice)
        if seed % 10 == 0:
            (folder / "downloads" / f"{seed}.pdf").write_bytes(typeset(notice))
        else:
            (folder / "downloads" / f"{seed}.txt").write_text(notice.text(), "utf-8")
    return ingest(folder)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def measure_writing(db, out):
    with Store.open(db) as store:
        return {
            "jsonl export, s": seconds(lambda: write_jsonl(store.actions(), out.with_suffix(".jsonl"))),
            "writing the page, s": seconds(
                lambda: write_page(store, out, db=Path(db.name), today=TODAY, image_bytes=IMAGE_BYTES)
            ),
            "file, MB": out.stat().st_size / 10**6,
        }


def measure_browsing(browser, out):
    page = browser.new_page(viewport={"width": 1400, "height": 900})

    def until(selector, step):
        return seconds(lambda: (step(), page.wait_for_selector(selector)))

    figures = {
        "loading, s": until("#all tbody tr", lambda: page.goto(out.as_uri())),
        "elements shown": page.locator("#overview *").count(),
        "first search, s": until("#matches:has-text('nord')", lambda: page.fill("[name=words]", "nord")),
        "opening an action, s": until("#pages .selected", lambda: page.click("#flagged a")),
    }
    page.close()
    return figures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=10_000)
    parser.add_argument("--keep", type=Path, help="keeps the stores and pages here, and uses them again")
    arguments = parser.parse_args()
    sizes = (100, arguments.actions)
    with tempfile.TemporaryDirectory() as scratch:
        root = (arguments.keep or Path(scratch)).resolve()
        pages = [root / f"{size}.html" for size in sizes]
        stores = [build_store(root / str(size), size) for size in sizes]
        columns = list(map(measure_writing, stores, pages))
        with chromium() as browser:
            for figures, out in zip(columns, pages, strict=True):
                figures |= measure_browsing(browser, out)
    print(f"{'actions':24}", *(f"{size:10}" for size in sizes))
    for name in columns[0]:
        print(f"{name:24}", *(f"{figures[name]:10.2f}" for figures in columns))


if __name__ == "__main__":
    main()
