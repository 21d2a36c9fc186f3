"""Page numbers and address blocks that a converter left in the middle of the text."""

import re
from collections.abc import Sequence

from caparse.read.cues import CONTACT, POSTCODE, STREET, ends_sentence, is_address, names_a_page, reads_on
from caparse.read.document import Line

_NAME = re.compile(r"[A-ZÄÖÜ][a-zäöü]+(?: [A-ZÄÖÜ][A-Za-zäöü]+){1,3}")
_LONGEST_ADDRESS_LINE = 40


def find_furniture(lines: Sequence[Line]) -> set[int]:
    """The indexes of the lines that are page furniture."""
    texts = [" ".join(line.text.split()) for line in lines]
    found = set()
    for index, text in enumerate(texts):
        if names_a_page(text) or _is_address_line(text):
            found.add(index)
        elif index and _is_street_and_town(texts[index - 1], text):
            found.update(_address_around(texts, index))
    return found | _running_footers(lines, texts, found)


def without_furniture(lines: Sequence[Line], furniture: set[int]) -> list[Line]:
    """The other lines. A sentence or a cell that the furniture interrupted is closed up."""
    body: list[Line] = []
    blanks: list[Line] = []
    interrupted = False
    for index, line in enumerate(lines):
        if index in furniture:
            interrupted = True
        elif not line.text.strip():
            blanks.append(line)
        else:
            if not (interrupted and body and reads_on(body[-1].text.strip(), line.text.strip())):
                body += blanks
            body.append(line)
            blanks, interrupted = [], False
    return body


def _running_footers(lines: Sequence[Line], texts: list[str], known: set[int]) -> set[int]:
    """Where form feeds mark the pages: the short line that all of them end with."""
    pages = {line.page: index for index, line in enumerate(lines) if texts[index] and index not in known}
    endings = {texts[index] for index in pages.values()}
    if len(pages) < 2 or len(endings) > 1:
        return set()
    ending = endings.pop()
    return set() if len(ending) > _LONGEST_ADDRESS_LINE or ends_sentence(ending) else set(pages.values())


def _is_street_and_town(street: str, town: str) -> bool:
    short = max(len(street), len(town)) <= _LONGEST_ADDRESS_LINE
    return short and bool(POSTCODE.match(town) and STREET.search(street))


def _is_address_line(text: str) -> bool:
    parts = re.split(r" [|·•] ", text)
    return len(parts) > 2 and max(map(len, parts)) <= _LONGEST_ADDRESS_LINE and is_address(parts)


def _address_around(texts: list[str], postcode: int) -> range:
    first = postcode - 2 if postcode > 1 and _NAME.fullmatch(texts[postcode - 2]) else postcode - 1
    end = postcode + 1
    while end < len(texts) and CONTACT.match(texts[end]) and len(texts[end]) <= _LONGEST_ADDRESS_LINE:
        end += 1
    return range(first, end)
