"""The dates and the two-column table that open a circular.

Converters deliver them as rows, as one cell to a line, or run together, so labels alone divide the fields.
"""

from dataclasses import dataclass, field, replace

from caparse.parse.syntax.names import is_name_word
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, as_code, codes_of, lines_of, of_type

_LABELS = (T.ISSUE_DATE, T.EFFECTIVE_DATE, T.CONTACT, T.CORPORATE_ACTION, T.COMPANY, T.ISIN_LABEL, T.RULES)
_FREE_TEXT = (T.CONTACT, T.CORPORATE_ACTION, T.COMPANY, T.RULES)
_BLANKS = (T.COLON, T.DASH, T.NOT_APPLICABLE)
LIST_MARKS = (*_BLANKS, T.COMMA, T.SEMICOLON, T.SLASH, T.AND, T.OPEN, T.CLOSE)
_LEAST_LABELS = 3
_LONGEST_CODE = 5
_LONGEST_VALUE = 60


@dataclass
class Header:
    """A circular's header: each label's value, and the text around it."""

    before: Terms
    values: dict[T, Terms] = field(default_factory=dict)
    product_rows: list[tuple[Term, Terms]] = field(default_factory=list)
    strays: Terms = ()
    """What stands between the rows and belongs to none of them."""
    body: Terms = ()


def find_header(terms: Terms) -> Header | None:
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
        value = value[1:] if value and value[0].type is T.COLON else value
        length = _length_of_value(label, value)
        value, header.strays = value[:length], [*header.strays, *value[length:]]
        if label.type is T.KIND:
            header.product_rows.append((label, value))
        else:
            header.values[label.type] = value
        at = end
    header.body = terms[at:]
    is_circular = len(header.values) >= _LEAST_LABELS and {T.CORPORATE_ACTION, T.COMPANY} & set(header.values)
    return header if is_circular or (header.values and of_type(header.before, T.CIRCULAR_TITLE)) else None


def with_listed_codes(header: Header) -> Header:
    """The header with every product code as one, in its cells and in the text, whatever it looks like."""
    rows: list[tuple[Term, Terms]] = [
        (label, [as_code(t) if _has_code_shape(t) else t for t in value])
        for label, value in header.product_rows
    ]
    listed = {code for _, value in rows for code in codes_of(value)}
    body = list(header.body)
    for at, term in enumerate(body):
        if term.text in listed and term.type not in (T.CODES, T.VARIABLE):
            ends_a_name = term.type is T.LEGAL_FORM and not term.opens_cell and is_name_word(body[at - 1])
            body[at] = term if ends_a_name else as_code(term)
    return replace(header, product_rows=rows, body=body)


def _has_code_shape(term: Term) -> bool:
    is_short = 1 < len(term.text) <= _LONGEST_CODE
    return (
        term.type not in (T.CODES, T.TO_BE_ANNOUNCED)
        and is_short
        and term.text.isalnum()
        and term.text.isupper()
    )


def _opens_header(terms: Terms, at: int) -> bool:
    term = terms[at]
    if term.type is T.CORPORATE_ACTION:
        return term.opens_line and bool(of_type(terms[at : at + 15], T.COMPANY)) and term.column == 0
    after_title = at > 0 and terms[at - 1].type is T.CIRCULAR_TITLE
    return term.type in (T.ISSUE_DATE, T.EFFECTIVE_DATE) and (term.opens_line or after_title)


def _is_label(term: Term, header: Header) -> bool:
    if term.type is T.KIND:
        return (T.ISIN_LABEL in header.values or T.RULES in header.values) and not _has_code_shape(term)
    return term.type in _LABELS and term.type not in header.values and not header.product_rows


def _end_of_value(terms: Terms, at: int, header: Header) -> int:
    label = terms[at]
    following = terms[at + 1 : at + 1 + _LONGEST_VALUE]
    if label.type is T.KIND:
        return at + 1 + _length_of_list(following, label, header.values.get(T.COMPANY, ()))
    header.values[label.type] = ()
    for length, term in enumerate(following):
        if _is_label(term, header) and _can_end(label, following[:length], term):
            return at + 1 + length
    # No label follows, so the value ends with its line.
    return at + 1 + len(next(lines_of(following), ()))


def _length_of_value(label: Term, value: Terms) -> int:
    """A value ends with its row. Without rows, a name or a heading ends with its paragraph."""
    in_a_row = label.column is not None and bool(value) and not value[0].opens_block
    if not in_a_row and label.type not in (T.COMPANY, T.CORPORATE_ACTION):
        return len(value)
    ends = (
        at
        for at, term in enumerate(value)
        if at
        and (
            (term.opens_block and not term.column)
            or (term.opens_line and value[at - 1].type is T.LEGAL_FORM != term.type)
        )
    )
    return next(ends, len(value))


def _can_end(label: Term, value: Terms, term: Term) -> bool:
    """A label's words inside a value ("The Alpha Company", "Name and ISIN change") do not end it."""
    if label.column is not None and term.column and not term.opens_cell:
        return False
    if label.type is T.RULES and not of_type(value, T.SECTION):
        return term.opens_cell or (term.opens_line and not of_type(value[-1:], T.AND, T.FOR))
    return label.type not in _FREE_TEXT or bool(value) or term.opens_line


def _length_of_list(following: Terms, label: Term, company: Terms) -> int:
    """A product cell ends with its row or, in plain text, with its last code."""
    length = 0
    for at, term in enumerate(following):
        in_its_row = term.column and label.column is not None and term.type is not T.KIND
        is_code = (term.type is T.CODES or _has_code_shape(term)) and not _has_legal_form(following[at:])
        if in_its_row or term.type in _BLANKS or (is_code and not _opens_the_name(following[at:], company)):
            length = at + 1
        elif term.type not in LIST_MARKS:
            break
    return length


def _opens_the_name(terms: Terms, company: Terms) -> bool:
    """The announcement may begin with a name in capitals, such as "RWE AG", right behind the last code."""
    words = [term.text for term in terms[: len(company)]]
    in_a_sentence = len(company) > 1 or any(t.text.islower() and not t.opens_line for t in terms[1:2])
    return bool(company) and words == [term.text for term in company] and in_a_sentence


def _has_legal_form(terms: Terms) -> bool:
    return any(term.type in (T.LEGAL_FORM, T.HOLDING) and not term.opens_line for term in terms[1:2])
