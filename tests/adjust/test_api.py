import pytest

from caparse.adjust import AdjustmentError, adjust_series
from caparse.model.report import Report
from tests.support.adjusting import action, exchange, option
from tests.support.records import UNREAD

SPLIT = exchange("stock_split", 1, 2)


def report(status, **fields):
    return Report(file="split.pdf", sha256="0", status=status, action=action(SPLIT), **fields)


def test_a_report_is_used_only_if_it_is_ok_or_on_request():
    flagged = report("review", findings=[UNREAD])
    with pytest.raises(AdjustmentError, match=r"split\.pdf needs review\. Not understood.*`accept_review`"):
        adjust_series(flagged, [option()], size_rule="whole")
    on_request = adjust_series(flagged, [option()], size_rule="whole", accept_review=True)
    assert on_request == adjust_series(report("ok"), [option()], size_rule="whole")


def test_a_rejected_report_is_never_used():
    with pytest.raises(AdjustmentError, match="is rejected"):
        adjust_series(
            Report.rejected("a.pdf", "0", "empty", "Empty."), [], r_factor="0.5", accept_review=True
        )


def test_an_unusual_procedure_is_followed_with_a_warning():
    notice = action(SPLIT, procedure={"options": {"strike_operation": "divide", "size_operation": "divide"}})
    result = adjust_series(notice, [option()], size_rule="whole")
    assert result.series[0].new_strike == 152
    (warning,) = result.warnings
    assert "departs from the usual rules in what R does to strikes" in warning
