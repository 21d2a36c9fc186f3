"""Bytes to text, in the encodings that editors, browsers and mail programs save."""

import codecs
import re
from contextlib import suppress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
# Letters and signs where Western European text has them. The wrong code page puts them elsewhere.
_PLAUSIBLE = re.compile(
    r"[äöüéè]|(?<=[a-zäöü])ß|(?<=[A-Za-z])[àáâãåæçêëíîïñóôõøúû](?![A-Z])"
    r"|(?<![A-Za-z])[ÄÖÜÉÅØ](?=[A-Za-z])|(?<=[A-Z])[ÄÖÜÉÅØ](?![a-z])|(?<= )à(?= )"
    r"|(?<![A-Za-z])[€£§©•–—„“‘«]|[”“»’°²³¹](?![A-Za-z])|(?<=[a-z])[’´](?=s\b)|\xa0"
)
# No Western word has this many accented letters in a row: it is another script in another code page.
_OTHER_SCRIPT = re.compile(r"[^\x00-\x7f\xa0•·–—]{4,}")
_SAMPLE_BYTES = 2**16


def unicode_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:1024]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) * 0.35 and min(even, odd) < len(head) * 0.05:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode_text(data: bytes, declared: str | None = None) -> str:
    """The text, with U+FFFD for bytes that mean nothing. `declared` is the file's own claim."""
    if encoding := unicode_encoding(data):
        return _undo_double_encoding(data.decode(encoding, "replace"))
    with suppress(UnicodeDecodeError):
        return _undo_double_encoding(data.decode("utf-8"))
    if declared and not declared.lower().startswith("utf"):
        # As in browsers, a claim of Latin-1 means its Windows superset.
        with suppress(LookupError, UnicodeError):
            return data.decode("cp1252" if codecs.lookup(declared).name == "iso8859-1" else declared)
    sample = data[:_SAMPLE_BYTES]
    if sum(map(len, _UTF8_SEQUENCE.findall(sample))) > len(_HIGH_BYTE.findall(sample)) / 2:
        return data.decode("utf-8", "replace")
    code_page = max(_CODE_PAGES, key=lambda name: len(_PLAUSIBLE.findall(sample.decode(name, "replace"))))
    return _OTHER_SCRIPT.sub("\ufffd", data.decode(code_page, "replace"))


def _undo_double_encoding(text: str) -> str:
    """UTF-8 that was once opened as cp1252 and saved again spells "ä" as "Ã¤"."""
    if "Ã" in text or "â€" in text:
        with suppress(UnicodeError):
            return text.encode("cp1252").decode("utf-8")
    return text
