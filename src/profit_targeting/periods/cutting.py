"""Cuts the sends into periods with one split each, and leaves out those that compare nothing."""

from itertools import groupby

import numpy as np
from scipy.stats import hypergeom

from profit_targeting.learners.base import CONTROL, Floats, Integers, Mask
from profit_targeting.periods.differences import (
    LEAST_TESTABLE,
    STEP_CHANCE,
    compares,
    pools,
    steps,
    varies,
)

LEFT_OUT = -1
# Customers that each arm expects in a period. The first size that evens out the split is taken.
PERIOD_SIZES = (50, 15, LEAST_TESTABLE)
# So few customers, and so small a share, are slips in a send to everyone and no control group.
STRAY_CUSTOMERS = 10
STRAY_SHARE = 0.005


def cut(counts: Floats) -> Integers:
    """Each send's period, or LEFT_OUT. `counts` holds customers by sends, in order, and arms."""
    period_of = np.full(len(counts), LEFT_OUT)
    kept = np.arange(len(counts))
    while compares(counts[kept].sum(axis=0)):
        found = [counts[kept[step]] for step in steps(counts[kept])]
        is_one_sided = np.concatenate([_one_sided(step, len(found), len(kept)) for step in found])
        if not is_one_sided.any():
            period_of[kept] = _periods(found)
            break
        kept = kept[~is_one_sided]
    return period_of


def _one_sided(step: Floats, step_count: int, send_count: int) -> Mask:
    """The sends of a step that lack the control or every offer, where chance cannot be why."""
    sides = np.column_stack([step[:, CONTROL], step[:, 1:].sum(axis=1)])
    totals = sides.sum(axis=0)
    if step_count > 1 and totals.min() < min(STRAY_CUSTOMERS, STRAY_SHARE * totals.sum()):
        return np.ones(len(step), dtype=np.bool_)
    found = np.zeros(len(step), dtype=np.bool_)
    for side, total in zip(sides.T, totals, strict=True):
        runs = [list(run) for _, run in groupby(range(len(step)), (side == 0).__getitem__)]
        runs = [run for run in runs if side[run[0]] == 0]
        sizes = np.array([sides[run].sum() for run in runs])
        chances = np.asarray(hypergeom.pmf(0, totals.sum(), total, sizes))
        for run, chance in zip(runs, chances, strict=True):
            found[run] |= chance < STEP_CHANCE / send_count
    return found


def _periods(found: list[Floats]) -> Integers:
    """One period if nothing differs. Otherwise many, as a change may hide within any step."""
    if len(found) == 1 and not varies(found[0]):
        return np.zeros(len(found[0]), dtype=np.int64)
    for size in PERIOD_SIZES:
        numbered: list[Integers] = []
        for step in found:
            numbered.append(pools(step, size) + (numbered[-1][-1] + 1 if numbered else 0))
        period_of = np.concatenate(numbered)
        if not varies(np.vstack(found), within=period_of):
            break
    return period_of
