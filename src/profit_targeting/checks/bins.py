"""A feature cut into a few bins, so that one test serves numbers, flags, text and gaps."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from profit_targeting.learners.base import Floats

Codes = NDArray[np.int8]

BINS = 10


@dataclass(frozen=True)
class Bins:
    edges: Floats  # a bin holds the values up to its edge; two more hold the rest and the gaps
    is_ordered: bool

    @classmethod
    def of(cls, values: NDArray[np.floating], *, is_text: bool = False) -> Self:
        if is_text:  # the commonest categories have the lowest codes
            return cls(np.arange(BINS, dtype=np.float64), is_ordered=False)
        known = values[~np.isnan(values)].astype(np.float64)
        if len(known) == 0:
            return cls(known, is_ordered=True)
        return cls(np.unique(np.quantile(known, np.arange(BINS) / BINS, method="lower")), True)

    def __len__(self) -> int:
        return len(self.edges) + 2

    def codes(self, values: NDArray[np.floating]) -> Codes:
        codes = np.where(np.isnan(values), len(self) - 1, np.searchsorted(self.edges, values))
        return codes.astype(np.int8)

    def subsets(self) -> Floats:
        """Subsets by bins, as 0 and 1: each bin alone, and for numbers all bins up to each edge."""
        alone = np.eye(len(self))
        return np.vstack([alone, np.tri(len(self))[1:-2]]) if self.is_ordered else alone
