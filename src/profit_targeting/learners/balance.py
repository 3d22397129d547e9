"""Overlap weights (Li, Morgan and Zaslavsky, 2018), for campaigns whose propensities vary.

A learner that models each arm's outcome would credit an offer with whatever went along with a high
chance of getting it, such as the season. With these weights every arm holds the same mix of rows.
"""

from dataclasses import replace

import numpy as np

from profit_targeting.learners.base import Experiment, Floats

# Where the other arms' chances are guessed, nothing else bounds the weight of an unlikely row.
LARGEST_GUESSED_WEIGHT = 20.0


def balanced(rows: Experiment) -> Experiment:
    """The rows, weighted into an experiment with one split. Unchanged if they are one already."""
    own = rows.propensity
    if all(np.ptp(own[rows.arm == arm]) < 1e-9 for arm in np.unique(rows.arm)):
        return rows
    shares = np.bincount(rows.arm, rows.weight, rows.arm_count) / rows.weight.sum()
    split = shares * (rows.propensities > 0)
    split /= split.sum(axis=1, keepdims=True)
    factor = split[np.arange(len(rows)), rows.arm] / own
    # A guess depends on the arm received, so it must not decide how much a row counts.
    is_guessed = np.zeros(len(rows), np.bool_) if rows.is_guessed is None else rows.is_guessed
    weight = rows.weight * np.where(
        is_guessed,
        np.minimum(factor, LARGEST_GUESSED_WEIGHT),
        factor * _overlap(rows.propensities) / _overlap(shares[None]),
    )
    return replace(rows, propensities=split, weight=weight * rows.weight.sum() / weight.sum())


def _overlap(chances: Floats) -> Floats:
    """How precisely a row compares the arms that it had a chance of."""
    inverses = np.divide(1, chances, out=np.zeros_like(chances), where=chances > 0)
    return np.asarray(1 / inverses.sum(axis=1))
