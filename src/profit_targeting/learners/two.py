"""The two-model learner, or T-learner, of Künzel, Sekhon, Bickel and Yu (2019)."""

from profit_targeting.learners.balance import balanced
from profit_targeting.learners.base import Experiment, Options
from profit_targeting.learners.one_stage import OneStage
from profit_targeting.learners.outcome import OutcomeModel


class Two(OneStage):
    """A model of revenue for each arm."""

    @classmethod
    def fit_revenue(cls, experiment: Experiment, options: Options) -> OutcomeModel:
        return OutcomeModel.fit(
            "amount", balanced(experiment), experiment.value, options, pooled=False
        )
