"""Whether the quoted profit is true, on simulated shops that mix real troubles at random.

    python benchmarks/quoted_profit.py [--shops 400] [--first-seed 1000] [--processes 2]

dbt builds one shop. Its compiled models, from the orders to the forecast, then run on every other
with a quick learner: once with the shop's troubles, and once without.
"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import troubled_shops as shops
import yaml

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from profit_targeting import engine
from profit_targeting.report.wording import is_gain_very_likely
from tests.support.rerun import Rerun
from tests.support.warehouse import ROOT, Warehouse

TROUBLE_CHANCE = 0.35
CHECKS = ("int_targeting__event_checks", "int_targeting__outcome_checks")
SAME_IN_EVERY_SHOP = ("int_targeting__events", "int_targeting__session_slices")


def build_first(folder: Path, troubles: set[str]) -> Warehouse:
    inputs = folder / "inputs"
    shops.make_shop(0, troubles).save(inputs)
    shops.visits().to_parquet(folder / "events.parquet")
    described = (ROOT / "models/marts/2_describe/targeting__session_features.yml").read_text()
    visit_features = [each["name"] for each in yaml.safe_load(described)["models"][0]["columns"]]
    warehouse = Warehouse(
        folder,
        {f"targeting_{path.stem}": path for path in inputs.iterdir()}
        | {
            "targeting_events": folder / "events.parquet",
            "targeting_exclude_features": visit_features[3:],
            "targeting_run_date": shops.RUN_DATE,
            "targeting_margin_rate": shops.MARGIN,
            "targeting_offers": shops.OFFERS,
            "targeting_learner": "hurdle_two",
            "targeting_base_estimator": "linear",
            "targeting_holdout_rate": 0,
            "targeting_explore_rate": 0,
        },
    )
    selection = [f"+{name}" for name in ("int_targeting__list_forecast", *CHECKS)]
    warehouse.dbt("build", "--select", *selection, "--exclude", "test_type:data", "test_type:unit")
    return warehouse


def quote(builds: dict[bool, Warehouse], seed: int, troubles: set[str]) -> dict[str, Any]:
    shop = shops.make_shop(seed, troubles)
    with tempfile.TemporaryDirectory() as folder:
        shop.save(Path(folder))
        models = Rerun(builds["recorded discounts" in troubles], Path(folder), SAME_IN_EVERY_SHOP)
        forecast = models.table("int_targeting__list_forecast").query("arm.isna()").iloc[0]
        listed = models.table("int_targeting__draws").dropna(subset="arm")
        is_very_likely = forecast.backtest_profit_lower > 0 and is_gain_very_likely(
            forecast.to_dict() | {"fixed_cost": 0},
            pd.concat(map(models.table, CHECKS)).to_dict("records"),
        )

    def total(gain: pd.DataFrame) -> float:
        return sum(gain.loc[rows.unit_id, arm].sum() for arm, rows in listed.groupby("arm"))

    return {
        "seed": seed,
        "troubles": troubles,
        "contacts": len(listed),
        "lower": forecast.backtest_profit_lower,
        "upper": forecast.backtest_profit_upper,
        "truth": total(shop.gain),
        "is_losing": total(shop.lasting_gain) < 0,
        "is_very_likely": is_very_likely,
    }


def judge(builds: dict[bool, Warehouse], seed: int) -> tuple[dict[str, Any], dict[str, Any]]:
    engine.log = lambda message: None
    luck = np.random.default_rng([seed, 1]).random(len(shops.TROUBLES))
    troubles = set(np.array(shops.TROUBLES)[luck < TROUBLE_CHANCE].tolist())
    return quote(builds, seed, troubles), quote(builds, seed, set())


def summary(name: str, quotes: pd.DataFrame, untroubled: pd.DataFrame) -> str:
    lists = quotes[quotes.contacts > 0]
    quoted = lists.dropna(subset="lower")
    twins = untroubled[untroubled.seed.isin(quotes.seed) & (untroubled.contacts > 0)]
    losing = lists[lists.is_losing]
    cells = [
        name,
        f"{len(lists)}",
        f"{quoted.truth.between(quoted.lower, quoted.upper).mean():.1%}",
        f"{1 - len(quoted) / len(lists):.1%}",
        f"{(quoted.upper - quoted.lower).median() / (twins.upper - twins.lower).median():.2f}",
        f"{losing.is_very_likely.sum()} of {len(losing)}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shops", type=int, default=400)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--processes", type=int, default=2)
    parser.add_argument("--out", type=Path, help="also write every quote to this CSV file")
    args = parser.parse_args()
    seeds = range(args.first_seed, args.first_seed + args.shops)
    with tempfile.TemporaryDirectory() as folder:
        # Whether the orders record discounts is settled when dbt compiles them.
        builds = {
            records: build_first(
                Path(folder) / str(records),
                {"waves"} | ({"recorded discounts"} if records else set()),
            )
            for records in (False, True)
        }
        with ProcessPoolExecutor(args.processes) as pool:
            pairs = list(pool.map(partial(judge, builds), seeds))
    troubled, untroubled = (pd.DataFrame(list(side)) for side in zip(*pairs, strict=True))
    if args.out:
        pd.concat([troubled, untroubled]).to_csv(args.out, index=False)

    headers = [
        "shops",
        "lists",
        "interval holds",
        "no figure",
        "width",
        "losing, called very likely",
    ]
    print(f"| {' | '.join(headers)} |\n|{' --- |' * len(headers)}")
    print(summary("all", troubled, untroubled))
    print(summary("the same without troubles", untroubled, untroubled))
    for name in shops.TROUBLES:
        has_it = [name in troubles for troubles in troubled.troubles]
        print(summary(f"with {name}", troubled[has_it], untroubled))


if __name__ == "__main__":
    main()
