"""Feeds damaged series files to the reader, the engine and the writers.

    python tests/fuzz/fuzz_series.py --seconds 600

A file must be adjusted or refused with a message. Any other exception, or a hang, is a fault; each kind is
printed once with a file that shows it. Exits 1 if there was any.
"""

import argparse
import csv
import io
import json
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from datetime import date
from decimal import Decimal
from pathlib import Path

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from caparse.adjust import AdjustmentError, Series, adjust_series
from caparse.adjust.adjuster import Adjuster
from caparse.adjust.inputs import read_inputs
from caparse.book import write_book
from caparse.book.adjusting import OUTPUT_SUFFIXES, adjust_rows, file_sink
from caparse.book.reader import read_book
from caparse.book.table import BookError
from caparse.output.cells import xlsx_text

HANG_SECONDS = 10
RESTATED = ("strike", "version", "contract_size", "settlement_price")
CLEAN = [
    [*Series._fields[:14], "remark"],
    [
        "NWK",
        "option",
        "2027-12",
        "C",
        "44.00",
        "0",
        "100",
        "6.35",
        "310",
        "no",
        "2",
        "",
        "A1",
        "25",
        "Zürich",
    ],
    ["NWK", "lepo", "DEC27", "C", "0.01", "0", "100", "47.72", "4", "", "", "", "P1", "-4", ""],
    ["N2WK", "dividend_future", "17.12.2027", "", "", "", "1000", "1.150", "0", "", "", "3", "", "", "x"],
]
ODD_CELLS = [
    *[
        "NaN",
        "-Infinity",
        "1e99",
        "1e-99",
        "-0",
        "0",
        "1.000",
        "1,000",
        "(5)",
        "5-",
        "٣",
        "²",
        "=1+1",
        "9999-12",
        "0001-01",
        "06/07/2027",
        "JUN00",
    ],
    *("9" * 15, "9" * 5000, "0." + "0" * 25 + "1", '"', "\r", "\0", "product", "new_strike"),
]

texts = st.sampled_from(ODD_CELLS) | st.text("0123456789.,-+/eE' :JUN", max_size=14) | st.text(max_size=8)
cells = texts | st.floats() | st.integers() | st.dates() | st.datetimes() | st.booleans() | st.none()


@st.composite
def tables(draw):
    rows = [list(row) for row in CLEAN]
    for _ in range(draw(st.integers(0, 4))):
        row = draw(st.sampled_from(rows))
        start = draw(st.integers(0, len(row)))
        width = draw(st.sampled_from([1, 1, 1, 1, 0, 3]))
        row[start : start + width] = [draw(cells)]
    return draw(st.lists(st.lists(cells, max_size=3), max_size=2)) + rows


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.sampled_from([0, 0, 1, 3]))):
        start = draw(st.integers(0, len(data)))
        data = (
            data[:start] + draw(st.binary(max_size=3)) + data[start + draw(st.sampled_from([0, 1, 9999])) :]
        )
    return data


@st.composite
def delimited_files(draw):
    text = io.StringIO()
    csv.writer(text, delimiter=draw(st.sampled_from(",;\t|"))).writerows(draw(tables()))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"]))
    return draw(damaged(text.getvalue().encode(encoding, "replace")))


@st.composite
def json_files(draw):
    *_, header, first, second, third = draw(tables())
    contracts = [dict(zip(map(str, header), row, strict=False)) for row in (first, second, third)]
    return draw(damaged(json.dumps({"data": {"Contracts": {"data": contracts}}}, default=str).encode()))


@st.composite
def workbooks(draw):
    book, saved, repacked = Workbook(write_only=True), io.BytesIO(), io.BytesIO()
    sheet = book.create_sheet()
    for row in draw(tables()):
        is_raw = [not isinstance(cell, str) or cell == "=1+1" for cell in row]
        sheet.append([c if raw else xlsx_text(sheet, c) for c, raw in zip(row, is_raw, strict=True)])
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repacked, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, draw(damaged(content)) if name.endswith("sheet1.xml") else content)
    return repacked.getvalue()


def outcome_of(data, suffix, folder):
    source_path, out = folder / "series", folder / f"out{suffix}"
    source_path.write_bytes(data)
    out.unlink(missing_ok=True)
    given = {"r_factor": "0.97", "close": "48.60", "ex_date": date(2027, 5, 12)}
    try:
        book = read_book(source_path)
        with file_sink(out, book, None) as sink:
            sink.finish(adjust_rows(Adjuster(None, read_inputs(**given), book.holdings), book, [sink]))
    except (BookError, AdjustmentError):
        assert not out.exists(), "a refusal left an output file"
        return "refused"
    return outcome_of_rewriting(book, adjust_series(None, book, **given), folder / "rewritten")


def outcome_of_rewriting(book, adjustment, path):
    """The book that is written must read back with the new figures, and otherwise as it was."""
    try:
        write_book(book, adjustment, path)
    except BookError:
        return "adjusted, not rewritten"
    again = list(read_book(path, decimal_mark=book.written_mark))
    for old, new, read in zip(book, adjustment.series, again, strict=True):
        changes = {name: getattr(new, f"new_{name}") for name in RESTATED if getattr(old, name) is not None}
        expected = old._replace(**{name: value for name, value in changes.items() if value is not None})
        assert all(one == other or is_near(one, other) for one, other in zip(read, expected, strict=True))
    return "adjusted"


def is_near(one, other):
    """A workbook keeps 15 digits."""
    return isinstance(other, Decimal) and len(other.as_tuple().digits) > 15 and abs(one / other - 1) < 1e-14


class Hang(BaseException):
    pass


def give_up(*_):
    raise Hang


def fuzz_batch(number, folder, counts, faults):
    @seed(number)
    @settings(max_examples=300, deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(delimited_files() | json_files() | workbooks() | st.binary(), st.sampled_from(OUTPUT_SUFFIXES))
    def attempt(data, suffix):
        signal.alarm(HANG_SECONDS)
        try:
            counts[outcome_of(data, suffix, folder)] += 1
        except (Exception, Hang) as error:
            counts["faults"] += 1
            frame = traceback.extract_tb(error.__traceback__)[-1]
            kind = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
            if kind not in faults:
                faults.add(kind)
                print(kind, traceback.format_exc(), f"{suffix}: {data[:1500]!r}", sep="\n", flush=True)
        finally:
            signal.alarm(0)

    attempt()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    signal.signal(signal.SIGALRM, give_up)
    counts, faults, number = Counter(faults=0), set(), options.seed
    deadline = time.monotonic() + options.seconds
    with tempfile.TemporaryDirectory() as folder:
        while time.monotonic() < deadline:
            fuzz_batch(number, Path(folder), counts, faults)
            number += 1
    print(f"{counts.total()} files: {dict(counts)}; {len(faults)} kinds of fault")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
