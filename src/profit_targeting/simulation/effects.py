"""The paper's effects: a random network of a few features, centred, scaled and truncated."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from profit_targeting.learners.base import Floats


@dataclass(frozen=True)
class Shape:
    """An effect's distribution, in multiples of its mean."""

    width: float  # from the 5th to the 95th percentile
    lowest: float
    highest: float


# At the paper's means of 0.05 and 1, these are its limits of [-0.1, 0.15] and [-10, 10].
CONVERSION = Shape(width=2, lowest=-2, highest=3)
BASKET = Shape(width=10, lowest=-10, highest=10)


def standardised(rng: np.random.Generator, features: pd.DataFrame) -> Floats:
    """Numbers with mean 0 and variance 1. Each category gets a random one, and a gap gets 0."""
    numbers = pd.DataFrame(
        {
            name: rng.normal(size=column.nunique() + 1)[column.cat.codes]
            if column.dtype == "category"
            else column
            for name, column in features.items()
        }
    )
    return ((numbers - numbers.mean()) / numbers.std()).fillna(0).to_numpy(np.float64)


def network_effect(rng: np.random.Generator, drivers: Floats, mean: float, shape: Shape) -> Floats:
    size = drivers.shape[1]
    output = expit(drivers @ rng.normal(size=(size, size))) @ rng.normal(size=size)
    low, high = np.quantile(output, [0.05, 0.95])
    # Where nearly all rows are alike, the percentiles coincide.
    width = (high - low) or np.ptp(output) or 1
    multiples = 1 + (output - output.mean()) * shape.width / width
    return np.asarray(mean * np.clip(multiples, shape.lowest, shape.highest), np.float64)
