"""Folds the words of each company's name into one term, so that none of them is read as a term of art."""

from collections.abc import Iterator, Sequence

from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.name_forms import has_legal_form
from caparse.parse.syntax.neutral import is_neutral
from caparse.parse.syntax.phrases import find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, merged, of_type, places_of

_Span = tuple[int, int]
_PLAIN = frozenset({T.WORD, T.CODES, T.HOLDING, T.PUT_CALL, T.GARBLED, T.NAME})
_SHARES = (T.SHARES, T.CLASS_SHARES, T.HOLDERS)
_JOINTS = (T.DASH, T.AMPERSAND, T.PARTICLE, T.PLUS)
_NOT_FIRST = (T.OFFER_EVENT, T.OFFER, T.RECEIVE, T.PUBLISHED, T.BUSINESS, T.BUY, T.TRADING)
_LONGEST_NAME = 8
_NO_NOUNS = ("ly", "ing", "ed")


def with_company(terms: Terms, company: str | None) -> Terms:
    """The terms with each spelling of a known name, with or without its legal form, as one NAME."""
    if not company:
        return terms
    spellings = [company, company.rpartition(" ")[0]] if has_legal_form(company) else [company]
    return _folded(terms, list(_spelled_out(terms, ["".join(name.split()) for name in spellings])), T.NAME)


def with_names(terms: Terms, language: str) -> Terms:
    """The terms with each name that ends in a legal form as one NAME."""
    if not of_type(terms, T.LEGAL_FORM):
        return terms
    words = _words(terms)
    shapes = [terms[start]._replace(type=_shape(terms, start, end, language)) for start, end in words]
    found = find("names", shapes, reach=0)
    return _folded(terms, [(words[p.start][0], words[p.start + len(p.span) - 1][1]) for p in found], T.NAME)


def with_loose_names(terms: Terms, language: str) -> Terms:
    """The terms with each run of capitalised words that has an unknown one in it as one LOOSE_NAME."""
    spans, end = [], 0
    for start in places_of(terms, _PLAIN):
        if start >= end and (terms[start].type is T.NAME or not terms[start].text.islower()):
            end = _end_of_run(terms, start, language)
            if end > start and _is_a_loose_name(terms, start, end, language):
                spans.append((start, end))
    return _folded(terms, spans, T.LOOSE_NAME)


def is_name_word(term: Term) -> bool:
    """Whether the term could be a word in the middle of a name."""
    if term.type in (T.NAME, T.LEGAL_FORM):
        return True
    has_a_capital = term.text[0].isupper() or (term.type in _PLAIN and not term.text.islower())
    return has_a_capital and (term.type is T.GARBLED or term.type not in Group.NEVER_IN_A_NAME.terms)


def _words(terms: Terms) -> list[_Span]:
    """Terms that touch make one word, as in lux-TERRA and 1&1."""
    starts, joined = [0], 0
    for at in range(1, len(terms)):
        before, term = terms[at - 1], terms[at]
        if term.type in (T.DASH, T.AMPERSAND):
            following = terms[at + 1 : at + 2]
            touches = (
                bool(following)
                and not following[0].spaced
                and _is_wordlike(before)
                and _is_wordlike(following[0])
            )
        else:
            touches = before.type in (T.DASH, T.AMPERSAND) and starts[-1] < at - 1
        # "Ton- und Steinwerke"
        is_elided = not terms[at - 1].spaced and [t.type for t in terms[at - 1 : at + 1]] == [T.DASH, T.AND]
        if is_elided and at + 1 < len(terms) and is_name_word(terms[at + 1]) and len(starts) > 1:
            starts.pop()
            joined = at + 1
        elif at != joined and (term.spaced or not touches):
            starts.append(at)
    return list(zip(starts, [*starts[1:], len(terms)], strict=True))


def _is_wordlike(term: Term) -> bool:
    return term.text[0].isalnum() and term.type not in (*_SHARES, T.LEGAL_FORM, T.NAME, T.EUREX, T.KIND)


def _shape(terms: Terms, start: int, end: int, language: str) -> T:
    """What the names grammar sees of a word."""
    term = terms[start]
    if end - start > 1:
        parts = terms[start:end]
        if all(part.type in (T.NUMBER, T.DASH) for part in parts):
            return T.NUMBER
        # "e-volvia" and "7-tec" are coined, where "well-known" is not.
        is_coined = len(parts[0].text) == 1 and not is_neutral(parts[-1].text, language)
        return T.NAME_WORD if is_coined or any(p.text != p.text.lower() for p in parts) else T.LOWER_WORD
    if term.type in (T.NAME, T.HOLDING, T.LEGAL_FORM):
        return term.type
    if (
        term.type is T.NUMBER
        and start == 0
        and term.text.isdecimal()
        and of_type(terms[1:], T.AUXILIARY)[:1]
        and not of_type(terms[:8], T.SHARES, T.CLASS_SHARES)
    ):
        return T.NAME_WORD
    if term.type is T.OF:
        return T.OF if term.text == "of" else T.MARK
    if (
        term.type is T.GARBLED
        or is_name_word(term)
        or (start and term.type is T.NUMBER_WORD and term.text.istitle())
    ):
        follows_a_word = start > 0 and terms[start - 1].type in _PLAIN and not term.opens_block
        leads_in = (term.type in _NOT_FIRST and not follows_a_word) or _opens_the_sentence(
            terms, start, language
        )
        return T.MARK if leads_in else T.NAME_WORD
    if term.type is not T.WORD or is_neutral(term.text, language) or _follows_a_name(terms, start, language):
        return term.type
    return T.LOWER_WORD


def _follows_a_name(terms: Terms, at: int, language: str) -> bool:
    """Whether the word stands behind a name's first words, and so cannot open a name itself."""
    if not at or terms[at].opens_cell or terms[at - 1].type not in _PLAIN:
        return False
    return is_name_word(terms[at - 1]) and not _opens_the_sentence(terms, at - 1, language)


def _opens_the_sentence(terms: Terms, at: int, language: str) -> bool:
    """Whether an ordinary word has its capital only from its place: "Recently Alpha AG"."""
    word = terms[at].text
    if at or terms[at].type is not T.WORD or not is_neutral(word, language):
        return False
    return language != "en" or word.endswith(_NO_NOUNS) or bool(of_type(terms[1:2], T.OF))


def _end_of_run(terms: Terms, start: int, language: str) -> int:
    is_whole = terms[start].type is T.NAME and has_legal_form(terms[start].text)
    if is_whole or not is_name_word(terms[start]) or _opens_the_sentence(terms, start, language):
        return start
    end = at = start + 1
    while at < len(terms) and not (terms[at].opens_cell and terms[at].column is not None):
        if terms[at].type in _PLAIN and terms[at].type is not T.NAME and is_name_word(terms[at]):
            end = at + 1
        elif terms[at].type not in _JOINTS or at > end:
            break
        at += 1
    end = _end_of_initials(terms, start) or end
    # "Roadstar 66 share"
    return (
        end + 1
        if [term.type for term in terms[end : end + 2]] == [T.NUMBER, T.SHARES] and _counted(terms, start)
        else end
    )


def _end_of_initials(terms: Terms, start: int) -> int:
    """The end of a name that its initials follow, as in "Autorité des marchés financiers (AMF)"; else 0."""
    for at in range(start + 2, min(start + _LONGEST_NAME, len(terms) - 2)):
        if [term.type for term in terms[at : at + 3]] == [T.OPEN, T.CODES, T.CLOSE]:
            words = [term.text for term in terms[start:at] if term.type not in (T.PARTICLE, T.OF, T.DASH)]
            is_foreign = any(term.type is T.WORD and term.text.islower() for term in terms[start:at])
            return (
                at + 3
                if is_foreign and "".join(word[0] for word in words).upper() == terms[at + 1].text
                else 0
            )
    return 0


def _counted(terms: Terms, start: int) -> bool:
    return bool(of_type(terms[max(start - 2, 0) : start], T.NUMBER, T.NUMBER_WORD, T.INDEFINITE))


def _is_a_loose_name(terms: Terms, start: int, end: int, language: str) -> bool:
    run = terms[start:end]
    if run[0].type is T.GARBLED and of_type(terms[max(start - 1, 0) : start], T.CURRENCY):
        return False
    if any(term.type in (T.WORD, T.GARBLED) and not is_neutral(term.text, language) for term in run):
        return True
    if not any(term.type is T.CODES and len(term.value.labels) == 1 for term in run):
        return False
    # Capitals are somebody's initials in "RTL Group", "OMV shares" and "futures on OMV (OMVF)".
    behind = [term.type for term in terms[end : end + 3] if term.type is not T.DASH and not term.opens_line][
        :2
    ]
    has_company = bool(of_type(run, T.HOLDING)) or (bool(behind) and behind[0] in _SHARES)
    return has_company or behind == [T.OPEN, T.CODES]


def _spelled_out(terms: Terms, spellings: Sequence[str]) -> Iterator[_Span]:
    """Where the known name stands. A name that is a bare code stays one, as it may be the product's too."""
    first, end = spellings[0][0], 0
    for start in [at for at, term in enumerate(terms) if term.text[0] == first]:
        if start >= end:
            end = max(_end_of_spelling(terms, start, letters) for letters in spellings)
            if end - start > 1 or (end > start and terms[start].type is not T.CODES):
                yield start, end


def _end_of_spelling(terms: Terms, start: int, letters: str) -> int:
    end = start
    while letters and end < len(terms) and letters.startswith(piece := terms[end].text.replace(" ", "")):
        letters = letters[len(piece) :]
        end += 1
    return start if letters else end


def _folded(terms: Terms, spans: Sequence[_Span], term_type: T) -> Terms:
    if not spans:
        return terms
    folded: list[Term] = []
    done = 0
    for start, end in spans:
        folded += [*terms[done:start], merged(terms[start:end], term_type)]
        done = end
    return [*folded, *terms[done:]]
