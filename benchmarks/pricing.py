"""How quick a what-if is, how near the bound a budget gets, and how well real terms are priced."""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import worlds

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from tests.support.knapsack import profit_bound
from tests.support.selections import NO_RANDOMNESS
from tests.support.warehouse import SHARED, Warehouse

Discount = Callable[[np.ndarray], np.ndarray]
TERMS: dict[str, tuple[dict[str, object], Discount]] = {
    "10 off from 100": (
        {"discount_amount": 10, "min_order_value": 100},
        lambda basket: 10.0 * (basket >= 100),
    ),
    "20% off, at most 15": (
        {"discount_amount": 0, "discount_rate": 0.2, "max_discount": 15},
        lambda basket: np.minimum(0.2 * basket, 15),
    ),
    "10 off from 50, 25 off from 100": (
        {"discount_amount": 0, "tiers": [[50, 10], [100, 25]]},
        lambda basket: 10.0 * (basket >= 50) + 15.0 * (basket >= 100),
    ),
}
BASKET_SIGMA = 0.65  # of the log basket in worlds.py
PRICE = ("run", "--select", "int_targeting__offers", "int_targeting__priced_offers")
DRAW = ("run", "--select", "tag:targeting_what_if,+int_targeting__draws")


def table(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n{'| --- ' * len(columns)}|")


def model_seconds(warehouse: Warehouse) -> float:
    results = json.loads((warehouse.folder / "target" / "run_results.json").read_text())["results"]
    return sum(run["execution_time"] for run in results if run["unique_id"].startswith("model."))


def paper_world(folder: Path, seed: int) -> None:
    tables = worlds.make(worlds.WORLDS["paper"], seed)
    folder.mkdir()
    for name in ("campaign", "candidates"):
        tables[name].to_parquet(folder / f"{name}.parquet", index=False)
    warehouse = Warehouse(
        folder,
        {
            "targeting_campaign": folder / "campaign.parquet",
            "targeting_candidates": folder / "candidates.parquet",
            "targeting_columns": {"campaign": {"arm": "treated"}},
            "targeting_margin_rate": worlds.MARGIN_RATE,
            "targeting_discount_amount": worlds.COUPON,
        },
    )
    warehouse.dbt("build")
    full = model_seconds(warehouse)
    tripped = warehouse.query("select check_name from targeting__health where status <> 'ok'")
    warehouse.dbt("build", "--select", "tag:targeting_what_if", targeting_budget=20_000)
    what_if = model_seconds(warehouse)
    table("full build's models, s", "what-if's models, s", "ratio", "health checks tripped")
    print(f"| {full:.1f} | {what_if:.1f} | {what_if / full:.2f} | {len(tripped)} |")

    truth = tables["truth"]
    noise = np.random.default_rng(0).lognormal(
        -(BASKET_SIGMA**2) / 2, BASKET_SIGMA, (50, len(truth))
    )
    scores = warehouse.table("targeting__scores")
    table("offer", "true mean cost", "error of the priced cost", "error of the mean basket's")
    for name, (terms, discount) in TERMS.items():
        warehouse.dbt(*PRICE, targeting_offers={"1": terms})
        priced = warehouse.table("int_targeting__priced_offers").expected_cost.mean()
        true = (truth.p1.to_numpy() * discount(truth.v1.to_numpy() * noise)).mean()
        naive = (scores.p1 * discount(scores.v1.to_numpy())).mean()
        print(f"| {name} | {true:.3f} | {priced / true - 1:+.1%} | {naive / true - 1:+.1%} |")


def hillstrom(folder: Path, path: Path) -> None:
    offers = {"Mens E-Mail": {"contact_cost": 0.15}, "Womens E-Mail": {"discount_amount": 2}}
    columns = {"arm": "segment", "converted": "conversion", "value": "spend"}
    warehouse = Warehouse(
        folder,
        {
            "targeting_campaign": path,
            "targeting_columns": {"campaign": columns},
            "targeting_control_arm": "No E-Mail",
            "targeting_exclude_features": ["visit"],
            "targeting_margin_rate": 0.3,
            "targeting_contact_cost": 0.05,
            "targeting_offers": offers,
            **NO_RANDOMNESS,
        },
    )
    warehouse.dbt("run", "--select", "+int_targeting__draws")
    priced: pd.DataFrame = warehouse.table("int_targeting__priced_offers")
    table("budget", "contact cap", "spend", "contacts", "share of the bound")
    for budget, cap in [(500, None), (3000, None), (3000, 25_000), (1000, 10_000)]:
        warehouse.dbt(*DRAW, targeting_budget=budget, targeting_max_contacts=cap)
        listed = warehouse.query("from int_targeting__draws where arm is not null")
        share = listed.expected_profit.sum() / profit_bound(priced, budget, cap)
        spend = listed.expected_cost.sum()
        print(f"| {budget} | {cap or 'none'} | {spend:.2f} | {len(listed):,} | {share:.2%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["paper", "hillstrom"])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--hillstrom", type=Path, default=SHARED / "data" / "hillstrom.csv")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if "paper" in arguments.parts:
            paper_world(Path(folder) / "paper", arguments.seed)
        if "hillstrom" in arguments.parts and arguments.hillstrom.exists():
            hillstrom(Path(folder) / "hillstrom", arguments.hillstrom)


if __name__ == "__main__":
    main()
