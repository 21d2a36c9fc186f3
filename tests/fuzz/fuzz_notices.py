"""Fuzzes the text parser with spliced samples: python -m tests.fuzz.fuzz_notices [--seconds N]

A fault is a traceback, or a text that takes longer than the deadline.
"""

import argparse
import time
import traceback
from collections import Counter

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from caparse import Report, parse_bytes
from tests.support.answers import samples

DEADLINE_SECONDS = 5
TEXTS = [path.read_text("utf-8") for folder in ("notices", "messy") for path in samples(folder)]
LINES = sorted({line for text in TEXTS for line in text.splitlines()})
WORDS = sorted({word for line in LINES for word in line.split()})
DEBRIS = [
    "0",
    "0,0",
    "0:0",
    "1,125",
    "9" * 30,
    "٣",
    "²",
    "->",
    "\t",
    "\n",
    "\n\n",
    "|",
    ":",
    ".",
    "(",
    ")",
    "/",
    " ",
]

insertions = st.one_of(
    st.just(""),
    st.sampled_from(DEBRIS),
    st.sampled_from(WORDS).map(" {} ".format),
    st.sampled_from(LINES).map("\n{}\n".format),
    st.sampled_from(WORDS + DEBRIS).map(lambda word: f"{word} " * 300),
    st.text(max_size=6),
)
edits = st.lists(
    st.tuples(st.integers(0, 9973), st.sampled_from([0, 1, 3, 12, 60, 400]), insertions), max_size=12
)


@st.composite
def notices(draw):
    text = draw(st.sampled_from(TEXTS))
    for place, length, insertion in draw(edits):
        at = place * 7919 % (len(text) + 1)
        text = text[:at] + insertion + text[at + length :]
    return text


def fault_of(text):
    start = time.process_time()
    try:
        Report.model_validate_json(parse_bytes(text.encode("utf-8", "replace")).model_dump_json())
    except Exception as error:
        frame = [frame for frame in traceback.extract_tb(error.__traceback__) if "caparse" in frame.filename][
            -1:
        ]
        return f"{type(error).__name__} in {[(f.name, f.lineno) for f in frame]}"
    return "slow" if time.process_time() - start > DEADLINE_SECONDS else None


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--seconds", type=float, default=600)
    end = time.monotonic() + cli.parse_args().seconds
    faults, batch = Counter(), 0

    def record(text):
        fault = fault_of(text)
        if fault and not faults[fault]:
            print(fault, repr(text), sep="\n", flush=True)
        faults[fault] += 1

    while time.monotonic() < end:
        batch += 1
        quiet = settings(
            max_examples=300,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        seed(batch)(quiet(given(notices())(record)))()
    clean = faults.pop(None, 0)
    print(f"{clean + faults.total()} texts, {faults.total()} faults of {len(faults)} kinds: {dict(faults)}")
    return 1 if faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
