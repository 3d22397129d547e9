"""Features that tell buyers from the rest suspiciously well."""

import numpy as np

from profit_targeting.checks.bins import Bins, Codes
from profit_targeting.fitting.campaign import Campaign

# What is known before a decision hardly ever separates buyers this well on its own.
SUSPECT_AUC = 0.9
LEAST_ROWS_OF_EACH_KIND = 30


def leaking_features(campaign: Campaign, bins: list[Bins], codes: list[Codes]) -> list[str]:
    rows = campaign.experiment
    if min(rows.converted.sum(), (~rows.converted).sum()) < LEAST_ROWS_OF_EACH_KIND:
        return []
    leaking = []
    for feature, feature_bins, code in zip(campaign.encoder.features, bins, codes, strict=True):
        buyers, others = (
            np.bincount(code, rows.weight * kind, len(feature_bins))
            for kind in (rows.converted, ~rows.converted)
        )
        by_rate = np.argsort(buyers / np.maximum(buyers + others, 1))
        buyers, others = buyers[by_rate] / buyers.sum(), others[by_rate] / others.sum()
        if buyers @ (np.cumsum(others) - others / 2) > SUSPECT_AUC:
            leaking.append(feature.name)
    return leaking
