"""The backtest where offers were not tried on all, orders are capped or discounts are recorded."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.backtest.test_list_forecast import whole_list, with_list
from tests.backtest.test_policies import by_hand, compare
from tests.support.campaigns import Drawn, Shop, draw_campaign
from tests.support.compiled_models import Models


@pytest.fixture(scope="module")
def drawn():
    return draw_campaign(Shop(rows=4000, lift=2), seed=1)


def test_rows_without_a_chance_count_nothing_and_leave_no_weighted_figure(sql, drawn):
    had_chance = drawn.predictions.index % 4 > 0
    models = Models(sql, drawn.campaign, drawn.predictions.assign(had_chance=had_chance))
    everyone = compare(models).loc["everyone"]
    assert everyone.unmeasured_contacts == 1000
    assert everyone.incremental_profit == approx(by_hand(drawn).gain[had_chance].sum())
    assert np.isnan([everyone.ipw_incremental_profit, everyone.ipw_lower]).all()


def test_the_rule_passes_over_a_kind_that_was_never_tried(sql, drawn):
    predictions = drawn.predictions.assign(is_tried=drawn.predictions.index % 2 == 0)
    models = Models(sql, drawn.campaign, predictions)
    models.supply_candidates(predictions)
    pays = by_hand(drawn).expected > 0
    reasons = models.table("targeting__decisions").reason.value_counts()
    assert reasons["targeted"] == (pays & predictions.is_tried).sum()
    assert reasons["never_tried"] == (pays & ~predictions.is_tried).sum()
    assert compare(models).unmeasured_contacts["analytical"] == 0


@pytest.mark.parametrize(("lift", "is_harmful"), [(0, False), (-0.3, True)])
def test_only_a_clear_loss_of_revenue_is_called_harm(sql, lift, is_harmful):
    drawn = draw_campaign(Shop(rows=20_000, base_rate=0.2, lift=lift), seed=2)
    predictions = drawn.predictions.assign(tau=-drawn.predictions.tau)
    models = Models(sql, drawn.campaign, predictions)
    models.supply_candidates(predictions)
    harmed = models.table("targeting__decisions").reason == "harmed"
    assert harmed.sum() == is_harmful * (predictions.tau <= predictions.tau.mean() / 2).sum()


def test_the_part_above_the_cap_moves_the_spend_and_the_uncapped_figure_only(sql, drawn):
    """A contact's order of 100 times its capped value draws a discount of 10%."""
    rows = by_hand(drawn)
    row = rows.query("got == 'coupon' and converted == 1").expected.idxmax()
    excess = 99 * rows.value[row]
    campaign = drawn.campaign.assign(excess_share=0.99 * (drawn.campaign.index == row))
    lists = [with_list(sql, each) for each in (drawn, Drawn(campaign, drawn.predictions, None))]
    for models in lists:
        models.change("int_targeting__offers", "discount_amount = 0, discount_rate = 0.1")
    plain, capped = map(whole_list, lists)
    costs = [compare(models).cost["everyone"] for models in lists]
    assert capped.backtest_profit_lower == approx(plain.backtest_profit_lower)
    assert capped.uncapped_backtest_profit == approx(plain.backtest_profit + 2 * 0.2 * excess)
    assert costs[1] - costs[0] == approx(2 * 0.1 * excess)


def with_recorded(drawn, redeemed, sale):
    """The coupon of 10 is used by a share of buyers, and a sale of 4 reaches a share of all."""
    campaign, luck = drawn.campaign, np.random.default_rng(0).random((2, len(drawn.campaign)))
    tested = 10.0 * campaign.converted * (campaign.arm == "coupon")
    recorded = tested * (luck[0] < redeemed) + 4 * (luck[1] < sale)
    return campaign.assign(tested_discount=tested, recorded_discount=recorded)


def test_an_offers_cost_is_its_lead_over_the_controls_discounts(sql, drawn):
    campaign = with_recorded(drawn, redeemed=0.3, sale=0.1)
    means = campaign.groupby("arm")[["recorded_discount", "tested_discount"]].mean()
    (measured,) = (
        Models(sql, campaign, drawn.predictions)
        .table("int_targeting__measured_discounts")
        .itertuples()
    )
    assert measured.is_measured
    assert measured.ratio == approx(means.recorded_discount.diff().sum() / means.iloc[1, 1])
    assert abs(measured.ratio - 0.3) < 3 * measured.ratio_error < 0.15


def test_an_offer_that_the_discounts_do_not_show_is_not_taken_for_free(sql, drawn):
    models = Models(sql, with_recorded(drawn, redeemed=0, sale=0.1), drawn.predictions)
    assert not models.table("int_targeting__measured_discounts").is_measured.any()


@pytest.mark.parametrize("amount", [10, 20])
def test_the_backtest_charges_the_recorded_discounts_scaled_to_the_priced_terms(sql, drawn, amount):
    campaign = with_recorded(drawn, redeemed=0.3, sale=0)
    ratio = campaign.recorded_discount.sum() / campaign.tested_discount.sum()
    models = Models(sql, campaign, drawn.predictions)
    models.change("int_targeting__offers", f"discount_ratio = {ratio}, discount_amount = {amount}")
    expected, weight = ratio * 10 * drawn.predictions.p1, 2 * (campaign.arm == "coupon")
    cost = (expected + weight * (campaign.recorded_discount - expected)).sum()
    assert compare(models).cost["everyone"] == approx(amount / 10 * cost)
