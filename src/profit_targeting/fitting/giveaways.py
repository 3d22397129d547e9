"""Features from which one can simply read who bought."""

import numpy as np

from profit_targeting.learners.base import Experiment, Features, Integers, Mask

# A feature gives the outcome away if a rule on it alone errs this seldom, and in one direction
# hardly ever. Both are shares of the buyers, or of the others if those are fewer.
MOST_ERRORS = 0.05
MOST_ERRORS_ONE_WAY = 0.005
LEAST_ROWS_OF_EACH_KIND = 10
LEVELS = (0, 0.01, 0.5, 0.99, 1)
ROWS_FOR_EDGES = 5_000


def giveaways(rows: Experiment) -> list[int]:
    """Their positions among the features."""
    # A buyer whose order came back has no value, so a copy of the value tells only of the others.
    outcomes = [rows.converted] + [rows.value > 0] * bool((rows.value[rows.converted] == 0).any())
    return [
        at
        for at in range(rows.x.shape[1])
        if any(_tells(rows, at, outcome) for outcome in outcomes)
    ]


def _tells(rows: Experiment, at: int, outcome: Mask) -> bool:
    if min(outcome.sum(), (~outcome).sum()) < LEAST_ROWS_OF_EACH_KIND:
        return False
    values = np.ascontiguousarray(rows.x[:, at])
    codes = np.nan_to_num(values) if at in rows.categorical else _bins(values, outcome)
    codes = np.where(np.isnan(values), 0, codes + 1).astype(np.int64)
    buyers, others = (np.bincount(codes, rows.weight * kind) for kind in (outcome, ~outcome))
    says_buyer = buyers > others
    errors = np.array([others[says_buyer].sum(), buyers[~says_buyer].sum()])
    errors /= min(buyers.sum(), others.sum())
    return bool(errors.sum() <= MOST_ERRORS and errors.min() <= MOST_ERRORS_ONE_WAY)


def _bins(values: Features, outcome: Mask) -> Integers:
    """Cut where buyers and others each begin and end, however few. An edge is a bin of its own."""
    kinds = (values[kind & ~np.isnan(values)] for kind in (outcome, ~outcome))
    edges = np.unique(
        [
            np.quantile(known[:: len(known) // ROWS_FOR_EDGES + 1], LEVELS, method="nearest")
            for known in kinds
            if len(known)
        ]
    )
    return np.asarray(np.searchsorted(edges, values) + np.searchsorted(edges, values, "right"))
