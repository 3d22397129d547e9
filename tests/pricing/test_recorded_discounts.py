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


def test_one_order_does_not_set_the_ratio(shop, tmp_path):
    """Half of the buyers used a code for 10%. The wholesale buyer did not."""
    campaign = pd.read_parquet(shop.vars["targeting_campaign"])
    campaign.loc[[0, 1], "value"] = [100, 50_000]
    has_used = (campaign.arm == "coupon") & (campaign.index % 4 == 3)
    campaign.assign(discount=0.1 * campaign.value * has_used).to_parquet(tmp_path / "c.parquet")
    terms = {"targeting_discount_amount": 0, "targeting_discount_rate": 0.1}
    warehouse = Warehouse(
        tmp_path, shop.vars | terms | {"targeting_campaign": tmp_path / "c.parquet"}
    )
    warehouse.dbt("run", "-s", "+int_targeting__measured_discounts")
    [measured] = warehouse.table("int_targeting__measured_discounts").itertuples()
    assert measured.is_measured
    assert measured.ratio == pytest.approx(0.5, abs=0.01)


def test_discounts_of_an_offer_without_terms_are_warned_of(shop, tmp_path):
    warehouse = shop.copy(tmp_path)
    checks = "int_targeting__campaign+,+int_targeting__outcome_checks"
    warehouse.dbt("run", "-s", checks, targeting_discount_amount=0)
    found = warehouse.table("int_targeting__outcome_checks").set_index("check_name").message
    assert "'coupon' cost 1.20 a contact, but has no discount" in found["recorded_discounts"]


@pytest.mark.slow
def test_a_discount_that_is_booked_elsewhere_is_still_a_realised_cost(shop, tmp_path):
    """The campaign and the orders record only another promotion: 2 off, in both arms."""
    campaign = pd.read_parquet(shop.vars["targeting_campaign"])
    campaign.assign(discount=2 * campaign.index.isin(range(100))).to_parquet(tmp_path / "c.parquet")
    orders = pd.DataFrame({"customer_id": campaign.unit_id, "order_id": campaign.index})
    orders.assign(
        ordered_at=pd.date_range("2026-03-02 01:00", "2026-03-08 23:00", periods=len(orders)),
        value=100,
        discount=2,
    ).to_parquet(tmp_path / "orders.parquet")
    settings = {"targeting_campaign": tmp_path / "c.parquet", "targeting_holdout_rate": 0.2}
    warehouse = Warehouse(tmp_path, shop.vars | settings)
    warehouse.dbt("run", "-s", "+targeting__decision_log", targeting_run_date="2026-03-02")
    warehouse.dbt(
        *("run", "-s", "+int_targeting__logged_outcomes"),
        targeting_orders=tmp_path / "orders.parquet",
        targeting_run_date="2026-03-09",
    )
    paid = warehouse.table("int_targeting__logged_outcomes").groupby("sent_arm").discount.mean()
    assert paid.to_dict() == {"control": 2, "coupon": 12}


@pytest.mark.slow
def test_a_build_under_new_terms_keeps_the_ratio_and_the_cap_can_be_lifted(shop, tmp_path):
    warehouse = shop.copy(tmp_path)
    warehouse.dbt("run", "-s", "+targeting__profit_summary", targeting_discount_amount=20)
    assert discount_a_buyer(warehouse) == pytest.approx(6)
    assert len(warehouse.table("targeting__model_registry")) == 1

    warehouse.dbt("run", "-s", "+targeting__campaign_log", targeting_max_order_value="none")
    assert warehouse.table("targeting__campaign_log").capped_value.max() == 50_000
