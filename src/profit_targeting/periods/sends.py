"""The rows of int_targeting__sends, grouped into sends in the order of time."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import numpy as np

from profit_targeting.learners.base import CONTROL, Floats, Integers

Row = dict[str, Any]

# A column that is empty for this share of one side, and filled for as much of the other, marks
# that side and not a send.
NEARLY_ALL = 0.9


@dataclass(frozen=True)
class Send:
    wave: str | None
    day: date | None  # a wave's first

    @property
    def name(self) -> str:
        if self.wave is None:
            return str(self.day or "the rows without a date")
        return f"wave '{self.wave}'" + (f" ({self.day})" if self.day else "")

    @property
    def order(self) -> tuple[date, list[str], str]:
        """By date, and then with wave 2 before wave 10."""
        parts = re.split(r"(\d+)", self.wave or "")
        padded = [part.zfill(20) if part.isdigit() else part for part in parts]
        return self.day or date.max, padded, self.wave or ""


@dataclass(frozen=True)
class Sends:
    rows: list[Row]
    in_order: list[Send]
    send_of: Integers  # by row
    arm_of: Integers  # by row
    goes_by_wave: bool
    goes_by_day: bool

    @classmethod
    def of(cls, rows: list[Row]) -> Self:
        by_wave = _tells_sends_apart(rows, "wave")
        by_day = _tells_sends_apart(rows, "decided_on")
        waves = [row["wave"] if by_wave else None for row in rows]
        days = [row["decided_on"] if by_day else None for row in rows]
        days_of: dict[str | None, list[date]] = defaultdict(list)
        for wave, day in zip(waves, days, strict=True):
            days_of[wave] += [day] if day else []
        first_day = {wave: min(known, default=None) for wave, known in days_of.items()}
        sends = [
            Send(wave, day if wave is None else first_day[wave])
            for wave, day in zip(waves, days, strict=True)
        ]
        in_order = sorted(set(sends), key=lambda send: send.order)
        position = {send: at for at, send in enumerate(in_order)}
        offers = sorted({row["arm_key"] for row in rows if not row["is_control"]})
        codes = {offer: code for code, offer in enumerate(offers, start=1)}
        send_of = np.array([position[send] for send in sends])
        arm_of = np.array([codes.get(row["arm_key"], CONTROL) for row in rows])
        return cls(rows, in_order, send_of, arm_of, by_wave, by_day)

    def counted(self, column: str) -> Floats:
        """Sends by arms."""
        counts = np.zeros((len(self.in_order), self.arm_of.max() + 1))
        np.add.at(counts, (self.send_of, self.arm_of), [row[column] for row in self.rows])
        return counts


def _tells_sends_apart(rows: list[Row], column: str) -> bool:
    """Not if it is filled by what happened: only for the treated, the control or the buyers."""

    def filled_share(count: Callable[[Row], int]) -> float:
        filled = sum(count(row) for row in rows if row[column] is not None)
        return filled / total if (total := sum(map(count, rows))) else np.nan

    overall = filled_share(lambda row: row["row_count"])
    if overall in (0, 1):
        return overall == 1
    control = filled_share(lambda row: row["row_count"] * row["is_control"])
    offers = filled_share(lambda row: row["row_count"] * (not row["is_control"]))
    marks_an_arm = 0 in (control, offers) or (
        min(control, offers) <= 1 - NEARLY_ALL and max(control, offers) >= NEARLY_ALL
    )
    marks_buyers = filled_share(lambda row: row["row_count"] - row["buyers"]) == 0
    return not (marks_an_arm or marks_buyers)
