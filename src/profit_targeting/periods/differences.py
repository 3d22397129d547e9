"""Whether, and where, the arms' shares change from send to send.

Every function takes customers counted by sends, in the order of time, and by arms.
"""

from itertools import pairwise

import numpy as np
from scipy.special import chdtri, xlogy

from profit_targeting.learners.base import CONTROL, Floats, Integers, Mask

# How often one steady split may seem to step, which can cost rows.
STEP_CHANCE = 1e-4
# How often it may seem to vary, which costs only a little precision.
VARIATION_CHANCE = 1e-3
# Below this many expected customers of an arm, Pearson's statistic is not chi-squared.
LEAST_TESTABLE = 5
TESTED_POOL_SIZES = (LEAST_TESTABLE, 50, 500)
# An offer under this share of the largest one is too rare to set the size of a pool.
MINOR_OFFER = 0.1


def steps(counts: Floats) -> list[Integers]:
    """Runs of sends with one split each, by optimal partitioning (Jackson and others, 2005)."""
    counts = counts[:, counts.any(axis=0)]
    penalty = chdtri(max(counts.shape[1] - 1, 1), STEP_CHANCE / len(counts))
    running = np.vstack([np.zeros(counts.shape[1]), counts.cumsum(axis=0)])
    least_cost, start_of = np.zeros(len(running)), np.zeros(len(running), dtype=np.int64)
    for end in range(1, len(running)):
        costs = least_cost[:end] + _deviance(running[end] - running[:end]) + penalty
        start_of[end], least_cost[end] = costs.argmin(), costs.min()
    edges = [len(counts)]
    while edges[-1]:
        edges.append(int(start_of[edges[-1]]))
    return [np.arange(start, end) for start, end in pairwise(reversed(edges))]


def pools(counts: Floats, least_expected: float) -> Integers:
    """Each send's pool. Neighbours join until every main arm expects that many customers."""
    totals = counts.sum(axis=0)
    needed = least_expected * totals.sum() / totals[_main_arms(totals)].min()
    pool_of = np.zeros(len(counts), dtype=np.int64)
    full, held = 0, np.zeros(counts.shape[1])
    for at, send in enumerate(counts):
        pool_of[at] = full
        held += send
        if held.sum() >= needed and compares(held):
            full, held = full + 1, np.zeros_like(held)
    return np.minimum(pool_of, max(full - 1, 0))


def compares(totals: Floats) -> bool:
    """Whether these counts by arm hold both the control and an offer."""
    return bool(0 < totals[CONTROL] < totals.sum())


def varies(counts: Floats, within: Integers | None = None) -> bool:
    """Whether the split drifts or scatters beyond chance, within these groups of sends."""
    if within is not None:
        return _scatters([counts[within == group] for group in np.unique(within)], LEAST_TESTABLE)
    return _drifts(counts) or any(_scatters([counts], size) for size in TESTED_POOL_SIZES)


def _summed(counts: Floats, group_of: Integers) -> Floats:
    """Groups by arms."""
    totals = np.zeros((group_of.max() + 1, counts.shape[1]))
    np.add.at(totals, group_of, counts)
    return totals


def _drifts(counts: Floats) -> bool:
    """The Cochran-Armitage test of each arm's share against the customers' rank in time."""
    sizes, shares = counts.sum(axis=1), counts.sum(axis=0) / counts.sum()
    rank = sizes.cumsum() - sizes / 2 - sizes.sum() / 2
    variance = shares * (1 - shares) * (sizes @ rank**2)
    limit = chdtri(1, VARIATION_CHANCE / len(shares))
    return bool(np.any((rank @ counts) ** 2 > limit * variance))


def _scatters(groups: list[Floats], least_expected: float) -> bool:
    """Pearson's test that, within each group, all pools share one split."""
    statistic, freedom = 0.0, 0
    for counts in groups:
        table = _summed(counts, pools(counts, least_expected))
        table = table[:, _main_arms(table.sum(axis=0))]
        expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
        statistic += float(((table - expected) ** 2 / expected).sum())
        freedom += (table.shape[0] - 1) * (table.shape[1] - 1)
    return freedom > 0 and bool(statistic > chdtri(freedom, VARIATION_CHANCE))


def _main_arms(totals: Floats) -> Mask:
    is_control = np.arange(len(totals)) == CONTROL
    return np.asarray((totals > 0) & (is_control | (totals >= MINOR_OFFER * totals[1:].max())))


def _deviance(totals: Floats) -> Floats:
    sizes = totals.sum(axis=1)
    return np.asarray(2 * (xlogy(sizes, sizes) - xlogy(totals, totals).sum(axis=1)))
