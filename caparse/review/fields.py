"""A record's values as the page lists them: grouped, labelled, and with the gaps a person may fill."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.paths import flatten
from caparse.model.wording import event_name

_TABLE_ROW = re.compile(r"(result\.(?:sizes|strikes|settlement_prices|equalization)\.\d+)\.(\w+)")
_ESSENTIAL = ("company", "effective_date", "method")
_ESSENTIAL_TERMS = frozenset(
    {"amount", "old_shares", "new_shares", "held_shares", "additional_shares"}
    | {"subscription_price", "offer_price", "old_isin", "new_isin"}
)
_ABOUT_THE_DOCUMENT = frozenset(
    {"language", "document_kind", "circular_number", "part", "page_date", "rule_sections"}
)
_FIRST = ("company", "isins", "effective_date", "last_cum_date", "issue_date", "update_date", "method")
_TITLES = {
    "products": "Products",
    "product_changes": "Product changes",
    "basket": "Basket",
    "result": "Published result",
    "procedure": "Procedure",
}
_WORDS = {
    "effective_date": "ex date",
    "isins": "ISIN",
    "r_factor": "R-factor",
    "same_r_factor": "same R-factor",
    "other_r_factors": "other R-factor",
    "conditions": "condition",
    "rule_sections": "rule section",
    "components": "component",
    "successors": "successor",
}


class Field(NamedTuple):
    path: str
    label: str
    value: str | None
    """None where the notice does not state it."""
    correction: tuple[str, str]
    """The path that `caparse correct` takes, and the text that it has now."""


class Group(NamedTuple):
    title: str
    fields: list[Field]
    folded: bool


def groups_of(action: CorporateAction) -> list[Group]:
    groups: dict[tuple[int, str], Group] = {}
    for field in _fields(action):
        rank, title, folded = _group_of(action, field.path)
        groups.setdefault((rank, title), Group(title, [], folded)).fields.append(field)
    return [group for _, group in sorted(groups.items(), key=lambda item: item[0][0])]


def full_label(action: CorporateAction, path: str) -> str:
    """A label that stands without its group's title."""
    steps = path.split(".")
    if steps[0] == "events" and len(steps) > 2 and int(steps[1]) < len(action.events):
        return f"{_sentence(event_name(action.events[int(steps[1])].type))}: {_label(path).lower()}"
    return _words(steps)


def _fields(action: CorporateAction) -> Iterator[Field]:
    stated = flatten(action)
    rows: dict[str, dict[str, str]] = {}
    for path in dict.fromkeys([*_leading_paths(action, stated), *stated]):
        value = stated.get(path)
        if row := _TABLE_ROW.fullmatch(path):
            rows.setdefault(row[1], {})[row[2]] = stated[path]
        elif path.startswith("products.") and value is not None:
            if path.endswith(".code"):
                kind = stated.get(path.removesuffix("code") + "kind", "product")
                yield Field(path, _words([kind]), value, (path, value))
        elif (path, value) != ("withdrawn", "false"):
            yield Field(path, _label(path), value, (path, value or ""))
    for path, cells in rows.items():
        yield _row_field(path, cells)


def _leading_paths(action: CorporateAction, stated: dict[str, str]) -> Iterator[str]:
    """What an analyst looks at first, and the essentials even where they are missing."""
    for name in _FIRST:
        if name == "isins":
            yield from [f"isins.{at}" for at in range(len(action.isins))] or ["isins"]
        elif name in stated or name in _ESSENTIAL:
            yield name
    for at, event in enumerate(action.events):
        paths = {name: f"events.{at}.{name}" for name in ("type", *type(event).model_fields)}
        yield from (path for name, path in paths.items() if path in stated or name in _ESSENTIAL_TERMS)
    if not action.products:
        yield "products"


def _row_field(path: str, cells: dict[str, str]) -> Field:
    about = [cells.get(name) for name in ("product", "expiry", "put_call", "strike")]
    about.append("LEPO" if cells.get("lepo") == "true" else None)
    figures = [
        cells[side] + (f" (version {cells[f'{side}_version']})" if f"{side}_version" in cells else "")
        for side in ("old", "new", "value")
        if side in cells
    ]
    outcome = "new" if "new" in cells else "value"
    label = " ".join(filter(None, about)) or f"Row {int(path.rpartition('.')[2]) + 1}"
    return Field(path, label, " → ".join(figures), (f"{path}.{outcome}", cells[outcome]))


def _group_of(action: CorporateAction, path: str) -> tuple[int, str, bool]:
    """The group's rank, its title, and whether it starts folded."""
    head, *rest = path.split(".")
    if head == "events":
        return 1 + int(rest[0]), event_name(action.events[int(rest[0])].type), False
    if head == "result" and _TABLE_ROW.fullmatch(f"{path}.new"):
        return 2000, f"Result: {_words(rest[:1])}", True
    if head in _ABOUT_THE_DOCUMENT:
        return 3000, "About the notice", True
    if head in _TITLES:
        return 1000 + list(_TITLES).index(head), _TITLES[head], head in ("procedure", "product_changes")
    return 0, "Action", False


@lru_cache(maxsize=4096)
def _label(path: str) -> str:
    steps = path.split(".")
    if steps[0] == "events":
        return _words(steps[2:])
    return _words(steps[1:] if steps[0] in _TITLES and steps[1:] else steps)


def _words(steps: list[str]) -> str:
    """Positions count from 1, and the first item of a plain list goes without."""
    steps = steps[:-1] if steps[-1] == "0" and len(steps) > 1 else steps
    words = (str(int(step) + 1) if step.isdecimal() else _WORDS.get(step, step) for step in steps)
    return _sentence(" ".join(words).replace("_", " ").replace("isin", "ISIN"))


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
