"""Offers that ran at different times or in different places are learned apart.

No weighting can balance arms that never met. So each group of offers gets a learner of its own,
fitted on the rows that had a chance of those offers, and with those rows' controls.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from profit_targeting.learners.base import (
    CONTROL,
    Effects,
    Experiment,
    Features,
    Floats,
    Learner,
    Mask,
    State,
)

# Offers are learned together if that costs none of them more of its rows than this.
MOST_ROWS_LOST = 0.05


@dataclass(frozen=True)
class SeparateEffects(Effects):
    """Each offer has its own controls. The control's column of `p` and `v` is their mean."""

    p0: Floats  # rows by offers
    v0: Floats

    def baselines(self) -> tuple[Floats, Floats]:
        return self.p0, self.v0


@dataclass(frozen=True)
class Comparison:
    """Some offers, and the rows that compare them with the control."""

    offers: list[int]
    rows: Mask

    def of(self, experiment: Experiment) -> Experiment:
        if self.rows.all() and len(self.offers) == experiment.arm_count - 1:
            return experiment
        return experiment.take(self.rows).of_arms([CONTROL, *self.offers])


def comparisons(experiment: Experiment) -> list[Comparison]:
    """Every offer is in exactly one. A campaign without a propensity of 0 has one for all."""
    has_chance = (experiment.propensities > 0) & (experiment.propensities[:, [CONTROL]] > 0)
    reach = experiment.weight @ has_chance
    groups: list[list[int]] = []
    for offer in range(1, experiment.arm_count):
        for group in groups:
            joined = [*group, offer]
            shared = experiment.weight @ has_chance[:, joined].all(axis=1)
            if shared >= (1 - MOST_ROWS_LOST) * reach[joined].max():
                group.append(offer)
                break
        else:
            groups.append([offer])

    found = []
    for group in groups:
        in_arms = np.isin(experiment.arm, [CONTROL, *group])
        rows = in_arms & has_chance[:, group].all(axis=1)
        # An offer that never met the control still needs predictions, though none is acted on.
        found.append(Comparison(group, rows if experiment.converted[rows].any() else in_arms))
    return found


@dataclass(frozen=True)
class Separate:
    """Stands in for one learner."""

    offers: list[list[int]]
    learners: list[Learner]

    def predict(self, x: Features) -> SeparateEffects:
        p1, v1, tau, p0, v0 = np.empty((5, len(x), sum(map(len, self.offers))))
        for offers, learner in zip(self.offers, self.learners, strict=True):
            effects, at = learner.predict(x), np.array(offers) - 1
            p1[:, at], v1[:, at], tau[:, at] = effects.p[:, 1:], effects.v[:, 1:], effects.tau
            p0[:, at], v0[:, at] = effects.baselines()
        p, v = np.column_stack([p0.mean(axis=1), p1]), np.column_stack([v0.mean(axis=1), v1])
        return SeparateEffects(p, v, tau, p0, v0)

    def blend_weights(self) -> list[tuple[str, str, float]]:
        means: dict[tuple[str, str], float] = defaultdict(float)
        for learner in self.learners:
            for stage, component, weight in learner.blend_weights():
                means[stage, component] += weight / len(self.learners)
        return [(stage, component, weight) for (stage, component), weight in means.items()]

    def to_state(self) -> State:
        return {"offers": self.offers, "separate": [each.to_state() for each in self.learners]}

    @classmethod
    def from_state(cls, state: State, load: Callable[[State], Learner]) -> Self:
        return cls(state["offers"], [load(each) for each in state["separate"]])
