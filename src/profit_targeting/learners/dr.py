"""The doubly robust outcome transformation, as Haupt and Lessmann (2020) specify it."""

import numpy as np
from scipy.special import logit

from profit_targeting.learners.base import Experiment, Floats, Mask, Options
from profit_targeting.learners.crossfit import assign_folds, cross_predict
from profit_targeting.learners.estimators import Estimator, Task, estimate
from profit_targeting.learners.one_stage import OneStage, effect_by_offer
from profit_targeting.learners.outcome import OutcomeModel

NUISANCE_FOLDS = 3
LINEAR = Options(base_estimator="linear")
LEAST_PROPENSITY = 0.01


class DoublyRobust(OneStage):
    """Regresses a transformed outcome, made with linear revenue and logistic propensity models."""

    @classmethod
    def fit_revenue(cls, experiment: Experiment, options: Options) -> OutcomeModel:
        def fit(offer: int) -> Estimator:
            pair = experiment.versus_control(offer)
            task = Task("amount", pair.x, pair.categorical, _transformed(pair), pair.weight)
            return estimate(task, options)

        return effect_by_offer(experiment, fit)


def _transformed(pair: Experiment) -> Floats:
    folds = assign_folds(pair.group, NUISANCE_FOLDS, "nuisance")
    treated = pair.arm.astype(np.float64)
    given = np.clip(pair.propensities[:, 1], LEAST_PROPENSITY, 1 - LEAST_PROPENSITY)
    # With the given propensity as a feature, an assignment that is not logistic is still matched.
    x = np.column_stack([pair.x, logit(given)]).astype(np.float32)

    def fit(rows: Mask) -> tuple[OutcomeModel, Estimator]:
        kept = pair.take(rows)
        assignment = Task("probability", x[rows], pair.categorical, treated[rows], kept.weight)
        revenue = OutcomeModel.fit("amount", kept, kept.value, LINEAR, pooled=False)
        return revenue, estimate(assignment, LINEAR)

    def predict(models: tuple[OutcomeModel, Estimator], rows: Mask) -> Floats:
        return np.column_stack([models[0].predict(pair.x[rows]), models[1].predict(x[rows])])

    mu0, mu1, chance = cross_predict(folds, fit, predict).T
    chance = np.clip(chance, given.min() / 2, (1 + given.max()) / 2)
    return np.asarray(
        mu1
        - mu0
        + treated * (pair.value - mu1) / chance
        - (1 - treated) * (pair.value - mu0) / (1 - chance)
    )
