"""A sum of terms for the level, and others for the effects."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from profit_targeting.learners.auto.sample import chunks
from profit_targeting.learners.auto.scales import SCALES, Scale
from profit_targeting.learners.auto.terms import Term, TermValues, term_from_state, term_to_state
from profit_targeting.learners.base import Features, Floats, State


@dataclass(frozen=True)
class Part:
    """A weighted sum of terms, which applies to each arm times its entry in `arms`."""

    terms: list[Term]
    coefficients: Floats
    arms: Floats
    is_effect: bool

    def to_state(self) -> State:
        return {
            "terms": [term_to_state(term) for term in self.terms],
            "coefficients": self.coefficients.tolist(),
            "arms": self.arms.tolist(),
            "is_effect": self.is_effect,
        }

    @classmethod
    def from_state(cls, state: State) -> Self:
        terms = [term_from_state(term) for term in state["terms"]]
        return cls(
            terms, np.array(state["coefficients"]), np.array(state["arms"]), state["is_effect"]
        )


@dataclass(frozen=True)
class SparseModel:
    """A generalised linear model of few terms.

        level(x) = sum over the level's terms of coefficient * term(x)
        effect(x, arm) = sum over the effects' terms of coefficient * term(x) * arms[arm]

    The response's mean is inverse_link(level + effect), or on an additive scale
    inverse_link(level) + effect.
    """

    scale: Scale
    parts: list[Part]
    indices: Sequence[Part] = ()  # sums that the parts may use as further features

    def predict(self, x: Features) -> Floats:
        level, effects = self.level_and_effects(x)
        return self.scale.outcome(self.scale.shifted(level[:, None], effects))

    def level_and_effects(self, x: Features) -> tuple[Floats, Floats]:
        level, effects = np.zeros(len(x)), np.zeros((len(x), len(self.parts[0].arms)))
        for rows in chunks(len(x)):
            values = TermValues(x[rows])
            values.add_features([values.total(i.terms, i.coefficients) for i in self.indices])
            for part in self.parts:
                total = values.total(part.terms, part.coefficients)
                if part.is_effect:
                    arms = np.flatnonzero(part.arms)
                    effects[rows, arms] += np.outer(total, part.arms[arms])
                else:
                    level[rows] += total
        return level, effects

    def to_state(self) -> State:
        return {
            "scale": self.scale.name,
            "parts": [part.to_state() for part in self.parts],
            "indices": [index.to_state() for index in self.indices],
        }

    @classmethod
    def from_state(cls, state: State) -> Self:
        parts, indices = ([*map(Part.from_state, state[key])] for key in ("parts", "indices"))
        return cls(SCALES[state["scale"]], parts, indices)
