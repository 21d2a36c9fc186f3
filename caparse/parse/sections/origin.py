"""Whether a document is a Eurex corporate-action notice. No single phrase marks it as such."""

from itertools import pairwise

from caparse.model.codes import Code
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Terms, among, of_type

_NAMES_EUREX = (T.EUREX, T.NEWSBOARD)
_OPENING = 60


class NotANoticeError(Exception):
    """The text was read, and is no Eurex corporate-action notice; `code` is the finding's code."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message


def require_eurex(terms: Terms) -> None:
    """Raises `NotANoticeError` unless the text is Eurex's and speaks of contracts."""
    eurex = of_type(terms, *_NAMES_EUREX) or [t for t in of_type(terms, T.URL) if "eurex" in t.text.lower()]
    venues = of_type(terms, T.OTHER_VENUE)
    # Eurex may name a share's home market, and another venue may name Eurex further down.
    if venues and (not eurex or venues[0].at < min(eurex[0].at, _OPENING)):
        message = f"This is a notice of another venue ({venues[0].text}), not of Eurex."
        raise NotANoticeError(Code.OTHER_VENUE, message)
    if not ((eurex or among(terms, Group.EUREX_WORDING.terms)) and _is_about_contracts(terms)):
        message = "Nothing in the text marks it as a Eurex corporate-action notice."
        raise NotANoticeError(Code.NOT_A_NOTICE, message)


def _is_about_contracts(terms: Terms) -> bool:
    has_codes = any(
        before.type in (T.OPEN, T.PRODUCTS) and term.type is T.CODES for before, term in pairwise(terms)
    )
    return has_codes or bool(among(terms, Group.ABOUT_CONTRACTS.terms))
