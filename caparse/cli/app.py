"""The `caparse` command. Each command imports its stage when it runs, to keep start-up short."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from caparse.cli import actions, adjust, export, ingest, parse, review, text
from caparse.cli.terminal import INTERRUPTED, WRONG_CALL, warn
from caparse.version import __version__

_OBJECTS_BETWEEN_COLLECTIONS = 50_000

app = typer.Typer(
    help="Read Eurex corporate-action notices, check them, and adjust options and futures.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # Rich's panels cut long option names at 80 columns.
    context_settings={"help_option_names": ["-h", "--help"]},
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
    verbose: Annotated[bool, typer.Option("--verbose", help="Log each step on standard error.")] = False,
) -> None:
    if verbose:
        from caparse.cli.log import show_log

        show_log()


for _commands in (parse, text, adjust, ingest, actions, export, review):
    _commands.register(app)


def _verbose_first(arguments: list[str]) -> list[str]:
    """Lets `--verbose` stand after the command too, where users tend to put it."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    return sorted(arguments[:end], key=lambda argument: argument != "--verbose") + arguments[end:]


def main() -> None:
    """Runs the command that the process was called with, and exits."""
    # Start-up makes many objects that live to the end, and collecting among them is wasted time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.argv[1:] = _verbose_first(sys.argv[1:])
    try:
        try:
            app()
        finally:
            sys.stdout.flush()
    except (KeyboardInterrupt, SystemExit) as stop:
        # Typer turns a Ctrl-C inside a command into this status, without a word.
        if isinstance(stop, SystemExit) and stop.code != INTERRUPTED:
            raise
        warn("caparse: interrupted")
        sys.exit(INTERRUPTED)
    except OSError as error:  # as when standard output goes to a full disk
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python flushes it again
        if not isinstance(error, BrokenPipeError):
            warn(f"caparse: {error}")
        sys.exit(WRONG_CALL)
