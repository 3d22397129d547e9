"""The rows of int_targeting__periods: each send's period, and each arm's share of that period."""

from itertools import groupby

import numpy as np
import pyarrow as pa

from profit_targeting import engine
from profit_targeting.engine import Relation, Session
from profit_targeting.learners.base import CONTROL, Floats, Integers
from profit_targeting.periods.cutting import LEFT_OUT, cut
from profit_targeting.periods.differences import STEP_CHANCE, compares
from profit_targeting.periods.sends import Row, Sends

# Far more than a campaign may have. int_targeting__arms says what is wrong with it.
MOST_ARMS = 100
SCHEMA = pa.schema(
    {"wave": pa.string(), "decided_on": pa.date32(), "arm_key": pa.string()}
    | {"row_count": pa.int64(), "period": pa.int32(), "share": pa.float64()}
    | {"left_out_with": pa.string()}
    | dict.fromkeys(("goes_by_wave", "goes_by_day", "compares_nothing"), pa.bool_())
)


def periods(session: Session, sends: Relation) -> Relation:
    return engine.from_arrow(session, find_periods(engine.to_rows(sends)))


def find_periods(rows: list[Row]) -> pa.Table:
    """One row for each row of int_targeting__sends. `period` is null where it is left out."""
    if not rows:
        return SCHEMA.empty_table()
    sends = Sends.of(rows)
    period_of, compares_nothing = _periods(sends, rows[0]["control_share_elsewhere"])
    shares = _shares(sends, period_of)
    left_out_with = _left_out_names(sends, period_of)
    verdict = {
        "goes_by_wave": sends.goes_by_wave,
        "goes_by_day": sends.goes_by_day,
        "compares_nothing": compares_nothing,
    }
    found = [
        row
        | verdict
        | {
            "period": None if period_of[send] == LEFT_OUT else int(period_of[send]),
            "share": None if np.isnan(share) else share,
            "left_out_with": left_out_with.get(send),
        }
        for row, send, share in zip(rows, sends.send_of.tolist(), shares.tolist(), strict=True)
    ]
    return pa.Table.from_pylist(found, SCHEMA)


def _periods(sends: Sends, control_share_elsewhere: float | None) -> tuple[Integers, bool]:
    """Each send's period, and whether the whole campaign lacks a fair comparison."""
    together = np.zeros(len(sends.in_order), dtype=np.int64)
    controls = {row["arm_key"] for row in sends.rows if row["is_control"]}
    if len(controls) > 1 or sends.arm_of.max() > MOST_ARMS:
        return together, False
    counts = sends.counted("customers")
    totals = counts.sum(axis=0)
    if not compares(totals):
        if control_share_elsewhere is None:
            return together, False
        # The rows with propensities show how likely it is that all of these fell on one side.
        chance = control_share_elsewhere if totals[CONTROL] else 1 - control_share_elsewhere
        return np.where(chance ** totals.sum() < STEP_CHANCE, LEFT_OUT, together), False
    period_of = cut(counts)
    if control_share_elsewhere is None and (period_of == LEFT_OUT).all():
        return together, True
    return period_of, False


def _shares(sends: Sends, period_of: Integers) -> Floats:
    """By row: its arm's share of its period, or NaN where that period compares nothing."""
    period = period_of[sends.send_of] - LEFT_OUT  # from 0, for the rows that are left out
    counts = np.array([row["row_count"] for row in sends.rows], dtype=np.float64)
    size = np.bincount(period, counts)[period]
    control = np.bincount(period, counts * (sends.arm_of == CONTROL))[period]
    _, cell = np.unique(np.column_stack([period, sends.arm_of]), axis=0, return_inverse=True)
    is_known = (period > 0) & (control > 0) & (control < size)
    return np.where(is_known, np.bincount(cell, counts)[cell] / size, np.nan)


def _left_out_names(sends: Sends, period_of: Integers) -> dict[int, str]:
    """By send. Days running that are left out share one name."""

    def stretch(at: int) -> tuple[bool, int]:
        send = sends.in_order[at]
        run = send.day.toordinal() - at if send.day and send.wave is None else -at
        return period_of[at] == LEFT_OUT, run

    names: dict[int, str] = {}
    for (is_left_out, _), members in groupby(range(len(period_of)), stretch):
        run = list(members)
        ends = dict.fromkeys(sends.in_order[at].name for at in (run[0], run[-1]))
        names |= dict.fromkeys(run if is_left_out else [], " to ".join(ends))
    return names
