"""The paper's grid search, on the transformed outcome loss of an inner cross-validation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from profit_targeting.learners.base import CONTROL, Experiment, Floats, Learner, Options
from profit_targeting.learners.crossfit import assign_folds, cross_predict

Grid = Mapping[str, Sequence[Any]]

PAPER_GRID: Grid = {
    "learning_rate": [0.05, 0.1, 0.15],
    "max_depth": [2, 3, 4],
    "num_iterations": [100],
    "min_data_in_leaf": [1, 50, 100],
}


def transformed_outcome_loss(experiment: Experiment, tau: Floats) -> float:
    """The squared error of `tau` up to a constant that no learner can change; offers averaged."""
    offers = np.arange(1, experiment.arm_count)
    sign = (experiment.arm[:, None] == offers) * 1.0 - (experiment.arm == CONTROL)[:, None]
    transformed = sign * (experiment.value / experiment.propensity)[:, None]
    return float(np.average(((transformed - tau) ** 2).mean(axis=1), weights=experiment.weight))


def tune(
    learner: type[Learner],
    experiment: Experiment,
    options: Options,
    grid: Grid,
    fold_count: int,
    report: Callable[[str], None],
) -> tuple[Options, list[dict[str, Any]]]:
    """The best options, and each point of the grid with its loss."""
    folds = assign_folds(experiment.group, fold_count, "tuning")

    def with_params(params: dict[str, Any]) -> Options:
        return replace(options, lightgbm_params={**options.lightgbm_params, **params})

    def loss(params: dict[str, Any]) -> float:
        report(f"Tuning: trying {params}")
        tau = cross_predict(
            folds,
            lambda rows: learner.fit_tau(experiment.take(rows), with_params(params)),
            lambda predict, rows: predict(experiment.x[rows]),
        )
        return transformed_outcome_loss(experiment, tau)

    points = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    losses = [loss(point) for point in points]
    best = int(np.argmin(losses))
    trials = [
        {"params": point, "loss": losses[at], "is_chosen": at == best}
        for at, point in enumerate(points)
    ]
    return with_params(points[best]), trials
