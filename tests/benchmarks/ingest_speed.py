"""Ingestion beside bare pdfplumber, on the same distinct PDFs in one run. Exits 1 if a target is missed.

    python -m tests.benchmarks.ingest_speed [--quick] [--only PART] [--sample N] [--large N] [--work DIR]

Every time is that of a whole process, start-up included. Needs a POSIX system and two idle cores.
`--quick` takes about two minutes and compares only the speeds, on fewer files, so start-up weighs more.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
CAPARSE = (sys.executable, "-m", "caparse")
BARE = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text(), page.extract_tables()
"""
TURNS = 3
FLAT = 1.15
"""The growth that still counts as flat."""


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    """Of the largest process, workers included."""
    output: str


def measure(*command):
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            sys.exit(f"{command[:5]} ended with status {process.returncode}")
        output.seek(0)
        peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak_mb, output.read())


def write_pdf(path):
    """Files 2n and 2n + 1 are the English and the German circular of one action, so that there is joining."""
    from tests.support.circulars import random_circular
    from tests.support.typeset import LAYOUTS, typeset

    number = int(path.stem)
    circular = random_circular(random.Random(number // 2), ("en", "de")[number % 2])
    path.write_bytes(typeset(circular, LAYOUTS[number % len(LAYOUTS)]))


class Benchmark:
    def __init__(self, work, scratch, sizes):
        self.work, self.scratch, self.sizes = work, scratch, sizes
        self.missed = []
        self._runs = {}

    def folder(self, count):
        folder = self.scratch / f"pdfs-{count}"
        if not folder.exists():
            paths = [self.work / f"{number:06}.pdf" for number in range(count)]
            with ProcessPoolExecutor() as pool:
                list(pool.map(write_pdf, [path for path in paths if not path.exists()], chunksize=20))
            folder.mkdir()
            for path in paths:
                (folder / path.name).write_bytes(path.read_bytes())
        return folder

    def ingest(self, count, reader, jobs, turn=0, again=False):
        key = (count, reader, jobs, turn, again)
        if key not in self._runs:
            flags = (
                f"--db={self.scratch}/{count}-{reader}-{jobs}-{turn}.db",
                f"--reader={reader}",
                f"--jobs={jobs}",
            )
            run = self._runs[key] = measure(*CAPARSE, "ingest", self.folder(count), "--json", *flags)
            counts = json.loads(run.output)
            if counts["unchanged" if again else "new"] != count or counts["rejected"]:
                sys.exit(f"the ingest did not do its work: {counts}")
            self.show(f"{reader}, {jobs} worker(s){', unchanged' * again} ({counts['ok']} ok)", count, run)
        return self._runs[key]

    def show(self, label, count, run):
        print(
            f"  {label:46}{count:6} files {run.seconds:7.2f} s {run.seconds / count * 1000:7.2f} ms a file "
            f"({run.cpu_seconds / count * 1000:.2f} CPU) {run.peak_mb:4.0f} MB",
            flush=True,
        )

    def judge(self, label, value, least=0, most=float("inf")):
        met = least <= value <= most
        target = f"at least {least}" if least else f"at most {most}"
        print(f"{label}: {value:.3g} ({target}){'' if met else '  MISSED'}", flush=True)
        if not met:
            self.missed.append(label)

    def warm_caches(self):
        folder = self.folder(2)
        measure(sys.executable, "-c", BARE, *folder.iterdir())
        measure(*CAPARSE, "parse", folder)
        measure(*CAPARSE, "ingest", folder, "--cross-check", f"--db={self.scratch}/warm.db")

    def speed(self):
        """The short runs take turns with shares of the long baseline, so that a slow minute hits both."""
        count = self.sizes.sample
        pdfs = sorted(self.folder(count).iterdir())
        bare, fast = [], []
        for turn in range(TURNS):
            share = pdfs[turn::TURNS]
            run = measure(sys.executable, "-c", BARE, *share)
            self.show("bare pdfplumber", len(share), run)
            bare.append(run)
            fast.append(self.ingest(count, "pdfium", 1, turn))
            if not self.sizes.quick:
                self.ingest(count, "pdfium", 2, turn)
        default = [self.ingest(count, "pdfplumber", 1)]
        for reader, runs, least in (("pdfplumber", default, 1.5), ("pdfium", fast, 7)):
            by_clock, by_cpu = (
                sum(map(time_of, bare)) / statistics.mean(map(time_of, runs))
                for time_of in (attrgetter("seconds"), attrgetter("cpu_seconds"))
            )
            print(f"  {reader} by the CPU time of all processes (for a busy machine): {by_cpu:.3g}")
            self.judge(f"speed of {reader}, one worker, against bare pdfplumber", by_clock, least)

    def workers(self):
        for reader, turns in (("pdfplumber", 1), ("pdfium", TURNS)):
            one, two = (
                sum(self.ingest(self.sizes.sample, reader, jobs, turn).seconds for turn in range(turns))
                for jobs in (1, 2)
            )
            self.judge(f"two workers against one, {reader}", one / two, least=1.7)

    def scale(self):
        few, many = self.sizes.small, self.sizes.large
        small, large = self.ingest(few, "pdfium", 2), self.ingest(many, "pdfium", 2)
        growth = (large.seconds / many) / (small.seconds / few)
        self.judge(f"time a file, {many} against {few}", growth, most=FLAT)
        self.judge(f"peak memory, {many} against {few}", large.peak_mb / small.peak_mb, most=FLAT)
        self.judge(
            "peak memory of any process in MB", max(run.peak_mb for run in self._runs.values()), most=300
        )
        again = self.ingest(many, "pdfium", 2, again=True)
        self.judge("unchanged folder, in % of its first run", 100 * again.seconds / large.seconds, most=5)

    def cold(self):
        [pdf] = self.folder(1).iterdir()
        commands = ((sys.executable, "-c", BARE, pdf), (*CAPARSE, "parse", pdf))
        rounds = [[measure(*command).seconds for command in commands] for _ in range(9)]
        bare, ours = map(statistics.median, zip(*rounds, strict=True))
        print(f"  median of {len(rounds)} cold starts: pdfplumber {bare:.3f} s, caparse parse {ours:.3f} s")
        self.judge("cold start against bare pdfplumber", ours / bare, most=2.5)

    def records(self):
        folders = (ROOT / "fixtures", ROOT.parent / "shared" / "circulars", self.folder(44))
        pdfs = [path for folder in folders for path in sorted(folder.rglob("*.pdf"))]
        first, second = (self._records(pdfs, reader) for reader in ("pdfplumber", "pdfium"))
        differing = [path for path, a, b in zip(pdfs, first, second, strict=True) if a != b]
        for path in differing:
            print(f"  differs: {path}")
        self.judge(f"PDFs of {len(pdfs)} whose record differs between the readers", len(differing), most=0)

    def _records(self, pdfs, reader):
        lines = measure(*CAPARSE, "parse", "--json", f"--reader={reader}", *pdfs).output.splitlines()
        return [(report["status"], report["action"]) for report in map(json.loads, lines)]


def main():
    parts = ("records", "cold", "speed", "workers", "scale")
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--sample", type=int, help="files for the comparison with bare pdfplumber")
    cli.add_argument("--quick", action="store_true")
    cli.add_argument("--small", type=int, default=1000)
    cli.add_argument("--large", type=int, default=10_000)
    cli.add_argument("--only", action="append", choices=parts)
    cli.add_argument("--work", type=Path, help="keeps the generated PDFs for the next run")
    args = cli.parse_args()
    args.sample = args.sample or (396 if args.quick else 1000)
    with tempfile.TemporaryDirectory() as scratch:
        # Compiled bytecode for both sides, as after an installation, whatever the checkout has.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = f"{scratch}/bytecode"
        work = args.work or Path(scratch, "generated")
        work.mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(work, Path(scratch), args)
        benchmark.warm_caches()
        for part in args.only or (["speed"] if args.quick else parts):
            getattr(benchmark, part)()
    return bool(benchmark.missed)


if __name__ == "__main__":
    sys.exit(main())
