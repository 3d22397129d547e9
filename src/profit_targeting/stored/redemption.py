"""The probability that a treated buyer whose basket qualifies uses the code."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from profit_targeting.learners.base import Experiment, Features, Floats, Options, State
from profit_targeting.learners.estimators import cautious
from profit_targeting.learners.outcome import OutcomeModel

# An offer with fewer such buyers keeps the rate that the user set.
LEAST_BUYERS = 5


@dataclass(frozen=True)
class RedemptionModel:
    model: OutcomeModel
    is_learned: list[bool]  # by offer

    @classmethod
    def fit(cls, experiment: Experiment, redeemed: Floats, options: Options) -> Self | None:
        known = ~np.isnan(redeemed)
        buyers = experiment.take(known)
        is_learned = np.bincount(buyers.arm, minlength=buyers.arm_count)[1:] >= LEAST_BUYERS
        if not is_learned.any():
            return None
        model = OutcomeModel.fit(
            "probability", buyers, redeemed[known], cautious(options), pooled=True
        )
        return cls(model, is_learned.tolist())

    def predict(self, x: Features) -> Floats:
        """Rows by offers, NaN for an offer that was not learned."""
        return np.where(self.is_learned, self.model.predict(x)[:, 1:], np.nan)

    def to_state(self) -> State:
        return {"model": self.model.to_state(), "is_learned": self.is_learned}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(OutcomeModel.from_state(state["model"]), state["is_learned"])
