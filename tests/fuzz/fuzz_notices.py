"""Fuzzes the readers and the parser with spliced texts, web pages, mails and single-file pages.

    python -m tests.fuzz.fuzz_notices [--seconds N] [--only FORM]

A fault is a traceback, or a file that takes longer than the deadline.
"""

import argparse
import html
import time
import traceback
from collections import Counter

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from caparse import Report, parse_bytes
from caparse.ingest.archives import open_content
from caparse.read.inputs import Content, Place
from tests.support.answers import samples
from tests.support.typeset_mails import mail, single_file_page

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


MARKUP = [
    *("<a href=/x>", "</a>", "<a href=/x></a>", "<div class=related>", "<table><tr><td>", "<td>", "<ul><li>"),
    *(
        "<h1>",
        "<h3>Related notices</h3>",
        "<sup>",
        "<math><mfrac>",
        "<mi>",
        "<!--",
        "<?x ?>",
        "<br>",
        "<main>",
    ),
    *(
        "\nFrom: a@example.org\nSent: today\nSubject:",
        "\n> ",
        "\nRegards\n",
        "\nOn 1 May 2027 09:15 Lena wrote:\n",
    ),
    *("=?utf-8?b?w6=?=", "=?x?q?=FF?=", "; charset=idna", "; charset*=x''%ff", "; filename*0*=utf-16''%00"),
    *("\nContent-Type: message/rfc822\n", "\nContent-Type: multipart/related\n", "\n--", "\0", "=\n", "ä"),
    *("\nContent-Transfer-Encoding: base64\n", "\nContent-Transfer-Encoding: x-uuencode\n", "; delsp=yes"),
]
markup = st.sampled_from(MARKUP)
markup_edits = st.lists(
    st.tuples(
        st.integers(0, 9973),
        st.sampled_from([0, 0, 1, 12, 400]),
        st.one_of(markup, markup, markup, markup.map(lambda text: text * 200)),
    ),
    max_size=5,
)


def as_page(text):
    lines = "".join(f"<p>{html.escape(line)}</p>\n" for line in text.splitlines())
    return f"<html><nav><a href=/>Home</a></nav>{lines}<div><a href=#>Share</a> <a href=#>Print</a></div>"


FORMS = {
    "text": lambda text: text,
    "html": as_page,
    "mhtml": lambda text: single_file_page(as_page(text), picture=b"\x89PNG").as_string(),
    "mail": lambda text: mail(text, as_page(text)).as_string(),
    "attached": lambda text: mail("FYI", a_txt=text.encode(), b_eml=mail(text[:200])).as_string(),
}


def spliced(text, changes, at_line_ends=False):
    for place, length, insertion in changes:
        at = place * 7919 % (len(text) + 1)
        if at_line_ends and place % 2:  # where a header takes a parameter, and mostly near the top
            at = max(0, text.find("\n", at % 900))
        text = text[:at] + insertion + text[at + length :]
    return text


@st.composite
def notices(draw, forms):
    text = FORMS[draw(st.sampled_from(forms))](spliced(draw(st.sampled_from(TEXTS)), draw(edits)))
    return spliced(text, draw(markup_edits), at_line_ends=True)


def fault_of(text):
    start = time.process_time()
    try:
        data = text.encode("utf-8", "replace")
        parts = open_content(Content(Place("file", "/file"), data), lambda _: None)
        for each in {data} | {part.data for part in parts if isinstance(part, Content)}:
            Report.model_validate_json(parse_bytes(each).model_dump_json())
    except Exception as error:
        frame = [frame for frame in traceback.extract_tb(error.__traceback__) if "caparse" in frame.filename][
            -1:
        ]
        return f"{type(error).__name__} in {[(f.name, f.lineno) for f in frame]}"
    return "slow" if time.process_time() - start > DEADLINE_SECONDS else None


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--seconds", type=float, default=600)
    cli.add_argument("--only", action="append", choices=FORMS)
    args = cli.parse_args()
    end = time.monotonic() + args.seconds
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
        seed(batch)(quiet(given(notices(args.only or list(FORMS)))(record)))()
    clean = faults.pop(None, 0)
    print(f"{clean + faults.total()} files, {faults.total()} faults of {len(faults)} kinds: {dict(faults)}")
    return 1 if faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
