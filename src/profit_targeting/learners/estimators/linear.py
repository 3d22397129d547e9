"""Linear and logistic regression, with a light ridge penalty."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit

from profit_targeting.learners.base import Features, Floats, State
from profit_targeting.learners.estimators.base import Estimator, Task
from profit_targeting.learners.estimators.design import Design

# On standardised columns: enough to steady a small campaign, and lost in a large one.
PENALTY = 10.0


@dataclass(frozen=True)
class Linear(Estimator):
    kind = "linear"
    design: Design
    intercept: float
    coefficients: list[float]
    is_logistic: bool

    @classmethod
    def fit(cls, task: Task) -> Self:
        from sklearn.linear_model import LogisticRegression, Ridge  # slow to import

        is_logistic = task.target == "probability"
        model = LogisticRegression(C=1 / PENALTY, max_iter=1000) if is_logistic else Ridge(PENALTY)
        design = Design.fit(task.x, task.categorical)
        model.fit(design.matrix(task.x), task.y, task.weight / task.weight.mean())
        intercept = float(np.ravel(model.intercept_)[0])
        return cls(design, intercept, model.coef_.ravel().tolist(), is_logistic)

    def predict(self, x: Features) -> Floats:
        # Not a matrix product: BLAS rounds a row differently by its place in the batch.
        total = np.full(len(x), self.intercept)
        for coefficient, values in zip(self.coefficients, self.design.values(x), strict=True):
            total += coefficient * values
        return expit(total) if self.is_logistic else total

    def to_state(self) -> State:
        return vars(self) | {"design": self.design.columns}

    @classmethod
    def from_state(cls, state: State) -> Self:
        design = Design.from_rows(state["design"])
        return cls(design, state["intercept"], state["coefficients"], state["is_logistic"])
