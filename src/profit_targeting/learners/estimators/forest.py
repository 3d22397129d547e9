"""A sum of trees held as plain lists, so that a stored forest outlives the library that grew it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from profit_targeting.learners.base import Features, Floats, State
from profit_targeting.learners.estimators.base import Estimator
from profit_targeting.learners.estimators.design import Design

# A leaf's value, or [design column, threshold, node at or below it, node above it].
Node = float | list[Any]


@dataclass(frozen=True)
class Forest(Estimator):
    kind = "forest"
    design: Design
    trees: list[Node]

    def predict(self, x: Features) -> Floats:
        columns = list(self.design.values(x))

        def value(node: Node) -> Floats | float:
            if not isinstance(node, list):
                return node
            column, threshold, below, above = node
            return np.where(columns[column] <= threshold, value(below), value(above))

        total = np.zeros(len(x))
        for tree in self.trees:
            total += value(tree)
        return total

    def to_state(self) -> State:
        return {"design": self.design.columns, "trees": self.trees}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(Design.from_rows(state["design"]), state["trees"])
