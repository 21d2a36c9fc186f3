"""The dates and the two-column table that open a circular.

Converters deliver them as rows, as one cell to a line, or run together, so labels alone divide the fields.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from caparse.parse.identifiers import KIND_BY_TERM, Identifiers
from caparse.parse.names import is_name_word
from caparse.parse.terms import Term, as_code, lines_of, mark_read, of_type

_LABELS = ("ISSUE_DATE", "EFFECTIVE_DATE", "CONTACT", "CORPORATE_ACTION", "COMPANY", "ISIN_LABEL", "RULES")
_FREE_TEXT = ("CONTACT", "CORPORATE_ACTION", "COMPANY", "RULES")
_BLANKS = ("COLON", "DASH", "NOT_APPLICABLE")
_LIST_MARKS = (*_BLANKS, "COMMA", "SLASH", "AND", "OPEN", "CLOSE")
_LEAST_LABELS = 3
_LONGEST_CODE = 5
_LONGEST_VALUE = 60


@dataclass
class Header:
    before: Sequence[Term]
    values: dict[str, Sequence[Term]] = field(default_factory=dict)
    product_rows: list[tuple[Term, Sequence[Term]]] = field(default_factory=list)
    strays: Sequence[Term] = ()
    """What stands between the rows and belongs to none of them."""
    body: Sequence[Term] = ()


def find_header(terms: Sequence[Term]) -> Header | None:
    """The header, if the document is a circular in the form used since 2016."""
    start = next((at for at, term in enumerate(terms) if _opens_header(terms, at)), None)
    if start is None:
        return None
    header = Header(before=terms[:start])
    at = start
    while at < len(terms) and _is_label(terms[at], header):
        label = terms[at]
        end = _end_of_value(terms, at, header)
        value = terms[at + 1 : end]
        value = value[1:] if value and value[0].type == "COLON" else value
        length = _length_of_value(label, value)
        value, header.strays = value[:length], [*header.strays, *value[length:]]
        if label.type in KIND_BY_TERM:
            header.product_rows.append((label, value))
        else:
            header.values[label.type] = value
        at = end
    header.body = terms[at:]
    is_circular = len(header.values) >= _LEAST_LABELS and {"CORPORATE_ACTION", "COMPANY"} & set(header.values)
    return header if is_circular or (header.values and of_type(header.before, "CIRCULAR_TITLE")) else None


def read_header_lists(header: Header, found: Identifiers) -> None:
    for isin in of_type(header.values.get("ISIN_LABEL", ()), "ISIN"):
        found.add_isin(isin.text.upper(), [isin])
    found.add_sections(header.values.get("RULES", ()))
    for label, value in header.product_rows:
        for term in value:
            if _has_code_shape(term):
                as_code(term)
        for codes in of_type(value, "CODES"):
            found.add_products(codes, KIND_BY_TERM[label.type])
        mark_read(of_type(value, *_LIST_MARKS))
    for before, term in pairwise(header.body):
        ends_a_name = term.type == "LEGAL_FORM" and not term.opens_cell and is_name_word(before)
        if term.text in found.kinds and term.type not in ("CODES", "VARIABLE") and not ends_a_name:
            as_code(term)


def _has_code_shape(term: Term) -> bool:
    is_short = 1 < len(term.text) <= _LONGEST_CODE
    return (
        term.type not in ("CODES", "TO_BE_ANNOUNCED")
        and is_short
        and term.text.isalnum()
        and term.text.isupper()
    )


def _opens_header(terms: Sequence[Term], at: int) -> bool:
    term = terms[at]
    if term.type == "CORPORATE_ACTION":
        return term.opens_line and bool(of_type(terms[at : at + 15], "COMPANY")) and term.column == 0
    after_title = at > 0 and terms[at - 1].type == "CIRCULAR_TITLE"
    return term.type in ("ISSUE_DATE", "EFFECTIVE_DATE") and (term.opens_line or after_title)


def _is_label(term: Term, header: Header) -> bool:
    if term.type in KIND_BY_TERM:
        return ("ISIN_LABEL" in header.values or "RULES" in header.values) and not _has_code_shape(term)
    return term.type in _LABELS and term.type not in header.values and not header.product_rows


def _end_of_value(terms: Sequence[Term], at: int, header: Header) -> int:
    label = terms[at]
    following = terms[at + 1 : at + 1 + _LONGEST_VALUE]
    if label.type in KIND_BY_TERM:
        return at + 1 + _length_of_list(following, label, header.values.get("COMPANY", ()))
    header.values[label.type] = ()
    for length, term in enumerate(following):
        if _is_label(term, header) and _can_end(label, following[:length], term):
            return at + 1 + length
    # No label follows, so the value ends with its line.
    return at + 1 + len(next(lines_of(following), ()))


def _length_of_value(label: Term, value: Sequence[Term]) -> int:
    """A value ends with its row. Without rows, a name or a heading ends with its paragraph."""
    in_a_row = label.column is not None and bool(value) and not value[0].opens_block
    if not in_a_row and label.type not in ("COMPANY", "CORPORATE_ACTION"):
        return len(value)
    ends = (
        at
        for at, term in enumerate(value)
        if at
        and (
            (term.opens_block and not term.column)
            or (term.opens_line and value[at - 1].type == "LEGAL_FORM" != term.type)
        )
    )
    return next(ends, len(value))


def _can_end(label: Term, value: Sequence[Term], term: Term) -> bool:
    """A label's words inside a value ("The Alpha Company", "Name and ISIN change") do not end it."""
    if label.column is not None and term.column and not term.opens_cell:
        return False
    if label.type == "RULES" and not of_type(value, "SECTION"):
        return term.opens_cell or (term.opens_line and not of_type(value[-1:], "AND", "FOR"))
    return label.type not in _FREE_TEXT or bool(value) or term.opens_line


def _length_of_list(following: Sequence[Term], label: Term, company: Sequence[Term]) -> int:
    """A product cell ends with its row or, in plain text, with its last code."""
    length = 0
    for at, term in enumerate(following):
        in_its_row = term.column and label.column is not None and term.type not in KIND_BY_TERM
        is_code = (term.type == "CODES" or _has_code_shape(term)) and not _has_legal_form(following[at:])
        if in_its_row or term.type in _BLANKS or (is_code and not _opens_the_name(following[at:], company)):
            length = at + 1
        elif term.type not in _LIST_MARKS:
            break
    return length


def _opens_the_name(terms: Sequence[Term], company: Sequence[Term]) -> bool:
    """The announcement may begin with a name in capitals, such as "RWE AG", right behind the last code."""
    words = [term.text for term in terms[: len(company)]]
    in_a_sentence = len(company) > 1 or any(t.text.islower() and not t.opens_line for t in terms[1:2])
    return bool(company) and words == [term.text for term in company] and in_a_sentence


def _has_legal_form(terms: Sequence[Term]) -> bool:
    return any(term.type in ("LEGAL_FORM", "HOLDING") and not term.opens_line for term in terms[1:2])
