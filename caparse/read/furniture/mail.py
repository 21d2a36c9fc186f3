"""A mail's envelope: header lines, greetings, signatures, small print, and a note that only passes it on."""

import re
from collections.abc import Iterator, Sequence

from caparse.read.document import Block
from caparse.read.furniture import mail_wording as wording
from caparse.read.furniture.entries import Entry, entries_of, paragraphs, rest_of_block, sentences

_WORD = re.compile(r"\w[\w']*")
_SMALL_WORD = re.compile(r"(?<!\S)(?!(?:of|and|und|am|der|von|für)\b)[a-zäöüß]{2,}(?=[.,]?(?: |$))")
_REMARK = re.compile(r"^(?:P\.? ?S|N\.?B|Update|Note)\b|!|\d[.,]\d\d(?![\d.,])", re.IGNORECASE)
_MAIL_SIGN = re.compile(r"\n(?:From|FROM|Von|VON|Absender) ?:|essage|achricht|rote ?:|schrieb")
_WRAPPED_LINES = 3
_SIGNATURE_LINES = 14


def find_envelope(entries: Sequence[Entry], is_mail: bool) -> set[int]:
    """The indexes of the entries that belong to a mail and not to the notice in it."""
    if not (is_mail or _MAIL_SIGN.search("\n".join(["", *[entry.text for entry in entries]]))):
        return set()
    heads = {*_headers(entries), *_forwarding_lines(entries)}
    if not (heads or is_mail):
        return set()
    found = heads | set(_small_print(entries))
    found |= {index for index, entry in enumerate(entries) if _is_greeting(entry.text)}
    found |= set(_signatures(entries, found))
    return found | set(_notes(entries, found, max(heads, default=0)))


def is_covering_note(blocks: Sequence[Block]) -> bool:
    """Whether the text of a mail does no more than point to its attachments."""
    entries = entries_of(blocks)
    envelope = find_envelope(entries, is_mail=True)
    rest = (index for index in range(len(entries)) if index not in envelope)
    return all(
        _is_small_talk(sentence, set()) or _is_pointer(sentence)
        for paragraph in paragraphs(entries, rest)
        for sentence in sentences(entries, paragraph)
    )


def _headers(entries: Sequence[Entry]) -> Iterator[int]:
    labelled = [index for index, entry in enumerate(entries) if wording.HEADER.match(entry.text)]
    groups: list[list[int]] = []
    for index in labelled:
        if groups and _is_value(entries, groups[-1][-1], index):
            groups[-1].append(index)
        else:
            groups.append([index])
    for group in groups:
        first, last = group[0], group[-1]
        if all(entries[index].text.endswith(":") for index in group):  # each value stands below its label
            last = min(last + 1, len(entries) - 1)
        texts = [entry.text for entry in entries[first : last + 1]]
        signs = (wording.SENDER.match, wording.SENT_BY_MAIL.search)
        is_whole = len(group) > 2 or any(map(wording.SUBJECT.match, texts))
        if is_whole and all(any(map(sign, texts)) for sign in signs):
            yield from range(first, last + 1)


def _is_value(entries: Sequence[Entry], label: int, following: int) -> bool:
    """Whether whatever stands between two header lines is the rest of the first."""
    between = entries[label + 1 : following]
    if len(between) == 1 and entries[label].text.endswith(":"):
        return True
    is_wrapped = len(between) <= _WRAPPED_LINES and entries[label].block == entries[following].block
    return is_wrapped or all("@" in entry.text for entry in between)


def _forwarding_lines(entries: Sequence[Entry]) -> Iterator[int]:
    for index, entry in enumerate(entries):
        following = entries[index + 1].text if index + 1 < len(entries) else ""
        if wording.FORWARDED.fullmatch(entry.text):
            yield index
        elif entry.text.startswith(("On ", "Am ")) and wording.FORWARDED.fullmatch(
            f"{entry.text} {following}"
        ):
            is_wrapped = "@" in entry.text + following and not wording.FORWARDED.fullmatch(following)
            yield from (index, index + 1) if is_wrapped else ()


def _small_print(entries: Sequence[Entry]) -> Iterator[int]:
    for index, entry in enumerate(entries):
        if wording.SMALL_PRINT.match(entry.text):
            rest = rest_of_block(entries, index)
            if all(map(wording.ABOUT_THE_MAIL.search, sentences(entries, rest))):
                yield from rest


def _is_greeting(text: str) -> bool:
    return bool(wording.GREETING.fullmatch(text)) and not wording.RESERVATION.search(text)


def _signatures(entries: Sequence[Entry], known: set[int]) -> Iterator[int]:
    """A closing and the name below it; and the address after that, if nothing but envelope follows."""
    for index, entry in enumerate(entries):
        closing = wording.CLOSING.match(entry.text)
        if not closing or not re.fullmatch(r"(?:,? [A-ZÄÖÜ][a-zäöüß.]+){0,2}", entry.text[closing.end() :]):
            continue
        end, limit = index + 1, min(len(entries), index + _SIGNATURE_LINES)
        while end < limit and end not in known and _is_signature_line(entries[end].text):
            end += 1
        if end == len(entries) or end in known:
            yield from range(index, end)
        else:
            yield from rest_of_block(entries, index)[: min(2, end - index)]


def _is_signature_line(text: str) -> bool:
    return not any(sign.search(text) for sign in (_SMALL_WORD, _REMARK, wording.RESERVATION))


def _notes(entries: Sequence[Entry], known: set[int], forwarded_at: int) -> Iterator[int]:
    """Small talk above a forwarded mail. It may name what that mail names."""
    below = " ".join(entry.text for entry in entries[forwarded_at:])
    names = {word for word in _WORD.findall(below) if word[0].isupper()}
    for paragraph in paragraphs(entries, (index for index in range(forwarded_at) if index not in known)):
        if all(_is_small_talk(sentence, names) for sentence in sentences(entries, paragraph)):
            yield from paragraph


def _is_small_talk(sentence: str, names: set[str]) -> bool:
    words = _WORD.findall(sentence)
    is_known = all(word.lower() in wording.SMALL_TALK or word in names for word in words)
    return is_known and not wording.RESERVATION.search(sentence)


def _is_pointer(sentence: str) -> bool:
    has_figure = re.search(r"\d[.,:]\d", sentence)
    return bool(wording.POINTER.match(sentence)) and not (has_figure or wording.RESERVATION.search(sentence))
