"""`caparse text`: what the reader saw."""

from pathlib import Path
from typing import Annotated

import typer

from caparse.cli.options import Reader, ReaderOption
from caparse.cli.terminal import NEEDS_ATTENTION, fail, say, warn
from caparse.read import limits, read_document
from caparse.read.document import Block, UnreadableError


def text(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A PDF, a saved page or mail, or a text.")],
    reader: ReaderOption = Reader.pdfplumber,
) -> None:
    """Show what the reader saw. Each paragraph and table row comes with its page and line."""
    try:
        with file.open("rb") as stream:
            document = read_document(stream.read(limits.MAX_FILE_BYTES + 1), reader.value)
    except OSError as error:
        fail(f"cannot read {file}: {error.strerror}")
    except UnreadableError as error:
        fail(f"{file}: {error.code}: {error.message}", NEEDS_ATTENTION)
    for block in document.blocks:
        say(_describe(block))
    for doubt in document.doubts:
        place = f":{doubt.line.page}:{doubt.line.number}" if doubt.line else ""
        warn(f"{file}{place}: {doubt.code}: {doubt.message}")
    if document.doubts:
        raise typer.Exit(NEEDS_ATTENTION)


def _describe(block: Block) -> str:
    page, number = min((line.page, line.number) for cell in block.cells for line in cell)
    cells = " | ".join(" ".join(line.text for line in cell) for cell in block.cells)
    return f"{f'{page}:{number}':<7}{block.kind:<11}{cells}".rstrip()


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(text)
