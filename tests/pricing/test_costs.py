import json

import duckdb
import numpy as np
import pandas as pd
import pytest

TIERS = [
    {"min_order_value": 50, "discount_amount": 10, "discount_rate": 0},
    {"min_order_value": 100, "discount_amount": 25, "discount_rate": 0},
]
NO_TERMS = {
    "contact_cost": 0,
    "discount_amount": 0,
    "discount_rate": 0,
    "min_order_value": None,
    "max_discount": None,
    "redemption_rate": 1,
    "discount_ratio": None,
    **{f"order_factor_{band}": None for band in range(1, 7)},
}


def engine_with_offer(pricing_sql, tiers=None, **given):
    terms = {**NO_TERMS, **given}
    numbers = ", ".join(f"${name}::double as {name}" for name in terms)
    engine = duckdb.connect()
    engine.execute(
        f"create table offers as select *, {pricing_sql['tier_list']} as tier_list from"
        f" (select 'offer' as arm, true as is_enabled, $tiers::text as tiers, {numbers})",
        {**terms, "tiers": tiers and json.dumps(tiers)},
    )
    return engine


def price(pricing_sql, scores, ratios=(1.0,), min_roas=1.0, **terms):
    defaults = {"arm": "offer", "redemption": np.nan, "margin_rate": np.nan, "is_tried": True}
    with engine_with_offer(pricing_sql, **terms) as engine:
        engine.register("scores", pd.DataFrame({**defaults, **scores}).reset_index(names="unit_id"))
        engine.register("quantiles", pd.DataFrame({"arm": "offer", "ratio": ratios}))
        engine.register("settings", pd.DataFrame({"margin_rate": [0.3], "min_roas": min_roas}))
        return engine.execute(pricing_sql["price"]).df().sort_values("unit_id", ignore_index=True)


@pytest.mark.parametrize(
    ("terms", "discounts"),
    [
        ({"discount_amount": 10}, [10, 10, 10, 10]),
        ({"discount_amount": 10, "min_order_value": 50}, [0, 10, 10, 10]),
        ({"discount_amount": 10, "min_order_value": 0}, [8, 10, 10, 10]),
        ({"discount_rate": 0.2, "max_discount": 15}, [1.6, 10, 15, 15]),
        ({"tiers": TIERS}, [0, 10, 25, 25]),
        ({"tiers": TIERS, "max_discount": 20, "min_order_value": 60}, [0, 0, 20, 20]),
    ],
)
def test_the_discount_is_averaged_over_the_baskets(pricing_sql, terms, discounts):
    """The baskets are 8, 50, 100 and 242, whose mean is 100."""
    priced = price(
        pricing_sql, {"p1": [0.5], "v1": 100.0, "tau": 40.0}, [0.08, 0.5, 1, 2.42], **terms
    )
    paid = np.array([*discounts, 0, 0, 0, 0])
    assert priced.expected_cost[0] == pytest.approx(paid.mean())
    assert priced.cost_variance[0] == pytest.approx(paid.var())


@pytest.mark.parametrize(
    "terms",
    [
        {"discount_amount": 5, "discount_rate": 0.1},
        {"discount_rate": 0.2, "max_discount": 15},
        {"discount_amount": 10, "min_order_value": 50},
        {"tiers": TIERS},
    ],
)
def test_undoing_a_discount_gives_the_basket_back(pricing_sql, terms):
    with engine_with_offer(pricing_sql, **terms) as engine:
        engine.register("baskets", pd.DataFrame({"basket": [20, 50, 63.7, 100, 480.05]}))
        undone = engine.execute(
            f"select basket, {pricing_sql['gross']} as gross from"
            f" (select *, basket - {pricing_sql['discount']} as net from baskets, offers)"
        ).df()
    np.testing.assert_allclose(undone.gross, undone.basket)


def test_a_units_own_redemption_and_margin_replace_the_vars(pricing_sql):
    scores = {"p1": 0.5, "v1": 80.0, "tau": 10.0}
    priced = price(
        pricing_sql,
        {**scores, "redemption": [np.nan, 0.2], "margin_rate": [np.nan, 0.6]},
        contact_cost=1,
        discount_amount=10,
        redemption_rate=0.8,
    )
    np.testing.assert_allclose(priced.expected_cost, [1 + 0.5 * 0.8 * 10, 1 + 0.5 * 0.2 * 10])
    np.testing.assert_allclose(priced.incremental_margin, [3, 6])
    np.testing.assert_allclose(priced.break_even_discount, [2 / 0.4, 5 / 0.1])


@pytest.mark.parametrize(
    ("setting", "step"),
    [
        ("contact_cost", 0.5),
        ("discount_amount", 4),
        ("discount_rate", 0.05),
        ("max_discount", 10),
        ("redemption_rate", 0.3),
        ("min_roas", 0.7),
    ],
)
def test_a_higher_cost_or_floor_never_adds_a_unit(pricing_sql, setting, step):
    rng = np.random.default_rng(5)
    scores = {
        "p1": rng.beta(2, 10, 2000),
        "v1": rng.lognormal(4, 0.6, 2000),
        "tau": rng.normal(4, 4, 2000),
    }
    terms = {
        "contact_cost": 0.1,
        "discount_amount": 3,
        "discount_rate": 0.05,
        "max_discount": 8,
        "redemption_rate": 0.7,
        "min_roas": 1.0,
    }
    ratios = rng.gamma(3, 1 / 3, 20)
    before = price(pricing_sql, scores, ratios, **terms).passes
    after = price(pricing_sql, scores, ratios, **{**terms, setting: terms[setting] + step}).passes
    assert not (after & ~before).any()
    assert 0 < after.sum() < before.sum()
