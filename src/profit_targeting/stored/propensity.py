"""The probability of every arm: completed from what was logged, or estimated."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from profit_targeting.learners.base import Experiment, Features, Floats, Mask, Options, State
from profit_targeting.learners.estimators import (
    Estimator,
    Task,
    cautious,
    dump_estimator,
    estimate,
    load_estimator,
)
from profit_targeting.stored.encoding import Rows, numbers

# Estimates are clipped here, or at a fifth of a rare arm's share.
LEAST_PROPENSITY = 0.02


def given_propensities(rows: Rows, arm: str) -> Floats:
    """Each campaign row's probability of this arm, or NaN where it is not known."""
    column = f"propensity__{arm.lower()}"
    if column not in rows.column_names:
        return np.full(rows.num_rows, np.nan)
    return numbers(rows.column(column))


def had_chance(rows: Rows, arm: str) -> Mask:
    """Whether each campaign row could have received this arm, as far as is known."""
    return ~(given_propensities(rows, arm) <= 0)


def complete_propensities(experiment: Experiment) -> Floats:
    """Fills the gaps, where a row logged only the arm that it received.

    What is left of its probability goes to the other arms, in proportion to what rows like it
    logged for them. With two arms or constant probabilities that is exact.
    """
    given = experiment.propensities
    gaps = np.isnan(given)
    likely = np.ones_like(given)
    if (gaps.sum(axis=1) > 1).any():
        # Rows that logged every arm are of another experiment, and say nothing of the others.
        for arm, known in enumerate(~gaps.T & gaps.any(axis=1)):
            if not known.any():
                likely[:, arm] = 1e-12
                continue
            rows = experiment.take(known)
            task = Task("amount", rows.x, rows.categorical, np.sqrt(given[known, arm]), rows.weight)
            likely[:, arm] = estimate(task, Options()).predict(experiment.x) ** 2 + 1e-12
    likely *= gaps
    left = 1 - np.nansum(given, axis=1, keepdims=True)
    left[left < 1e-9] = 0  # rounding is no chance
    filled = left * likely / np.maximum(likely.sum(axis=1, keepdims=True), 1e-300)
    return np.where(gaps, filled, given)


@dataclass(frozen=True)
class PropensityModel:
    """For a campaign that was not randomised. Assumes that the features explain who got what."""

    offers: list[Estimator]
    control: Estimator | None  # with one offer, the control is the rest
    floors: list[float]
    coverage: float  # the share of the campaign that is in these arms

    @classmethod
    def fit(cls, experiment: Experiment, options: Options, coverage: float) -> Self:
        def fit_arm(arm: int) -> Estimator:
            y = (experiment.arm == arm) * 1.0
            task = Task("probability", experiment.x, experiment.categorical, y, experiment.weight)
            return estimate(task, cautious(options))

        count = experiment.arm_count
        shares = np.bincount(experiment.arm, experiment.weight, count) / experiment.weight.sum()
        floors = np.clip(shares / 5, 1e-6, LEAST_PROPENSITY).tolist()
        offers = [fit_arm(arm) for arm in range(1, count)]
        return cls(offers, fit_arm(0) if count > 2 else None, floors, coverage)

    def predict(self, x: Features) -> Floats:
        """Rows by arms, each row summing to one."""
        offers = [offer.predict(x) for offer in self.offers]
        control = self.control.predict(x) if self.control else 1 - offers[0]
        chances = np.maximum(np.column_stack([control, *offers]), self.floors)
        return np.asarray(chances / chances.sum(axis=1, keepdims=True))

    def to_state(self) -> State:
        return vars(self) | {
            "offers": [dump_estimator(offer) for offer in self.offers],
            "control": self.control and dump_estimator(self.control),
        }

    @classmethod
    def from_state(cls, state: State) -> Self:
        offers = [load_estimator(offer) for offer in state["offers"]]
        control = state["control"] and load_estimator(state["control"])
        return cls(offers, control, state["floors"], state["coverage"])
