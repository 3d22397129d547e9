"""Ids stay as written, unless the file's writer plainly took them for numbers."""

from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from profit_targeting.errors import InputError
from profit_targeting.files.cells import MISSING_MARKERS, Cells

# The roles that say who somebody is. The macro check_digits guards them in tables and Parquet.
PERSON_IDS = ("customer_id", "unit_id", "anonymous_id", "user_pseudo_id")
EXPONENT_FORM = "^[^0-9A-Za-z]*[0-9](?:[.,]([0-9]+))?[eE]([+]?)([0-9]{1,3})[^0-9A-Za-z]*$"
CELLS = "read_parquet($path, hive_partitioning = false)"

# These two are twins of macros in lost_digits.sql, which explains them.
ROUNDED_BY_FLOATS = f"""
    with parts as (
        select
            id,
            regexp_extract(id, $form, 1) as decimals,
            regexp_extract(id, $form, 2) as sign,
            try_cast(regexp_extract(id, $form, 3) as int) as exponent,
            try_cast(replace(regexp_extract(id, '[0-9].*[0-9]'), ',', '.') as double) as number
        from (select {{column}} as id from {CELLS})
        where regexp_matches(id, '[0-9]([.,][0-9]+[eE][0-9]|[eE][+][0-9]|[0-9]{{{{15}}}}[.,]0+$)')
            and (regexp_matches(id, $form) or regexp_full_match(id, '-?[0-9]+[.,]0+'))
    )

    select id
    from parts
    qualify number >= pow(2, 53)
        or length(rtrim(decimals, '0')) > greatest(exponent, 13)
        or exponent > if(sign = '+', length(decimals), max(length(decimals)) over ())
    order by id
    limit 1
"""
PADDED_BY_A_SPREADSHEET = f"""
    select min(id)
    from (select distinct {{column}} as id from {CELLS})
    where regexp_full_match(id, '[1-9][0-9]{{{{16,}}}}')
    having bool_and(rtrim(id[16:], '0') = '') and sum(length(id) - 15) >= 6
        and bool_or(id[15] != '0')
"""
PLAINLY_ROUNDED = f"""
    select min({{column}})
    from {CELLS}
    where regexp_full_match({{column}}, '[1-9][.,][0-9]+[eE][+][0-9][0-9]')
"""


def check_digits(database: duckdb.DuckDBPyConnection, cells: Cells, index: int, role: str) -> None:
    name, path = cells.names[index], {"path": str(cells.path)}
    searches = [(PLAINLY_ROUNDED, path)]
    if role in PERSON_IDS:
        if name in cells.long_numbers:
            raise InputError(lost_digits(f"Column '{name}'", cells.long_numbers[name]))
        searches = [
            (ROUNDED_BY_FLOATS, path | {"form": EXPONENT_FORM}),
            (PADDED_BY_A_SPREADSHEET, path),
        ]
    for query, parameters in searches:
        found = database.execute(query.format(column=f"c{index}"), parameters).fetchone()
        if found and found[0]:
            raise InputError(lost_digits(f"Column '{name}'", found[0]))


def check_short_floats(part: Path, name: str) -> None:
    """Beside a file of doubles, SQL would take this file's 32-bit floats for doubles too."""
    if pq.read_schema(part).field(name).type == pa.float32():
        largest = pc.max(pc.abs(pq.ParquetFile(part).read([name])[0])).as_py()
        if largest and largest >= 2**24:
            raise InputError(lost_digits(f"Column '{name}'", str(largest)))


def lost_digits(where: str, example: str) -> str:
    return (
        f"{where} has the id '{example}', which was stored as a number and has lost digits. "
        "Export the file again from its source, with that column as text."
    )


def read_id(database: duckdb.DuckDBPyConnection, cells: Cells, index: int, role: str) -> str:
    """SQL for a column that has passed check_digits."""
    sql = f"c{index}"
    is_float = f"regexp_full_match({sql}, '-?[0-9]+[.,]0')"
    number = f"try_cast(replace({sql}, ',', '.') as double)"
    has_exponent = (
        f"(regexp_full_match({sql}, '-?[0-9][.,][0-9]+[eE][+]?[0-9]{{1,3}}') and {number} % 1 = 0)"
        if role in PERSON_IDS
        else "false"
    )
    [(are_floats, are_numbers)] = database.execute(
        f"""
        select
            bool_and({is_float} or {has_exponent}),
            bool_and({is_float} or {has_exponent} or regexp_full_match({sql}, '-?[0-9]+'))
                and bool_or({has_exponent})
        from {CELLS}
        where upper({sql}) not in $markers
        """,
        {"path": str(cells.path), "markers": MISSING_MARKERS.to_pylist()},
    ).fetchall()
    plain = f"if({is_float}, left({sql}, -2), {sql})" if are_floats else sql
    return f"if({has_exponent}, {number}::bigint::varchar, {plain})" if are_numbers else plain
