"""Which fold a campaign row belongs to. A stored version relies on this never changing."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pandas.util import hash_array

from profit_targeting.learners.base import Integers
from profit_targeting.learners.crossfit import assign_folds
from profit_targeting.stored.encoding import PREFIX, Rows, feature_kinds, numbers

Hashes = NDArray[np.uint64]

FOLD_COUNT = 5


def customer_hashes(rows: Rows, features: Iterable[str]) -> Hashes:
    """A hash of the customer's id or, where ids are row numbers, of what the row holds."""
    if rows.column("customer_id").null_count == 0:
        return _text_hashes(rows.column("customer_id"))
    kinds = feature_kinds(rows.schema)
    columns = [_text_hashes(rows.column("arm"))]
    columns += [number_hashes(numbers(rows.column(name))) for name in ("converted", "occurrence")]
    for name in sorted(kinds.keys() & features):
        column = rows.column(PREFIX + name)
        is_text = kinds[name] == "text"
        columns.append(_text_hashes(column) if is_text else number_hashes(numbers(column)))
    return combined(columns)


def folds_of(customers: Hashes) -> Integers:
    return assign_folds(customers, FOLD_COUNT, "backtest")


def number_hashes(values: NDArray[np.floating]) -> Hashes:
    # All gaps get the same bits, and so do both zeros.
    return hash_array(np.where(np.isnan(values), np.nan, values.astype(np.float64) + 0.0))


def combined(columns: Iterable[Hashes]) -> Hashes:
    remaining = iter(columns)
    total = next(remaining)
    for column in remaining:
        total = hash_array(total + np.uint64(1)) ^ column
    return total


def _text_hashes(column: pa.Array | pa.ChunkedArray) -> Hashes:
    return hash_array(column.fill_null("").to_numpy(zero_copy_only=False), categorize=False)
