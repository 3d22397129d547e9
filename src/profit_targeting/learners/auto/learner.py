"""The two stages together: who buys, and for how much."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from profit_targeting.learners.auto.sample import Sample, chunks
from profit_targeting.learners.auto.scales import SCALES
from profit_targeting.learners.auto.stage import FOLDS, Stage, fit_stage
from profit_targeting.learners.auto.threads import serial_blas, worker_pool
from profit_targeting.learners.balance import balanced
from profit_targeting.learners.base import (
    CONTROL,
    Effects,
    Experiment,
    Features,
    Learner,
    Options,
    State,
)
from profit_targeting.learners.crossfit import assign_folds

LEAST_CHANCE = 1e-6
SMALL_CONTROL_SHARE = 0.3


@dataclass(frozen=True)
class Auto(Learner):
    """Haupt and Lessmann's causal hurdle model, with a blend of components in each stage.

    The chance of buying, p, is learned from everyone, and the basket, v, from the buyers:

        tau(x, offer) = p(x, offer) * v(x, offer) - p(x, control) * v(x, control)

    Each stage blends a constant, boosted trees, and a sparse model on each of two scales.
    """

    conversion: Stage
    basket: Stage
    basket_unit: float

    @classmethod
    def fit(cls, experiment: Experiment, options: Options) -> Self:
        experiment = balanced(experiment)
        folds = assign_folds(experiment.group, FOLDS, f"blend {options.seed}")
        everyone = Sample(
            x=experiment.x,
            categorical=experiment.categorical,
            y=experiment.converted.astype(np.float64),
            arm=experiment.arm,
            propensities=experiment.propensities,
            weight=experiment.weight / experiment.weight.min(),
            level_position=_level_position(experiment),
        )
        with serial_blas():
            conversion = fit_stage(everyone, folds, (SCALES["odds"], SCALES["points"]), options)
            buyers = experiment.take(experiment.converted)
            # Among buyers, an arm is as likely as its propensity times its conversion.
            buys_in_arm = buyers.propensities * conversion.predict(buyers.x)
            paid = buyers.value[buyers.value > 0]
            unit = float(np.median(paid)) if len(paid) else 0.0
            sample = Sample(
                x=buyers.x,
                categorical=buyers.categorical,
                y=buyers.value / unit if unit else np.ones(len(buyers)),
                arm=buyers.arm,
                propensities=buys_in_arm / buys_in_arm.sum(axis=1, keepdims=True),
                weight=buyers.weight / buyers.weight.min(),
                level_position=everyone.level_position,
            )
            scales = (SCALES["log"], SCALES["mean"])
            return cls(
                conversion, fit_stage(sample, folds[experiment.converted], scales, options), unit
            )

    def predict(self, x: Features) -> Effects:
        p, v = np.empty((2, len(x), len(self.conversion.shares)))

        def fill(rows: slice) -> None:
            p[rows] = np.clip(self.conversion.predict(x[rows]), LEAST_CHANCE, 1 - LEAST_CHANCE)
            v[rows] = self.basket_unit * self.basket.predict(x[rows])

        with worker_pool() as pool:
            list(pool.map(fill, chunks(len(x))))
        return Effects.of_hurdle(p, v)

    def blend_weights(self) -> list[tuple[str, str, float]]:
        weights = []
        for name, stage in (("conversion", self.conversion), ("basket", self.basket)):
            blended = stage.components
            weights += [(f"{name}_level", c.component.name, c.level_weight) for c in blended]
            weights += [(f"{name}_effect", c.component.name, c.effect_weight) for c in blended]
        return weights

    def to_state(self) -> State:
        return {
            "conversion": self.conversion.to_state(),
            "basket": self.basket.to_state(),
            "basket_unit": self.basket_unit,
        }

    @classmethod
    def from_state(cls, state: State) -> Self:
        conversion, basket = (Stage.from_state(state[name]) for name in ("conversion", "basket"))
        return cls(conversion, basket, state["basket_unit"])


def _level_position(experiment: Experiment) -> float:
    """The level is the control's, unless the control is small.

    Then a term for the treated is almost a term for everyone, and the effect would take up
    whatever the level missed. A level between the arms keeps the two apart.
    """
    control = float(np.average(experiment.propensities[:, CONTROL], weights=experiment.weight))
    return (1 - control) / 2 if control < SMALL_CONTROL_SHARE else 0.0
