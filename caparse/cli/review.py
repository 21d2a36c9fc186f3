"""`caparse report`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from caparse.cli import options
from caparse.cli.display import counted
from caparse.cli.progress import progress_bar
from caparse.cli.terminal import safe, warn


def register(app: typer.Typer) -> None:
    app.command()(report)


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
