"""Functions of the features that a sparse model may use: curves and rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from profit_targeting.learners.base import Features, Floats, Mask, State


class Condition(NamedTuple):
    """One side of a split: at most `threshold`, or among `categories` if there are any."""

    feature: int
    threshold: float = 0.0
    categories: tuple[int, ...] = ()
    gap_passes: bool = False
    negated: bool = False

    def holds(self, column: Features) -> Mask:
        if self.categories:
            passes = np.isin(column, self.categories)
        elif self.gap_passes:
            passes = ~(column > self.threshold)
        else:
            passes = column <= self.threshold
        return ~passes if self.negated else passes

    def opposite(self) -> "Condition":
        return self._replace(negated=not self.negated)


@dataclass(frozen=True)
class Rule:
    """1 where every condition holds, so always 1 if there are none."""

    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True)
class Curve:
    """Straight lines between knots, flat beyond them, and 0 in a gap."""

    feature: int
    knots: tuple[float, ...]
    heights: tuple[float, ...]

    def at(self, column: Features) -> Features:
        if len(self.knots) == 2:  # several times faster than np.interp
            (low, high), (first, last) = self.knots, self.heights
            values = (np.clip(column, low, high) - low) / (high - low) * (last - first) + first
        else:
            values = np.interp(column, self.knots, self.heights).astype(np.float32)
        values[np.isnan(column)] = 0
        return np.asarray(values)


Term = Rule | Curve
ONE = Rule()


class TermValues:
    """Evaluates terms on some rows, each condition and curve only once."""

    def __init__(self, x: Features) -> None:
        self.rows = len(x)
        self._columns = list(np.ascontiguousarray(x.T))
        self._conditions: dict[Condition, Mask] = {}
        self._curves: dict[Curve, Features] = {}

    def add_features(self, columns: Sequence[Floats]) -> None:
        self._columns.extend(column.astype(np.float32) for column in columns)

    def of(self, term: Term) -> Features | Mask:
        if isinstance(term, Curve):
            if term not in self._curves:
                self._curves[term] = term.at(self._columns[term.feature])
            return self._curves[term]
        holds = np.ones(self.rows, dtype=np.bool_)
        for condition in term.conditions:
            if condition not in self._conditions:
                self._conditions[condition] = condition.holds(self._columns[condition.feature])
            holds &= self._conditions[condition]
        return holds

    def matrix(self, terms: Sequence[Term]) -> Features:
        """Terms by rows."""
        values = np.empty((len(terms), self.rows), dtype=np.float32)
        for row, term in zip(values, terms, strict=True):
            row[:] = self.of(term)
        return values

    def total(self, terms: Sequence[Term], coefficients: Floats) -> Floats:
        """The weighted sum. Unlike BLAS, it rounds a row alike wherever the row stands."""
        total = np.zeros(self.rows, dtype=np.float32)
        for term, coefficient in zip(terms, coefficients.astype(np.float32), strict=True):
            total += coefficient * self.of(term)
        return total.astype(np.float64)


def term_to_state(term: Term) -> State:
    if isinstance(term, Curve):
        return {"feature": term.feature, "knots": list(term.knots), "heights": list(term.heights)}
    return {
        "conditions": [
            condition._asdict() | {"categories": list(condition.categories)}
            for condition in term.conditions
        ]
    }


def term_from_state(state: State) -> Term:
    if "knots" in state:
        return Curve(state["feature"], tuple(state["knots"]), tuple(state["heights"]))
    return Rule(
        tuple(
            Condition(**condition | {"categories": tuple(condition["categories"])})
            for condition in state["conditions"]
        )
    )
