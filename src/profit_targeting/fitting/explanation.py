"""What drives a fitted model's predictions, whichever learner made them."""

from dataclasses import dataclass
from typing import Any, Self

import lightgbm as lgb
import numpy as np

from profit_targeting.fitting.campaign import Campaign
from profit_targeting.learners.base import Features, Floats, Learner
from profit_targeting.learners.estimators.trees import REPEATABLE
from profit_targeting.learners.separate import Separate
from profit_targeting.stored.encoding import Encoder
from profit_targeting.stored.segments import Segments

SAMPLE_ROWS = 6_000
SURROGATE = REPEATABLE | {"learning_rate": 0.3, "num_leaves": 12, "max_bin": 31}
SURROGATE_TREES = 25


@dataclass(frozen=True)
class Explanation:
    importance: list[dict[str, Any]]
    segments: list[Segments]  # by offer

    @classmethod
    def of(cls, learner: Learner | Separate, campaign: Campaign) -> Self:
        encoder, x = campaign.encoder, campaign.experiment.x[campaign.typical_rows(SAMPLE_ROWS)]
        effects = learner.predict(x)
        importance = [
            {"arm": arm, "driver_of": driver_of, "feature": feature.name, "importance": share}
            for offer, arm in enumerate(campaign.arms[1:])
            for driver_of, y in (
                ("effect", effects.tau[:, offer]),
                ("conversion", effects.p[:, offer + 1]),
            )
            for feature, share in zip(encoder.features, _shares(encoder, x, y), strict=False)
        ]
        return cls(importance, [Segments.fit(encoder, x, tau) for tau in effects.tau.T])


def _shares(encoder: Encoder, x: Features, predictions: Floats) -> list[float]:
    """Each feature's share of the variance that trees can explain in the predictions."""
    if np.ptp(predictions) < 1e-9:
        return [0.0] * x.shape[1]
    label = (predictions - predictions.mean()) / predictions.std()
    rows = lgb.Dataset(x, label, categorical_feature=list(encoder.categorical))
    gains = lgb.train(SURROGATE, rows, SURROGATE_TREES).feature_importance("gain")
    return [float(gain / (gains.sum() or 1)) for gain in gains]
