"""The facts that hold of a whole record."""

from datetime import date

from caparse.adjust.calendar import last_cum_day
from caparse.model.action import CorporateAction
from caparse.model.events import CashEvent, ShareExchange, ShareIssue
from caparse.parse.readback.facts import Fact
from caparse.parse.readback.values import pays_in_kind
from caparse.parse.resolve.dates import written_on
from caparse.parse.resolve.scene import Scene
from caparse.parse.syntax.event_table import DATA_EVENTS, OFFER_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type


def facts_of(scene: Scene, action: CorporateAction) -> dict[Fact, bool]:
    """Whether each of them holds."""
    return _of_outcome(action) | _of_events(action) | _of_days(scene, action)


def _of_outcome(action: CorporateAction) -> dict[Fact, bool]:
    """Without a method, a notice may still say what would happen."""
    method, options = action.method, action.procedure and action.procedure.options
    standards = (
        {series.contract_size for series in options.new_series if not series.products} if options else ()
    )
    return {
        Fact.ADJUSTED: method in ("r_factor", "basket", None),
        Fact.UNADJUSTED: method in ("none", None),
        Fact.BY_FACTOR: method == "r_factor",
        Fact.WITHOUT_FACTOR: method != "r_factor",
        Fact.BY_BASKET: method == "basket",
        Fact.CLOSED_OUT: method in ("fair_value", "intrinsic_value"),
        Fact.AT_INTRINSIC_VALUE: method == "intrinsic_value",
        Fact.WITHDRAWN: action.withdrawn,
        Fact.LISTS_CHANGES: bool(action.product_changes),
        Fact.ONE_STANDARD: len(standards) <= 1,
        Fact.KEEPS_CODES: all(change.new_code in (None, change.code) for change in action.product_changes),
    }


def _of_events(action: CorporateAction) -> dict[Fact, bool]:
    events, types = action.events, {event.type for event in action.events}
    paid_after = any(isinstance(event, CashEvent) and event.paid_per == "remaining_share" for event in events)
    moves_isin = "isin_change" in types or any(
        change.underlying_isin_new not in (None, change.underlying_isin_old)
        for change in action.product_changes
    )
    in_kind = pays_in_kind(action)
    return {
        Fact.ONE_EVENT: sum(event.type not in DATA_EVENTS for event in events) <= 1,
        Fact.ONLY_DATA: types <= {"isin_change", "name_change"} and bool(action.product_changes),
        Fact.SEVERAL_EVENTS: len(events) > 1,
        Fact.PAID_BEFORE: not paid_after,
        Fact.PAID_AFTER: paid_after and "reverse_split" in types,
        Fact.FEW_NEW: all(
            (event.additional_shares or 0) <= (event.held_shares or 0)
            for event in events
            if isinstance(event, ShareIssue)
        ),
        Fact.EXCHANGES: any(isinstance(event, ShareExchange) for event in events),
        Fact.ISSUES: in_kind or any(isinstance(event, ShareIssue) for event in events),
        Fact.OWN_SHARES: not types.isdisjoint(
            {"stock_split", "reverse_split", "bonus_issue", "rights_issue"}
        ),
        Fact.FOR_NOTHING: "rights_issue" not in types,
        Fact.OFFERS_RIGHTS: "rights_issue" in types,
        Fact.SPINS_OFF: in_kind or "spin_off" in types,
        Fact.MERGES: "merger" in types,
        Fact.LEAVES_THE_MARKET: not types.isdisjoint({*OFFER_EVENTS, "delisting"}),
        Fact.RENAMES: "name_change" in types,
        Fact.CHANGES_ISIN: "isin_change" in types or (moves_isin and "spin_off" not in types),
        Fact.KEEPS_ISIN: not moves_isin,
    }


def _of_days(scene: Scene, action: CorporateAction) -> dict[Fact, bool]:
    ex_day, today = action.effective_date, written_on(action) or date.min
    named = {day for term in of_type(scene.notice.terms, T.DATE) for day in term.value.days if day > today}
    return {
        Fact.UNDATED: ex_day is None,
        Fact.DATED: ex_day is not None,
        Fact.ONE_DAY: ex_day is not None and named <= {ex_day, last_cum_day(ex_day)},
    }
