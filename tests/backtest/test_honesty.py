"""Backtests of real fits and of many campaigns. These take minutes."""

import pytest
import worlds
from interval_coverage import coverage

from tests.support.campaigns import Shop
from tests.support.warehouse import Warehouse

pytestmark = pytest.mark.slow


def test_the_interval_covers_a_fixed_policys_true_value(sql):
    assert 0.92 <= coverage(sql, Shop(), campaigns=500)["doubly robust"] <= 0.98


def test_no_gain_is_claimed_on_the_null_world(tmp_path):
    world = worlds.World(rows=20_000, candidates=0, features=12, effect="none")
    worlds.make(world, seed=1)["campaign"].to_parquet(tmp_path / "campaign.parquet")
    warehouse = Warehouse(tmp_path)
    warehouse.dbt(
        "run",
        "--select",
        "+targeting__policy_comparison",
        targeting_campaign=tmp_path / "campaign.parquet",
        targeting_columns={"campaign": {"arm": "treated"}},
        targeting_margin_rate=worlds.MARGIN_RATE,
        targeting_discount_amount=worlds.COUPON,
        targeting_compare_learners=["two"],
    )
    table = warehouse.table("targeting__policy_comparison").set_index(["learner", "policy"])
    assert table.fraction_targeted["two", "analytical"] > 0.05, "a learner that chases noise"
    assert (table.lower <= 0).all()
