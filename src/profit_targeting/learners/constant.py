"""The average effect for everyone: the baseline in Haupt and Lessmann (2020)."""

import numpy as np

from profit_targeting.learners.base import CONTROL, Experiment, Options
from profit_targeting.learners.estimators import Flat
from profit_targeting.learners.one_stage import OneStage, effect_by_offer
from profit_targeting.learners.outcome import OutcomeModel


class Constant(OneStage):
    """The difference in mean revenue, with each row weighted by its inverse propensity."""

    @classmethod
    def fit_revenue(cls, experiment: Experiment, options: Options) -> OutcomeModel:
        weight = experiment.weight / experiment.propensity

        def mean(arm: int) -> float:
            rows = experiment.arm == arm
            return float(
                np.average(experiment.value, weights=weight * rows if rows.any() else weight)
            )

        return effect_by_offer(experiment, lambda offer: Flat(mean(offer) - mean(CONTROL)))
