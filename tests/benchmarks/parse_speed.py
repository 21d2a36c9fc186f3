"""Parsing and checking beside an earlier commit, on the same circulars in one run.

python -m tests.benchmarks.parse_speed [COMMIT]
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from caparse import parse_bytes
from tests.support.answers import samples
from tests.support.circulars import random_circular

ROOT = Path(__file__).parents[2]
RELEASED = "95af9af"
TURNS = 5
# The first texts only load the grammars. Each text is timed once, so no cache has seen it.
TIMER = """
import json, sys, time
from caparse import parse_bytes
warm_up, texts = json.load(sys.stdin)
for text in warm_up:
    parse_bytes(text.encode())
start = time.process_time()
for text in texts:
    parse_bytes(text.encode())
print((time.process_time() - start) / len(texts))
"""
SENTENCE = "Further information on the special dividend of NOK 5.25 is on page{0}.example.com.\n\n"


def seconds_each(checkout, warm_up, texts):
    run = subprocess.run(
        [sys.executable, "-c", TIMER],
        input=json.dumps([warm_up, texts]),
        cwd=checkout,
        capture_output=True,
        text=True,
        check=True,
    )
    return float(run.stdout)


def compare(name, earlier, warm_up, texts):
    turns = [[seconds_each(checkout, warm_up, texts) for checkout in (earlier, ROOT)] for _ in range(TURNS)]
    before, now = map(min, zip(*turns, strict=True))
    print(
        f"{len(texts)} {name}: {now * 1000:.1f} ms against {before * 1000:.1f} ms, {now / before:.2f} times"
    )


def growth():
    text = (ROOT / "fixtures" / "notices" / "special-dividend-circular-en.txt").read_text("utf-8")
    for count in (100, 1000, 10_000):
        padding = "".join(SENTENCE.format(count + at) for at in range(count))
        start = time.process_time()
        parse_bytes(text.replace("\nProcedure\n", f"\n{padding}Procedure\n").encode())
        print(f"{count:>6} more sentences: {(time.process_time() - start) / count * 1000:.2f} ms each")


def main(commit=RELEASED):
    generated = [random_circular(random.Random(at), ("en", "de")[at % 2]).text() for at in range(220)]
    warm_up = [path.read_text("utf-8") for path in samples("notices") if path.suffix == ".txt"]
    varied = [path.read_text("utf-8") for path in samples("plain") if "circular" in path.name]
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive.stdout, check=True)
        compare("circulars from one template", earlier, generated[:20], generated[20:])
        compare("circulars of all events", earlier, warm_up, varied)
    parse_bytes(warm_up[0].encode())
    growth()


if __name__ == "__main__":
    main(*sys.argv[1:])
