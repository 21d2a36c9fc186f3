"""The events that a clause names."""

from collections.abc import Iterator
from typing import NamedTuple

from caparse.model.events import EventType
from caparse.parse.claims.claim import Claim, Subject
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.event_table import EVENT_HINTS, EVENT_WORDINGS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type


class Mention(NamedTuple):
    """An event's name, or a term that hints at the event."""

    event: EventType
    wording: str
    """Its EVENT__ terminal; empty for a hint."""
    is_background: bool = False
    """It is named as the setting of something else: "following the merger of its paper business"."""


MENTION: Subject[Mention] = Subject(Group.BESIDE_EVENT)
TITLE: Subject[None] = Subject(Group.BESIDE_TITLE)
_NAMING = frozenset({*Group.EVENT.terms, *EVENT_HINTS})
_JOINED = (T.METHOD, T.REGULAR_DIVIDEND, T.DIVIDEND, T.ISIN_LABEL, T.CAPITAL_REDUCTION)
_CONTEXT_REACH = 3


def read_mentions(clause: Clause) -> Iterator[Claim[Mention] | Claim[None]]:
    """A claim for each event that the clause names. Between two of them, "together with" only joins."""
    if clause.part is Part.TITLE:
        yield TITLE.claim(
            None, clause, clause.terms[:1] if clause.terms[0].type in Group.GLUE.terms else (), clause.terms
        )
    if clause.types.isdisjoint(_NAMING):
        return
    named = [(term, mention) for term in clause.terms if (mention := _mention(term, clause))]
    is_a_list = len({mention.event for _, mention in named}) > 1 or clause.has(*_JOINED)
    links = of_type(clause.terms, T.IN_ADDITION, T.PLUS) if is_a_list else []
    # "Alpha spaltet Beta ab"
    links += of_type(clause.terms, T.FINAL_PARTICLE) if any(_is_a_verb(*pair) for pair in named) else []
    for term, mention in named:
        yield MENTION.claim(mention, clause, [term, *links], [term])


def event_of(term: Term) -> EventType | None:
    """The event that this term is a name of."""
    return EVENT_WORDINGS[term.value.variant].kind.type if term.type in Group.EVENT.terms else None


def _is_a_verb(term: Term, mention: Mention) -> bool:
    return mention.event == "spin_off" and term.text.islower()


def _mention(term: Term, clause: Clause) -> Mention | None:
    if term.type in EVENT_HINTS and not term.value.variant:
        return Mention(EVENT_HINTS[term.type].type, "")
    if (event := event_of(term)) is None:
        return None
    is_context = bool(of_type(clause.before(term)[-_CONTEXT_REACH:], T.CONTEXT, T.AFTER)) or clause.has(
        T.BUSINESS
    )
    # "To finance the acquisition"
    purpose = [other.type for other in clause.before(term)[-3:]]
    is_context = is_context or purpose in ([T.TO, T.WORD, T.DEFINITE], [T.TO, T.WORD, T.INDEFINITE])
    is_background = term.type is T.OFFER_EVENT and (is_context or term.value.variant == "SCHEME")
    return Mention(event, term.value.variant, is_background and clause.part is not Part.TITLE)
