"""The forecast for the list, which the real pricing models make from the scores."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from tests.backtest.test_policies import best_of, by_hand
from tests.support.campaigns import Drawn, Shop, draw_campaign
from tests.support.compiled_models import Models, compile_models
from tests.support.selections import NO_RANDOMNESS


@pytest.fixture(scope="module")
def drawn():
    return draw_campaign(Shop(rows=4000), seed=1)


def with_list(sql, drawn, copies=1, settings=None):
    """The candidates are copies of the campaign's own rows."""
    models = Models(sql, drawn.campaign, drawn.predictions)
    scores = drawn.predictions
    scores = [scores.assign(unit_id=scores.unit_id + f"-{copy}") for copy in range(copies)]
    models.supply_candidates(pd.concat(scores) if copies else drawn.predictions[:0])
    if settings:
        models.change("int_targeting__settings", settings)
    return models


def whole_list(models):
    forecast = models.table("int_targeting__list_forecast")
    (row,) = forecast[forecast.arm.isna()].itertuples()
    return row


def slope_of(rows):
    """Measured on predicted profit within folds, drawn towards 1 by a prior of 1 +- 0.5."""
    rows = rows[rows.expected > 0]
    lead = rows.expected - rows.groupby(["arm", "fold"]).expected.transform("mean")
    misses = lead * (rows.gain - rows.expected)
    precision = (lead @ lead) ** 2 / (misses @ misses)
    return 1 + misses.sum() / (lead @ lead) * precision / (precision + 4)


def quoted(rows, counterparts, predicted):
    slope = slope_of(rows)
    residual = counterparts.gain - slope * counterparts.expected
    return slope * predicted.sum() + len(predicted) * residual.mean()


def test_a_list_three_times_the_size_earns_three_times_the_backtest(sql):
    drawn = draw_campaign(Shop(rows=4000, offers=("a", "b")), seed=2)
    models = with_list(sql, drawn, copies=3)
    chosen = best_of(by_hand(drawn), "expected")
    forecast = models.table("int_targeting__list_forecast")
    rule = models.table("targeting__policy_comparison").set_index("policy").loc["analytical"]
    assert forecast.backtest_profit.tolist() == approx(
        [*(3 * chosen.groupby("arm").gain.sum()), 3 * chosen.gain.sum()]
    )
    assert whole_list(models).backtest_profit_upper == approx(3 * rule.upper, rel=0.01)


def test_the_caps_are_scaled_to_the_campaign(capped_sql, drawn):
    rows = by_hand(drawn)
    capped = whole_list(with_list(capped_sql, drawn, 2, "max_contacts = 1000"))
    assert capped.backtest_profit == approx(2 * rows.nlargest(500, "expected").gain.sum())

    by_return = rows.assign(roas=rows.margin / rows.p1).sort_values("roas", ascending=False)
    affordable = by_return[(10 * by_return.p1).cumsum() <= 500]
    models = with_list(capped_sql, drawn, 2, "budget = 1000")
    predicted = models.table("int_targeting__draws").expected_profit.dropna()
    assert whole_list(models).backtest_profit == approx(quoted(rows, affordable, predicted), 1e-4)


def test_explored_contacts_earn_the_offers_average(sql, drawn):
    models = with_list(sql, drawn, settings="explore_rate = 0.3, holdout_rate = 0.1")
    predicted = models.table("int_targeting__draws").groupby("source").expected_profit
    rows = by_hand(drawn)
    assert whole_list(models).backtest_profit == approx(
        quoted(rows, rows, predicted.get_group("explore"))
        + quoted(rows, rows[rows.expected > 0], predicted.get_group("rule")),
        rel=1e-3,
    )


def test_the_spend_range_adds_the_models_error_to_who_buys(sql, drawn):
    chosen = by_hand(drawn).query("expected > 0")
    ratio = chosen.cost.sum() / (10 * chosen.p1).sum()
    who_buys = 4 * ratio * (100 * chosen.p1 * (1 - chosen.p1)).sum()
    model_error = 4**2 * len(chosen) * (chosen.cost - ratio * 10 * chosen.p1).var()
    assert whole_list(with_list(sql, drawn, copies=4)).spend_upper == approx(
        4 * chosen.cost.sum() + 1.644854 * np.sqrt(who_buys + model_error)
    )


def test_a_contact_cost_alone_is_certain(sql, drawn):
    models = with_list(sql, drawn)
    models.change("int_targeting__offers", "discount_amount = 0, contact_cost = 1")
    forecast = whole_list(models)
    contacts = (0.3 * drawn.predictions.tau > 1).sum()
    assert [forecast.spend_lower, forecast.spend_upper] == approx([contacts, contacts])


def test_too_few_backtest_rows_give_null(capped_sql, drawn):
    forecast = whole_list(with_list(capped_sql, drawn, settings="max_contacts = 15"))
    assert np.isnan([forecast.backtest_profit, forecast.backtest_profit_upper]).all()
    assert np.isnan(forecast.spend_upper)


@pytest.mark.parametrize(("copies", "settings"), [(0, None), (1, "budget = 0")])
def test_an_empty_list_earns_and_spends_exactly_zero(capped_sql, drawn, copies, settings):
    assert list(whole_list(with_list(capped_sql, drawn, copies, settings)))[2:] == [0] * 7


def test_a_cold_start_gives_null(sql, drawn):
    models = Models(sql, drawn.campaign[:0], drawn.predictions[:0])
    draws = {"arm": ["coupon"], "source": "cold_start", "expected_cost": 1.0, "cost_variance": 9.0}
    draws |= {"is_tried": False, "expected_profit": np.nan}
    models.supply_candidates(drawn.predictions[:0])
    models.supply("int_targeting__draws", pd.DataFrame(draws))
    assert (
        models.table("int_targeting__list_forecast")
        .filter(regex="profit|spend")
        .isna()
        .all(axis=None)
    )


def test_a_list_of_lesser_customers_is_quoted_at_their_own_profit(sql):
    """Only the lower half of those that pass are candidates today."""
    drawn = draw_campaign(Shop(rows=40_000), seed=3)
    rows = by_hand(drawn)
    passing = rows[rows.expected > 0]
    lesser = passing.unit_id[passing.expected < passing.expected.median()]
    models = Models(sql, drawn.campaign, drawn.predictions)
    models.supply_candidates(drawn.predictions[drawn.predictions.unit_id.isin(lesser)])
    gain = drawn.truth.eval("p1 * (.3 * v1 - 10) - .3 * p0 * v0")
    truth, forecast = gain[lesser.index].sum(), whole_list(models)
    assert forecast.backtest_profit_lower < truth < forecast.backtest_profit_upper
    assert forecast.backtest_profit_upper < len(lesser) * gain[passing.index].mean()


def test_a_few_rows_do_not_stand_for_many_contacts(sql):
    drawn = draw_campaign(Shop(rows=120, lift=2), seed=1)
    assert whole_list(with_list(sql, drawn, copies=5)).backtest_profit_upper > 0
    assert np.isnan(whole_list(with_list(sql, drawn, copies=20)).backtest_profit)


def test_the_budget_curve_quotes_what_a_list_under_that_budget_is_quoted(sql, capped_sql, drawn):
    models = with_list(sql, drawn, copies=2)
    curve = models.table("targeting__budget_curve").sort_values("spend")
    columns = ["backtest_profit", "backtest_profit_lower", "backtest_profit_upper"]
    half = curve.iloc[curve.spend.searchsorted(curve.spend.max() / 2)]
    capped = with_list(capped_sql, drawn, 2, f"budget = {half.spend + 1e-3}")
    for point, forecast in [(curve.iloc[-1], whole_list(models)), (half, whole_list(capped))]:
        assert point[columns].tolist() == approx([getattr(forecast, c) for c in columns], rel=1e-3)


def test_a_scenario_is_quoted_as_its_own_list_would_be(drawn, tmp_path):
    dearer = {"targeting_scenarios": {"dearer": {"discount_amount": 14, "max_contacts": 1500}}}
    with_scenario = compile_models(tmp_path, **NO_RANDOMNESS, **dearer, targeting_max_contacts=1e9)
    scenarios = with_list(with_scenario, drawn, 2).table("targeting__scenarios")
    own_list = with_list(with_scenario, drawn, 2, "max_contacts = 1500")
    own_list.change("int_targeting__offers", "discount_amount = 14")
    dearer, live = scenarios.itertuples()
    assert dearer.backtest_profit_lower == approx(whole_list(own_list).backtest_profit_lower)
    assert live.backtest_profit == approx(2 * by_hand(drawn).query("expected > 0").gain.sum())


def test_gains_that_may_still_be_refunded_come_off_the_low_end(sql, drawn):
    young = Drawn(drawn.campaign.assign(pending_refund_share=0.5), drawn.predictions, drawn.truth)
    final, provisional = (whole_list(with_list(sql, each)) for each in (drawn, young))
    chosen = by_hand(drawn).query("expected > 0")
    assert (final.is_backtest_provisional, provisional.is_backtest_provisional) == (False, True)
    assert provisional.backtest_profit == approx(final.backtest_profit)
    assert final.backtest_profit_lower - provisional.backtest_profit_lower == approx(
        0.5 * (chosen.gain + chosen.cost).sum()
    )
