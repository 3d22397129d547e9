import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.support.knapsack import profit_bound


def random_offers(seed, units=2500):
    """One to four offers a unit. Odd seeds have flat costs and coarse profits, so ties abound."""
    rng = np.random.default_rng(seed)
    offers = seed % 4 + 1
    cost = rng.lognormal(0, 1, offers) * rng.lognormal(0, 0.8 * (1 - seed % 2), (units, offers))
    profit = cost**0.6 * rng.normal(0.5, 1, (units, offers)) * rng.lognormal(0, 0.5, (units, 1))
    if seed % 2:
        profit = profit.round(1)
    return pd.DataFrame(
        {
            "unit_id": np.repeat(np.arange(units), offers).astype(str),
            "arm": np.tile(list("abcd")[:offers], units),
            "expected_cost": cost.ravel(),
            "expected_profit": profit.ravel(),
        }
    )


def allocate(sql, priced, budget=None, max_contacts=None):
    with duckdb.connect() as engine:
        engine.register("priced", priced.assign(passes=priced.expected_profit > 0))
        engine.execute(
            "create table caps as select ?::double as budget, ?::double as max_contacts",
            [budget, max_contacts],
        )
        chosen = engine.execute(sql).df()
    assert chosen.unit_id.is_unique
    return chosen.merge(priced).sort_values("unit_id", ignore_index=True)


def best_by_hand(priced):
    ranked = priced.sort_values(["expected_profit", "arm"], ascending=[False, True])
    return ranked[ranked.expected_profit > 0].drop_duplicates("unit_id")


@pytest.mark.parametrize("seed", range(8))
def test_a_budget_is_kept_and_nearly_reaches_the_bound(pricing_sql, seed):
    priced = random_offers(seed)
    budget = best_by_hand(priced).expected_cost.sum() * (0.2 + 0.08 * seed)
    chosen = allocate(pricing_sql["budget"], priced, budget)
    assert chosen.expected_cost.sum() <= budget
    assert chosen.expected_profit.sum() >= 0.995 * profit_bound(priced, budget)


@pytest.mark.parametrize("seed", range(12))
def test_both_caps_are_kept_and_nearly_reach_the_bound(pricing_sql, seed):
    priced = random_offers(seed)
    rng = np.random.default_rng(seed)
    cap = int(rng.integers(200, 1200))
    budget = best_by_hand(priced).head(cap).expected_cost.sum() * rng.uniform(0.25, 1.1)
    chosen = allocate(pricing_sql["both"], priced, budget, cap)
    assert chosen.expected_cost.sum() <= budget
    assert len(chosen) <= cap
    assert chosen.expected_profit.sum() >= 0.98 * profit_bound(priced, budget, cap)


def test_a_contact_cap_alone_keeps_the_most_profitable(pricing_sql):
    priced = random_offers(2)
    chosen = allocate(pricing_sql["contacts"], priced, max_contacts=321)
    assert set(chosen.unit_id) == set(best_by_hand(priced).head(321).unit_id)


def test_a_cheap_offer_to_many_beats_the_best_offer_to_few(pricing_sql):
    priced = pd.DataFrame(
        [(unit, "small", 1.0, 2.0) for unit in "xyz"] + [(unit, "big", 3.0, 4.0) for unit in "xyz"],
        columns=["unit_id", "arm", "expected_cost", "expected_profit"],
    )
    assert list(allocate(pricing_sql["budget"], priced, 3).arm) == ["small"] * 3
    assert list(allocate(pricing_sql["budget"], priced, 5).arm) == ["big", "small", "small"]


@pytest.mark.parametrize("caps", ["budget", "both"])
def test_no_budget_buys_nothing_and_a_huge_one_buys_the_uncapped_list(pricing_sql, caps):
    priced = random_offers(2)
    priced.loc[::7, "expected_cost"] = 0.0
    assert allocate(pricing_sql[caps], priced, 0, 10**9).empty
    uncapped = allocate(pricing_sql["uncapped"], priced)
    assert len(uncapped) == len(best_by_hand(priced))
    pd.testing.assert_frame_equal(allocate(pricing_sql[caps], priced, 1e15, 10**9), uncapped)


@pytest.mark.parametrize("caps", ["budget", "contacts", "both"])
def test_ties_break_the_same_way_in_any_row_order(pricing_sql, caps):
    priced = random_offers(3)
    shuffled = priced.sample(frac=1, random_state=0)
    pd.testing.assert_frame_equal(
        allocate(pricing_sql[caps], priced, 300, 400),
        allocate(pricing_sql[caps], shuffled, 300, 400),
    )
