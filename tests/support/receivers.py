"""Model receivers, which apply what `since_last` gives them and refuse whatever breaks the protocol."""

import csv
import json
from collections import Counter
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from openpyxl import load_workbook

from caparse.export import export_actions
from tests.support import iso

FORMATS = ("jsonl", "csv", "xlsx", "seev031")
_ISO_TEXTS = ("EvtTp/Cd", "MndtryVlntryEvtTp/Cd", "ISIN", "ExDvddDt/Dt", "OptnTp/Cd", "EvtConfSts")
_NOT_TERMS = {"id", "status", "revision", "issue_date", "description"}
_NOT_TERMS |= {"message_id", "change", "previous_message_id", "reason", "store_id"}
_JSON_TERMS = ("company", "isins", "effective_date", "events", "products", "result", "share_classes")


class Received(NamedTuple):
    key: str
    change: str | None
    id: str | None
    previous_id: str | None
    terms: str
    content: object


def read(export_format, path):
    """The messages at the path, in order; of a full export, the actions or events."""
    if export_format == "seev031":
        return [_iso_message(file.read_bytes()) for file in sorted(path.glob("*.xml"))]
    if not path.exists():
        return []
    if export_format == "jsonl":
        return [_json_message(json.loads(line)) for line in path.read_text("utf-8").splitlines()]
    if export_format == "csv":
        with path.open(encoding="utf-8", newline="") as file:
            header, *rows = csv.reader(file)
    else:
        header, *rows = load_workbook(path).active.values
    named = [dict(zip(header, row, strict=True)) for row in rows]
    return [
        _row_message(list(rows)) for _, rows in groupby(named, lambda it: (it["id"], it.get("message_id")))
    ]


class Receiver:
    def __init__(self, export_format, folder, name="custody"):
        self.format, self.name, self.path = export_format, name, folder / f"{name}.{export_format}"
        self.held, self.cancelled, self.seen = {}, set(), {}

    def send(self, store, *arguments, **options):
        return export_actions(store, self.format, self.path, *arguments, since_last=self.name, **options)

    def fetch(self, store, *arguments, **options):
        """Sends and collects, and returns the kinds of change that came."""
        self.summary = self.send(store, *arguments, **options)
        return [message.change for message in self.collect()]

    def collect(self):
        """Applies and removes what is waiting, and returns what it had not seen before."""
        fresh = []
        for message in read(self.format, self.path):
            if message.id in self.seen:
                assert self.seen[message.id] == message, "one id with two contents"
            else:
                self._apply(message)
                fresh.append(message)
        for file in self.path.glob("*.xml") if self.path.is_dir() else [self.path]:
            file.unlink(missing_ok=True)
        return fresh

    def _apply(self, message):
        self.seen[message.id] = message
        last = self.held.get(message.key)
        assert (last is None) == (message.change == "new"), message
        if self.format == "seev031":
            assert message.key not in self.cancelled, "a cancelled event id is used again"
        if last and (message.previous_id or message.change != "cancellation"):
            assert message.previous_id == last.id, "the chain is broken"
        if message.change == "cancellation":
            self.cancelled.add(message.key)
            del self.held[message.key]
        else:
            self.held[message.key] = message

    def firm_terms(self):
        return Counter(message.terms for message in self.held.values() if message.change != "doubt")

    def doubted(self):
        return [message.key for message in self.held.values() if message.change == "doubt"]


def _iso_message(xml):
    iso.validate(xml)
    key = iso.text(xml, "CorpActnEvtId")
    if iso.text(xml, "CxlRsnCd"):
        return Received(key, "cancellation", f"cancellation of {key}", None, "", xml)
    notes = iso.texts(xml, "AddtlTxt/AddtlInf")
    change = {"NEWM": "new", "REPL": "replacement"}[iso.text(xml, "NtfctnTp")]
    if change == "replacement" and notes[0].startswith(("IN DOUBT", "NOT CHECKED")):
        change = "doubt"
    terms = [iso.texts(xml, path) for path in _ISO_TEXTS]
    terms += [_plain(iso.texts(xml, path)) for path in ("Amt", "PricVal", "QtyToQty/*")]
    terms += [note for note in notes if note.startswith("Eurex")]
    return Received(
        key, change, iso.text(xml, "NtfctnId"), iso.text(xml, "PrvsNtfctnId/Id"), repr(terms), xml
    )


def _json_message(line):
    header = line.get("message", {})
    terms = repr(_plain([line["action"][field] for field in _JSON_TERMS]))
    return Received(
        line["id"], header.get("change"), header.get("id"), header.get("previous_id"), terms, line
    )


def _row_message(rows):
    terms = repr(_plain([{name: row[name] for name in row if name not in _NOT_TERMS} for row in rows]))
    header = (rows[0].get(name) or None for name in ("change", "message_id", "previous_message_id"))
    return Received(rows[0]["id"], *header, terms, rows)


def _plain(value):
    """With one spelling for equal figures."""
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    is_figure = isinstance(value, str) and value.replace(".", "", 1).isdigit()
    return Decimal(value).normalize() if is_figure else value
