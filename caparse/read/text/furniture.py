"""Page numbers and address blocks that a converter left in the middle of the text."""

import re
from collections.abc import Sequence

from caparse.read.cues import CONTACT, POSTCODE, STREET, is_address, names_a_page

_NAME = re.compile(r"[A-ZÄÖÜ][a-zäöü]+(?: [A-ZÄÖÜ][A-Za-zäöü]+){1,3}")
_LONGEST_ADDRESS_LINE = 40


def find_furniture(lines: Sequence[str]) -> set[int]:
    """The indexes of such lines."""
    texts = [" ".join(line.split()) for line in lines]
    found = set()
    for index, text in enumerate(texts):
        if names_a_page(text) or _is_address_line(text):
            found.add(index)
        elif index and POSTCODE.match(text) and STREET.search(texts[index - 1]):
            if max(len(text), len(texts[index - 1])) <= _LONGEST_ADDRESS_LINE:
                found.update(_address_around(texts, index))
    return found


def _is_address_line(text: str) -> bool:
    parts = re.split(r" [|·•] ", text)
    return len(parts) > 2 and max(map(len, parts)) <= _LONGEST_ADDRESS_LINE and is_address(parts)


def _address_around(texts: list[str], postcode: int) -> range:
    first = postcode - 2 if postcode > 1 and _NAME.fullmatch(texts[postcode - 2]) else postcode - 1
    end = postcode + 1
    while end < len(texts) and CONTACT.match(texts[end]) and len(texts[end]) <= _LONGEST_ADDRESS_LINE:
        end += 1
    return range(first, end)
