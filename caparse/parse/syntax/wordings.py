"""The wordings that a regular expression of a sentence grammar stands for, spelled out word by word."""

import re
from collections.abc import Iterable
from itertools import product
from typing import Any

from lark.utils import sre_parse  # type: ignore[attr-defined]

ANY_START = "*"
"""Stands for `\\w*`, the first part of a compound."""

_WORD = re.compile(r"\w+|[^\w\s.,:;()'’`´-]")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def words_of(text: str) -> list[str]:
    """The words of a text without case, umlauts, hyphens and punctuation."""
    return _WORD.findall(_plain(text))


def wordings_of(pattern: str) -> set[tuple[str, ...]]:
    """All that the pattern matches. It may only have choices, optional parts and a leading `\\w*`."""
    return {tuple(_plain(text).split()) for text in _texts(sre_parse.parse(pattern))}


def _plain(text: str) -> str:
    return text.casefold().translate(_UMLAUTS)


def _texts(nodes: Iterable[tuple[Any, Any]]) -> set[str]:
    return {"".join(pieces) for pieces in product(*(_pieces(str(kind), value) for kind, value in nodes))}


def _pieces(kind: str, value: Any) -> set[str]:
    if kind == "LITERAL":
        return {chr(value)}
    if kind == "SUBPATTERN":
        return _texts(value[-1])
    if kind in ("IN", "BRANCH"):
        return set().union(*map(_texts, value[1] if kind == "BRANCH" else [[item] for item in value]))
    if kind == "MAX_REPEAT" and value[1] == 1:
        return {"", *_texts(value[2])}
    if kind == "MAX_REPEAT" and str(value[2]) == "[(IN, [(CATEGORY, CATEGORY_WORD)])]":
        return {ANY_START}
    raise ValueError(f"A sentence grammar has only finite wordings, and no {kind}.")
