"""Newline-delimited JSON: one object to a line, whose fields are the columns."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from profit_targeting.errors import InputError
from profit_targeting.files.cells import Cells, batch_rows, write_cells
from profit_targeting.files.request import Request

ONE_OBJECT_A_LINE = "Export it as newline-delimited JSON, with one whole object on each line."
OBJECTS = "read_ndjson_objects($path, hive_partitioning = false)"
FIELDS = f"""
    with fields as (
        select unnest(json_keys(json)) as name, unnest(json_type(json, '$.*')) as type,
            generate_subscripts(json_keys(json), 1) as place
        from {OBJECTS}
    )

    select name, bool_or(type in ('OBJECT', 'ARRAY')), bool_or(type = 'DOUBLE')
    from fields
    group by name
    order by min(place), name
"""


def is_json(text: Path) -> bool:
    """By content, since BigQuery's files need have no extension."""
    with text.open(encoding="utf-8") as file:
        start = file.read(4096)
    if re.match(r'\s*(\[\s*\{\s*"|\{ *\n)', start):
        raise InputError(f"The file is a single JSON document. {ONE_OBJECT_A_LINE}")
    return re.match(r'\s*\{ *(\}|"[^"\n]*" *:)', start) is not None


@contextmanager
def explaining_errors() -> Iterator[None]:
    try:
        yield
    except duckdb.InvalidInputException as error:
        # DuckDB's line numbers are not those of the file.
        cause = re.sub(r"(?s)^.*?(?:in line|record/value) \d+: |\s*Try .*", "", str(error))
        raise InputError(
            f"A line cannot be read as JSON: {cause[:200].rstrip('. ')}. {ONE_OBJECT_A_LINE}"
        ) from None


def field_names(database: duckdb.DuckDBPyConnection, text: Path) -> set[str]:
    query = f"select distinct unnest(json_keys(json)) from {OBJECTS}"
    with explaining_errors():
        return {name for (name,) in database.execute(query, {"path": str(text)}).fetchall()}


def load_json(
    database: duckdb.DuckDBPyConnection,
    source: Path,
    text: Path,
    request: Request,
    notes: list[str],
    max_fields: int,
) -> Cells:
    """A field that a line leaves out is a gap."""
    with explaining_errors():
        fields = database.execute(FIELDS, {"path": str(text)}).fetchall()
    strays = f"select json from {OBJECTS} where not starts_with(json, '{{') limit 1"
    if stray := database.execute(strays, {"path": str(text)}).fetchone():
        raise InputError(f"The line {stray[0][:80]!r} is no JSON object. {ONE_OBJECT_A_LINE}")
    if nested := [name for name, is_nested, _ in fields if is_nested]:
        notes = [*notes, "nested fields are left out: " + ", ".join(nested[:20])]
    spellings = defaultdict(list)
    for name, is_nested, _ in fields:
        if name.strip() and not is_nested:
            spellings[name.strip().lower()].append(name)
    if not 0 < len(spellings) <= max_fields:
        raise InputError(
            f"The lines have {len(spellings)} fields that are not nested. "
            f"Give them 1 to {max_fields}."
        )

    names = [first.strip() for first, *_ in spellings.values()]
    keys = [name for group in spellings.values() for name in group]
    places = {key: place for place, key in enumerate(keys, 1)}
    columns = ", ".join(
        f"coalesce({', '.join(f'cells[{places[key]}]' for key in group)}, '')"
        for group in spellings.values()
    )
    pointers = ["/" + key.replace("~", "~0").replace("/", "~1") for key in keys]
    cells = f"select json_extract_string(json, $pointers) as cells from {OBJECTS}"
    rows = database.sql(
        f"select {columns} from ({cells})",
        params={"path": str(text), "pointers": pointers},
    )
    target = text.with_suffix(".cells")
    write_cells(rows.to_arrow_reader(batch_rows(len(names))), names, request, target)
    text.unlink()
    decimals = {name.strip() for name, _, has_decimals in fields if has_decimals}
    return Cells(source, target, names, ",", notes, typed_decimals=decimals)
