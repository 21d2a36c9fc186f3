"""`caparse list` and `caparse show`."""

import json
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import actions_deciding, options
from caparse.cli.display import (
    ACTION_HEADER,
    ACTION_LEADING,
    REJECTED_HEADER,
    REJECTED_LEADING,
    action_row,
    counted,
    finding_lines,
    print_json,
    rejected_row,
    store_line,
)
from caparse.cli.terminal import fail, folded_table, safe, say, table, warn

if TYPE_CHECKING:
    from caparse.model.tracked import TrackedAction
    from caparse.store import StoreConnection


def register(app: typer.Typer) -> None:
    """Adds this module's commands, and those that decide."""
    app.command("list")(list_actions)
    app.command()(show)
    actions_deciding.register(app)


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
    wanted = options.filter_keywords(status, isin, product, event_type, since, until, upcoming, changed_since)
    if rejected and any(wanted.values()):
        fail("--rejected takes no filters, as a rejected file has no record")
    with options.open_store(db) as connection, options.public_store(db) as store:
        if rejected:
            _list_rejected(connection, as_json)
        elif as_json:
            for tracked in store.iterate(**wanted):
                print_json(json.dumps(_listed(tracked)))
        else:
            if rows := [action_row(tracked) for tracked in store.iterate(**wanted)]:
                say("\n".join(folded_table([ACTION_HEADER, *rows], ACTION_LEADING)))
            warn(f"{len(rows)} listed\n{store_line(connection)}")


def show(
    action_id: options.IdArgument,
    db: options.DbOption = options.DEFAULT_DB,
    as_json: Annotated[bool, typer.Option("--json", help="Everything about the action, as JSON.")] = False,
    fields: Annotated[
        bool, typer.Option("--fields", help="Each value by the path that `correct` takes.")
    ] = False,
) -> None:
    """Show one action with its findings, documents and history."""
    from caparse.cli.actions_view import describe_tracked
    from caparse.model.paths import flatten
    from caparse.store.track.fields import empty_fields

    with options.open_store(db) as store:
        if report := store.find_rejected(action_id):
            if as_json:
                print_json(report.model_dump_json())
            else:
                say("\n".join(finding_lines(report.file, report.findings)))
                for each in store.dismissals(report.sha256):
                    undone = "" if each.in_force else " (undone)"
                    say(safe(f"Dismissed {each.at:%Y-%m-%d %H:%M} UTC by {each.by}: {each.note}{undone}"))
            return
        tracked = store.get(action_id)
        if as_json:
            print_json(tracked.model_dump_json())
        elif fields:
            say(table(("FIELD", "VALUE"), flatten(tracked.action).items()))
            warn(fill(f"Can be added: {', '.join(field.path for field in empty_fields(tracked.action))}", 79))
        else:
            say(describe_tracked(tracked))


def _listed(tracked: "TrackedAction") -> dict[str, object]:
    action = tracked.action
    return {
        "id": tracked.id,
        **action.model_dump(mode="json", include={"company", "isins", "effective_date", "page_date"}),
        "status": tracked.status,
        "needs_review": tracked.needs_review,
        "types": [event.type for event in action.events],
        "products": [product.code for product in action.products],
        "documents": [document.model_dump(mode="json") for document in tracked.documents],
    }


def _list_rejected(store: "StoreConnection", as_json: bool) -> None:
    if as_json:
        for report in store.rejected():
            print_json(report.model_dump_json())
        return
    if rows := [rejected_row(report) for report in store.rejected()]:
        say("\n".join(folded_table([REJECTED_HEADER, *rows], REJECTED_LEADING)))
    warn(counted(len(rows), "rejected file"))
