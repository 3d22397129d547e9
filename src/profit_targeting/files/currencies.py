"""Keeps the currency marks of a row's amounts, so that SQL never adds up two currencies."""

from collections.abc import Sequence

import duckdb

from profit_targeting.errors import InputError
from profit_targeting.files.cells import Cells
from profit_targeting.files.profiling import Profile

CURRENCY_COLUMN = "targeting_currency"
# SQL converts the amounts of these inputs row by row.
MAY_MIX_CURRENCIES = ("campaign", "orders", "events")


def marks(groups: Profile) -> list[str]:
    return sorted({mark for group in groups for mark in group.currencies})


def check_one_currency(name: str, groups: Profile) -> None:
    if len(marks(groups)) > 1:
        raise InputError(
            f"Column '{name}' mixes the currencies {' and '.join(marks(groups))}. "
            "Convert the amounts to one."
        )


def read_currency(database: duckdb.DuckDBPyConnection, cells: Cells, indexes: Sequence[int]) -> str:
    """SQL for the one mark that a row has in these columns."""
    each = ", ".join(f"currency_of(c{index})" for index in indexes)
    query = f"""
        select least({each}), greatest({each})
        from read_parquet($path, hive_partitioning = false)
        where least({each}) != greatest({each})
        limit 1
    """
    if len(indexes) > 1 and (both := database.execute(query, {"path": str(cells.path)}).fetchone()):
        names = "' and '".join(cells.names[index] for index in indexes)
        raise InputError(
            f"One row has both {both[0]} and {both[1]} in the columns '{names}'. "
            "Write all amounts of a row in one currency."
        )
    return f"coalesce({each})"
