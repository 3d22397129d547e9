"""What SQL asks the reader to do. The layouts and limits come from macros/plumbing/inputs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """The vars that say how files are read."""

    max_features: int
    decimal_mark: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    text_columns: Sequence[str] = ()
    excluded: Sequence[str] = ()


@dataclass(frozen=True)
class Role:
    """One of our columns, with the names that it may have in the user's file."""

    names: Sequence[str]
    type: str
    is_required: bool = False


@dataclass(frozen=True)
class Request:
    """One input. Without a folder for its converted copy it is Parquet, and is only checked."""

    name: str
    given: str
    roles: Sequence[Role]
    folder: str | None = None
    has_features: bool = False
    may_be_absent: bool = False
    # For candidates: the kind of each campaign column, by its key.
    follows: dict[str, str] | None = None


def name_key(name: str) -> str:
    """The twin of the macro name_key: `Customer ID` and `customer_id` are one name."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


def find_column(header: Sequence[str], names: Iterable[str]) -> str | None:
    for name in names:
        exact = [column for column in header if column.strip().lower() == name.strip().lower()]
        for column in exact or [column for column in header if name_key(column) == name_key(name)]:
            return column
    return None
