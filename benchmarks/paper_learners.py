"""Learners on the simulated `paper` world, and the cost of offer terms as priced from a fit.

python benchmarks/paper_learners.py                hurdle_single, and the costs
python benchmarks/paper_learners.py dr bcf ...     only these learners
"""

import dataclasses
import json
import sys
import time

import numpy as np
import pandas as pd
import pyarrow as pa
import worlds
from scipy.stats import lognorm

from profit_targeting import engine
from profit_targeting.fitting.campaign import Campaign
from profit_targeting.fitting.settings import Settings
from profit_targeting.fitting.trainer import Trainer
from profit_targeting.fitting.version import fit_version
from profit_targeting.learners.base import Options
from profit_targeting.learners.catalogue import LEARNERS
from profit_targeting.stored import StoredModel

SEEDS = (1, 2, 3)
ARMS = ["0", "1"]
BASKET_SIGMA = 0.65  # of the log basket, as worlds.observe draws it
DISCOUNTS = {
    "10 off from 75": lambda basket: 10.0 * (basket >= 75),
    "20% off, at most 20": lambda basket: np.minimum(0.2 * basket, 20),
    "10 off from 50, 25 off from 100": lambda basket: np.select(
        [basket >= 100, basket >= 50], [25.0, 10.0]
    ),
}


def as_table(frame: pd.DataFrame) -> pa.Table:
    features = frame.filter(regex="^x").add_prefix("feature__")
    return pa.Table.from_pandas(features.join(frame.filter(regex="^[^x]")))


def as_campaign(frame: pd.DataFrame) -> Campaign:
    frame = frame.assign(
        customer_id=frame.unit_id,
        arm=frame.treated.astype(str),
        stratum_rows=frame.groupby(["treated", "converted"]).value.transform("size"),
        **dict.fromkeys(["decided_at", "redeemed_if_qualified", "known_value"], np.nan),
    )
    return Campaign.from_table(as_table(frame), ARMS)


def shares(learners: list[str]) -> None:
    results: dict[str, list[tuple[float, float]]] = {name: [] for name in learners}
    for seed in SEEDS:
        world = worlds.make(worlds.WORLDS["paper"], seed)
        campaign = as_campaign(world["campaign"])
        x = campaign.encoder.encode(as_table(world["candidates"]), today=0)
        for name in learners:
            start = time.process_time()
            learner = LEARNERS[name].fit(campaign.experiment, Options())
            seconds = time.process_time() - start
            effects = learner.predict(x)
            pays = worlds.MARGIN_RATE * effects.tau[:, 0] > worlds.COUPON * effects.p[:, 1]
            results[name].append((worlds.score(world["truth"], pays), seconds))
    print("| learner | share of the oracle's gain | CPU seconds a fit |\n| --- | ---: | ---: |")
    for name, runs in results.items():
        share, seconds = np.mean(runs, axis=0)
        print(f"| `{name}` | {share:.3f} | {seconds:.1f} |")


def cost_errors(seed: int) -> list[tuple[float, float]]:
    """For each offer, the error of the mean cost by the stored ratios and by the mean basket."""
    world = worlds.make(dataclasses.replace(worlds.WORLDS["paper"], candidates=20_000), seed)
    trainer = Trainer(as_campaign(world["campaign"]), ARMS, Settings(Options()))
    version = fit_version(trainer, "auto", [])
    model = StoredModel.from_json(version["model"])
    x = model.encoder.encode(as_table(world["candidates"]), today=0)
    effects = model.predictors[0].learner.predict(x)
    p1, v1, truth = effects.p[:, 1], effects.v[:, 1], world["truth"]
    ratios = [row["ratio"] for row in json.loads(version["basket_quantiles"])]
    levels = (np.arange(1000) + 0.5) / 1000
    true_ratios = lognorm.ppf(levels, BASKET_SIGMA, scale=np.exp(-(BASKET_SIGMA**2) / 2))
    errors = []
    for discount in DISCOUNTS.values():
        true_cost = truth.p1 @ discount(np.outer(truth.v1, true_ratios)).mean(axis=1)
        priced = p1 @ discount(np.outer(v1, ratios)).mean(axis=1)
        errors.append((priced / true_cost - 1, p1 @ discount(v1) / true_cost - 1))
    return errors


def costs() -> None:
    errors = np.array([cost_errors(seed) for seed in SEEDS])
    print(
        "\n| offer | error by the stored ratios | error by the mean basket |\n| --- | --- | --- |"
    )
    for offer, by_seed in zip(DISCOUNTS, errors.transpose(1, 2, 0), strict=True):
        cells = (", ".join(f"{error:+.1%}" for error in method) for method in by_seed)
        print(f"| {offer} | {' | '.join(cells)} |")


if __name__ == "__main__":
    engine.log = lambda message: None
    shares(sys.argv[1:] or ["hurdle_single"])
    if not sys.argv[1:]:
        costs()
