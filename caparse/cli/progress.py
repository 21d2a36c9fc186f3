"""A progress bar on standard error, when that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

_REDRAW_SECONDS = 0.1
_QUIET_SECONDS = 0.5
"""A short run shows no bar, and so never pays for importing Rich."""


@contextmanager
def progress_bar(wanted: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the number of files done and the number known so far."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    bar = None
    next_draw = monotonic() + _QUIET_SECONDS

    def show(done: int, total: int) -> None:
        nonlocal bar, next_draw
        if monotonic() < next_draw:
            return
        next_draw = monotonic() + _REDRAW_SECONDS
        if bar is None:
            from rich.console import Console
            from rich.progress import MofNCompleteColumn, Progress

            # No refresh thread: workers are forked from this process.
            bar = Progress(
                *Progress.get_default_columns(),
                MofNCompleteColumn(),
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            bar.add_task("Reading", total=total)
            bar.start()
        bar.update(bar.task_ids[0], completed=done, total=total, refresh=True)

    try:
        yield show
    finally:
        if bar is not None:
            bar.stop()
