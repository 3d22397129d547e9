"""The backtest scaled to the list, which the real pricing models make from the scores."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from tests.backtest.test_policies import best_of, by_hand
from tests.support.campaigns import Shop, draw_campaign
from tests.support.compiled_models import Models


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
    contacts = models.table("int_targeting__draws").arm.count()
    assert whole_list(models).backtest_profit == approx(contacts * affordable.gain.mean())


def test_explored_contacts_earn_the_offers_average(sql, drawn):
    models = with_list(sql, drawn, settings="explore_rate = 0.3, holdout_rate = 0.1")
    contacts = models.table("int_targeting__draws").source.value_counts()
    rows = by_hand(drawn)
    assert whole_list(models).backtest_profit == approx(
        contacts["explore"] * rows.gain.mean()
        + contacts["rule"] * rows.gain[rows.expected > 0].mean()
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
    assert list(whole_list(with_list(capped_sql, drawn, copies, settings)))[2:] == [0] * 5


def test_a_cold_start_gives_null(sql, drawn):
    models = Models(sql, drawn.campaign[:0], drawn.predictions[:0])
    draws = {"arm": ["coupon"], "source": "cold_start", "expected_cost": 1.0, "cost_variance": 9.0}
    models.supply_candidates(drawn.predictions[:0])
    models.supply("int_targeting__draws", pd.DataFrame(draws))
    assert models.table("int_targeting__list_forecast").drop(columns="arm").isna().all(axis=None)
