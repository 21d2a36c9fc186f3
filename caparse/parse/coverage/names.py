"""Where a name can stand."""

from itertools import pairwise

from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.name_forms import core, may_be_the_same
from caparse.parse.syntax.neutral import WordPlace, is_neutral
from caparse.parse.syntax.slips import is_a_slip
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, among, of_type

_BEFORE_A_NAME = frozenset(
    {
        T.OF,
        T.BY,
        T.TO,
        T.FROM,
        T.FOR,
        T.WITH,
        T.IN,
        T.ON,
        T.AT,
        T.INTO,
        T.AND,
        T.COMMA,
        T.OPEN,
        T.COLON,
        T.DEFINITE,
        T.OPENER,
    }
    | {
        T.COMPANY,
        T.BIDDER,
        T.BUY,
        T.PUBLISHED,
        T.BUSINESS,
        T.WHEN,
        T.IF,
        T.DATE,
        T.NAME_LABEL,
        T.ORNAMENT,
        T.PARTICLE,
    }
)
# A word before one of these qualifies it, and names nobody.
_QUALIFIED = frozenset(
    {*Group.FIGURE.terms, *Group.PRODUCTS.terms, T.CASH_EVENT, T.SHARE_EVENT, T.ADJUST, T.METHOD, T.NAME}
)


class Names:
    """The companies that a notice names."""

    def __init__(self, scene: Scene, claimed: set[int]) -> None:
        self._scene = scene
        terms = [
            term for clause in scene.notice.clauses for term in of_type(clause.terms, T.NAME, T.LOOSE_NAME)
        ]
        self._has_other_party = scene.naming.has_other_party()
        self._others = [
            term.text
            for term in terms
            if term.at in claimed or (term.type is T.NAME and self._has_other_party)
        ]

    def explains(self, term: Term, clause: Clause, place: WordPlace) -> bool:
        """Whether this name, or these initials, are the company's or those of another party to the event."""
        scene, name = self._scene, term.text
        # Pages spell names loosely. A circular adds no word to the name in its header.
        is_a_page = scene.notice.outline.header is None
        if is_own(name, scene.company) and (is_a_page or len(core(name)) <= len(core(scene.company or ""))):
            return True
        if is_a_page and term.type is T.NAME and may_be_the_same(name, scene.company or ""):
            return True
        if any(
            is_own(name, other) and (is_a_page or len(core(name)) <= len(core(other)))
            for other in self._others
        ):
            return True
        if term.type is T.LOOSE_NAME and all(
            self._is_a_word(word, place) for word in name.replace("-", " ").split()
        ):
            return True
        if not (self._has_other_party or clause.has(T.BUSINESS, T.PERCENT)):
            return False
        return term.type is T.NAME or self._stands_as_a_name(term, clause)

    def opens(self, word: Term, clause: Clause) -> bool:
        """Whether a word in lower case starts another party's name, as it stands before it each time."""
        name = of_type(clause.behind(word)[:1], T.NAME)
        if not name or not self._has_other_party or is_own(name[0].text, self._scene.company):
            return False
        pairs = (pair for other in self._scene.notice.clauses for pair in pairwise(other.terms))
        return sum((one.text, other.text) == (word.text, name[0].text) for one, other in pairs) > 1

    def _is_a_word(self, word: str, place: WordPlace) -> bool:
        language = self._scene.notice.language
        return is_neutral(word, language, place) or is_a_slip(word, language)

    def _stands_as_a_name(self, term: Term, clause: Clause) -> bool:
        before, behind = clause.before(term)[-1:], clause.behind(term)[:1]
        # In German every noun has a capital, and in English every first word.
        is_marked = (
            " " in term.text or term.text.isupper() or (bool(before) and self._scene.notice.language == "en")
        )
        is_the_subject = (
            not before
            and bool(of_type(behind, T.AUXILIARY, T.PUBLISHED, T.OFFER))
            and self._scene.notice.language == "en"
        )
        is_marked = is_marked or bool(of_type(before, T.BUSINESS))
        is_placed = not before or before[0].type in _BEFORE_A_NAME
        return (is_marked or is_the_subject) and is_placed and not among(behind, _QUALIFIED)
