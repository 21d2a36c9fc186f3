"""The mailed and the served review page of a large store, beside a small one and a plain jsonl export.

    python -m tests.benchmarks.review_page [--actions 10000] [--keep FOLDER]

Each is timed as a whole command. One notice in ten is a PDF, and every third of those is flagged.
"""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from tests.support.browser import LAPTOP, chromium
from tests.support.circulars import random_circular
from tests.support.sample_store import ingest, mistyped
from tests.support.typeset import typeset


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


def caparse(*arguments):
    return [sys.executable, "-m", "caparse", *arguments]


def measure_writing(db, out):
    def timed(*arguments):
        return seconds(
            lambda: subprocess.run(caparse(*arguments, "--db", db), check=True, capture_output=True)
        )

    timed("list", "--status", "cancelled")  # A kept store may have to be migrated first.
    export = timed("export", "--format", "jsonl", "--out", out.with_suffix(".jsonl"))
    page = timed("report", "--out", out)
    return {
        "jsonl export, s": export,
        "file: writing, s": page,
        "file: times the export": page / export,
        "file: MB": out.stat().st_size / 10**6,
    }


def until(page, selector, step):
    return seconds(lambda: (step(), page.wait_for_selector(selector)))


def measure_browsing(browser, out):
    with browser.new_page(viewport=LAPTOP) as page:
        return {
            "file: loading, s": until(page, "#all tbody tr", lambda: page.goto(out.as_uri())),
            "file: elements shown": page.locator("#overview *").count(),
            "file: first search, s": until(
                page, "#matches:has-text('nord')", lambda: page.fill("[name=words]", "nord")
            ),
            "file: an action, s": until(page, "#pages .selected", lambda: page.click("#flagged a")),
        }


def measure_serving(browser, db):
    """From a new process, which has read nothing yet. The decision is undone again."""
    command = caparse("review", "--db", db, "--by", "benchmark")
    page, start = browser.new_page(viewport=LAPTOP), time.perf_counter()
    with (
        page,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server,
    ):
        try:
            link = server.stdout.readline().strip()
            figures = {
                "served: starting, s": time.perf_counter() - start,
                "served: opening, s": until(page, "#flagged a", lambda: page.goto(link)),
                "served: an action, s": until(page, "#pages .selected", lambda: page.keyboard.press("Enter")),
                "served: its picture, s": seconds(
                    lambda: page.locator("#pages img").first.evaluate("it => it.decode()")
                ),
            }
            page.wait_for_selector("#matches:not(:has-text('loading'))", state="attached")
            figures["served: all listed after, s"] = (
                time.perf_counter() - start - figures["served: starting, s"]
            )
            page.keyboard.press("a")
            figures["served: decide, go on, s"] = until(
                page, "#toast button", lambda: page.keyboard.press("Enter")
            )
            until(page, "#toast:has-text('Undone')", lambda: page.click("#toast button"))
            return figures
        finally:
            server.terminate()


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
            for figures, out, db in zip(columns, pages, stores, strict=True):
                figures |= measure_browsing(browser, out) | measure_serving(browser, db)
    print(f"{'actions':28}", *(f"{size:10}" for size in sizes))
    for name in columns[0]:
        print(f"{name:28}", *(f"{figures[name]:10.2f}" for figures in columns))


if __name__ == "__main__":
    main()
