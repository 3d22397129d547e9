"""Grows a shallow tree on who reached an arm, and keeps the leaves that are empty beyond chance."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from profit_targeting.learners.base import Features, Floats, Integers
from profit_targeting.overlap.kinds import Condition, members
from profit_targeting.overlap.splits import LEVELS, Column, gain, log_subsets

MOST_DEPTH = 6
# Log likelihood ratios, after allowing for all that was tried: to look further, and to report.
WORTH_A_LOOK = 1.0
BEYOND_CHANCE = np.log(1e4)
# A few customers who got the arm by mistake, or have moved since, are no trial of it.
MOST_STRAYS = 9
MOST_STRAY_SHARE = 0.01


@dataclass(frozen=True)
class Search:
    x: Features
    columns: list[Column]
    seen: Floats  # above 0 for a row that reached the arm; its sum counts independent customers
    due: Floats  # in proportion to how likely the row was to reach it

    def empty_kinds(self) -> Iterator[list[Condition]]:
        if not self.seen.any() or not self.columns:
            return
        for leaf in self._leaves(np.flatnonzero(self.due), []):
            if self._seen(leaf):
                leaf = self._with_exact_limits(self._with_exact_limits(leaf))
            if self._is_empty(leaf):
                leaf = self._with_exact_limits(self._shortened(leaf))
                if self._is_empty(leaf) and self._is_beyond_chance(leaf):
                    yield leaf

    def _leaves(self, rows: Integers, path: list[Condition]) -> Iterator[list[Condition]]:
        """Only those that hold fewer than their share."""
        seen, due = self.seen[rows], self.due[rows]
        if seen.any() and len(path) < MOST_DEPTH:
            splits = (column.best_split(rows, seen, due) for column in self.columns)
            best = max(splits, key=lambda split: split.evidence)
            if best.evidence > WORTH_A_LOOK + np.log(len(self.columns)):
                for side in best.sides:
                    inside = side.holds(self.x[rows, side.column])
                    yield from self._leaves(rows[inside], [*path, side])
                return
        if path and seen.sum() * self.due.sum() < 0.9 * self.seen.sum() * due.sum():
            yield path

    def _seen(self, conditions: list[Condition]) -> float:
        return float(self.seen[members(conditions, self.x)].sum())

    def _is_empty(self, conditions: list[Condition]) -> bool:
        share_due = self.due[members(conditions, self.x)].sum() / self.due.sum()
        strays = min(MOST_STRAYS, MOST_STRAY_SHARE * share_due * self.seen.sum())
        return bool(self._seen(conditions) <= strays)

    def _shortened(self, conditions: list[Condition]) -> list[Condition]:
        """Without the conditions that it does not need to be empty."""
        for condition in list(conditions):
            if self._seen(others := _without(conditions, condition)) <= self._seen(conditions):
                conditions = others
        return conditions

    def _with_exact_limits(self, conditions: list[Condition]) -> list[Condition]:
        """The tree cuts between bins. Each limit moves to its best value, given the others."""
        conditions = list(conditions)
        for at, condition in enumerate(conditions):
            if condition.test in ("above", "up to"):
                rows = members(_without(conditions, condition), self.x) & (self.due > 0)
                conditions[at] = self._with_exact_limit(condition, np.flatnonzero(rows))
        return conditions

    def _with_exact_limit(self, condition: Condition, rows: Integers) -> Condition:
        known = rows[~np.isnan(self.x[rows, condition.column])]
        values, position = np.unique(self.x[known, condition.column], return_inverse=True)
        if len(values) < 2:
            return condition
        seen, due = (np.bincount(position, each[known]) for each in (self.seen, self.due))
        seen_to, due_to = seen.cumsum()[:-1], due.cumsum()[:-1]
        is_lower_below = seen_to * due.sum() < seen.sum() * due_to
        gains = gain(seen_to, due_to, seen.sum(), due.sum())
        gains *= is_lower_below == (condition.test == "up to")
        return replace(condition, limit=float(values[gains.argmax()])) if gains.any() else condition

    def _is_beyond_chance(self, conditions: list[Condition]) -> bool:
        """Judged by the neighbours across each condition, among whom the arm may be rare too."""
        due_inside = self.due[members(conditions, self.x)].sum()
        for condition in conditions:
            wider = members(_without(conditions, condition), self.x)
            share = min(due_inside / self.due[wider].sum(), 1 - 1e-12)
            if -self.seen[wider].sum() * np.log1p(-share) < self._needed(condition):
                return False
        return True

    def _needed(self, condition: Condition) -> float:
        [bins] = [column.bins for column in self.columns if column.at == condition.column]
        tried = log_subsets(bins, len(condition.codes)) if condition.codes else np.log(len(LEVELS))
        return float(BEYOND_CHANCE + np.log(len(self.columns)) + tried)


def _without(conditions: list[Condition], left_out: Condition) -> list[Condition]:
    return [condition for condition in conditions if condition is not left_out]
