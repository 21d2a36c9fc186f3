"""Whether two records are about the same action: by company, kind of event, dates and terms."""

from datetime import date
from enum import Enum, IntEnum, auto

from caparse.store.join.evidence import Evidence, main_types
from caparse.store.join.values import same_canonical

SAME_DAY = 5
"""The days from a post on the last cum day to the ex day, Easter included."""
NEAR = 60
"""The days by which an ex date may move and still be taken for the same event."""
FAR = 400
"""The days that a takeover may run. Dated records further apart are never compared."""

_REGULAR = ".regular_dividend"
TAKEOVERS = frozenset({"takeover_offer", "merger", "delisting"})
_DISTRIBUTIONS = frozenset({"special_dividend", "capital_repayment", "spin_off"})
_SHARE_GIFTS = frozenset({"stock_split", "bonus_issue"})


class Link(IntEnum):
    """How sure it is that two records are about the same action."""

    DIFFERENT = -1
    """They can never be in one action, not even through a third record."""
    NONE = 0
    DOUBTFUL = 1
    LIKELY = 2
    STRONG = 3
    CERTAIN = 4


class _Company(Enum):
    SAME = auto()
    SAME_IF_ALL_ELSE_FITS = auto()
    PERHAPS = auto()
    OTHER = auto()
    OTHER_SECURITY = auto()


def compare(a: Evidence, b: Evidence) -> Link:
    """The link between two records, which is the same either way round."""
    if a.own_id == b.own_id:
        return Link.CERTAIN
    company = _company(a, b)
    if company is _Company.OTHER_SECURITY:
        return Link.DIFFERENT
    if company is _Company.OTHER:
        return Link.NONE
    link = _event(a, b)
    if _are_on_two_classes(a, b):  # each joins its own circular first, if the classes have one each
        link = min(link, Link.LIKELY)
    if company is _Company.SAME or link <= Link.NONE:
        return link
    backed = _terms_agree(a, b) or (
        _overlap(a.products, b.products) and not (a.name.is_full and b.name.is_full)
    )
    if company is _Company.SAME_IF_ALL_ELSE_FITS and link >= Link.STRONG and backed:
        return Link.LIKELY
    return Link.DOUBTFUL if link > Link.DOUBTFUL else Link.NONE


def are_announced_together(a: Evidence, b: Evidence) -> bool:
    """Whether both were issued on one day and in one language, for two ex days, so that neither is a twin."""
    return bool(
        a.ex and b.ex and a.ex != b.ex and a.issued and (a.issued, a.language) == (b.issued, b.language)
    )


def _name_two_classes(a: Evidence, b: Evidence) -> bool:
    return bool(a.share_class and b.share_class and a.share_class != b.share_class)


def _are_on_two_classes(a: Evidence, b: Evidence) -> bool:
    other_products = bool(a.products and b.products) and not _overlap(a.products, b.products)
    return _name_two_classes(a, b) or (other_products and _shared_terms(a, b).get("r_factor") is False)


def _company(a: Evidence, b: Evidence) -> _Company:
    same_name = bool(a.name.key) and a.name.key == b.name.key
    shared_product = _overlap(a.products, b.products)
    if a.isins and b.isins:
        # One name and one product under two ISINs is a misprint, which the merge will show.
        is_same = _overlap(a.isins, b.isins) or (same_name and shared_product)
        return _Company.SAME if is_same else _Company.OTHER_SECURITY
    if _name_two_classes(a, b) and (a.isins or b.isins):
        return _Company.OTHER_SECURITY
    is_short = a.name.is_short_for(b.name) or b.name.is_short_for(a.name)
    lacks_holding = a.name.lacks_holding_of(b.name) or b.name.lacks_holding_of(a.name)
    if shared_product:
        names_fit = same_name or is_short or lacks_holding or not (a.name.key and b.name.key)
        return _Company.SAME if names_fit else _Company.SAME_IF_ALL_ELSE_FITS
    # A record with an ISIN lists all its products, so other codes point to another class of shares.
    other_products = bool(a.products and b.products and (a.isins or b.isins))
    if same_name:
        return _Company.PERHAPS if other_products else _Company.SAME
    if other_products:
        return _Company.OTHER
    if is_short:
        return _Company.SAME_IF_ALL_ELSE_FITS
    return _Company.PERHAPS if lacks_holding else _Company.OTHER


def _event(a: Evidence, b: Evidence) -> Link:
    link = _timing(a, b)
    if not a.types or not b.types:
        if link >= Link.STRONG:
            return Link.STRONG
        return link if a.withdrawn or b.withdrawn or _terms_agree(a, b) else min(link, Link.NONE)
    if _overlap(main_types(a.types), b.types) or _overlap(a.types, main_types(b.types)):
        return link
    if _both(TAKEOVERS, a, b):
        return min(link, Link.STRONG)
    if _both(_DISTRIBUTIONS, a, b) or _both(_SHARE_GIFTS, a, b):  # one event may go by either name
        return Link.DOUBTFUL if link >= Link.STRONG else min(link, Link.NONE)
    return Link.DIFFERENT


def _timing(a: Evidence, b: Evidence) -> Link:
    if a.day is None or b.day is None:
        return _without_date(a, b)
    gap = abs(a.day - b.day)
    if gap > FAR or (gap and _are_two_instalments(a, b)):
        return Link.DIFFERENT
    if a.ex and b.ex:
        return Link.STRONG if gap == 0 else _moved_ex_date(a, b, gap)
    if gap <= SAME_DAY:
        return Link.DOUBTFUL if gap and _are_rival_pages(a, b) else Link.STRONG
    first, second = sorted((a, b), key=lambda record: (record.written or 0, record.day))
    if _both(TAKEOVERS, a, b):
        return _takeover_stages(first, second)
    return _dated_apart(first, second, gap)


def _are_two_instalments(a: Evidence, b: Evidence) -> bool:
    if a.instalment and b.instalment:
        return a.instalment != b.instalment
    return a.ex in b.other_ex_days or b.ex in a.other_ex_days


def _are_rival_pages(a: Evidence, b: Evidence) -> bool:
    """As for two unnamed share classes. Joined, the later page would overrule the other unnoticed."""
    is_plain_page = all(not (record.ex or record.issued or record.withdrawn) for record in (a, b))
    return is_plain_page and _terms_differ(a, b) and not _are_on_two_classes(a, b)


def _without_date(a: Evidence, b: Evidence) -> Link:
    if _expiries_rule_out(a, b) or _expiries_rule_out(b, a):
        return Link.DIFFERENT
    if _terms_differ(a, b):
        return Link.DOUBTFUL if _both(TAKEOVERS, a, b) else Link.NONE
    return Link.LIKELY if _terms_agree(a, b) else Link.DOUBTFUL


def _expiries_rule_out(undated: Evidence, dated: Evidence) -> bool:
    """The nearest expiry in a result lies within a year after the event."""
    if undated.first_expiry is None or dated.day is None:
        return False
    day = date.fromordinal(dated.day - SAME_DAY)
    return not f"{day.year}-{day.month:02}" <= undated.first_expiry[:7] <= f"{day.year + 1}-{day.month:02}"


def _moved_ex_date(a: Evidence, b: Evidence, gap: int) -> Link:
    """Two stated ex dates that differ: an update, a misprint in one twin, or two events."""
    near, terms_fit = gap <= NEAR, not _terms_differ(a, b)
    if a.issued is None or b.issued is None:
        earlier, later = sorted((a, b), key=lambda record: record.written or 0)
        is_revived = (
            earlier.withdrawn and not later.withdrawn and 0 < (earlier.written or 0) < (later.written or 0)
        )
        return _by_signs(True, is_revived) if near and terms_fit else Link.NONE
    if a.issued == b.issued:
        if are_announced_together(a, b):  # as with two instalments announced together
            return Link.DOUBTFUL if near and terms_fit else Link.DIFFERENT
        return _by_signs(near, terms_fit) or Link.DIFFERENT
    first, second = (a, b) if a.issued < b.issued else (b, a)
    revises = second.is_update or second.withdrawn
    if max(a.issued, b.issued) > (first.ex or 0):  # the first had taken place by then
        return _by_signs(True, revises) if near and terms_fit else Link.NONE
    # A company does not pay its regular dividend twice within weeks.
    repeats_regular = near and _same_regular_dividend(a, b)
    is_marked = revises or first.withdrawn or (a.instalment is not None and a.instalment == b.instalment)
    if not (is_marked or repeats_regular) and _may_be_instalments(a, b):
        return _by_signs(near or terms_fit)
    return _by_signs(near, terms_fit, revises, repeats_regular)


def _by_signs(*signs: bool) -> Link:
    """One sign of being the same event raises a doubt, and two settle it."""
    return (Link.NONE, Link.DOUBTFUL, Link.LIKELY)[min(sum(signs), 2)]


def _takeover_stages(first: Evidence, second: Evidence) -> Link:
    """An offer runs for months, and its price may rise; but a second offer may follow the first."""
    if _terms_agree(first, second) and not _terms_differ(first, second):
        return Link.LIKELY
    if first.withdrawn or first.has_result or first.written == second.written:
        return Link.DOUBTFUL
    return Link.LIKELY if second.issued or not _terms_differ(first, second) else Link.DOUBTFUL


def _dated_apart(first: Evidence, second: Evidence, gap: int) -> Link:
    """At most one states an ex date, and the other's date is not at it."""
    near, differ = gap <= NEAR, _terms_differ(first, second)
    if first.has_result and second.has_result and (differ or not near):
        return Link.DIFFERENT
    if any(record.has_result and not record.ex for record in (first, second)) and not second.withdrawn:
        return Link.DOUBTFUL if near and not differ else Link.NONE  # a result appears at the ex date
    if not (near or _is_pending_at(first, second) or _is_pending_at(second, first)):
        return Link.NONE
    if second.withdrawn:
        return Link.DOUBTFUL if differ else Link.LIKELY
    published_together = (second.written or 0) - (first.written or 0) <= SAME_DAY
    agree = _terms_agree(first, second) and not differ
    if (near and second.is_update) or (agree and (near or published_together)):
        return Link.LIKELY
    return Link.DOUBTFUL if near or not differ else Link.NONE


def _is_pending_at(announced: Evidence, other: Evidence) -> bool:
    """Whether `other` was written between the announcement and its ex date."""
    if not (announced.issued and announced.ex and other.written):
        return False
    return announced.issued - SAME_DAY <= other.written <= announced.ex


def _shared_terms(a: Evidence, b: Evidence) -> dict[str, bool]:
    """For each term that both state, whether they agree on it."""
    return {name: same_canonical(term, b.terms[name]) for name, term in a.terms.items() if name in b.terms}


def _terms_agree(a: Evidence, b: Evidence) -> bool:
    return any(same and not name.endswith(_REGULAR) for name, same in _shared_terms(a, b).items())


def _may_be_instalments(a: Evidence, b: Evidence) -> bool:
    return any(name.endswith((".amount", _REGULAR)) for name in (*a.terms, *b.terms))


def _same_regular_dividend(a: Evidence, b: Evidence) -> bool:
    return any(same and name.endswith(_REGULAR) for name, same in _shared_terms(a, b).items())


def _terms_differ(a: Evidence, b: Evidence) -> bool:
    return not all(_shared_terms(a, b).values())


def _both(family: frozenset[str], a: Evidence, b: Evidence) -> bool:
    return not family.isdisjoint(a.types) and not family.isdisjoint(b.types)


def _overlap(first: list[str], second: list[str]) -> bool:
    return not set(first).isdisjoint(second)
