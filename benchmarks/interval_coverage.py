"""How often the backtest's 95% intervals hold the truth, through the models' compiled SQL.

    python benchmarks/coverage.py [--campaigns 500] [--shop plain few_controls]

The campaigns are simulated. Each is judged with the same imperfect model, so the policy is fixed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.support.campaigns import Shop, draw_campaign
from tests.support.compiled_models import Models, compile_models

SHOPS = {
    "plain": Shop(),
    "repeated_customers": Shop(rows_a_customer=4),
    "two_offers": Shop(offers=("a", "b"), treated_share=2 / 3),
    "heavy_baskets": Shop(basket_sigma=1.2),
    "few_controls": Shop(treated_share=0.94),
    "rare_buyers": Shop(base_rate=0.01),
}


def judge(sql: dict[str, str], shop: Shop, seed: int) -> dict[str, bool]:
    drawn = draw_campaign(shop, seed)
    models = Models(sql, drawn.campaign, drawn.predictions)
    models.supply("stg_targeting__truth", drawn.truth)
    table = models.table("targeting__policy_comparison").set_index("policy")
    rule, everyone = table.loc["analytical"], table.loc["everyone"]
    truth = rule.true_incremental_profit
    difference = everyone.true_incremental_profit - truth
    return {
        "doubly robust": rule.lower <= truth <= rule.upper,
        "truth below it": truth < rule.lower,
        "inverse propensity": rule.ipw_lower <= truth <= rule.ipw_upper,
        "paired difference": everyone.difference_lower <= difference <= everyone.difference_upper,
    }


def coverage(sql: dict[str, str], shop: Shop, campaigns: int) -> "pd.Series[float]":
    return pd.DataFrame([judge(sql, shop, seed) for seed in range(campaigns)]).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--campaigns", type=int, default=500)
    parser.add_argument("--shop", nargs="+", choices=SHOPS, default=["plain"])
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sql = compile_models(Path(folder))
    for number, name in enumerate(args.shop):
        shares = coverage(sql, SHOPS[name], args.campaigns)
        if number == 0:
            print("| shop |", " | ".join(shares.index), "|\n|" + " --- |" * (len(shares) + 1))
        print(f"| {name} |", " | ".join(f"{share:.1%}" for share in shares), "|", flush=True)


if __name__ == "__main__":
    main()
