"""Copies a workbook with some cells changed.

It edits the sheet's XML, because loading and saving with openpyxl would drop the values of formulas,
charts and more.
"""

import posixpath
import shutil
import zipfile
import zlib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

from lxml import etree
from openpyxl.utils import coordinate_to_tuple

from caparse.book.table import BookError, Edits, cell_text

_PARSER = etree.XMLParser(resolve_entities=False)


def copy_with_edits(path: Path, target: Path, title: str, edits: Mapping[int, Edits]) -> None:
    """Writes the workbook to `target`, with `edits` by row number in the sheet `title`."""
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(target, "w") as copy:
        try:
            changed = _changed_parts(source, title, edits) if edits else {}
        except (KeyError, StopIteration, etree.XMLSyntaxError) as error:
            raise BookError(f"its sheet cannot be written again ({error!r}). Save it as CSV") from None
        for member in source.infolist():
            entry = zipfile.ZipInfo(member.filename)  # Undated, so that a second run gives the same bytes.
            entry.compress_type, entry.file_size = zipfile.ZIP_DEFLATED, member.file_size
            if member.filename in changed:
                copy.writestr(entry, changed[member.filename])
                continue
            try:
                with source.open(member) as old, copy.open(entry, "w") as new:
                    shutil.copyfileobj(old, new)
            except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError) as error:
                raise BookError(f"its part {member.filename} is damaged ({error})") from None


def _changed_parts(source: zipfile.ZipFile, title: str, edits: Mapping[int, Edits]) -> dict[str, bytes]:
    book_name = _related(source, "", "Type", "/officeDocument")
    book = etree.fromstring(source.read(book_name), _PARSER)
    entry = next(each for each in book.iter("{*}sheet") if each.get("name") == title)
    link = next(str(value) for name, value in entry.items() if str(name).endswith("}id"))
    sheet_name = _related(source, book_name, "Id", link)
    sheet = etree.fromstring(source.read(sheet_name), _PARSER)
    number = 0
    for row in sheet.iter("{*}row"):
        number = int(float(row.get("r", number + 1)))
        if number in edits:
            _edit_row(row, number, dict(edits[number]))
    for settings in book.iter("{*}calcPr"):
        settings.set("fullCalcOnLoad", "1")  # Formulas may rest on the changed cells.
    parts = {book_name: book, sheet_name: sheet}
    return {
        name: etree.tostring(root, xml_declaration=True, encoding="UTF-8") for name, root in parts.items()
    }


def _related(source: zipfile.ZipFile, part: str, attribute: str, value: str) -> str:
    """The name of the part that a relation of `part` leads to."""
    folder, name = posixpath.split(part)
    relations = etree.fromstring(source.read(posixpath.join(folder, "_rels", f"{name}.rels")), _PARSER)
    found = next(
        each
        for each in relations.iter("{*}Relationship")
        if (own := each.get(attribute, "")) == value or (attribute == "Type" and own.endswith(value))
    )
    return posixpath.normpath(posixpath.join("/", folder, found.get("Target", ""))).lstrip("/")


def _edit_row(row: etree._Element, number: int, values: dict[int, str | Decimal]) -> None:
    column = 0
    for cell in row.iterfind("{*}c"):
        place = cell.get("r")
        column = coordinate_to_tuple(place)[1] if place else column + 1
        if (value := values.get(column - 1)) is None:
            continue
        if cell.find("{*}f") is not None:
            raise BookError(
                f"row {number}, column {column}: a formula stands where a new figure must go. "
                "Paste the column as values"
            )
        namespace = f"{{{etree.QName(cell).namespace}}}"
        del cell[:]
        cell.set("t", "n" if isinstance(value, Decimal) else "inlineStr")
        if isinstance(value, Decimal):
            etree.SubElement(cell, f"{namespace}v").text = cell_text(value)
        else:
            etree.SubElement(etree.SubElement(cell, f"{namespace}is"), f"{namespace}t").text = value
