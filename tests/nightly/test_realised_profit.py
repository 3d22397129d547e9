"""Realised profit from prepared tables, with the orders that a logged list would have brought."""

import numpy as np
import pandas as pd
import pytest
import worlds

from tests.support.selections import DECIDE


def outcomes_of(log, rng):
    bought = rng.random(len(log)) < np.where(log.is_contact, log.p1, log.p0)
    basket = np.where(log.is_contact, log.v1, log.v0) * rng.gamma(3, 1 / 3, len(log))
    return log.assign(converted=bought.astype(int), value=bought * basket.round(2))


@pytest.fixture(scope="module")
def log(prepared_build, small_world):
    truth = pd.read_parquet(small_world / "truth.parquet")
    return prepared_build.table("targeting__decision_log").merge(
        truth.assign(gain=worlds.true_gain)
    )


def test_matured_orders_give_the_weighted_difference(prepared_build, log, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    outcomes = outcomes_of(log, np.random.default_rng(0))
    orders = outcomes.query("converted == 1")[["customer_id", "value"]].assign(
        order_id=lambda rows: rows.customer_id, ordered_at=pd.Timestamp("2026-03-08 23:00")
    )
    too_late = orders.head(50).assign(
        order_id=lambda rows: "late" + rows.order_id, ordered_at=pd.Timestamp("2026-03-10 01:00")
    )
    pd.concat([orders, too_late]).to_parquet(tmp_path / "orders.parquet", index=False)
    warehouse.dbt(
        *DECIDE,
        "+int_targeting__logged_outcomes",
        "+int_targeting__event_checks",
        "+int_targeting__outcome_checks",
        targeting_orders=tmp_path / "orders.parquet",
        targeting_run_date="2026-03-11",
        targeting_discount_amount=3,
    )

    surprise = worlds.MARGIN_RATE * (outcomes.value - outcomes.baseline_revenue)
    cost = outcomes.is_contact * outcomes.converted * worlds.COUPON
    weight = np.where(outcomes.is_contact, 1, 1 - 1 / outcomes.propensity)
    for table in ["targeting__profit_report", "targeting__profit_summary"]:
        matured, today = warehouse.table(f"{table} order by run_date").itertuples()
        assert matured.realised_cost == pytest.approx(cost.sum())
        assert matured.realised_profit == pytest.approx((weight * surprise - cost).sum())
        assert matured.realised_roas == pytest.approx((weight * surprise).sum() / cost.sum())
        assert np.isnan(today.realised_profit)
        assert today.cumulative_realised_profit == pytest.approx(matured.realised_profit)


def test_the_interval_covers_the_true_profit(prepared_build, log, tmp_path):
    """Two hundred days are drawn afresh with the logged probabilities, and stacked."""
    warehouse = prepared_build.copy(tmp_path)
    rng = np.random.default_rng(1)
    days = log.loc[np.tile(log.index, 200), ["unit_id", "p0", "p1", "v0", "v1", "gain"]]
    days["run_date"] = np.repeat(pd.date_range("2020-01-01", periods=200).date, len(log))
    days["is_contact"] = rng.random(len(days)) >= np.tile(log.control_probability, 200)
    outcomes_of(days, rng).to_parquet(tmp_path / "days.parquet", index=False)
    warehouse.query(
        f"""
        create or replace table int_targeting__logged_outcomes as
        select *, if(is_contact, '1', '0') as sent_arm, value as full_value, 0e0 as excess_share,
            is_contact::int * converted * {worlds.COUPON} as discount, false as is_provisional
        from '{tmp_path / "days.parquet"}';

        create or replace table targeting__decision_log as
        select log.* replace (
            days.run_date as run_date, days.is_contact as is_contact, sent_arm as assigned_arm
        )
        from targeting__decision_log as log
        join int_targeting__logged_outcomes as days using (unit_id)
        """
    )
    measured = warehouse.query(warehouse.compiled("int_targeting__realised_profit"))
    measured = measured[measured.arm.isna()].sort_values("run_date")
    error = measured.realised_profit.to_numpy() - (
        days[days.is_contact].groupby("run_date").gain.sum().to_numpy()
    )
    assert abs(error.mean()) < 3 * error.std() / np.sqrt(len(error))
    assert np.mean(abs(error) <= 1.96 * np.sqrt(measured.realised_variance)) >= 0.92


@pytest.mark.slow
def test_a_sale_that_controls_get_too_is_not_the_offers_cost(prepared_build, log, tmp_path):
    """Half of the orders have a discount of 8, in either arm, and the rest leave it blank."""
    warehouse = prepared_build.copy(tmp_path)
    sale = log.assign(discount=np.where(np.arange(len(log)) % 2, 8, np.nan), value=50.0)
    orders = sale[["customer_id", "value", "discount"]].assign(
        order_id=sale.unit_id, ordered_at=pd.Timestamp("2026-03-03 12:00")
    )
    orders.to_parquet(tmp_path / "orders.parquet", index=False)
    console = warehouse.dbt(
        *DECIDE,
        "+int_targeting__logged_outcomes",
        "+int_targeting__event_checks",
        "+int_targeting__outcome_checks",
        targeting_orders=tmp_path / "orders.parquet",
        targeting_run_date="2026-03-11",
    )

    weight = np.where(sale.is_contact, 1, 1 - 1 / sale.propensity)
    cost = weight @ sale.discount.fillna(0)
    margin = weight @ (worlds.MARGIN_RATE * (50 - sale.baseline_revenue))
    matured = warehouse.table("targeting__profit_summary order by run_date").iloc[0]
    assert matured.realised_cost == pytest.approx(cost)
    assert matured.realised_profit == pytest.approx(margin - cost)
    assert "Warning: stale_orders" in console
