"""The mean of one outcome under every arm, from a single model or from one for each arm."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.optimize import brentq

from profit_targeting.learners.base import Experiment, Features, Floats, Integers, Options, State
from profit_targeting.learners.estimators import (
    Estimator,
    Target,
    Task,
    dump_estimator,
    estimate,
    load_estimator,
)

# An arm's correction is shrunk as if this many more buyers had been predicted exactly.
PRIOR_BUYERS = 2.0


@dataclass(frozen=True)
class OutcomeModel:
    """Each arm's level is corrected to its rows' mean, as a single model shrinks every effect."""

    target: Target
    estimators: list[Estimator]  # one that takes the arm as a feature, or one for each arm
    corrections: list[float]
    bounds: list[float] | None = None

    @classmethod
    def fit(
        cls,
        target: Target,
        rows: Experiment,
        y: Floats,
        options: Options,
        *,
        pooled: bool,
        emphasis: Floats | float = 1.0,
    ) -> Self:
        """`emphasis` weights the rows for the fit, but not for the correction."""
        weight = rows.weight * emphasis
        by_arm = [rows.arm == arm for arm in range(rows.arm_count)]
        if pooled:
            x = _with_arm(rows.x, rows.arm, rows.arm_count)
            estimators = [estimate(Task(target, x, rows.categorical, y, weight), options)]
        else:
            tasks = (Task(target, rows.x[r], rows.categorical, y[r], weight[r]) for r in by_arm)
            overall = float(y.mean()) if len(y) else 0.0
            estimators = [estimate(task, options, without_rows=overall) for task in tasks]
        # Within the baskets seen: never negative, and exact where all are equal.
        bounds = [float(y.min()), float(y.max())] if target == "basket" and len(y) else None
        raw = cls(target, estimators, [0.0] * rows.arm_count, bounds)
        corrections = [
            _correction(target, raw._of_arm(rows.x[r], arm), y[r], rows.weight[r]) if r.any() else 0
            for arm, r in enumerate(by_arm)
        ]
        return cls(target, estimators, corrections, bounds)

    def predict(self, x: Features) -> Floats:
        """Rows by arms."""
        return np.column_stack([self._of_arm(x, arm) for arm in range(len(self.corrections))])

    def _of_arm(self, x: Features, arm: int) -> Floats:
        if len(self.estimators) == 1:
            mean = self.estimators[0].predict(_with_arm(x, arm, len(self.corrections)))
        else:
            mean = self.estimators[arm].predict(x)
        mean = _corrected(self.target, mean, self.corrections[arm])
        return mean if self.bounds is None else np.clip(mean, self.bounds[0], self.bounds[1])

    def to_state(self) -> State:
        return vars(self) | {"estimators": [dump_estimator(each) for each in self.estimators]}

    @classmethod
    def from_state(cls, state: State) -> Self:
        estimators = [load_estimator(each) for each in state["estimators"]]
        return cls(state["target"], estimators, state["corrections"], state["bounds"])


def _with_arm(x: Features, arm: Integers | int, arm_count: int) -> Features:
    """Adds a flag for any offer, so that offers share strength, and one for each of several."""
    arms = np.broadcast_to(arm, len(x))[:, None]
    offers = np.arange(1, arm_count if arm_count > 2 else 1)
    return np.concatenate([x, arms > 0, arms == offers], axis=1, dtype=np.float32)


def _corrected(target: Target, mean: Floats, correction: float) -> Floats:
    """A shift of an amount, of a basket's logarithm, or of a probability's log odds."""
    if target == "amount":
        return mean + correction
    scaled = mean * float(np.exp(correction))
    return scaled if target == "basket" else scaled / (1 - mean + scaled)


def _correction(target: Target, mean: Floats, y: Floats, weight: Floats) -> float:
    if target == "amount":
        return float(np.average(y - mean, weights=weight))
    prior = PRIOR_BUYERS * (float(mean.mean()) if target == "basket" else 1.0)
    if prior == 0:
        return 0.0

    def excess(correction: float) -> float:
        return (
            float(np.sum(weight * (_corrected(target, mean, correction) - y))) + prior * correction
        )

    limit = 30.0
    return float(brentq(excess, -limit, limit)) if excess(-limit) < 0 < excess(limit) else 0.0
