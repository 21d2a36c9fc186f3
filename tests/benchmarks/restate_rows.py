"""Times `caparse restate` on a large book with 20 actions, beside a plain copy of the same file.

    python -m tests.benchmarks.restate_rows [--rows 100000 1000000] [--underlyings 20] [--strikes 40]

With 20 underlyings every row is affected. Each has 20 expiries and two versions, so that 40 strikes make
about 64,000 series, and the rows come in random order. Exits 1 if the largest run misses a target.
"""

import argparse
import csv
import random
import sys
import tempfile
from pathlib import Path

from stdnum import isin

from caparse.store import StoreConnection
from tests.benchmarks.adjust_rows import COPY, EXPIRIES, measure
from tests.support.records import add, circular, dividend

ACTIONS = 20
MOST_TIMES_THE_COPY = 5
MOST_MEGABYTES = 300
MOST_GROWTH_PER_ROW = 1.3
HEADER = (
    "position account product underlying_isin kind expiry put_call strike version contract_size "
    "settlement_price quantity"
)


def isin_of(number):
    return isin.from_natid("CH", f"{900001000 + number}")


def action(number):
    products = [{"code": f"O{number:03}", "kind": "option"}, {"code": f"F{number:03}", "kind": "future"}]
    company = f"{chr(65 + number)}{'aeiou'[number % 5]}lwerk AG"
    events = dividend(f"1.{number:02}")
    return circular(company=company, isins=[isin_of(number)], products=products, events=events)


def write_book(path, rows, underlyings, strikes):
    draw, isins = random.Random(rows), [isin_of(number) for number in range(underlyings)]
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER.split())
        for number in range(rows):
            share, month = draw.randrange(underlyings), draw.randrange(len(EXPIRIES))
            if draw.random() < 0.15:
                series = [f"F{share:03}", isins[share], "future", EXPIRIES[month], "", "", "", 100]
                price = f"{100 + month / 7 + share / 11:.4f}"
            else:
                step, side, version = draw.randrange(strikes), draw.choice("CP"), draw.randrange(2)
                strike = 60 + step * 80 / strikes - version
                series = [f"O{share:03}", isins[share], "option", EXPIRIES[month], side, f"{strike:.2f}"]
                series += [version, 100 + version]
                price = (
                    f"{max(0, (101 - strike) * (1 if side == 'C' else -1)) + 1 + month / 3 + share / 7:.2f}"
                )
            account, quantity = f"ACC{draw.randrange(5000):04}", draw.randint(-2000, 2000)
            writer.writerow([f"P{number:09}", account, *series, price, quantity])


def run(folder, rows, options):
    book, prices, db = folder / "positions.csv", folder / "prices.csv", folder / "store.db"
    write_book(book, rows, options.underlyings, options.strikes)
    prices.write_text("isin,close,currency\n" + "".join(f"{isin_of(n)},101.40,CHF\n" for n in range(ACTIONS)))
    with StoreConnection.open(db, create=True) as store:
        assert len(add(store, *map(action, range(ACTIONS)))) == ACTIONS
    copy, _ = measure("-c", COPY, book, folder / "copy.csv", ",")
    call = [
        "--series",
        book,
        "--ex-date",
        "2026-04-28",
        "--prices",
        prices,
        "--db",
        db,
        "--out",
        folder / "out",
    ]
    seconds, peak = measure("-m", "caparse", "restate", *call)
    with (folder / "out/bookings.csv").open() as bookings:
        booked = sum(1 for _ in bookings) - 1
    print(
        f"{rows:>9,} rows, {booked:,} restated: copy {copy:.2f} s, restate {seconds:.2f} s "
        f"({seconds / copy:.1f} times), {seconds / rows * 1e6:.1f} µs a row, peak {peak:.0f} MB"
    )
    return seconds / rows, seconds / copy, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--underlyings", type=int, default=ACTIONS)
    parser.add_argument("--strikes", type=int, default=40)
    options = parser.parse_args()
    figures = []
    for rows in sorted(options.rows):
        with tempfile.TemporaryDirectory() as folder:
            figures.append(run(Path(folder), rows, options))
    per_row, times, peak = figures[-1]
    is_linear = per_row <= MOST_GROWTH_PER_ROW * figures[0][0]
    return 0 if is_linear and times <= MOST_TIMES_THE_COPY and peak < MOST_MEGABYTES else 1


if __name__ == "__main__":
    sys.exit(main())
