"""Documents of an invented issuer as ready-made records, and a parser that reads them and can misbehave."""

import hashlib
import json
import os
import random
import signal
import time
from dataclasses import dataclass
from pathlib import Path

from caparse.check import check_action
from caparse.ingest.run import Ingest
from caparse.ingest.workers import Guard
from caparse.model.action import CorporateAction
from caparse.model.report import Finding, Report, status_of
from caparse.read.inputs import Content, Place
from caparse.store import intake
from caparse.store.parsed import Parsed
from tests.support.circulars import random_circular

ISIN, OTHER_ISIN = "CH0900000016", "CH0900000024"
UNREAD = {"code": "unread-text", "severity": "error", "message": "Not understood.", "page": 1, "line": 9}
_PROCEDURE = random_circular(random.Random(0), split=False).expected["procedure"]


def dividend(amount="1.00", regular="4.60", currency="CHF"):
    terms = {"amount": amount, "regular_dividend": regular}
    money = {name: {"value": value, "currency": currency} for name, value in terms.items() if value}
    return [{"type": "special_dividend", **money}]


def offer(price="30.00"):
    return [{"type": "takeover_offer", "offer_price": {"value": price, "currency": "CHF"}}]


def options(*codes):
    return [{"code": code, "kind": "option"} for code in codes]


def circular(**fields):
    return {
        "language": "en",
        "document_kind": "circular",
        "issue_date": "2026-02-20",
        "effective_date": "2026-04-28",
        "company": "Talwerk Bank AG",
        "isins": [ISIN],
        "products": options("TLWK"),
        "events": dividend(),
        "method": "r_factor",
        "rule_sections": ["2.6.10.1 (2)"],
        "procedure": {"options": _PROCEDURE["options"]},
    } | fields


def page(**fields):
    return {
        "language": "en",
        "document_kind": "web_page",
        "company": "Talwerk Bank AG",
        "events": dividend(),
    } | fields


def result(r_factor="0.98966942", product="TLWK", **fields):
    rows = [{"product": product, "old": "7600", "old_version": 0, "new": "7521", "new_version": 1}]
    return {"r_factor": r_factor, "strikes": rows} | fields


def post(part=None, strike="76.00", value="-1.1", product="TLWK", **fields):
    row = {"product": product, "expiry": "2026-12", "strike": strike, "put_call": "C", "value": value}
    return {
        "language": "en",
        "document_kind": "newsboard",
        "company": "TALWERK BANK",
        "page_date": "2026-04-27",
        "part": part,
        "events": [{"type": "special_dividend"}],
        "result": {"equalization": [row]},
    } | fields


def checked(record):
    """The record with the findings that the checks give it."""
    return record | {"findings": [each.model_dump() for each in check_action(CorporateAction(**record))]}


def open_codes(tracked):
    return [flag.finding.code for flag in tracked.open_flags]


def as_bytes(record):
    return json.dumps(record, sort_keys=True).encode()


def write(folder, **records):
    folder.mkdir(exist_ok=True, parents=True)
    for name, record in records.items():
        (folder / name).write_bytes(record if isinstance(record, bytes) else as_bytes(record))
    return folder


def add(store, *records):
    """Stores each record in a transaction of its own. `findings` and `copy` are no part of the action."""
    for record in records:
        data = as_bytes(record)
        name = hashlib.sha256(data).hexdigest()[:8]
        report = RecordParser().parse(data, name)
        intake.add(store, [(Content(Place(name, f"/{name}"), data), Parsed.of(report))], [], "test")
    return list(store.actions())


def reparse(store, old=b"", new=b""):
    """Reads the stored records again with one text replaced, as an upgraded parser would."""
    Ingest(store, RecordParser((old, new)), Guard(jobs=1)).reparse()


@dataclass(frozen=True)
class RecordParser:
    """Reads a record from JSON after the given text replacement, which stands for an upgraded parser."""

    replacement: tuple[bytes, bytes] = (b"", b"")
    label: str = "records"

    def warm_up(self):
        pass

    def parse(self, data, name):
        sha256 = hashlib.sha256(data).hexdigest()
        data = data.replace(*self.replacement)
        if not data.startswith(b"{"):
            _misbehave(*data.decode(errors="replace").partition(" ")[::2])
            return Report.rejected(name, sha256, "not-a-notice", "This is no notice.")
        action = json.loads(data)
        action.pop("copy", None)
        findings = [Finding(**finding) for finding in action.pop("findings", ())]
        return Report(file=name, sha256=sha256, status=status_of(findings), findings=findings, action=action)


def _misbehave(how, argument):
    if how == "hang":
        if argument:
            Path(argument).write_text(str(os.getpid()))
        time.sleep(600)
    elif how == "slow":
        time.sleep(0.3)
    elif how == "crash":
        os.kill(os.getpid(), signal.SIGTERM)
    elif how == "crash-once" and not Path(argument).exists():
        Path(argument).touch()
        os._exit(3)
    elif how == "raise":
        raise KeyError("oops")
    elif how == "swell":
        held = []
        while True:
            held.append(b"x" * 2**22)
            time.sleep(0.01)
    elif how == "gulp":
        b"x" * 2**46
