"""Under its assumption, each special case decides as the general rule does."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.support.warehouse import Warehouse

CHURN = "'beta', 'gamma', 'margin_rate * v0', 'discount_amount', 'contact_cost'"
CALLS = {
    "general": "price_offers('scores', ['unit_id'], 'offers', 'settings', 'quantiles')",
    "tier_list": "parse_tiers('cast(null as string)')",
    "free_contact": "rule_without_contact_cost("
    "'p0', 'p1', 'v0', 'v1', 'margin_rate', 'discount_amount')",
    "percentage": "rule_for_percentage_coupon("
    "'p1 * v1 - p0 * v0', 'p1', 'v1', 'margin_rate', 'discount_rate')",
    "same_basket": "rule_for_percentage_coupon_without_basket_effect("
    "'p0', 'p1', 'margin_rate', 'discount_rate')",
    "catalogue": "rule_for_catalogue('p1 * v1 - p0 * v0', 'margin_rate', 'contact_cost')",
    "known_value": "rule_for_known_value('p0', 'p1', 'v0', 'margin_rate', 'contact_cost')",
    "p0": "churn_p0('beta')",
    "p1": "churn_p1('beta', 'gamma')",
    "extended_p1": "churn_p1('beta', 'gamma', 'provoked')",
    "profit": f"churn_profit({CHURN})",
    "extended_profit": f"churn_profit({CHURN}, 'provoked')",
    "from_effect": "churn_profit_from_effect("
    "'p1 - p0', 'p1', 'margin_rate * v0', 'discount_amount', 'contact_cost')",
    "campaign": "churn_campaign_profit(1000, 0.2, '5 - 2', 100)",
}
UNITS = 2000


@pytest.fixture(scope="module")
def macros(tmp_path_factory):
    separator = "\n-- next macro\n"
    template = separator.join("{{ profit_targeting." + call + " }}" for call in CALLS.values())
    rendered = Warehouse(tmp_path_factory.mktemp("special")).render(template)
    return dict(zip(CALLS, rendered.split(separator), strict=True))


def random_units(seed):
    """Each unit has an offer of its own."""
    rng = np.random.default_rng(seed)
    scales = dict.fromkeys(["p0", "p1", "beta", "gamma", "provoked", "margin_rate"], 1)
    scales |= {"v0": 200, "v1": 200, "contact_cost": 5, "discount_amount": 20, "discount_rate": 0.5}
    units = pd.DataFrame({name: rng.uniform(0, scale, UNITS) for name, scale in scales.items()})
    return units.assign(unit_id=units.index, arm=units.index.astype(str), redemption=np.nan)


def evaluate(expression, units):
    with duckdb.connect() as engine:
        engine.register("units", units)
        return engine.execute(f"select {expression} as x from units order by unit_id").df().x


def general_rule(macros, units):
    with duckdb.connect() as engine:
        scores = units[["unit_id", "arm", "p1", "v1", "redemption", "margin_rate"]]
        engine.register("scores", scores.assign(tau=units.eval("p1 * v1 - p0 * v0"), is_tried=True))
        factors = "".join(f"1 as order_factor_{band}, " for band in range(1, 7))
        engine.register("units", units)
        engine.execute(
            f"""create table offers as select arm, contact_cost, discount_amount, discount_rate,
                true as is_enabled, 1 as redemption_rate, null::double as min_order_value,
                {factors} 1 as discount_ratio, null::double as max_discount, null::text as tiers,
                {macros["tier_list"]} as tier_list
            from units;
            create table settings as select null::double as margin_rate, 1 as min_roas;
            create table quantiles (arm text, ratio double)"""
        )
        return engine.execute(macros["general"]).df().sort_values("unit_id", ignore_index=True)


SAME_BASKET = {"v1": lambda units: units.v0}


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize(
    ("case", "assumption"),
    [
        ("free_contact", {"contact_cost": 0, "discount_rate": 0}),
        ("percentage", {"contact_cost": 0, "discount_amount": 0}),
        ("same_basket", {"contact_cost": 0, "discount_amount": 0, **SAME_BASKET}),
        ("catalogue", {"discount_amount": 0, "discount_rate": 0}),
        ("known_value", {"discount_amount": 0, "discount_rate": 0, **SAME_BASKET}),
    ],
)
def test_a_special_case_agrees_under_its_assumption_only(macros, case, assumption, seed):
    free = random_units(seed)
    assumed = free.assign(**assumption)
    passes = general_rule(macros, assumed).passes
    assert 0.1 < passes.mean() < 0.9
    assert evaluate(macros[case], assumed).equals(passes)
    assert not evaluate(macros[case], free).equals(general_rule(macros, free).passes)


@pytest.mark.parametrize("form", ["", "extended_"])
def test_the_churn_formulas_give_the_general_profit(macros, form):
    units = random_units(3).assign(discount_rate=0, **SAME_BASKET)
    units = units.assign(p0=evaluate(macros["p0"], units), p1=evaluate(macros[form + "p1"], units))
    profit = general_rule(macros, units).expected_profit
    effect = units.beta * units.gamma - (1 - units.beta) * units.provoked * bool(form)
    np.testing.assert_allclose(units.p1 - units.p0, effect, atol=1e-12)
    np.testing.assert_allclose(evaluate(macros[form + "profit"], units), profit, atol=1e-9)
    np.testing.assert_allclose(evaluate(macros["from_effect"], units), profit, atol=1e-9)


def test_a_campaigns_profit_takes_off_the_fixed_cost(macros):
    assert evaluate(macros["campaign"], random_units(4))[0] == 1000 * 0.2 * 3 - 100
