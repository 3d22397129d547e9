"""Small simulated campaigns with a fixed, imperfect model, whose truth is known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

FOLDS = 5


@dataclass(frozen=True)
class Shop:
    rows: int = 4000
    base_rate: float = 0.07
    treated_share: float = 0.5
    basket_sigma: float = 0.65  # of the log basket
    rows_a_customer: int = 1  # such rows share their arm, their features and most of their luck
    offers: tuple[str, ...] = ("coupon",)
    lift: float = 1.0  # 0: no offer changes anything


@dataclass(frozen=True)
class Drawn:
    campaign: pd.DataFrame
    predictions: pd.DataFrame
    truth: pd.DataFrame


def draw_campaign(shop, seed):
    rng = np.random.default_rng(seed)
    customer = np.arange(shop.rows) // shop.rows_a_customer

    def each_customer(draw):
        return draw(size=customer[-1] + 1)[customer]

    x = [each_customer(rng.normal) for _ in range(4)]
    ids = pd.Series(np.arange(shop.rows)).astype(str)
    p0, v0 = 2 * shop.base_rate * expit(x[0]), 90 * np.exp(0.3 * x[1])
    arm = np.where(
        each_customer(rng.random) < shop.treated_share,
        np.array(shop.offers)[(each_customer(rng.random) * len(shop.offers)).astype(int)],
        "control",
    )
    p, v, truths, predictions = p0, v0, [], []
    for number, offer in enumerate(shop.offers):
        keenness = x[2] * (-1) ** number
        p1 = p0 + shop.lift * 1.4 * shop.base_rate * expit(2 * keenness)
        v1 = v0 * (1 + 0.02 * shop.lift)
        p, v = np.where(arm == offer, p1, p), np.where(arm == offer, v1, v)
        rows = {"unit_id": ids, "arm": offer}
        truths.append(pd.DataFrame({**rows, "p0": p0, "p1": p1, "v0": v0, "v1": v1}))
        guess = {"p0": 0.9 * p0, "v0": 1.1 * v0, "v1": 1.1 * v0}
        guess["p1"] = guess["p0"] + 1.4 * shop.base_rate * expit(2 * keenness + x[3])
        guess["tau"] = (guess["p1"] - guess["p0"]) * guess["v0"]
        predictions.append(pd.DataFrame({**rows, "fold": customer % FOLDS, **guess}))

    luck = np.where(rng.random(shop.rows) < 0.8, each_customer(rng.random), rng.random(shop.rows))
    converted = luck < p
    ratio = np.exp(shop.basket_sigma * each_customer(rng.normal) - shop.basket_sigma**2 / 2)
    campaign = {
        "unit_id": ids,
        "customer_id": customer.astype(str),
        "arm": arm,
        "propensity": np.where(
            arm == "control", 1 - shop.treated_share, shop.treated_share / len(shop.offers)
        ),
        "converted": converted.astype(int),
        "value": converted * v * ratio,
    }
    return Drawn(
        pd.DataFrame(campaign),
        pd.concat(predictions, ignore_index=True),
        pd.concat(truths, ignore_index=True),
    )
