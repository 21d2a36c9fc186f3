"""The encoding of a text file, found without holding the file in memory."""

import codecs
from pathlib import Path

from caparse.read.decoding import unicode_encoding

_CHUNK = 1 << 20


def encoding_of(path: Path) -> str:
    """The Unicode encoding that the file shows or satisfies, else cp1252."""
    with path.open("rb") as file:
        chunk = file.read(_CHUNK)
        if encoding := unicode_encoding(chunk):
            return encoding
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            while chunk:
                decoder.decode(chunk)
                chunk = file.read(_CHUNK)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return "cp1252"
    return "utf-8"
