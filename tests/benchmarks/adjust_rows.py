"""Times `caparse adjust --out` on a large position file, beside a plain copy of the same file.

    python tests/benchmarks/adjust_rows.py [--rows 100000 1000000] [--german]

Both run as processes of their own. Exits 1 if the largest run misses a target.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_TIMES_THE_COPY = 5
MOST_MEGABYTES = 250
MOST_GROWTH_PER_ROW = 1.3

HEADER = (
    "product kind expiry put_call strike version contract_size settlement_price open_interest flex "
    "account quantity trade_id"
)
EXPIRIES = [f"{year}-{month:02}" for year in range(2027, 2032) for month in (3, 6, 9, 12)]
SIZES = ["100", "101", "103", "104.2871"]
COPY = """
import csv, sys
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:
    reader = csv.DictReader(source, delimiter=sys.argv[3])
    writer = csv.DictWriter(target, reader.fieldnames, delimiter=sys.argv[3])
    writer.writeheader()
    writer.writerows(reader)
"""


def position(draw, number):
    """Prices, strikes, quantities and accounts are drawn afresh, so that hardly any row repeats another."""
    product, expiry, interest = draw.randrange(20), draw.choice(EXPIRIES), draw.randrange(50_000)
    held = [f"ACC{draw.randrange(5000):04}", draw.randint(-2000, 2000), f"T{number:09}"]
    if draw.random() < 0.15:
        price = f"{draw.uniform(40, 55):.4f}"
        return [f"F{product}", "future", expiry, "", "", "", "100", price, interest, "", *held]
    flex, version = draw.random() < 0.1, draw.randrange(len(SIZES))
    strike = f"{draw.uniform(10, 120):.4f}" if flex else f"{draw.randrange(20, 480) / 4:.2f}"
    series = [f"O{product}", "option", expiry, draw.choice("CP"), strike, version, SIZES[version]]
    return [*series, f"{draw.uniform(0.01, 60):.2f}", interest, "yes" if flex else "no", *held]


def write_positions(path, rows, delimiter):
    draw = random.Random(rows)
    with path.open("w", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerow(HEADER.split())
        for number in range(rows):
            row = position(draw, number)
            writer.writerow([str(cell).replace(".", ",") for cell in row] if delimiter == ";" else row)


def measure(*arguments):
    """Processor seconds and peak megabytes; the clock would also count what else the machine is doing."""
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"the run failed with status {process.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--german", action="store_true", help="semicolons and decimal commas")
    options = parser.parse_args()
    delimiter, per_row = ";" if options.german else ",", []
    for rows in sorted(options.rows):
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder, "positions.csv"), Path(folder, "out.csv")
            write_positions(source, rows, delimiter)
            copy, _ = measure("-c", COPY, source, target, delimiter)
            terms = ["--r-factor", "0.98966942", "--ex-date", "2027-04-28"]
            terms += ["--product", ",".join(f"{kind}{number}" for kind in "OF" for number in range(20))]
            seconds, peak = measure("-m", "caparse", "adjust", *terms, "--series", source, "--out", target)
        per_row.append(seconds / rows)
        print(
            f"{rows:>9,} rows: copy {copy:.2f} s, adjust {seconds:.2f} s ({seconds / copy:.1f} times), "
            f"{per_row[-1] * 1e6:.1f} µs a row, peak {peak:.0f} MB"
        )
    linear = per_row[-1] <= MOST_GROWTH_PER_ROW * per_row[0]
    return 0 if linear and seconds <= MOST_TIMES_THE_COPY * copy and peak < MOST_MEGABYTES else 1


if __name__ == "__main__":
    sys.exit(main())
