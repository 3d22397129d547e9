"""How well a fit predicts rows that it has not seen, and whether it may be trusted."""

import numpy as np

from profit_targeting.fitting.giveaways import giveaways
from profit_targeting.learners.balance import balanced
from profit_targeting.learners.base import Effects, Experiment, Floats
from profit_targeting.learners.separate import comparisons
from profit_targeting.learners.tuning import transformed_outcome_loss

# A fit fails only where chance cannot explain the fault, and the fault is large.
LEAST_Z = 4.0
WORSE_BRIER = 0.1
WRONG_REVENUE = 0.5
TOO_GOOD_AUC = 0.995


def measure(rows: Experiment, effects: Effects) -> dict[str, float | None]:
    p = received(rows, effects.p)
    return {
        "conversion_auc": auc(rows, p),
        "conversion_brier": float(np.average((rows.converted - p) ** 2, weights=rows.weight)),
        "transformed_outcome_loss": transformed_outcome_loss(rows, effects.tau),
    }


def find_fault(rows: Experiment, effects: Effects) -> str | None:
    """Why this fit should not replace a sound one, if there is a reason."""
    # The health check outcome_in_features knows these two by their last words.
    if (auc(rows, received(rows, effects.p)) or 0) > TOO_GOOD_AUC:
        return "it predicts who buys almost perfectly, so a feature must give the outcome away"
    if giveaways(rows):
        return "it learned from a feature that gives the outcome away"
    p0, v0 = effects.baselines()
    for comparison in comparisons(rows):
        # Judged on the mix of rows that it was fitted to.
        offers, at = np.array(comparison.offers), comparison.rows
        p = np.column_stack([p0[at, offers[0] - 1], effects.p[at][:, offers]])
        v = np.column_stack([v0[at, offers[0] - 1], effects.v[at][:, offers]])
        if fault := _fault(balanced(comparison.of(rows)), Effects.of_hurdle(p, v)):
            return fault
    return None


def _fault(rows: Experiment, effects: Effects) -> str | None:
    p = received(rows, effects.p)
    arm_rows = np.bincount(rows.arm, rows.weight)
    arm_rate = np.bincount(rows.arm, rows.weight * rows.converted)[rows.arm] / arm_rows[rows.arm]
    plain_error = (rows.converted - arm_rate) ** 2
    if _exceeds(rows, (rows.converted - p) ** 2 - plain_error, WORSE_BRIER * plain_error + 1e-6):
        return "it predicts who buys worse than each arm's plain conversion rate does"
    surplus = p * received(rows, effects.v) - rows.value
    if any(_exceeds(rows, sign * surplus, WRONG_REVENUE * rows.value) for sign in (1, -1)):
        return "its predicted revenue is far from the campaign's"
    return None


def received(rows: Experiment, by_arm: Floats) -> Floats:
    return by_arm[np.arange(len(rows)), rows.arm]


def auc(rows: Experiment, score: Floats) -> float | None:
    from sklearn.metrics import roc_auc_score  # slow to import

    if rows.converted.all() or not rows.converted.any():
        return None
    return float(roc_auc_score(rows.converted, score, sample_weight=rows.weight))


def _exceeds(rows: Experiment, excess: Floats, allowance: Floats) -> bool:
    noise = np.sqrt(np.sum((rows.weight * excess) ** 2))
    return bool(
        np.sum(rows.weight * excess) > max(LEAST_Z * noise, np.sum(rows.weight * allowance))
    )
