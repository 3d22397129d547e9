"""The whole build from a prepared campaign, checked without its macros."""

import hashlib

import numpy as np
import pandas as pd
import pytest
import worlds

from tests.support.knapsack import profit_bound
from tests.support.selections import NO_RANDOMNESS, WHAT_IF
from tests.support.shared_data import shared_data
from tests.support.warehouse import Warehouse


def draw(purpose, customer):
    key = f"profit_targeting|2026-03-02|{purpose}|{customer}"
    return int(hashlib.md5(key.encode()).hexdigest()[:13], 16) / 16**13


def test_the_list_follows_from_the_scores(prepared_build):
    scores = prepared_build.table("targeting__scores").set_index("unit_id")
    np.testing.assert_allclose(scores.tau, scores.p1 * scores.v1 - scores.p0 * scores.v0, atol=1e-9)
    profit = worlds.MARGIN_RATE * scores.tau - scores.p1 * worlds.COUPON
    explored = {unit for unit in scores.index if draw("explore", unit) < 0.02}
    held_out = {unit for unit in scores.index if draw("holdout", unit) < 0.05 / 0.98}

    listed = prepared_build.table("targeting__target_list").set_index("unit_id")
    assert set(listed.index[listed.source == "explore"]) == explored
    assert set(listed.index) == set(profit.index[profit > 0]) - held_out | explored
    np.testing.assert_allclose(listed.expected_profit, profit[listed.index])
    assert set(listed.list_version) == {1}


def test_the_list_earns_more_than_contacting_everyone(prepared_build, small_world):
    truth = pd.read_parquet(small_world / "truth.parquet")
    recommended = prepared_build.query("select unit_id from targeting__decisions where arm = '1'")
    share = worlds.score(truth, truth.unit_id.isin(recommended.unit_id).to_numpy())
    assert share > worlds.score(truth, np.full(len(truth), True))


def test_a_clean_campaign_trips_no_check(prepared_build):
    assert prepared_build.query("from targeting__health where status <> 'ok'").empty


@pytest.fixture(scope="module")
def hillstrom(tmp_path_factory):
    warehouse = Warehouse(
        tmp_path_factory.mktemp("hillstrom"),
        {
            "targeting_campaign": shared_data("hillstrom.csv"),
            "targeting_columns": {
                "campaign": {"arm": "segment", "converted": "conversion", "value": "spend"}
            },
            "targeting_control_arm": "No E-Mail",
            "targeting_exclude_features": ["visit"],
            "targeting_margin_rate": 0.3,
            "targeting_contact_cost": 0.1,
        },
    )
    warehouse.dbt("run", "--select", "+targeting__profit_report")
    return warehouse


@pytest.mark.slow
def test_hillstroms_mean_effects_match_the_raw_differences(hillstrom):
    spend = pd.read_csv(shared_data("hillstrom.csv")).groupby("segment").spend.agg(["mean", "sem"])
    control = spend.loc["No E-Mail"]
    effects = hillstrom.table("targeting__scores").groupby("arm").tau.mean()
    assert len(effects) == 2
    for arm, tau in effects.items():
        error = np.hypot(spend["sem"][arm], control["sem"])
        assert abs(tau - (spend["mean"][arm] - control["mean"])) < 2 * error


@pytest.mark.slow
def test_hillstrom_trips_no_check(hillstrom):
    assert hillstrom.query("from targeting__health where status <> 'ok'").message.tolist() == []


@pytest.mark.slow
def test_a_budget_on_hillstrom_nearly_reaches_the_bound(hillstrom, tmp_path):
    warehouse = hillstrom.copy(tmp_path)
    offers = {"Mens E-Mail": {"contact_cost": 0.15}, "Womens E-Mail": {"discount_amount": 2}}
    warehouse.dbt(*WHAT_IF, targeting_budget=2000, targeting_offers=offers, **NO_RANDOMNESS)
    scores = warehouse.table("targeting__scores")
    cost = np.where(scores.arm == "Mens E-Mail", 0.15, 0.1 + 2 * scores.p1)
    priced = scores.assign(expected_cost=cost, expected_profit=0.3 * scores.tau - cost)
    listed = warehouse.query("select unit_id, arm from targeting__target_list").merge(priced)
    assert listed.expected_cost.sum() <= 2000
    assert listed.expected_profit.sum() >= 0.995 * profit_bound(priced, 2000)
