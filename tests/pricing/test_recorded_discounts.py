"""A campaign in which three buyers in ten used the code, and one order is wholesale."""

import numpy as np
import pandas as pd
import pytest

from tests.support.selections import NO_RANDOMNESS, WHAT_IF
from tests.support.warehouse import Warehouse


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    """Of 1,000 contacts 400 buy, and of 1,000 controls 100."""
    folder, number = tmp_path_factory.mktemp("recorded"), np.arange(2000)
    is_sent = number % 2 == 1
    buys = np.where(is_sent, number < 800, number < 200)
    campaign = pd.DataFrame(
        {
            "unit_id": [f"u{each}" for each in number],
            "arm": np.where(is_sent, "coupon", "control"),
            "value": np.where(number == 0, 50_000, buys * (80 + number % 41)),
            "discount": 10 * (is_sent & (number < 240)),
        }
    )
    campaign.to_parquet(folder / "campaign.parquet")
    settings = {
        "targeting_campaign": folder / "campaign.parquet",
        "targeting_learner": "constant",
        "targeting_margin_rate": 0.3,
        "targeting_discount_amount": 10,
    }
    warehouse = Warehouse(folder, settings | NO_RANDOMNESS)
    warehouse.dbt("run", "-s", "+targeting__profit_summary")
    return warehouse


def discount_a_buyer(warehouse):
    return warehouse.query(
        "select avg(expected_cost / p1) from targeting__target_list"
        " join targeting__scores using (unit_id, arm)"
    ).squeeze()


def warnings(warehouse):
    return warehouse.query("from targeting__health where status = 'warn'").set_index("check_name")


def test_the_recorded_cost_is_priced_stored_and_warned_of(shop):
    assert discount_a_buyer(shop) == pytest.approx(3)
    assert shop.table("targeting__model_registry").discount_ratios[0] == '{"coupon": 0.3}'
    assert "'coupon' cost 0.30 times" in warnings(shop).message["recorded_discounts"]


def test_one_order_does_not_decide(shop):
    today = shop.table("targeting__profit_summary").iloc[0]
    assert today.backtest_profit == pytest.approx(2000 * (0.3 * 0.3 * 100 - 0.4 * 3), rel=0.03)
    assert today.backtest_profit - today.uncapped_backtest_profit == pytest.approx(
        2 * 0.3 * (50_000 - 120)
    )
    assert "50000.00 [customer u0]" in warnings(shop).message["large_orders"]


@pytest.mark.parametrize(
    ("terms", "discount"), [({"discount_amount": 20}, 6), ({"redemption_rate": 0.5}, 5)]
)
def test_a_what_if_moves_the_cost_and_a_stated_rate_wins(shop, tmp_path, terms, discount):
    warehouse = shop.copy(tmp_path)
    warehouse.dbt(*WHAT_IF, targeting_offers={"coupon": terms})
    assert discount_a_buyer(warehouse) == pytest.approx(discount)


@pytest.mark.slow
def test_a_build_under_new_terms_keeps_the_ratio_and_the_cap_can_be_lifted(shop, tmp_path):
    warehouse = shop.copy(tmp_path)
    warehouse.dbt("run", "-s", "+targeting__profit_summary", targeting_discount_amount=20)
    assert discount_a_buyer(warehouse) == pytest.approx(6)
    assert len(warehouse.table("targeting__model_registry")) == 1

    warehouse.dbt("run", "-s", "+targeting__campaign_log", targeting_max_order_value="none")
    assert warehouse.table("targeting__campaign_log").capped_value.max() == 50_000
