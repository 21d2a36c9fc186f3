"""`caparse review` and `caparse report`."""

import os
import signal
import time
from contextlib import ExitStack, suppress
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from caparse.cli import options
from caparse.cli.display import counted
from caparse.cli.progress import progress_bar
from caparse.cli.terminal import fail, safe, warn


def register(app: typer.Typer) -> None:
    """Adds the commands `review` and `report`."""
    app.command()(review)
    app.command()(report)


def review(
    db: options.DbOption = options.DEFAULT_DB,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="Default: any free port.", show_default=False)
    ] = 0,
    by: options.ByOption = None,
    open_browser: Annotated[bool, typer.Option("--open", help="Open the page in your browser.")] = False,
) -> None:
    """Serve the review page, where decisions take effect at once."""
    from caparse.api.store import who
    from caparse.review.server import serving
    from caparse.store import overview

    with options.open_store(db) as store:
        name, counts = who(by), overview.counts(store)
    with suppress(KeyboardInterrupt), ExitStack() as running:
        try:
            url = running.enter_context(serving(db, name, port))
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else error
            fail(f"cannot listen on port {port}: {cause}. Give another --port, or none")
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it ends as tidily as on Ctrl-C
        warn(f"{counted(counts.actions, 'action')}, {counts.review} to review. You decide as {safe(name)}.")
        warn("Open this link, and keep it to yourself. Ctrl-C stops the server.")
        print(url, flush=True)
        if open_browser:
            typer.launch(url)
        while True:
            time.sleep(3600)


def report(
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.")],
    db: options.DbOption = options.DEFAULT_DB,
    max_image_mb: Annotated[
        int, typer.Option(min=0, metavar="MB", help="Room for page images; further PDFs are shown as text.")
    ] = 15,
) -> None:
    """Write the review page: one HTML file that works offline."""
    from caparse.review.page import write_page

    with options.open_store(db) as store, options.writing(out, db), progress_bar() as progress:
        page = write_page(
            store, out, db=db, today=date.today(), image_bytes=max_image_mb * 10**6, progress=progress
        )
    warn(
        f"Wrote {safe(str(out))} ({out.stat().st_size / 10**6:.1f} MB): {counted(page.actions, 'action')}, "
        f"{page.flagged} to review, {page.upcoming} upcoming, {counted(page.rejected, 'rejected file')}"
    )
    if page.without_images:
        warn(
            f"Shown as text, without page images: {counted(page.without_images, 'PDF')} (see --max-image-mb)"
        )
