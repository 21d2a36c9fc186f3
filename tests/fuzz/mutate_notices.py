"""Counts the verdicts on many mutants: python -m tests.fuzz.mutate_notices FOLDER... [--each N]"""

import argparse
import random
from collections import Counter
from pathlib import Path

from caparse import parse_file
from tests.support.mutations import MUTATIONS, drop_line, verdict


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("folders", nargs="+", type=Path)
    cli.add_argument("--each", type=int, default=10, help="mutants of each kind for each notice")
    cli.add_argument("--seed", type=int, default=1)
    args = cli.parse_args()
    counts = Counter()
    for path in sorted(path for folder in args.folders for path in folder.glob("*.txt")):
        if parse_file(path).status != "ok":
            continue
        text, rng = path.read_text("utf-8"), random.Random(f"{args.seed} {path.name}")
        for mutation in MUTATIONS:
            for mutant in filter(None, dict.fromkeys(mutation(text, rng) for _ in range(args.each))):
                outcome = verdict(mutation, text, mutant)
                counts[outcome] += 1
                if outcome == "misread":
                    lines = (text if mutation is drop_line else mutant.text).split("\n")
                    print(
                        f"{path.name}:{mutant.line}",
                        mutation.__name__,
                        mutant.new,
                        lines[mutant.line - 1][-170:],
                    )
    print(f"{counts.total()} mutants: {dict(counts)}")
    return 1 if counts["misread"] else 0


if __name__ == "__main__":
    raise SystemExit(main())
