"""The `caparse` command. Each command imports its stage when it runs, to keep start-up short."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from caparse.cli import actions, adjust, export, ingest, parse, text
from caparse.version import __version__

_OBJECTS_BETWEEN_COLLECTIONS = 50_000

app = typer.Typer(
    help="Read Eurex corporate-action notices, check them, and adjust options and futures.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"caparse {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    pass


for _commands in (parse, text, adjust, ingest, actions, export):
    _commands.register(app)


def main() -> None:
    # Start-up makes many objects that live to the end, and collecting among them is wasted time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    app()
