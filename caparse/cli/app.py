"""The `caparse` command. Each command imports its stage when it runs, to keep start-up short."""

import importlib
import importlib.util

import typer

app = typer.Typer(
    help="Read Eurex corporate-action notices, check them, and adjust options and futures.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


@app.callback()
def _options() -> None:
    pass


for _name in ("parse", "text", "adjust", "ingest", "actions", "export"):
    if importlib.util.find_spec(f"caparse.cli.{_name}"):
        importlib.import_module(f"caparse.cli.{_name}").register(app)


def main() -> None:
    app()
