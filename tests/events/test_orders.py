"""Refunds, terms for each order and the cap, on a shop small enough to check by eye."""

import re

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.support.rerun import Rerun
from tests.support.warehouse import Warehouse

SENT = pd.Timestamp("2026-03-02")
COLUMNS = ["customer_id", "order_id", "day", "value", "discount", "returns"]
OFFERS = {
    "five": {"discount_amount": 5, "min_order_value": 50},
    "each": {"discount_amount": 5, "uses": "every_order", "valid_days": 3},
    "rate": {"discount_rate": 0.1, "max_discount": 8},
    "once": {"discount_rate": 0.1, "uses": "once"},
    "both": {"discount_rate": 0.1, "discount_amount": 5},
}
ORDERS = [
    ("late_refund", "a", 1, 100), ("late_refund", "a", 20, -40), ("late_refund", "a", 20, -40),
    ("returned", "b", 1, 100), ("returned", "b", 9, -30), ("returned", "b", 10, -70),
    ("paid_back", "c", 1, 100, 10), ("paid_back", "c", 9, -90),
    ("named", "d", 1, 100), (None, "r1", 15, 25, None, "d"),
    ("undated", "e", -3, 80), ("undated", "e", None, -80), ("undated", "f", 1, 50),
    ("undated", "f", None, -20),
    ("older", "g", -20, 100), ("older", "g", -2, -30), ("older", "g", 2, -70),
    ("older", "h", 3, 80),
    ("loose", "i", 1, 100), ("loose", "r2", 2, -60),
    ("five_small", "j", 1, 30), ("five_small", "k", 2, 30),
    *((arm, f"{arm}{day}", day, value)
      for arm in OFFERS for day, value in [(1, 40), (2, 60), (5, 100)]),
]  # fmt: skip
CUSTOMERS = sorted({row[0] for row in ORDERS if row[0]})


def save_orders(folder, rows):
    orders = pd.DataFrame([(*row, None, None)[:6] for row in rows], columns=COLUMNS)
    orders["ordered_at"] = SENT + pd.to_timedelta(orders.pop("day") + 0.5, "D")
    folder.mkdir(exist_ok=True)
    orders.astype({"discount": float, "returns": "string"}).to_parquet(folder / "orders.parquet")


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    folder = tmp_path_factory.mktemp("orders")
    save_orders(folder / "inputs", ORDERS)
    arms = [name.split("_")[0] if name.split("_")[0] in OFFERS else "control" for name in CUSTOMERS]
    pd.DataFrame(
        {"customer_id": CUSTOMERS, "assigned_at": SENT, "arm": arms, "propensity": 0.15}
    ).to_parquet(folder / "assignments.parquet")
    visits = [(name, SENT + pd.Timedelta(days=day)) for name in CUSTOMERS for day in range(-20, 30)]
    visits += [(f"new{number}", SENT + pd.Timedelta(days=26)) for number in range(20)]
    pd.DataFrame(visits, columns=["customer_id", "event_at"]).assign(
        event_type="page_view"
    ).to_parquet(folder / "events.parquet")
    warehouse = Warehouse(
        folder,
        {
            "targeting_events": folder / "events.parquet",
            "targeting_assignments": folder / "assignments.parquet",
            "targeting_orders": folder / "inputs/orders.parquet",
            "targeting_columns": {"orders": {"refunded_order_id": "returns"}},
            "targeting_offers": OFFERS,
            "targeting_run_date": "2026-04-01",
        },
    )
    warehouse.dbt(
        "build",
        "-s",
        "+targeting__campaign_log",
        "+int_targeting__recent_baskets",
        "+int_targeting__outcome_checks",
    )
    return warehouse


def on_orders(shop, folder, rows):
    save_orders(folder, rows)
    return Rerun(shop, folder, ["int_targeting__events", "int_targeting__session_slices"])


def by_customer(shop):
    return shop.table("int_targeting__campaign").set_index("customer_id")


@pytest.mark.parametrize(
    ("customer", "converted", "value"),
    [
        ("late_refund", 1, 60),
        ("returned", 0, 0),
        ("paid_back", 0, 0),
        ("named", 1, 75),
        ("undated", 1, 30),
        ("older", 1, 80),
        ("loose", 1, 40),
    ],
)
def test_a_refund_lowers_its_own_order(shop, customer, converted, value):
    row = by_customer(shop).loc[customer]
    assert (row.converted, row.value) == (converted, pytest.approx(value))
    assert not row.recorded_discount > 0


def test_features_see_a_refund_once_it_is_known_and_an_undated_one_never(shop):
    spend = by_customer(shop)[["feature__spend_7d", "feature__spend_30d"]]
    assert spend.loc["older"].tolist() == [0, 70]
    assert spend.loc["undated"].tolist() == [80, 80]


@pytest.mark.parametrize(
    ("customer", "discount"),
    [
        ("five", 5),
        ("five_small", 0),
        ("each", 5 + 5),
        ("rate", 4 + 6 + 8),
        ("once", 4),
        ("both", 5 + 4 + 6 + 10),
    ],
)
def test_terms_apply_to_each_order(shop, customer, discount):
    """The orders are 40, 60 and 100, on days 1, 2 and 5. Those of five_small are 30 and 30."""
    assert by_customer(shop).tested_discount[customer] == pytest.approx(discount)


SHAPES = {
    "lognormal": lambda random, count: random.lognormal(4, 0.5, count),
    "wide lognormal": lambda random, count: random.lognormal(4, 1.8, count),
    "Pareto": lambda random, count: 20 * (1 + random.pareto(1.1, count)),
    "price list": lambda random, count: random.choice([10, 20, 120], count, p=[0.6, 0.398, 0.002]),
}


def cap_of(shop, values):
    engine = duckdb.connect()
    engine.register("orders", pd.DataFrame({"kept_value": np.asarray(values, float)}))
    sql = shop.compiled("int_targeting__order_cap")
    return engine.sql(re.sub(r"\S+stg_targeting__orders\S*", "orders", sql)).fetchall()[0][0]


@pytest.mark.parametrize("shape", SHAPES)
def test_a_heavy_tail_alone_is_not_capped(shop, shape):
    random = np.random.default_rng(1)
    counts = [20, 60, 300, 3000, 30_000] * 3
    assert {cap_of(shop, SHAPES[shape](random, count)) for count in counts} == {None}


@pytest.mark.parametrize("large", [[30_000], [9_000, 400_000], [8_000] * 6])
@pytest.mark.parametrize("count", [150, 5000])
def test_orders_that_stand_apart_count_as_the_largest_other(shop, count, large):
    values = SHAPES["lognormal"](np.random.default_rng(count), count)
    assert cap_of(shop, [*values, *large]) == values.max()


def test_the_cap_comes_after_refunds_and_spares_the_discount(shop, tmp_path):
    usual = [(f"x{at}", f"o{at}", at / 4 - 21, 50 + at / 2) for at in range(201)]
    large = [("once", "w", 1, 30_000), ("rate", "v", 1, 50_000), ("rate", "v", 12, -49_900)]
    log = by_customer(on_orders(shop, tmp_path, usual + large))
    assert log.loc["once", ["value", "full_value", "tested_discount"]].tolist() == pytest.approx(
        [150, 30_000, 3000]
    )
    assert log.value["rate"] == pytest.approx(100)


@pytest.mark.parametrize(
    ("refunds", "delay", "is_provisional"), [(40, 10, False), (40, 28, True), (2, 28, False)]
)
def test_windows_are_provisional_while_material_refunds_may_come(
    shop, tmp_path, refunds, delay, is_provisional
):
    """The windows closed 23 days ago."""
    rows = [(f"x{at}", f"o{at}", at / 10 - 20, 100) for at in range(490)]
    rows += [(who, order, day + delay, -100) for who, order, day, _ in rows[:refunds]]
    log = on_orders(shop, tmp_path, rows)
    assert set(log.table("targeting__campaign_log").is_provisional) == {is_provisional}


def test_a_cold_start_assumes_twice_the_rate_of_last_weeks_candidates(shop, tmp_path):
    """Twenty newcomers are candidates only because they have just bought."""
    rows = [(f"new{number}", f"n{number}", 26, 50) for number in range(20)]
    models = on_orders(shop, tmp_path, [*rows, ("five", "z", 25, 50)])
    assumed = models.table("int_targeting__recent_baskets").p1
    assert assumed[0] == pytest.approx(2 * (1 + 1) / (len(CUSTOMERS) + 2))


@pytest.mark.parametrize(
    ("refund", "count", "status"),
    [
        (lambda who, order: (who, order, 20, -100), 40, "ok"),
        (lambda who, order: (who, f"credit_{order}", 20, -100), 40, "warn"),
        (lambda who, order: (who, f"credit_{order}", 20, -100), 2, "ok"),
        (lambda who, order: (who, f"credit_{order}", 20, 100, None, f"#{order}"), 40, "warn"),
    ],
    ids=["under their orders", "under ids of their own", "few", "naming ids spelled otherwise"],
)
def test_refunds_that_reach_no_order_warn(shop, tmp_path, refund, count, status):
    rows = [(f"x{at}", f"o{at}", at / 10 - 20, 100) for at in range(400)]
    rows += [refund(who, order) for who, order, _, _ in rows[:count]]
    checks = on_orders(shop, tmp_path, rows).table("int_targeting__outcome_checks")
    found = checks.set_index("check_name").loc["unplaced_refunds"]
    assert found.status == status
    assert status == "ok" or "worth 10% of revenue" in found.message


def test_a_cold_start_allows_for_missing_days(shop, tmp_path):
    """Two of the last seven days are missing, in a shop with 200 orders a day."""
    days = np.arange(-20.5, 29.5, 1 / 200)
    rows = [(f"x{at}", f"o{at}", day, 50) for at, day in enumerate(days) if not 24.5 <= day < 26.5]
    models = on_orders(shop, tmp_path, [*rows, ("five", "z", 28, 50)])
    assumed = models.table("int_targeting__recent_baskets").p1
    assert assumed[0] == pytest.approx(7 / 5 * 2 * (1 + 1) / (len(CUSTOMERS) + 2), rel=0.02)
