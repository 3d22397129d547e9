import json

import numpy as np
import pandas as pd
import pytest

from tests.support.selections import NO_RANDOMNESS

COUPON, FLOOR, BUDGET = 6, 1.5, 400


@pytest.fixture(scope="module")
def priced(prepared_build):
    """The stored scores, priced here by the paper's formula."""
    scores = prepared_build.table("targeting__scores").set_index("unit_id").sort_index()
    margin, cost = 0.3 * scores.tau, 0.05 + scores.p1 * COUPON
    return scores.assign(margin=margin, cost=cost, profit=margin - cost, roas=margin / cost)


@pytest.fixture(scope="module")
def suppressed(priced):
    return priced.nlargest(25, "roas").index


@pytest.fixture(scope="module")
def what_if(prepared_build, suppressed, tmp_path_factory):
    warehouse = prepared_build.copy(tmp_path_factory.mktemp("what_if"))
    suppressions = warehouse.folder / "suppressions.csv"
    pd.DataFrame({"customer_id": suppressed}).to_csv(suppressions, index=False)
    warehouse.dbt(
        "build",
        "--select",
        "tag:targeting_what_if",
        targeting_contact_cost="0.05",
        targeting_discount_amount=COUPON,
        targeting_min_roas=FLOOR,
        targeting_budget=BUDGET,
        targeting_suppressions=suppressions,
        targeting_offers={"1": {"fixed_cost": 1e6}},
        targeting_tested_offers={"1": {"discount_amount": 10}},
        targeting_scenarios={
            "it's uncapped": {"budget": None},
            "top ten": {"budget": None, "targeting_max_contacts": 10},
            "withdrawn": {"offers": {"1": {"enabled": False}}},
        },
        **NO_RANDOMNESS,
    )
    return warehouse


@pytest.fixture(scope="module")
def passing(priced, suppressed):
    return priced.drop(suppressed).query("roas >= @FLOOR").sort_values("roas", ascending=False)


def test_the_list_is_the_most_efficient_contacts_that_fit(what_if, passing):
    expected = passing[passing.cost.cumsum() <= BUDGET]
    listed = what_if.table("targeting__target_list").set_index("unit_id")
    assert 0 < len(expected) < len(passing)
    assert set(listed.index) == set(expected.index)
    np.testing.assert_allclose(listed.expected_profit[expected.index], expected.profit)


def test_every_candidate_has_its_reason(what_if, priced, passing, suppressed):
    reasons = {
        "suppressed": priced.index.isin(suppressed),
        "targeted": priced.index.isin(passing.index[passing.cost.cumsum() <= BUDGET]),
        "over_budget": priced.roas >= FLOOR,
        "below_roas_floor": priced.profit > 0,
    }
    expected = np.select(list(reasons.values()), list(reasons), "not_worth_cost")
    decisions = what_if.table("targeting__decisions").set_index("unit_id").sort_index()
    assert (priced.tau[decisions.reason == "harmed"] < 0).all()
    assert list(decisions.reason.replace("harmed", "not_worth_cost")) == list(expected)


def test_it_runs_no_python_and_decides_nothing(what_if, prepared_build):
    target = what_if.folder / "target"
    nodes = json.loads((target / "manifest.json").read_text())["nodes"]
    ran = json.loads((target / "run_results.json").read_text())["results"]
    assert {nodes.get(run["unique_id"], {}).get("language", "sql") for run in ran} == {"sql"}
    assert what_if.table("targeting__target_list").list_version.isna().all()
    log = "targeting__decision_log order by all"
    pd.testing.assert_frame_equal(what_if.table(log), prepared_build.table(log))
    for name in ["target_list.csv", "manifest.json"]:
        assert (what_if.exports / name).read_bytes() == (prepared_build.exports / name).read_bytes()


def test_scenarios_are_priced_side_by_side(what_if, passing):
    profit = what_if.table("targeting__scenarios").set_index("scenario").expected_profit
    assert profit.to_dict() == pytest.approx(
        {
            "live": passing.profit[passing.cost.cumsum() <= BUDGET].sum(),
            "it's uncapped": passing.profit.sum(),
            "top ten": passing.profit.nlargest(10).sum(),
            "withdrawn": 0,
        }
    )


def test_the_curves_agree_with_the_scores(what_if, priced, passing, suppressed):
    curve = what_if.table("targeting__budget_curve")
    frontier = np.interp(curve.spend, [0, *passing.cost.cumsum()], [0, *passing.profit.cumsum()])
    np.testing.assert_allclose(curve.expected_profit, frontier, rtol=1e-4)
    assert curve.contacts.max() == len(passing)
    for floor in what_if.table("targeting__roas_curve").itertuples():
        assert floor.contacts == (priced.drop(suppressed).roas >= floor.min_roas).sum()


def test_the_report_totals_the_list_and_shows_the_fixed_cost(what_if):
    listed = what_if.table("targeting__target_list")
    for table in ["targeting__profit_report", "targeting__profit_summary"]:
        (report,) = what_if.table(table).itertuples()
        assert report.contacts == len(listed)
        assert report.expected_cost == pytest.approx(listed.expected_cost.sum())
        assert report.expected_profit_after_fixed_cost == pytest.approx(
            listed.expected_profit.sum() - 1e6
        )


def test_an_unearned_fixed_cost_and_an_untested_discount_warn(what_if):
    console = (what_if.folder / "console.txt").read_text()
    assert "Warning: fixed_cost: Expected profit does not earn back" in console
    assert 'priced as {"discount_amount": 6.0} but was tested as {"discount_amount": 10' in console


def test_terms_that_are_unset_stay_out_of_the_log(prepared_build):
    """Earlier days logged this very text, and would otherwise count as sent under other terms."""
    logged = prepared_build.query("select distinct offer_terms from targeting__decision_log")
    assert logged.offer_terms.tolist() == ['{"*": {"discount_amount": 10.0}}']
