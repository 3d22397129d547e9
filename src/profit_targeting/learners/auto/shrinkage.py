"""Bayesian least squares under spike-and-slab priors that are learned from the data.

Each family of columns has its own share of non-zero coefficients and its own typical size, so
one fit can be a ridge for one family, a subset selection for another, and drop a third. A lasso
would shrink the large coefficients as much as the small.

As in expectation propagation, each coefficient's prior is replaced by a normal one, chosen to
agree with the true prior given all the others. Only the posterior mean is matched, and the normal
is centred on zero. So every round is a ridge regression on the Gram matrix, and cannot diverge.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from profit_targeting.learners.base import Floats, Integers

# The grid of priors. Sizes are standard deviations on the link scale.
SIZES = np.geomspace(0.01, 1.28, 8)
SHARES = np.array([1e-5, 1e-4, 1e-3, 0.004, 0.015, 0.05, 0.12, 0.25, 0.5, 0.95])
# A slab mixes its size with the neighbouring ones, which gives it heavy tails.
SLABS = np.exp(-0.5 * np.subtract.outer(np.arange(len(SIZES)), np.arange(len(SIZES))) ** 2 / 0.5)
SLABS /= SLABS.sum(axis=0)

# The rate of an exponential prior on the standard deviation of a family's whole sum.
DOUBT = 0.5
# Prior precisions as multiples of the data's: the largest, and one that leaves a term no say.
MOST_SHRINKAGE = 1000.0
MUTE = 40.0
ROUNDS = 7
# A round moves a log precision by at most this share of the way, and of at most this distance.
FASTEST = 0.4
LONGEST_MOVE = 2.5


@dataclass(frozen=True)
class Family:
    """Columns that share a prior."""

    columns: Integers
    # Columns that a search looked at and left out. Counting them as zeros undoes its luck.
    passed_over: float


@dataclass(frozen=True)
class Posterior:
    mean: Floats
    precision: Floats  # of the ridge that gives this mean; a later fit can start from it
    inclusion: Floats  # the probability that a coefficient is not zero


def shrink(gram: Floats, moment: Floats, families: Sequence[Family], start: Floats) -> Posterior:
    """The posterior for X'WX and X'Wy at unit noise. The first column is the intercept.

    Columns in no family keep their precision from `start`.
    """
    precision, inclusion = start.copy(), np.ones(len(start))
    spread = gram.diagonal() / gram[0, 0]
    pace, last_move = np.full(len(start), FASTEST), np.zeros(len(start))
    for _ in range(ROUNDS):
        mean, variance = _ridge(gram, moment, precision)
        # What the data and the other columns' priors say of each coefficient.
        evidence = np.maximum(1 / variance - precision, 1e-6)
        signal = mean / variance
        wanted = precision.copy()
        for family in families:
            at = family.columns
            gain, inclusion[at] = _gains(
                evidence[at], signal[at], family.passed_over, spread[at].sum()
            )
            most = 1 + MOST_SHRINKAGE * gram.diagonal()[at]
            wanted[at] = np.clip(1 / gain - evidence[at], SIZES[-1] ** -2, most)
        # Near-equal columns enter and leave together for ever, unless each slows as it turns.
        move = np.clip(np.log(wanted / precision), -LONGEST_MOVE, LONGEST_MOVE)
        pace = np.where(move * last_move < 0, pace / 2, np.minimum(1.3 * pace, FASTEST))
        precision, last_move = precision * np.exp(pace * move), move
    # Under a prior of tiny sizes, a term may be included and still have no say.
    inclusion[precision > MUTE * gram.diagonal()] = 0
    return Posterior(_ridge(gram, moment, precision)[0], precision, inclusion)


def _ridge(gram: Floats, moment: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """The coefficients' means and variances."""
    matrix = gram.copy()
    # The Gram matrix was summed in single precision; the small factor keeps it positive definite.
    np.fill_diagonal(matrix, gram.diagonal() * (1 + 1e-5) + precision)
    factor, failed = dpotrf(matrix.T, lower=True, overwrite_a=True)
    if failed:
        raise np.linalg.LinAlgError("the Gram matrix is not positive definite")
    inverse, _ = dtrtri(factor, lower=True, overwrite_c=True)
    return inverse.T @ (inverse @ moment), np.einsum("ij,ij->j", inverse, inverse)


def _gains(
    evidence: Floats, signal: Floats, passed_over: float, spread: float
) -> tuple[Floats, Floats]:
    """Each coefficient's mean over its signal, and its inclusion, over the grid of priors."""
    variances = 1 / (evidence[:, None] + SIZES**-2)
    means = signal[:, None] * variances
    log_factors = 0.5 * (signal[:, None] * means + np.log(variances / SIZES**2))
    top = np.maximum(log_factors.max(axis=1, keepdims=True), 0)
    factors, spike = np.exp(log_factors - top), np.exp(-top)

    # Columns by slabs by shares.
    likelihood = (factors @ SLABS)[:, :, None] * SHARES + spike[:, :, None] * (1 - SHARES) + 1e-300
    log_belief = np.log(likelihood).sum(axis=0) + passed_over * np.log1p(-SHARES)
    log_belief -= DOUBT * np.outer(SIZES, np.sqrt(SHARES * spread))
    belief = np.exp(log_belief - log_belief.max())
    belief /= belief.sum()

    chances = factors * (((belief * SHARES) / likelihood).sum(axis=2) @ SLABS.T)
    return (chances * variances).sum(axis=1) + 1e-12, chances.sum(axis=1)
