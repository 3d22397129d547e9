"""Weights for the components, from their out-of-fold predictions.

The level and the effect get weights of their own. The level explains far more of the outcome,
so one set of weights would choose the best predictor of buying, whatever its effects.
"""

import numpy as np
from scipy.optimize import nnls

from profit_targeting.learners.base import Floats

# The pull towards the prior weights, which decides where the data cannot tell components apart.
PRIOR_PRECISION = 6.0
LEAST_WEIGHT = 0.05


def blend(predictions: Floats, target: Floats, precision: Floats, prior: Floats) -> Floats:
    """Least-squares weights, non-negative and summing to one, for the columns of `predictions`.

    They minimise

        sum over rows of precision * (predictions @ w - target)^2 + PRIOR_PRECISION * |w - prior|^2

    A steep penalty on (sum(w) - 1)^2 stands in for the constraint, which leaves a problem of
    non-negative least squares. Weights below LEAST_WEIGHT are then dropped.
    """
    errors = (predictions - target[:, None]) * np.sqrt(precision)[:, None]
    # Weights that sum to one are blind to the error that all components share.
    shared = errors @ prior
    differences = errors - shared[:, None]
    gram = differences.T @ differences + PRIOR_PRECISION * np.eye(len(prior))
    moment = PRIOR_PRECISION * prior - differences.T @ shared
    sum_penalty = 1e4 * gram.max()
    factor = np.linalg.cholesky(gram + sum_penalty)
    weights, _ = nnls(factor.T, np.linalg.solve(factor, moment + sum_penalty))
    weights[weights < LEAST_WEIGHT] = 0
    return np.asarray(weights / weights.sum())
