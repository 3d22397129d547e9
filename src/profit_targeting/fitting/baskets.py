"""How baskets scatter around their prediction, for pricing terms that are not linear."""

import numpy as np

from profit_targeting.learners.base import Floats

QUANTILES = 250


def basket_ratios(value: Floats, predicted: Floats, weight: Floats) -> list[float]:
    """Equally likely values of basket over predicted basket, with mean 1.

    Each is the mean of its slice of the distribution, so the largest baskets keep their weight.
    """
    known = predicted > 0
    ratio, weight = value[known] / predicted[known], weight[known]
    if len(ratio) == 0 or np.ptp(ratio) < 1e-6:
        return [1.0]
    order = np.argsort(ratio, kind="stable")
    reach = np.cumsum([0, *weight[order]])
    total = np.cumsum([0, *(weight * ratio)[order]])
    slices = np.diff(np.interp(np.linspace(0, reach[-1], QUANTILES + 1), reach, total))
    return [float(each) for each in slices / slices.mean()]
