"""A record's values as the page lists them: grouped, labelled, and with the gaps a person may fill."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.wording import event_name
from caparse.review.counterparts import Flattened
from caparse.review.labels import sentence, words
from caparse.review.shape import table_outcomes

_CELL = re.compile(r"((?:.+\.)?result\.(\w+)\.\d+)\.(\w+)")
_OWNER = re.compile(r"(share_classes\.\d+\.)?(events\.\d+\.)?")
_ESSENTIAL = ("company", "isins", "effective_date", "method", "products")
_ABOUT_THE_DOCUMENT = ("language", "document_kind", "circular_number", "part", "page_date", "rule_sections")
_FIRST = ("company", "share_class", "isins", "effective_date", "last_cum_date", "last_trading_date")
_TITLES = {
    "products": "Products",
    "product_changes": "Product changes",
    "basket": "Basket",
    "result": "Published result",
    "procedure": "Procedure",
}
_FOLDED = ("procedure", "product_changes")


class RecordLine(NamedTuple):
    """One line of the record: a value, a row of a result's table, or a gap."""

    path: str
    label: str
    value: str | None
    """None where the notice does not state it."""
    correction: tuple[str, str]
    """The path that `caparse correct` takes, and the text that it has now."""


class FieldGroup(NamedTuple):
    """Fields under one title."""

    title: str
    fields: list[RecordLine]
    folded: bool
    event: str | None
    """The path of the event that it shows, if it shows one."""


class _Home(NamedTuple):
    """The group that a path belongs to. Homes sort in the order of the page."""

    rank: int
    share_class: int
    event: int
    title: str
    folded: bool


def groups_of(record: Flattened, asked: Collection[str] = ()) -> list[FieldGroup]:
    """Every stated value, and a gap for each essential field and each of `asked` that is not stated."""
    action, stated = record
    gaps = [name for name in _ESSENTIAL if not getattr(action, name)]
    homes: dict[_Home, list[RecordLine]] = {}
    for field in _fields(stated, sorted(dict.fromkeys([*stated, *gaps, *asked]), key=_precedence)):
        homes.setdefault(_home_and_label(field.path)[0], []).append(field)
    return [_group(action, home, fields) for home, fields in sorted(homes.items())]


def _group(action: CorporateAction, home: _Home, fields: list[RecordLine]) -> FieldGroup:
    title, events, path = home.title, action.events, f"events.{home.event}"
    if home.share_class >= 0:
        shares = action.share_classes[home.share_class]
        events, path = shares.events, f"share_classes.{home.share_class}.{path}"
    if 0 <= home.event < len(events):
        title = event_name(events[home.event].type)
    if home.share_class >= 0:
        name = f"Share class {shares.name or shares.isin or home.share_class + 1}"
        title = f"{name}: {title}" if title else name
    return FieldGroup(title, fields, home.folded, path if 0 <= home.event < len(events) else None)


def _fields(stated: dict[str, str], paths: list[str]) -> Iterator[RecordLine]:
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for path in paths:
        value = stated.get(path)
        if "result." in path and (cell := _CELL.fullmatch(path)) and cell[2] in table_outcomes():
            if value is not None:
                rows.setdefault((cell[1], table_outcomes()[cell[2]]), {})[cell[3]] = value
        elif path.startswith("products.") and value is not None:
            if path.endswith(".code"):
                kind = stated.get(path.removesuffix("code") + "kind", "product")
                yield RecordLine(path, sentence(words(kind)), value, (path, value))
        elif (path, value) != ("withdrawn", "false"):
            yield RecordLine(path, _home_and_label(path)[1], value, (path, value or ""))
    for (path, outcome), cells in rows.items():
        yield _row_field(path, outcome, cells)


def _row_field(path: str, outcome: str, cells: dict[str, str]) -> RecordLine:
    """A row reads as what it is about, and then its figure before and after."""
    rest = dict(cells)
    figures = [
        rest.pop(side) + (f" (version {version})" if (version := rest.pop(f"{side}_version", None)) else "")
        for side in ("old", outcome)
        if side in rest
    ]
    about = [name.upper() if text == "true" else text for name, text in rest.items() if text != "false"]
    label = " ".join(filter(None, about)) or f"Row {int(path.rpartition('.')[2]) + 1}"
    return RecordLine(path, label, " → ".join(figures), (f"{path}.{outcome}", cells[outcome]))


@lru_cache(maxsize=4096)
def _precedence(path: str) -> int:
    """Within a group, what an analyst looks at first; the rest keep the record's order."""
    head = path.partition(".")[0]
    return -1 if path.endswith(".type") else _FIRST.index(head) if head in _FIRST else len(_FIRST)


@lru_cache(maxsize=4096)
def _home_and_label(path: str) -> tuple[_Home, str]:
    owner = _OWNER.match(path)
    assert owner is not None, "every part of the pattern is optional"
    share_class, event = (int(part.split(".")[1]) if part else -1 for part in owner.groups())
    own = path[owner.end() :]
    head, _, rest = own.partition(".")
    table = rest.partition(".")[0]
    label = sentence(words(own))
    if event >= 0:
        return _Home(1, share_class, event, "Another event", False), label
    if head == "result" and table in table_outcomes():
        return _Home(20, share_class, -1, f"Result: {words(table)}", True), label
    if share_class >= 0:
        return _Home(1, share_class, -1, "", False), label
    if head in _ABOUT_THE_DOCUMENT:
        return _Home(30, -1, -1, "About the notice", True), label
    if head in _TITLES:
        home = _Home(10 + list(_TITLES).index(head), -1, -1, _TITLES[head], head in _FOLDED)
        return home, sentence(words(rest or head))
    return _Home(0, -1, -1, "Action", False), label
