"""Tells a file's format by its content, and opens it as a table."""

import re
from pathlib import Path

from caparse.book.delimited import read_delimited
from caparse.book.encoding import encoding_of
from caparse.book.headers import HeaderNames
from caparse.book.reference_data import read_reference_data
from caparse.book.table import BookError, Table

_JSON_START = re.compile(r"\s*(\{|\[\s*[{\]])")
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument"
_OTHER_FORMATS = {
    b"%PDF": "it is a PDF, so perhaps the notice and the series file have changed places",
    b"\xd0\xcf\x11\xe0": "it is an old or password-protected workbook. Save it as xlsx or CSV",
}


def open_table(path: Path, names: HeaderNames) -> Table:
    """Raises BookError where the content is at fault, and OSError where the file cannot be read."""
    with path.open("rb") as file:
        start = file.read(1024)
    is_zip = start.startswith(b"PK\x03\x04")
    if is_zip and (_OPEN_DOCUMENT in start or (path.suffix.lower() == ".ods" and b"mimetype" in start)):
        raise BookError("it is an OpenDocument file (.ods). In LibreOffice, save it as xlsx or CSV")
    if is_zip:
        from caparse.book.workbook import read_workbook  # openpyxl is slow to import.

        return read_workbook(path, names)
    if start[:4] in _OTHER_FORMATS:
        raise BookError(_OTHER_FORMATS[start[:4]])
    encoding = encoding_of(path)
    if _JSON_START.match(start.decode(encoding, errors="ignore")):
        return read_reference_data(path, encoding, names)
    return read_delimited(path, encoding, names)
