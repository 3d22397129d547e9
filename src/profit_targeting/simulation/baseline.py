"""The two base models: how the customers buy when nothing is offered."""

from dataclasses import dataclass
from typing import Any

import lightgbm as lgb
import numpy as np
import pandas as pd

from profit_targeting.errors import InputError
from profit_targeting.learners.base import Floats, Mask

FEWEST_ROWS = 20  # of buyers, and of others
MOST_LEVELS = 200  # text with more is a name or an address, and says nothing about behaviour
TREES = 100
PARAMETERS = {
    "learning_rate": 0.1,
    "max_depth": 4,
    "min_data_in_leaf": 50,
    "deterministic": True,
    "force_col_wise": True,
    "verbosity": -1,
}


@dataclass(frozen=True)
class Baseline:
    p0: Floats
    v0: Floats
    basket_ratios: Floats  # real baskets over their predictions, with mean 1


def usable_features(features: pd.DataFrame) -> pd.DataFrame:
    """The columns that vary, as numbers or categories."""
    columns = {name: _encoded(column) for name, column in features.items()}
    return pd.DataFrame(
        {
            name: column
            for name, column in columns.items()
            if column.nunique(dropna=False) > 1
            and (column.dtype != "category" or column.nunique() <= MOST_LEVELS)
        }
    )


def fit_baseline(features: pd.DataFrame, converted: Mask, value: Floats) -> Baseline:
    paying = converted & (value > 0)
    if min(paying.sum(), (~converted).sum()) < FEWEST_ROWS:
        raise InputError(
            f"The table has {paying.sum()} buyers with a value and {(~converted).sum()} rows"
            f" without a purchase. The simulation needs {FEWEST_ROWS} of each: give it more rows."
        )
    # LightGBM rejects many of the names that people give columns.
    x = features.set_axis([f"x{position}" for position in range(features.shape[1])], axis=1)
    conversion = lgb.train({**PARAMETERS, "objective": "binary"}, lgb.Dataset(x, converted), TREES)
    basket = lgb.train(
        {**PARAMETERS, "objective": "gamma"}, lgb.Dataset(x[paying], value[paying]), TREES
    )
    predicted = np.asarray(basket.predict(x), dtype=np.float64)
    v0 = predicted * value[converted].sum() / predicted[converted].sum()
    ratios = value[converted] / v0[converted]
    return Baseline(np.asarray(conversion.predict(x), np.float64), v0, ratios / ratios.mean())


def _encoded(column: "pd.Series[Any]") -> "pd.Series[Any]":
    kind = pd.api.types.infer_dtype(column, skipna=True)
    if kind in {"date", "datetime", "datetime64"}:
        since = pd.to_datetime(column, utc=True) - pd.Timestamp(0, tz="UTC")
        return since.dt.total_seconds()
    if kind in {"boolean", "integer", "floating", "decimal", "mixed-integer-float"}:
        return column.astype(float).replace([np.inf, -np.inf], np.nan)
    return column.astype("string").astype("category")
