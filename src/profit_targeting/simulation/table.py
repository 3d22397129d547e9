"""Reads the user's table as a campaign file is read, and sorts its columns by what they are."""

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from profit_targeting.errors import InputError
from profit_targeting.files.converting import blaming, convert
from profit_targeting.files.currencies import CURRENCY_COLUMN
from profit_targeting.files.finding import file_format, find_files
from profit_targeting.files.request import (
    NO_WORDS,
    YES_WORDS,
    Options,
    Request,
    Role,
    find_column,
    name_key,
)
from profit_targeting.learners.base import Floats, Mask

ROLE_TYPES = {"value": "number", "converted": "flag", "unit_id": "id", "customer_id": "id"}
# These describe an experiment, real or simulated. None may pass on as a feature.
DROPPED = {*ROLE_TYPES, "arm", "propensity", "redeemed", "discount", "decided_at"}
TRUTH = {"p0", "p1", "v0", "v1"}


@dataclass(frozen=True)
class Customers:
    ids: pd.DataFrame  # unit_id, and customer_id where the table has one
    features: pd.DataFrame
    converted: Mask
    value: Floats
    left_out: list[str]


def read_customers(given: str, mapped: Mapping[str, str], options: Options) -> Customers:
    """`mapped` has the user's name for any of the columns in ROLE_TYPES."""
    roles = [Role([mapped.get(role, role)], kind) for role, kind in ROLE_TYPES.items()]
    table = _read(given, Request("table", given, roles, has_features=True), options)
    names = list(table.columns)
    for name in [mapped.get("value", "value"), *mapped.values(), *options.excluded]:
        if not find_column(names, [name]):
            raise InputError(
                f"There is no column '{name}'. Columns found: {', '.join(names)}."
                " Name yours with --value, --converted, --unit-id, --customer-id or --exclude."
            )
    found = {role: find_column(names, [mapped.get(role, role)]) for role in ROLE_TYPES}
    own = {role: table[name] for role, name in found.items() if name}
    others = [name for name in names if name not in found.values()]
    unwanted = {*DROPPED, *TRUTH, *options.excluded}
    left_out = [
        n for n in others if name_key(n) in unwanted or name_key(n).startswith("propensity_")
    ]
    features = table[[name for name in others if name not in left_out]]
    return Customers(_ids(own), features, *_outcomes(own), left_out)


def _read(given: str, request: Request, options: Options) -> pd.DataFrame:
    with blaming(Path(given)):
        sources = find_files(given)
    if not sources:
        raise InputError(f"There is no file '{given}'. A relative path starts at {Path.cwd()}.")
    with tempfile.TemporaryDirectory() as folder:
        copies = {}
        for number, source in enumerate(sources):
            with blaming(source):
                if file_format(source) != "parquet":
                    copies[source] = Path(folder) / f"{number}.parquet"
        convert(request, copies, Path(folder), options)
        try:
            parts = [pd.read_parquet(copies.get(source, source)) for source in sources]
        except (ValueError, OSError):
            raise InputError(f"'{given}' is not whole Parquet. Write it again.") from None
    return pd.concat(parts, ignore_index=True).drop(columns=CURRENCY_COLUMN, errors="ignore")


def _ids(own: Mapping[str, "pd.Series[Any]"]) -> pd.DataFrame:
    ids = pd.DataFrame(
        {r: own[r] for r in ("unit_id", "customer_id") if r in own}, own["value"].index
    )
    if "unit_id" not in ids:
        ids.insert(0, "unit_id", (ids.index + 1).astype(str))
    unusable = ids.unit_id[ids.unit_id.isna() | ids.unit_id.duplicated()]
    if len(unusable):
        raise InputError(
            f"The unit id '{unusable.iloc[0]}' is missing or repeated. Each row needs its own:"
            " correct it, or give that column as --customer-id."
        )
    return ids


def _outcomes(own: Mapping[str, "pd.Series[Any]"]) -> tuple[Mask, Floats]:
    value = pd.to_numeric(own["value"], errors="coerce").astype(float)
    converted = (value > 0).to_numpy()
    if "converted" in own:
        words = own["converted"].astype(str).str.strip().str.lower()
        converted = words.isin(YES_WORDS).to_numpy()
        is_readable = converted | words.isin(NO_WORDS).to_numpy()
        _refuse(own["converted"], ~is_readable, "0 or 1, true or false, or yes or no")
        value = value.where(converted, 0)
    _refuse(own["value"], ~np.isfinite(value.to_numpy()), "a number, and 0 for no purchase")
    return converted, np.maximum(value.to_numpy(), 0)  # a refund counts as 0


def _refuse(column: "pd.Series[Any]", is_bad: Mask, wanted: str) -> None:
    if is_bad.any():
        raise InputError(
            f"Column '{column.name}' has '{column[is_bad].iloc[0]}' in row {is_bad.argmax() + 1}."
            f" Every row needs {wanted}."
        )
