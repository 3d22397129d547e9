"""Cross-fitting: every row is predicted by a model that never saw its customer."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from pandas.util import hash_array

from profit_targeting.learners.base import Floats, Integers, Mask

Model = TypeVar("Model")


def assign_folds(group: NDArray[np.uint64], count: int, purpose: str) -> Integers:
    """A fold that follows from the customer alone, so later rows find the same one.

    Each `purpose` splits independently, so folds can nest.
    """
    salt = hash_array(np.array([purpose], dtype=object))[0]
    return (hash_array(group ^ salt) % np.uint64(count)).astype(np.int64)


def fit_folds(folds: Integers, count: int, fit: Callable[[Mask], Model]) -> list[Model]:
    """One model for each fold, fitted on the rows outside it."""
    return [fit(folds != fold) for fold in range(count)]


def predict_folds(
    folds: Integers, models: Sequence[Model], predict: Callable[[Model, Mask], Floats]
) -> Floats:
    """Each row's prediction from the model that left its fold out."""
    parts = [predict(models[fold], folds == fold) for fold in np.unique(folds)]
    stacked = np.concatenate(parts)
    predictions = np.empty_like(stacked)
    predictions[np.argsort(folds, kind="stable")] = stacked
    return predictions


def cross_predict(
    folds: Integers, fit: Callable[[Mask], Model], predict: Callable[[Model, Mask], Floats]
) -> Floats:
    """Out-of-fold predictions, where the models themselves are not needed."""
    used, folds = np.unique(folds, return_inverse=True)
    return predict_folds(folds, fit_folds(folds, len(used), fit), predict)
