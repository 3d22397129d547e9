"""Whether the arms were assigned as the propensities say."""

from dataclasses import replace

import numpy as np

from profit_targeting.checks.bins import Bins, Codes
from profit_targeting.fitting.campaign import Campaign
from profit_targeting.learners.base import Experiment, Floats

# A finding must be beyond chance over years of nights, and large enough to matter.
SHARE_Z = 4.5
SHARE_GAP = 0.02
# Stricter, since every subset of every feature is tested.
BALANCE_Z = 5.5
BALANCE_GAP = 0.01


def arms_off_their_share(campaign: Campaign) -> list[str]:
    rows, is_logged = campaign.experiment, campaign.logs_every_arm
    findings = []
    for code, name in enumerate(campaign.arms):
        is_in = rows.arm == code
        chance = rows.propensities[:, code]
        # Where only the received arm's probability is known, a row stands for 1 / that many.
        is_partial = ~is_logged & (is_in & ~is_logged).any()
        inverse = is_in / rows.propensity
        tests = (
            (is_logged, is_in * 1.0, chance, chance * (1 - chance)),
            (is_partial, inverse, np.ones(len(rows)), 1 / np.maximum(chance, 1e-3) - 1),
        )
        for kept, seen, expected, variance in tests:
            weight = rows.weight * kept
            gap, total = weight @ (seen - expected), weight @ expected
            noise = max(float(weight**2 @ variance), _clustered(rows, weight * (seen - expected)))
            if gap**2 > SHARE_Z**2 * noise and abs(gap) > SHARE_GAP * total > 0:
                findings.append(f"'{name}' has {1 + gap / total:.0%} of the rows that they imply")
                break
    return findings


def unbalanced_features(campaign: Campaign, bins: list[Bins], codes: list[Codes]) -> list[str]:
    """Features that differ between an offer and the control by more than the propensities allow."""
    featureless = replace(campaign.experiment, x=campaign.experiment.x[:, :0])
    gaps = np.zeros(len(bins))
    for offer in range(1, featureless.arm_count):
        in_pair = np.isin(featureless.arm, (0, offer))
        pair = featureless.versus_control(offer)
        for at, (feature_bins, feature_codes) in enumerate(zip(bins, codes, strict=True)):
            gaps[at] = max(gaps[at], _imbalance(pair, feature_bins, feature_codes[in_pair]))
    features = campaign.encoder.features
    return [features[at].name for at in np.argsort(-gaps, kind="stable") if gaps[at] > 0]


def _imbalance(pair: Experiment, bins: Bins, codes: Codes) -> float:
    """The largest sure difference between the arms in the share of a subset of bins, or 0."""
    chance = pair.propensities[:, 1]
    surprise = pair.weight * (pair.arm - chance)
    information = pair.weight * chance * (1 - chance)
    if information.sum() == 0:
        return 0.0
    subsets = bins.subsets()
    shares = subsets @ np.bincount(codes, information, len(bins)) / information.sum()
    centred = subsets - shares[:, None]
    scores = centred @ np.bincount(codes, surprise, len(bins))
    variances = centred**2 @ np.bincount(codes, pair.weight * information, len(bins))
    gaps = np.abs(scores) / information.sum()
    suspects = np.flatnonzero((scores**2 > BALANCE_Z**2 * variances) & (gaps > BALANCE_GAP))
    for at in suspects[np.argsort(-gaps[suspects])]:
        if scores[at] ** 2 > BALANCE_Z**2 * _clustered(pair, surprise * centred[at, codes]):
            return float(gaps[at])
    return 0.0


def _clustered(rows: Experiment, terms: Floats) -> float:
    """The variance of a sum, where one customer's rows may share their arm."""
    _, customer = np.unique(rows.group, return_inverse=True)
    return float(np.sum(np.bincount(customer, terms) ** 2))
