"""Counts the shapes of every value in a file's columns. The shapes are those of spellings.sql."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import duckdb

from profit_targeting.files.cells import Cells

PLAIN_NUMBERS = {"plain_whole", "plain_point"}
DOT_EITHER = {"plain_either", "dot_either"}
SPELLED_NUMBERS = {"whole", "point", "comma", "dot_either", "comma_either"}
NUMBERS = PLAIN_NUMBERS | DOT_EITHER | SPELLED_NUMBERS
SPELLED_DATES = {"date", "dmy", "mdy", "dotted", "date_either"}
DATES = SPELLED_DATES | {"iso"}


@dataclass(frozen=True)
class Group:
    """The values of one shape in one column of one file."""

    shape: str
    count: int
    distinct: int
    lowest: str
    highest: str
    lengths: tuple[int, int]
    has_clock: bool
    currencies: list[str]
    short_years: list[int]


Profile = list[Group]


def profile_columns(
    database: duckdb.DuckDBPyConnection, cells: Cells, indexes: list[int]
) -> dict[int, Profile]:
    """One pass over all rows, so that an odd value is seen wherever it stands."""
    profiles: dict[int, Profile] = {index: [] for index in indexes}
    if not indexes:
        return profiles
    columns = ", ".join(f"c{index}" for index in indexes)
    query = f"""
        with cells as (
            select unnest({indexes}) as place, unnest([{columns}]) as text
            from read_parquet($path, hive_partitioning = false)
        ),

        shaped as (
            select place, text, shape(text) as shape from cells where text is not null
        ),

        marked as (
            select
                *,
                if(shape in {sorted(SPELLED_NUMBERS)}, currency_of(text), null) as currency,
                if(shape in {sorted(SPELLED_DATES)}, short_year(text), null) as year
            from shaped
        )

        select
            place, shape, count(*), approx_count_distinct(text), min(text), max(text),
            (min(length(text)), max(length(text))), bool_or(contains(text, ':')),
            coalesce(list(distinct currency) filter (where currency is not null), []),
            coalesce(list(distinct year) filter (where year is not null), [])
        from marked
        group by place, shape
        order by place, shape
    """
    for place, *figures in database.execute(query, {"path": str(cells.path)}).fetchall():
        profiles[place].append(Group(*figures))
    return profiles


def shapes(groups: Iterable[Group]) -> set[str]:
    return {group.shape for group in groups}


def having(groups: Iterable[Group], wanted: Collection[str]) -> Profile:
    return [group for group in groups if group.shape in wanted]


def lacking(groups: Iterable[Group], wanted: Collection[str]) -> Profile:
    """The groups that are neither of these shapes nor Python's word for a gap."""
    return [group for group in groups if group.shape not in wanted and group.shape != "none"]


def example(groups: Iterable[Group]) -> str:
    return f"'{next(iter(groups)).lowest[:80]}'"
