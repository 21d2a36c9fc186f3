"""The store's own cost: writing beside bare SQLite, reading beside bare JSON, and the overview's queries.

    python -m tests.benchmarks.store_speed [--actions N]

The documents are circulars as text, one in four with its German twin. Parsing them is not timed.
"""

import argparse
import json
import random
import sqlite3
import tempfile
import time
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from caparse.pipeline import parse_bytes
from caparse.read.inputs import Content, Place
from caparse.store import StoreConnection, deciding, intake, overview
from caparse.store.parsed import Parsed
from tests.support.circulars import random_circular
from tests.support.tracked import isin

TEMPLATES = 40
BATCH = 60
"""About what one second of `ingest --reader pdfium` brings."""


def documents(actions):
    """A few circulars are parsed, and each action is one of them under another name and ISIN."""
    templates = []
    for seed in range(TEMPLATES):
        notice = replace(random_circular(random.Random(seed), "en"), company="Talwerk AG")
        twins = (notice, replace(notice, language="de"))[: 1 + (seed % 4 == 0)]
        templates.append([(each, Parsed.of(parse_bytes(each.text().encode()))) for each in twins])
    for number in range(actions):
        for notice, parsed in templates[number % TEMPLATES]:
            name = f"{number}-{notice.language}.txt"
            content = Content(Place(name, f"/{name}"), f"{number} {notice.text()}".encode())
            text = parsed.json.replace("Talwerk", f"Talwerk {letters(number)}")
            text = text.replace(notice.isin, isin(f"DE{number:09}"))
            yield content, parsed._replace(json=text.replace(json.loads(text)["sha256"], content.sha256))


def letters(number):
    return "".join("bcdfghklmn"[int(digit)] for digit in str(number)).capitalize()


@contextmanager
def timed(label, count, unit):
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    wall, cpu = (
        (now - then) * 1000 / count for now, then in ((time.perf_counter(), wall), (time.process_time(), cpu))
    )
    print(f"{label:42}{cpu:9.3f} ms CPU {wall:9.3f} ms in all  for each {unit}")


def write_bare(path, batches):
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA journal_mode = WAL")
        db.execute("CREATE TABLE document (sha256 TEXT UNIQUE, data BLOB, report TEXT)")
        for batch in batches:
            with db:
                rows = [(content.sha256, content.data, parsed.json) for content, parsed in batch]
                db.executemany("INSERT INTO document VALUES (?, ?, ?)", rows)


def measure(folder, parsed):
    batches = [parsed[start : start + BATCH] for start in range(0, len(parsed), BATCH)]
    with timed("bare SQLite: bytes and report", len(parsed), "document"):
        write_bare(folder / "bare.db", batches)
    with StoreConnection.open(folder / "caparse.db", create=True) as store:
        with timed("store: join and write", len(parsed), "document"):
            for batch in batches:
                intake.add(store, batch, [], "benchmark")
        count = store.count()
        with timed("bare json.loads of the records", count, "action"):
            for (record,) in store.db.execute("SELECT record FROM action"):
                json.loads(record)
        with timed("store: read", count, "action"):
            for _ in store.actions():
                pass
        with timed(f"counts and first page of {count}", 1, "call"):
            overview.counts(store)
            [first, *_] = store.actions(order="urgency", limit=50)
        with timed("one correction", 1, "call"):
            deciding.correct(store, first.id, "company", "Talwerk SE", "benchmark")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=10_000)
    with tempfile.TemporaryDirectory() as folder:
        measure(Path(folder), list(documents(parser.parse_args().actions)))
