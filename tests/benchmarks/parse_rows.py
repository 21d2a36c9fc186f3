"""Parsing time against the length of a result: python -m tests.benchmarks.parse_rows"""

import time

from caparse import parse_bytes

HEAD = "XEUR: Adjustment result: Alvaro AG: Special Dividend\n\nR-Factor: 0.80000000\nOption: ALV\n"
SIZES = (500, 5_000, 50_000)
ROUNDS = 3


def seconds(rows, first_strike):
    strikes = range(first_strike, first_strike + rows)
    data = (HEAD + "\n".join(f"{strike * 10} 0 -> {strike * 8} 1" for strike in strikes)).encode()
    start = time.process_time()
    report = parse_bytes(data)
    elapsed = time.process_time() - start
    assert (report.status, len(report.action.result.strikes)) == ("ok", rows)
    return elapsed


def main():
    seconds(10, 1)
    times = {rows: min(seconds(rows, 1 + rows * turn) for turn in range(ROUNDS)) for rows in SIZES}
    for rows, elapsed in times.items():
        print(f"{rows:>6} rows  {elapsed:7.3f} s  {elapsed / times[SIZES[0]]:6.1f} times the first")


if __name__ == "__main__":
    main()
