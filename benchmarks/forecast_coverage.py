"""How often the list's 90% spend range and 95% profit interval hold, on simulated campaigns.

    python benchmarks/forecast_coverage.py [--campaigns 200]

Each campaign is cross-fitted anew with hurdle_single. The compiled SQL then makes the list and its
forecast, and the contacts buy according to the truth.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import worlds

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from profit_targeting.learners.base import Effects, Experiment, Options
from profit_targeting.learners.hurdle_single import HurdleSingle
from tests.support.compiled_models import Models, compile_models

WORLD = worlds.World(rows=5000, candidates=8000, features=6)
FOLDS = 5
BUDGET = 2000  # well below what the rule would spend
BASKET_SIGMA = 0.65  # as in worlds.py
OFFERS = {
    "10 off": (10, 0, None),
    "10% off, under a budget": (0, 0.1, BUDGET),
}


def as_table(units: pd.DataFrame, effects: Effects) -> pd.DataFrame:
    (p0, p1), (v0, v1) = effects.p.T, effects.v.T
    return units[["unit_id"]].assign(
        arm="coupon", p0=p0, p1=p1, v0=v0, v1=v1, tau=effects.tau[:, 0]
    )


def learn(campaign: pd.DataFrame, candidates: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The out-of-fold predictions and the candidates' scores."""
    x, new_x = (t.filter(regex=r"^x\d").to_numpy(np.float32) for t in (campaign, candidates))
    rows = len(campaign)
    experiment = Experiment(
        x=x,
        categorical=(),
        arm=campaign.treated.to_numpy(),
        propensities=np.full((rows, 2), 0.5),
        converted=campaign.converted.to_numpy(bool),
        value=campaign.value.to_numpy(),
        weight=np.ones(rows),
        group=np.arange(rows, dtype=np.uint64),
    )
    options = Options(lightgbm_params={"num_iterations": 25, "learning_rate": 0.2})
    parts = []
    for fold in range(FOLDS):
        own = np.arange(rows) % FOLDS == fold
        model = HurdleSingle.fit(experiment.take(~own), options)
        parts.append(as_table(campaign[own], model.predict(x[own])).assign(fold=fold))
    scores = as_table(candidates, HurdleSingle.fit(experiment, options).predict(new_x))
    return pd.concat(parts), scores


def judge(free: dict[str, str], capped: dict[str, str], seed: int) -> list[dict[str, object]]:
    world = worlds.make(WORLD, seed)
    predictions, scores = learn(world["campaign"], world["candidates"])
    campaign = world["campaign"].assign(arm=lambda t: np.where(t.treated, "coupon", "control"))
    rng = np.random.default_rng([seed, 1])

    def baskets(count: int) -> np.ndarray:
        return rng.lognormal(-(BASKET_SIGMA**2) / 2, BASKET_SIGMA, count)

    verdicts = []
    for name, (amount, rate, budget) in OFFERS.items():
        models = Models(capped if budget else free, campaign, predictions)
        models.supply_candidates(scores)
        ratios = pd.DataFrame({"arm": "coupon", "ratio": baskets(200)})
        models.supply("int_targeting__basket_quantiles", ratios)
        models.change(
            "int_targeting__offers", f"discount_amount = {amount}, discount_rate = {rate}"
        )
        forecast = models.table("int_targeting__list_forecast").query("arm.isna()").iloc[0]
        sent = models.table("int_targeting__draws").dropna(subset="arm").merge(world["truth"])

        buys = rng.random(len(sent)) < sent.p1
        spend = (buys * (amount + rate * sent.v1 * baskets(len(sent)))).sum()
        margin = worlds.MARGIN_RATE * (sent.p1 * sent.v1 - sent.p0 * sent.v0)
        profit = (margin - sent.p1 * (amount + rate * sent.v1)).sum()
        luck = 1.645 * np.sqrt(sent.cost_variance.sum())
        verdicts.append(
            {
                "offer": name,
                "no forecast": np.isnan(forecast.spend_lower + forecast.backtest_profit),
                "spend in the 90% range": forecast.spend_lower <= spend <= forecast.spend_upper,
                "in a range from who buys alone": abs(spend - sent.expected_cost.sum()) <= luck,
                "profit in the 95% interval": (
                    forecast.backtest_profit_lower <= profit <= forecast.backtest_profit_upper
                ),
            }
        )
    return verdicts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--campaigns", type=int, default=200)
    seeds = range(parser.parse_args().campaigns)
    with tempfile.TemporaryDirectory() as folder:
        free = compile_models(Path(folder) / "free")
        capped = compile_models(Path(folder) / "capped", targeting_budget=BUDGET)
    verdicts = pd.DataFrame([verdict for seed in seeds for verdict in judge(free, capped, seed)])
    shares = verdicts.groupby("offer", sort=False).mean()
    print("| offer |", " | ".join(shares.columns), "|\n|" + " --- |" * (shares.shape[1] + 1))
    for name, row in shares.iterrows():
        print(f"| {name} |", " | ".join(f"{share:.1%}" for share in row), "|")


if __name__ == "__main__":
    main()
