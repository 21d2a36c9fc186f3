"""Sending changes from a large store, beside a full export in the same format.

python -m tests.benchmarks.export_changes [--actions 10000]
"""

import argparse
import tempfile
import timeit
from pathlib import Path

from caparse.export import export_actions
from caparse.store import StoreConnection
from tests.support.receivers import FORMATS
from tests.support.records import add, circular, dividend, options
from tests.support.tracked import isin

RUNS = ("full export", "first sending", "nothing new", "1% updated")


def circulars(count, **fields):
    for number in range(count):
        who = {"company": f"Werk{number} AG", "isins": [isin(f"DE{number:09}")]}
        yield circular(**who, products=options(f"W{number}"), **fields)


def seconds(store, folder, run):
    receiver = None if run == RUNS[0] else "custody"

    def export(kind):
        return lambda: export_actions(store, kind, folder / f"{run}.{kind}", since_last=receiver)

    return [timeit.timeit(export(kind), number=1) for kind in FORMATS]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=10_000)
    count = parser.parse_args().actions
    with (
        tempfile.TemporaryDirectory() as scratch,
        StoreConnection.open(Path(scratch, "s.db"), create=True) as store,
    ):
        add(store, *circulars(count))
        print(f"{f'{count} actions, s':20}", *(f"{kind:>8}" for kind in FORMATS))
        for run in RUNS:
            if run == RUNS[-1]:
                add(store, *circulars(count // 100, issue_date="2026-03-02", events=dividend("1.20")))
            print(f"{run:20}", *(f"{figure:8.2f}" for figure in seconds(store, Path(scratch), run)))


if __name__ == "__main__":
    main()
