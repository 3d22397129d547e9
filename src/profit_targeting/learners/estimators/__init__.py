"""The regressions that the paper's learners are built from."""

import numpy as np

from profit_targeting.learners.base import Options, State
from profit_targeting.learners.estimators.base import Estimator, Flat, Target, Task
from profit_targeting.learners.estimators.forest import Forest
from profit_targeting.learners.estimators.linear import Linear
from profit_targeting.learners.estimators.trees import Trees

__all__ = [
    "Estimator",
    "Flat",
    "Target",
    "Task",
    "cautious",
    "dump_estimator",
    "estimate",
    "load_estimator",
]

KINDS: dict[str, type[Estimator]] = {kind.kind: kind for kind in (Flat, Forest, Linear, Trees)}


def estimate(task: Task, options: Options, *, without_rows: float = 0.0) -> Estimator:
    """Fit the user's base estimator. A fold can leave a rare arm without any rows."""
    if len(task.y) == 0:
        return Flat(without_rows)
    if np.ptp(task.y) == 0:
        return Flat(float(task.y[0]))
    return Linear.fit(task) if options.base_estimator == "linear" else Trees.fit(task, options)


def cautious(options: Options) -> Options:
    """For a side model that often has nothing to find: a split needs a z-score above 3.5."""
    params = {"min_gain_to_split": 3.5**2, "learning_rate": 0.2, "min_data_in_leaf": 20}
    return Options(options.base_estimator, params, options.seed)


def dump_estimator(estimator: Estimator) -> State:
    return {"kind": estimator.kind} | estimator.to_state()


def load_estimator(state: State) -> Estimator:
    return KINDS[state["kind"]].from_state(state)
