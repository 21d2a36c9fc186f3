import pytest

from caparse.check.audit import audit_result
from tests.support.adjusting import action, dividend, exchange, money, rights

RIGHTS = rights(15, 2, "EUR 15.31")
STRIKES = [("1", "1"), ("1200", "1160"), ("1600", "1547"), ("3100", "2997")]


def strikes(pairs):
    return [{"old": old, "old_version": 0, "new": new, "new_version": 1} for old, new in pairs]


def published(**rows):
    return action(RIGHTS, result={"closing_price": money("21.33"), "r_factor": "0.96679628", **rows})


def faults(notice):
    return [finding for finding in audit_result(notice) if finding.severity != "info"]


def test_a_clean_result_has_no_finding():
    sizes = [
        {"old": "100", "new": "103.4344"},
        {"old": "100", "new": "103.0000"},
        {"new": "1034.3441"},
        {"lepo": True, "old": "100", "new": "103.4361"},
    ]
    pairs = [("21.3262", "20.6181"), ("0.650", "0.628"), ("0.650", "0.630"), ("0.5100", "0.4931")]
    prices = [{"expiry": "2018-09", "old": old, "new": new} for old, new in pairs]
    assert not audit_result(published(strikes=strikes(STRIKES), sizes=sizes, settlement_prices=prices))


def test_a_notice_without_a_result_has_nothing_to_audit():
    assert not audit_result(action(RIGHTS))


@pytest.mark.parametrize(
    ("event", "close", "r", "implied"),
    [
        (dividend("EUR 0.14"), "32.335", "0.9956488", "a regular dividend of 0.16"),
        (dividend("CHF 0.25"), "15.49", "0.98321021", "a regular dividend of 0.60"),
        (dividend("CHF 7.00", "CHF 4.60"), "101.40", "0.98966942", "a distribution of 1.00"),
        (rights(13, 1, "EUR 94.50"), "108.00", "0.9928836", "a dividend disadvantage of 2.74"),
        (rights(15, 2, "EUR 16.31"), "21.33", "0.96679628", "a subscription price of 15.31"),
        (
            exchange("merger", 1, "1.7", cash=money("0.75")),
            "1.7072",
            "0.49167108",
            "a cash component of 0.57",
        ),
        (exchange("stock_split", 1, 10), "5", "0.2", "5.000000 new shares"),
        ({"type": "special_dividend"}, "5", "1.2", "gives an R below 1"),
    ],
)
def test_a_stray_r_is_reported_with_the_figure_it_implies(event, close, r, implied):
    (finding,) = faults(action(event, result={"closing_price": money(close), "r_factor": r}))
    assert finding.code == "result-r-mismatch"
    assert implied in finding.message


def test_a_misprinted_row_is_named_with_its_place_and_the_right_value():
    notice = published(strikes=strikes([("1200", "1160"), ("1600", "1579")]))
    notice = action(
        RIGHTS, result=notice.result, sources={"result.strikes.1": {"page": 1, "line": 9, "text": "x"}}
    )
    (finding,) = faults(notice)
    assert (finding.code, finding.line) == ("result-row-mismatch", 9)
    assert "1579" in finding.message
    assert "1547" in finding.message


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        ({"sizes": [{"old": "100", "new": "103.4345"}]}, "103.4344"),
        ({"sizes": [{"old_version": 0, "new": "103.4544"}]}, "103.4344"),
        ({"sizes": [{"new": "1034.3941"}]}, "1034.3441"),
        ({"sizes": [{"lepo": True, "old": "100", "new": "103.4344"}]}, "103.4361"),
        ({"settlement_prices": [{"expiry": "2018-09", "old": "21.3262", "new": "20.6180"}]}, "20.6181"),
        ({"strikes": [{"old": "1200", "old_version": 0, "new": "1160", "new_version": 2}]}, "should be 1"),
    ],
)
def test_one_changed_digit_is_found(rows, right):
    (finding,) = faults(published(**rows))
    assert right in finding.message


def test_a_future_is_never_rounded_to_whole_shares():
    result = published(sizes=[{"product": "NWKF", "old": "100", "new": "103"}]).result
    assert len(faults(action(RIGHTS, result=result, products=[{"code": "NWKF", "kind": "future"}]))) == 1


def test_equalization_has_the_sign_of_the_rounding():
    rows = [{"expiry": "2026-06", "strike": "20", "put_call": "C", "value": v} for v in ("-1.1", "0", "0.4")]
    (finding,) = faults(published(sizes=[{"old": "100", "new": "103"}], equalization=rows))
    assert (finding.code, "0.4" in finding.message) == ("result-equalization-sign", True)


def test_rows_under_a_second_r():
    sizes = [{"product": "NWKG", "old": "100", "new": "200"}]
    assert not faults(published(sizes=sizes, other_r_factors=[{"products": ["NWKG"], "r_factor": "0.5"}]))


def test_rows_are_checked_against_the_ratio_where_no_r_is_printed():
    notice = action(exchange("stock_split", 1, 20), result={"strikes": strikes([("80000", "4100")])})
    assert "4000" in faults(notice)[0].message


def test_bare_rows_are_checked_against_each_other():
    assert not faults(action(result={"strikes": strikes(STRIKES)}))
    (finding,) = faults(action(result={"strikes": strikes([*STRIKES, ("2000", "1984")])}))
    assert "1984" in finding.message


def test_missing_inputs_are_only_an_info():
    result = {"r_factor": "0.99769319", "settlement_prices": [{"expiry": "2022-12", "new": "5.1"}]}
    findings = audit_result(action(dividend("EUR 0.12"), result=result))
    assert [(each.code, each.severity) for each in findings] == [("result-not-recomputed", "info")] * 2


def test_announced_and_published_r_must_agree():
    (finding,) = faults(action({"type": "stock_split"}, r_factor="0.1", result={"r_factor": "0.2"}))
    assert finding.code == "result-r-not-as-announced"


@pytest.mark.parametrize(
    "result", [{"r_factor": "0"}, {"r_factor": "0.5", "strikes": strikes([("9" * 200, "1")])}]
)
def test_impossible_figures_are_a_finding_and_no_crash(result):
    assert [finding.code for finding in faults(action(result=result))] == ["result-impossible"]


def test_a_wholly_wrong_table_is_summed_up():
    findings = faults(published(strikes=strikes([("1000", "2")] * 500)))
    assert len(findings) == 21
    assert "480 more" in findings[-1].message
