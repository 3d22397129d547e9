"""Learners that estimate the effect on revenue directly.

The rule also needs the chance of paying the discount and the basket that it comes off. Those
come from separate models for each arm, and play no part in `tau`.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

from profit_targeting.learners.base import (
    CONTROL,
    Effects,
    Experiment,
    Features,
    Floats,
    Learner,
    Options,
    State,
)
from profit_targeting.learners.estimators import Estimator, Flat
from profit_targeting.learners.hurdle_two import HurdleTwo
from profit_targeting.learners.outcome import OutcomeModel


@dataclass(frozen=True)
class OneStage(Learner):
    revenue: OutcomeModel
    behaviour: HurdleTwo

    @classmethod
    @abstractmethod
    def fit_revenue(cls, experiment: Experiment, options: Options) -> OutcomeModel:
        """Revenue under every arm. Only the differences from the control are used."""

    @classmethod
    def fit(cls, experiment: Experiment, options: Options) -> Self:
        return cls(cls.fit_revenue(experiment, options), HurdleTwo.fit(experiment, options))

    @classmethod
    def fit_tau(cls, experiment: Experiment, options: Options) -> Callable[[Features], Floats]:
        return partial(_tau, cls.fit_revenue(experiment, options))

    def predict(self, x: Features) -> Effects:
        return replace(self.behaviour.predict(x), tau=_tau(self.revenue, x))

    def to_state(self) -> State:
        return {"revenue": self.revenue.to_state(), "behaviour": self.behaviour.to_state()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(
            OutcomeModel.from_state(state["revenue"]), HurdleTwo.from_state(state["behaviour"])
        )


def effect_by_offer(experiment: Experiment, fit: Callable[[int], Estimator]) -> OutcomeModel:
    """Revenue above the control's, for a learner that fits each offer's effect."""
    effects = [fit(offer) for offer in range(1, experiment.arm_count)]
    return OutcomeModel("amount", [Flat(0.0), *effects], [0.0] * experiment.arm_count)


def _tau(revenue: OutcomeModel, x: Features) -> Floats:
    by_arm = revenue.predict(x)
    return by_arm[:, 1:] - by_arm[:, [CONTROL]]
