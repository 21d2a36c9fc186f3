"""The `caparse` command. Each command imports its stage when it runs, to keep start-up short."""

import typer

app = typer.Typer(
    help="Read Eurex corporate-action notices, check them, and adjust options and futures.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def main() -> None:
    app()
