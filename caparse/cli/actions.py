"""`caparse list`, `show`, `accept` and `correct`."""

import getpass
import json
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import (
    ACTION_HEADER,
    REJECTED_HEADER,
    action_row,
    counted,
    finding_lines,
    print_json,
    rejected_row,
    store_line,
)
from caparse.cli.terminal import fail, safe, say, table, warn

if TYPE_CHECKING:
    from caparse.model.tracked import TrackedAction
    from caparse.store import Store

IdArgument = Annotated[str, typer.Argument(metavar="ID", help="From `caparse list`; its beginning will do.")]
NoteOption = Annotated[str, typer.Option("--note", metavar="TEXT", help="Why. It is kept in the history.")]
ByOption = Annotated[
    str | None, typer.Option("--by", envvar="CAPARSE_USER", metavar="NAME", help="Who. Default: your login.")
]


def register(app: typer.Typer) -> None:
    app.command("list")(list_actions)
    app.command()(show)
    app.command()(accept)
    # So that a negative VALUE is not taken for an option.
    app.command(context_settings={"ignore_unknown_options": True, "allow_extra_args": True})(correct)


def list_actions(
    db: options.DbOption = options.DEFAULT_DB,
    as_json: Annotated[bool, typer.Option("--json", help="One action a line, as JSON.")] = False,
    rejected: Annotated[
        bool, typer.Option("--rejected", help="The files that gave no record instead.")
    ] = False,
    status: options.StatusOption = None,
    isin: options.IsinOption = None,
    product: options.ProductOption = None,
    event_type: options.TypeOption = None,
    since: options.FromOption = None,
    until: options.ToOption = None,
    upcoming: options.UpcomingOption = False,
    changed_since: options.ChangedSinceOption = None,
) -> None:
    """List the store's corporate actions by ex date."""
    wanted = options.action_filter(status, isin, product, event_type, since, until, upcoming, changed_since)
    if rejected and wanted != options.action_filter():
        fail("--rejected takes no filters, as a rejected file has no record")
    with options.open_store(db) as store:
        if rejected:
            _list_rejected(store, as_json)
        elif as_json:
            for tracked in store.actions(wanted):
                print_json(json.dumps(_listed(tracked)))
        else:
            if rows := [action_row(tracked) for tracked in store.actions(wanted)]:
                say(table(ACTION_HEADER, rows))
            warn(f"{len(rows)} listed. {store_line(store)}")


def show(
    action_id: IdArgument,
    db: options.DbOption = options.DEFAULT_DB,
    as_json: Annotated[bool, typer.Option("--json", help="Everything about the action, as JSON.")] = False,
    fields: Annotated[
        bool, typer.Option("--fields", help="Each value by the path that `correct` takes.")
    ] = False,
) -> None:
    """Show one action with its findings, documents and history."""
    from caparse.cli.actions_view import describe_tracked
    from caparse.model.paths import flatten

    with options.open_store(db) as store:
        if report := store.find_rejected(action_id):
            if as_json:
                print_json(report.model_dump_json())
            else:
                say("\n".join(finding_lines(report.file, report.findings)))
                for each in store.dismissals(report.sha256):
                    say(safe(f"Dismissed {each.at} by {each.by}: {each.note}"))
            return
        tracked = store.get(action_id)
        if as_json:
            print_json(tracked.model_dump_json())
        elif fields:
            say(table(("FIELD", "VALUE"), flatten(tracked.action).items()))
        else:
            say(describe_tracked(tracked, [store.report(document.sha256) for document in tracked.documents]))


def accept(
    action_id: IdArgument, note: NoteOption, db: options.DbOption = options.DEFAULT_DB, by: ByOption = None
) -> None:
    """Accept a flagged action, or dismiss a rejected file."""
    from caparse.store import deciding

    with options.open_store(db) as store:
        if report := store.find_rejected(action_id):
            deciding.dismiss(store, report.sha256, _who(by), _text(note))
            say(f"{safe(report.file)} is dismissed: it stays in the store, and no longer needs attention")
        elif (tracked := store.get(action_id)).status in ("ok", "accepted"):
            warn(f"{tracked.id} is {tracked.status}, so there is nothing to accept")
        else:
            _tell(deciding.accept(store, tracked.id, _who(by), _text(note)))


def correct(
    context: typer.Context,
    action_id: IdArgument,
    field: Annotated[str, typer.Argument(metavar="FIELD", help="A path, such as events.0.amount.")],
    value: Annotated[
        str, typer.Argument(metavar="VALUE", help='Such as "CHF 1.25"; null removes the value.')
    ],
    note: NoteOption,
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
) -> None:
    """Correct one field of an action. The documents' own records stay as they were read."""
    from caparse.store import deciding

    options.refuse_stray_words(context)
    with options.open_store(db) as store:
        _tell(deciding.correct(store, action_id, _text(field), _text(value), _who(by), _text(note)))


def _listed(tracked: "TrackedAction") -> dict[str, object]:
    action = tracked.action
    return {
        "id": tracked.id,
        **action.model_dump(mode="json", include={"company", "isins", "effective_date", "page_date"}),
        "status": tracked.status,
        "types": [event.type for event in action.events],
        "products": [product.code for product in action.products],
        "documents": [document.model_dump(mode="json") for document in tracked.documents],
    }


def _list_rejected(store: "Store", as_json: bool) -> None:
    if as_json:
        for report in store.rejected():
            print_json(report.model_dump_json())
        return
    if rows := [rejected_row(report) for report in store.rejected()]:
        say(table(REJECTED_HEADER, rows))
    warn(counted(len(rows), "rejected file"))


def _tell(tracked: "TrackedAction") -> None:
    say(table(ACTION_HEADER, [action_row(tracked)]))
    if tracked.status == "review":
        for finding in tracked.findings:
            if finding.severity != "info":
                warn(safe(f"Still open: {finding.code} {finding.message}"))
        warn(f"Correct more, or run: caparse accept {tracked.id} --note TEXT")


def _who(by: str | None) -> str:
    try:
        return _text(by or getpass.getuser())
    except (KeyError, OSError):
        fail("your login name is unknown here; give --by NAME")


def _text(argument: str) -> str:
    from caparse.read.inputs import encodable

    return encodable(argument)
