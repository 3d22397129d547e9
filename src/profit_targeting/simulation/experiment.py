"""Adds effects to the base models, randomises, and keeps the truth apart."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from profit_targeting.errors import InputError
from profit_targeting.learners.base import Floats, Mask
from profit_targeting.simulation import effects
from profit_targeting.simulation.baseline import fit_baseline, usable_features

DRIVER_COUNT = 11


@dataclass(frozen=True)
class Design:
    """The defaults are the paper's, except that it has exact baskets."""

    conversion_effect: float = 0.05
    basket_effect: float = 1.0
    treated_share: float = 0.5
    effect_features: Sequence[str] = ()  # none: the first eleven that vary
    exact_baskets: bool = False  # each buyer spends exactly their expected basket
    seed: int = 1


@dataclass(frozen=True)
class Simulation:
    """Both tables have the features' rows, in their order."""

    outcomes: pd.DataFrame  # arm, propensity, converted, value
    truth: pd.DataFrame  # p0, p1, v0, v1


def simulate(features: pd.DataFrame, converted: Mask, value: Floats, design: Design) -> Simulation:
    usable = usable_features(features.reset_index(drop=True))
    if usable.empty:
        raise InputError("No feature varies between the rows. Add columns that describe customers.")
    rng = np.random.default_rng(design.seed)
    drivers = effects.standardised(rng, _drivers(usable, design.effect_features))
    baseline = fit_baseline(usable, converted, value)
    p0, v0 = baseline.p0, baseline.v0
    p1 = p0 + effects.network_effect(rng, drivers, design.conversion_effect, effects.CONVERSION)
    v1 = v0 + effects.network_effect(rng, drivers, design.basket_effect, effects.BASKET)
    p1, v1 = np.clip(p1, 0, 1), np.maximum(v1, 0)

    treated = rng.random(len(p0)) < design.treated_share
    buys = rng.random(len(p0)) < np.where(treated, p1, p0)
    ratio = 1.0 if design.exact_baskets else rng.choice(baseline.basket_ratios, len(p0))
    outcomes = {
        "arm": np.where(treated, "offer", "control"),
        "propensity": np.where(treated, design.treated_share, 1 - design.treated_share),
        "converted": buys.astype(int),
        "value": np.round(buys * np.where(treated, v1, v0) * ratio, 2),
    }
    return Simulation(
        pd.DataFrame(outcomes), pd.DataFrame({"p0": p0, "p1": p1, "v0": v0, "v1": v1})
    )


def _drivers(usable: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    for name in names:
        if name not in usable:
            raise InputError(
                f"The effect cannot depend on '{name}': it is constant, free text or no feature."
                f" Choose from: {', '.join(usable.columns)}."
            )
    return usable[list(names)] if names else usable.iloc[:, :DRIVER_COUNT]
