"""`caparse accept`, `settle`, `correct`, `take`, `same`, `different`, `undo` and `harmless`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import counted, print_json
from caparse.cli.options import ByOption, IdArgument
from caparse.cli.terminal import NEEDS_ATTENTION, fail, safe, say, warn

if TYPE_CHECKING:
    from caparse.api.decider import Decider
    from caparse.model.report import Report

NoteOption = Annotated[str, typer.Option("--note", metavar="TEXT", help="Why. It is kept in the history.")]
VersionOption = Annotated[
    str | None,
    typer.Option("--if-version", metavar="VERSION", help="Refuse if `caparse show` now gives another."),
]
FieldArgument = Annotated[str, typer.Argument(metavar="FIELD", help="A path, such as events.0.amount.")]
OtherArgument = Annotated[str, typer.Argument(metavar="OTHER", help="The other action's id.")]
_KEY_HELP = "A finding's key, from `caparse show`."

harmless_app = typer.Typer(help="Mark, list and revoke clauses that are harmless.", no_args_is_help=True)


def register(app: typer.Typer) -> None:
    """Adds this module's commands."""
    app.command()(settle)
    app.command()(accept)
    # So that a negative VALUE is not taken for an option.
    app.command(context_settings={"ignore_unknown_options": True, "allow_extra_args": True})(correct)
    for command in (take, same, different, undo):
        app.command()(command)
    app.add_typer(harmless_app, name="harmless")


def settle(
    action_id: IdArgument,
    keys: Annotated[list[str], typer.Argument(metavar="KEY", help=_KEY_HELP)],
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Settle single findings: the record is right as it is."""
    from caparse.store.deciding import open_flag

    with _deciding(db, action_id, by, note, version) as decider:
        for flag in dict.fromkeys([open_flag(decider.action, key) for key in keys]):
            if flag in decider.action.open_flags:
                decider.settle(flag)


def accept(
    action_id: IdArgument,
    note: NoteOption,
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Waive all open findings, or dismiss a rejected file."""
    from caparse.cli.actions_view import flag_lines

    if report := _rejected(db, action_id):
        with options.public_store(db) as store:
            store.dismiss(report.sha256, by=by, note=_text(note))
        say(f"{safe(report.file)} is dismissed: it stays in the store, and no longer needs attention")
        return
    with _deciding(db, action_id, by, note, version) as decider:
        before = decider.action
        if not (before.needs_review or before.open_flags):
            warn(f"{before.id} is {before.status}, so there is nothing to accept")
            raise typer.Exit
        decider.accept()
        say(
            "\n".join(
                [f"Waived {counted(len(before.open_flags), 'finding')}:", *flag_lines(before.open_flags)]
            )
        )


def correct(
    context: typer.Context,
    action_id: IdArgument,
    field: FieldArgument,
    value: Annotated[
        str, typer.Argument(metavar="VALUE", help='As the notice spells it, "SEK 9,50"; null removes it.')
    ],
    note: NoteOption = "",
    settles: Annotated[
        str | None, typer.Option(metavar="KEY", help="The finding that this value answers.")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Show how VALUE is read, and save nothing.")] = False,
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Set, add or remove one field or event of an action.

    `events.new rights_issue` adds an event, and `events.1 null` removes one. The documents' own records
    stay as they were read.
    """
    options.refuse_stray_words(context)
    with _deciding(db, action_id, by, note, version) as decider:
        checked = decider.check(_text(field), _text(value))
        if check:
            say(safe(f"{field} would be {checked.value}"))
            for finding in checked.findings:
                say(safe(f"  {finding.severity} {finding.code} {finding.message}"))
            raise typer.Exit(NEEDS_ATTENTION if checked.findings else 0)
        decider.correct(_text(field), _text(value), settles=settles)
        warn(safe(f"Set {field} to {checked.value}"))


def take(
    action_id: IdArgument,
    field: FieldArgument,
    document: Annotated[str, typer.Argument(metavar="DOCUMENT", help="The beginning of its checksum.")],
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Settle a disagreement with one document's value."""
    with _deciding(db, action_id, by, note, version) as decider:
        warn(safe(f"Set {field} to {decider.take(field, document).decisions[-1].value}"))


def same(
    action_id: IdArgument,
    other_id: OtherArgument,
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Declare two actions the same one, which joins them."""
    with _deciding(db, action_id, by, note, version) as decider:
        decider.same_as(other_id)


def different(
    action_id: IdArgument,
    other_id: OtherArgument,
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Declare two actions different ones.

    If OTHER is the checksum of one of the action's own documents, that document is split off.
    """
    with _deciding(db, action_id, by, note, version) as decider:
        decider.different_from(other_id)


def undo(
    action_id: IdArgument,
    number: Annotated[
        int | None, typer.Argument(metavar="[NUMBER]", help="From the history. Default: the latest.")
    ] = None,
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Undo a decision, or the dismissal of a file. It stays in the history."""
    from caparse.api.store import who
    from caparse.store.deciding import undo_dismissal

    if report := _rejected(db, action_id):
        with options.open_store(db) as store:
            undo_dismissal(store, report.sha256, who(by), _text(note))
        say(f"{safe(report.file)} needs attention again")
        return
    with _deciding(db, action_id, by, note, version) as decider:
        warn(safe(decider.undo(number).history[-1].summary))


@harmless_app.command()
def mark(
    action_id: IdArgument,
    key: Annotated[str, typer.Argument(metavar="KEY", help=_KEY_HELP)],
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
    version: VersionOption = None,
) -> None:
    """Mark a clause of unknown wording harmless. That holds in all actions, now and later."""
    with _deciding(db, action_id, by, note, version) as decider, options.public_store(db) as store:
        decider.mark_harmless(key)
        clause = store.harmless_clauses()[-1]
        warn(f"Marked harmless as number {clause.number}, in {counted(clause.actions, 'action')} so far")


@harmless_app.command("list")
def list_harmless(
    db: options.DbOption = options.DEFAULT_DB,
    with_revoked: Annotated[bool, typer.Option("--all", help="Revoked clauses too.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="One clause a line, as JSON.")] = False,
) -> None:
    """List the clauses that are marked harmless."""
    from caparse.cli.actions_view import describe_clause

    with options.public_store(db) as store:
        clauses = store.harmless_clauses(with_revoked=with_revoked)
    for clause in clauses:
        print_json(clause.model_dump_json()) if as_json else say(describe_clause(clause))
    warn(counted(len(clauses), "clause"))


@harmless_app.command()
def revoke(
    number: Annotated[int, typer.Argument(metavar="NUMBER", help="From `caparse harmless list`.")],
    note: NoteOption = "",
    db: options.DbOption = options.DEFAULT_DB,
    by: ByOption = None,
) -> None:
    """Flag a harmless clause again, in every action that holds it."""
    with options.public_store(db) as store:
        clause = store.revoke_harmless(number, by=by, note=_text(note))
    say(f"Revoked: the clause is flagged again in {counted(clause.actions, 'action')}")


@contextmanager
def _deciding(
    db: Path, action_id: str, by: str | None, note: str, version: str | None
) -> Iterator["Decider"]:
    """A Decider for the action. Afterwards, prints how the action stands and what is still open."""
    from caparse.cli.actions_view import flag_lines, headline
    from caparse.store.deciding import at_version
    from caparse.store.errors import ActionChangedError

    with options.public_store(db) as store:
        try:
            decider = store.decide(at_version(store.get(action_id), version), by=by, note=_text(note))
            yield decider
        except ActionChangedError as error:
            fail(str(error), NEEDS_ATTENTION)
    say(headline(decider.action))
    sys.stdout.flush()
    if decider.action.needs_review:
        warn("\n".join(["Still open:", *flag_lines(decider.action.open_flags)]))


def _rejected(db: Path, prefix: str) -> "Report | None":
    with options.open_store(db) as store:
        return store.find_rejected(prefix)


def _text(argument: str) -> str:
    from caparse.read.inputs import encodable

    return encodable(argument)
