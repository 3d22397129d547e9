"""A kind of customer, as conditions on features: how to recognise it, store it and name it."""

import json
from dataclasses import asdict, dataclass
from typing import Literal, Self

import numpy as np

from profit_targeting.learners.base import Features, Mask
from profit_targeting.stored.encoding import Encoder, Feature, Rows
from profit_targeting.stored.model import to_json
from profit_targeting.stored.segments import shown_value

NAMED_CATEGORIES = 5


@dataclass(frozen=True)
class Condition:
    column: int
    test: Literal["above", "up to", "in", "missing", "known"]
    limit: float = 0.0
    codes: tuple[int, ...] = ()
    takes_gaps: bool = False

    def holds(self, values: Features) -> Mask:
        gaps = np.isnan(values)
        match self.test:
            case "above":
                known = values > self.limit
            case "up to":
                known = values <= self.limit
            case "in":
                known = np.isin(values, self.codes)
            case _:
                return gaps if self.test == "missing" else ~gaps
        return np.asarray(known | (gaps & self.takes_gaps))

    def words(self, feature: Feature) -> str:
        if self.test == "in":
            names = ["false", "true"] if feature.kind == "flag" else feature.categories
            listed = [names[code] if code < len(names) else "a rare value" for code in self.codes]
            if len(listed) > NAMED_CATEGORIES + 1:
                listed[NAMED_CATEGORIES:] = [f"{len(listed) - NAMED_CATEGORIES} others"]
        elif self.test in ("above", "up to"):
            listed = [f"{self.test} {shown_value(feature, self.limit)}"]
        else:
            listed = [self.test]
        name = f"days since {feature.name}" if feature.is_age else feature.name
        return f"{name} is {' or '.join(listed + ['missing'] * self.takes_gaps)}"


def members(conditions: list[Condition], x: Features) -> Mask:
    inside = np.ones(len(x), dtype=np.bool_)
    for condition in conditions:
        inside &= condition.holds(x[:, condition.column])
    return inside


@dataclass(frozen=True)
class Kind:
    """Brings its own encoding, since the model in use may have been fitted on other rows."""

    features: list[Feature]  # one for each condition
    conditions: list[Condition]

    def holds(self, rows: Rows, today: float | None) -> Mask:
        x = Encoder(self.features, []).encode(rows, today)
        inside = np.ones(len(x), dtype=np.bool_)
        for at, condition in enumerate(self.conditions):
            inside &= condition.holds(x[:, at])
        return inside

    @property
    def words(self) -> str:
        parts = map(Condition.words, self.conditions, self.features)
        return f"customers whose {' and '.join(parts)}" if self.conditions else "any customer"

    def to_json(self) -> str:
        return to_json(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        state = json.loads(text)
        return cls(
            [Feature(**each) for each in state["features"]],
            [Condition(**each) for each in state["conditions"]],
        )
