"""What a base estimator takes and gives."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

import numpy as np

from profit_targeting.learners.base import Features, Floats, State

# A basket is never negative, and its noise grows with its size. An amount is any number.
Target = Literal["probability", "basket", "amount"]


@dataclass(frozen=True)
class Task:
    """A regression of `y` on `x`."""

    target: Target
    x: Features
    categorical: tuple[int, ...]
    y: Floats
    weight: Floats


class Estimator(ABC):
    """A fitted conditional mean."""

    kind: ClassVar[str]

    @abstractmethod
    def predict(self, x: Features) -> Floats: ...

    @abstractmethod
    def to_state(self) -> State: ...

    @classmethod
    @abstractmethod
    def from_state(cls, state: State) -> Self: ...


@dataclass(frozen=True)
class Flat(Estimator):
    """The same number for everyone."""

    kind = "flat"
    mean: float

    def predict(self, x: Features) -> Floats:
        return np.full(len(x), self.mean)

    def to_state(self) -> State:
        return {"mean": self.mean}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(state["mean"])
