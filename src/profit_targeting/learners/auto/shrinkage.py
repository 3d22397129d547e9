"""Bayesian least squares under spike-and-slab priors that are learned from the data.

Each family of columns has its own share of non-zero coefficients and its own typical size, so
one fit can be a ridge for one family, a subset selection for another, and drop a third. The
posterior is approximated by expectation propagation (Hernandez-Lobato and others, 2015,
"Expectation propagation in linear regression models with spike-and-slab priors"), which needs
only the Gram matrix. A lasso would shrink the large coefficients as much as the small.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve, cholesky
from scipy.linalg.lapack import dtrtri

from profit_targeting.learners.base import Floats, Integers

# The grid of priors. Sizes are standard deviations on the link scale.
SIZES = np.geomspace(0.01, 1.28, 8)
SHARES = np.array([1e-5, 1e-4, 1e-3, 0.004, 0.015, 0.05, 0.12, 0.25, 0.5, 0.95])
# A slab mixes its size with the neighbouring ones, which gives it heavy tails.
SLABS = np.exp(-0.5 * np.subtract.outer(np.arange(len(SIZES)), np.arange(len(SIZES))) ** 2 / 0.5)
SLABS /= SLABS.sum(axis=0)

FLAT_PRECISION = 0.01
START_PRECISION = 400.0
ROUNDS = 14
DAMPING = 0.5


@dataclass(frozen=True)
class Family:
    """Columns that share a prior."""

    columns: Integers
    # Columns that a search looked at and left out. Counting them as zeros undoes its luck.
    passed_over: float


@dataclass(frozen=True)
class Posterior:
    mean: Floats
    inclusion: Floats  # the probability that a coefficient is not zero


def shrink(gram: Floats, moment: Floats, families: Sequence[Family]) -> Posterior:
    """The posterior for X'WX and X'Wy at unit noise. Columns in no family are not shrunk."""
    precision = np.full(len(moment), FLAT_PRECISION)
    inclusion = np.ones(len(moment))
    for family in families:
        precision[family.columns] = START_PRECISION
    for _ in range(ROUNDS):
        mean, variance = _gaussian(gram, moment, precision)
        # What the data and the other columns' priors say of each coefficient.
        evidence = np.maximum(1 / variance - precision, 1e-6)
        signal = mean / variance
        for family in families:
            at = family.columns
            gain, inclusion[at] = _gains(evidence[at], signal[at], family.passed_over)
            wanted = np.clip(1 / gain - evidence[at], SIZES[-1] ** -2, 1e9)
            precision[at] *= (wanted / precision[at]) ** DAMPING
    return Posterior(_gaussian(gram, moment, precision)[0], inclusion)


def _gaussian(gram: Floats, moment: Floats, precision: Floats) -> tuple[Floats, Floats]:
    # The Gram matrix was summed in single precision; the small factor keeps it positive definite.
    matrix = gram + np.diag(precision + 1e-5 * gram.diagonal())
    factor = cholesky(matrix, lower=True, check_finite=False)
    inverse, _ = dtrtri(factor, lower=1)
    mean = cho_solve((factor, True), moment, check_finite=False)
    return np.asarray(mean), np.einsum("ij,ij->j", inverse, inverse)


def _gains(evidence: Floats, signal: Floats, passed_over: float) -> tuple[Floats, Floats]:
    """Each coefficient's mean over its signal, and its inclusion, over the grid of priors."""
    variances = 1 / (evidence[:, None] + SIZES**-2)
    means = signal[:, None] * variances
    log_factors = 0.5 * (signal[:, None] * means + np.log(variances / SIZES**2))
    top = np.maximum(log_factors.max(axis=1, keepdims=True), 0)
    factors, spike = np.exp(log_factors - top), np.exp(-top)

    # Columns by slabs by shares.
    likelihood = (factors @ SLABS)[:, :, None] * SHARES + spike[:, :, None] * (1 - SHARES) + 1e-300
    log_belief = np.log(likelihood).sum(axis=0) + passed_over * np.log1p(-SHARES)
    belief = np.exp(log_belief - log_belief.max())
    belief /= belief.sum()

    chances = factors * (((belief * SHARES) / likelihood).sum(axis=2) @ SLABS.T)
    return (chances * variances).sum(axis=1) + 1e-12, chances.sum(axis=1)
