"""The causal hurdle model of Haupt and Lessmann (2020): who buys, then for how much."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from profit_targeting.learners.balance import balanced
from profit_targeting.learners.base import Effects, Experiment, Features, Learner, Options, State
from profit_targeting.learners.outcome import OutcomeModel

# No buyer weighs more than this many typical ones, or less than its inverse.
WEIGHT_LIMIT = 3.0


@dataclass(frozen=True)
class Hurdle(Learner):
    pooled: ClassVar[bool]
    conversion: OutcomeModel
    basket: OutcomeModel

    @classmethod
    def fit(cls, experiment: Experiment, options: Options) -> Self:
        experiment = balanced(experiment)
        bought = experiment.converted.astype(np.float64)
        conversion = OutcomeModel.fit("probability", experiment, bought, options, pooled=cls.pooled)
        # Unlikely buyers are scarce among buyers, so each stands for more customers.
        buyers = experiment.take(experiment.converted)
        chance = conversion.predict(buyers.x)[np.arange(len(buyers)), buyers.arm]
        emphasis = np.clip(np.median(chance) / chance, 1 / WEIGHT_LIMIT, WEIGHT_LIMIT)
        basket = OutcomeModel.fit(
            "basket", buyers, buyers.value, options, pooled=cls.pooled, emphasis=emphasis
        )
        return cls(conversion, basket)

    def predict(self, x: Features) -> Effects:
        return Effects.of_hurdle(self.conversion.predict(x), self.basket.predict(x))

    def to_state(self) -> State:
        return {"conversion": self.conversion.to_state(), "basket": self.basket.to_state()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(*(OutcomeModel.from_state(state[stage]) for stage in ("conversion", "basket")))
