"""Standardised columns without gaps or categories, for estimators that accept neither."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from profit_targeting.learners.base import Features, Floats

# The commonest categories get a column each: this many for one feature, and for all together.
MOST_LEVELS = 30
MOST_INDICATORS = 600
IS_NUMBER, IS_GAP = -1, -2


class Column(NamedTuple):
    feature: int
    test: int  # IS_NUMBER, IS_GAP or a category's code
    centre: float = 0.0
    spread: float = 1.0

    def of(self, feature: Features) -> Floats:
        if self.test == IS_NUMBER:
            values = feature.astype(np.float64)
        else:
            values = (np.isnan(feature) if self.test == IS_GAP else feature == self.test) * 1.0
        return np.nan_to_num((values - self.centre) / self.spread, copy=False)


@dataclass(frozen=True)
class Design:
    columns: list[Column]

    @classmethod
    def fit(cls, x: Features, categorical: tuple[int, ...]) -> Self:
        levels = int(np.clip(MOST_INDICATORS // max(len(categorical), 1), 1, MOST_LEVELS))
        columns = []
        for position, feature in enumerate(np.ascontiguousarray(x.T)):
            known = feature[~np.isnan(feature)].astype(np.float64)
            if position in categorical:
                tests = [int(code) for code in np.unique(known)[:levels]]
            else:
                tests = []
                if len(known) and np.ptp(known) > 0:
                    columns.append(Column(position, IS_NUMBER, known.mean(), known.std()))
            for test in [*tests, IS_GAP]:
                holds = Column(position, test).of(feature)
                if np.ptp(holds) > 0:
                    columns.append(Column(position, test, holds.mean(), holds.std()))
        # Without any information, one empty column keeps the solvers working.
        return cls(columns or [Column(0, IS_NUMBER, 0.0, float(np.finfo(np.float64).max))])

    def values(self, x: Features) -> Iterator[Floats]:
        features = np.ascontiguousarray(x.T)
        return (column.of(features[column.feature]) for column in self.columns)

    def matrix(self, x: Features) -> Floats:
        return np.array(list(self.values(x))).T

    @classmethod
    def from_rows(cls, rows: list[list[float]]) -> Self:
        return cls([Column(int(row[0]), int(row[1]), row[2], row[3]) for row in rows])
