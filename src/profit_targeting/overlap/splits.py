"""The cut of one feature that best parts the rows which reached an arm from those which did not."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

from profit_targeting.learners.base import Features, Floats, Integers
from profit_targeting.overlap.kinds import Condition

# Finer at the ends, where a rule such as "not the biggest spenders" leaves few rows out.
TAIL = np.array([0.001, 0.003, 0.01])
LEVELS = np.concatenate([TAIL, np.arange(1, 32) / 32, 1 - TAIL[::-1]])
ROWS_FOR_EDGES = 20_000


@dataclass(frozen=True)
class Split:
    evidence: float  # a log likelihood ratio, less the log of how many cuts were tried
    sides: tuple[Condition, Condition]


@dataclass(frozen=True)
class Column:
    """A feature in bins, of which the last holds the gaps."""

    at: int
    edges: Features | None  # None for categories, each of which is a bin
    codes: NDArray[np.uint8]
    bins: int

    @classmethod
    def of(cls, at: int, values: Features, *, is_category: bool) -> Self:
        gaps = np.isnan(values)
        if is_category:
            edges, codes = None, np.nan_to_num(values)
            bins = int(codes.max()) + 2
        else:
            known = values[~gaps]
            known = known[:: len(known) // ROWS_FOR_EDGES + 1]
            edges = np.unique(np.quantile(known, LEVELS, method="lower")) if len(known) else known
            codes, bins = np.searchsorted(edges, values).astype(np.float32), len(edges) + 2
        return cls(at, edges, np.where(gaps, bins - 1, codes).astype(np.uint8), bins)

    def best_split(self, rows: Integers, seen: Floats, due: Floats) -> Split:
        """`seen` and `due` are those of `rows`."""
        codes = self.codes[rows]
        seen, due = (np.asarray(np.bincount(codes, each, self.bins), float) for each in (seen, due))
        return self._of_categories(seen, due) if self.edges is None else self._of_ranges(seen, due)

    def _of_categories(self, seen: Floats, due: Floats) -> Split:
        present = np.flatnonzero(due)
        order = present[np.lexsort((-due[present], seen[present] / due[present]))]
        evidence = gain(seen[order].cumsum(), due[order].cumsum(), seen.sum(), due.sum())
        evidence -= log_subsets(len(order), np.arange(1, len(order) + 1))
        size, gap = evidence.argmax() + 1, self.bins - 1
        low, high = (
            Condition(self.at, "in", 0.0, tuple(sorted(set(side) - {gap})), gap in side)
            for side in (order[:size].tolist(), order[size:].tolist())
        )
        return Split(evidence.max(), (low, high))

    def _of_ranges(self, seen: Floats, due: Floats) -> Split:
        """Any run of bins against the rest. A run in the middle is cut at its start first."""
        assert self.edges is not None
        seen_to, due_to = (np.append(0, each[:-1].cumsum()) for each in (seen, due))
        start, end = np.triu_indices(self.bins, 1)
        inside = (seen_to[end] - seen_to[start], due_to[end] - due_to[start])
        evidence = gain(*inside, seen.sum(), due.sum())
        best = evidence.argmax()
        strength = evidence[best] - np.log(len(evidence))
        cuts = [at for at in (start[best], end[best]) if 0 < due_to[at] < due_to[-1]]
        if not cuts:
            return Split(strength, (Condition(self.at, "missing"), Condition(self.at, "known")))
        limit = float(self.edges[cuts[0] - 1])
        # Gaps stay outside the run.
        gaps_below = cuts[0] == start[best]
        return Split(
            strength,
            (
                Condition(self.at, "up to", limit, takes_gaps=bool(due[-1] and gaps_below)),
                Condition(self.at, "above", limit, takes_gaps=bool(due[-1] and not gaps_below)),
            ),
        )


def gain(seen: Floats, due: Floats, all_seen: float, all_due: float) -> Floats:
    """The log likelihood that Poisson counts gain, if a part has a rate apart from the rest's."""

    def fit(count: Floats | float, exposure: Floats | float) -> Floats:
        count = np.maximum(count, 0)
        return np.asarray(xlogy(count, count / np.maximum(exposure, 1e-9)))

    return fit(seen, due) + fit(all_seen - seen, all_due - due) - fit(all_seen, all_due)


def log_subsets(count: int, size: Integers | int) -> Floats:
    return np.asarray(gammaln(count + 1) - gammaln(size + 1) - gammaln(count - size + 1))
