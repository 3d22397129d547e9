"""Reads one file's cells, as trimmed text, with DuckDB's CSV reader."""

import re
import shutil
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

import duckdb

from profit_targeting.errors import InputError
from profit_targeting.files import decoding, workbooks
from profit_targeting.files.finding import file_format
from profit_targeting.files.header import Header, find_header
from profit_targeting.files.request import Options, name_key

CELLS_PER_ROW_GROUP = 4_000_000


@dataclass(frozen=True)
class Cells:
    """A file as a Parquet table of text, with the columns c0, c1, ..."""

    source: Path
    path: Path
    names: list[str]
    delimiter: str
    notes: list[str]


def plain_text(source: Path, target: Path, encoding: str | None) -> list[str]:
    """Write any text file or workbook as UTF-8 text, and return notes for the user."""
    kind = file_format(source)
    if kind != "workbook":
        return decoding.decode(source, target, kind == "gzip", encoding)
    sheet = target.with_suffix(".sheet")
    notes = workbooks.write_first_sheet(source, sheet)
    decoding.decode(sheet, target, is_gzip=False, declared=None)
    sheet.unlink()
    return notes


def load_cells(
    database: duckdb.DuckDBPyConnection,
    source: Path,
    target: Path,
    expected: Collection[str],
    options: Options,
) -> Cells:
    text = target.with_suffix(".text")
    notes = plain_text(source, text, options.encoding)
    header, title_count = find_header(text, expected)
    _check_width(header, {*expected, *options.excluded}, options.max_features)
    if title_count:
        notes.append(f"the header is on line {header.start + 1}; what stands above it is skipped")
    if header.filled < len(header.names):
        notes.append(f"column {header.names.index('') + 1} has no name, and is left out")

    body = _without_header(text, header)
    kept = [place for place, name in enumerate(header.names) if name]
    values = ", ".join(f"cell(f{place}) as c{index}" for index, place in enumerate(kept))
    columns = {f"f{place}": "varchar" for place in range(len(header.names))}
    # A row of missing values is still a row; only one with nothing in it is blank.
    query = f"""
        select {values}
        from read_csv(
            $path, columns = $columns, delim = $delimiter, header = false, auto_detect = false,
            quote = '"', escape = '"', strict_mode = true, hive_partitioning = false,
            max_line_size = {4 * decoding.MAX_LINE}, buffer_size = {8 * decoding.MAX_LINE}
        )
        where trim(concat({", ".join(columns)})) != ''
    """
    parameters = {"path": str(body), "columns": columns, "delimiter": header.delimiter}
    try:
        write_parquet(database, query, parameters, target, len(kept))
    except duckdb.InvalidInputException as error:
        raise InputError(_malformed_row(str(error), header)) from None
    body.unlink()
    if len(kept) > 1:
        _check_last_row(database, target)
    return Cells(source, target, [header.names[place] for place in kept], header.delimiter, notes)


def write_parquet(
    database: duckdb.DuckDBPyConnection,
    query: str,
    parameters: Mapping[str, object],
    target: Path,
    width: int,
) -> None:
    """In row groups of bounded size, however wide the table."""
    rows = min(max(CELLS_PER_ROW_GROUP // width, 2048), 122_880)
    database.execute(
        f"copy ({query}) to $target (format parquet, row_group_size {rows})",
        {**parameters, "target": str(target)},
    )


def _check_width(header: Header, not_features: set[str], limit: int) -> None:
    # Only a bound on the work: SQL counts the features exactly.
    others = [name for name in header.names if name_key(name) not in not_features]
    if len(others) > limit + 100 or len(header.names) > 2 * limit:
        raise InputError(
            f"The file has {len(header.names)} columns, and the limit is {limit} features. "
            "Drop the columns that are not needed."
        )


def _check_last_row(database: duckdb.DuckDBPyConnection, cells: Path) -> None:
    """A row of totals would pass for the best customer of all."""
    query = """
        select c0
        from read_parquet($path, hive_partitioning = false)
        where regexp_full_match(c0, '(?i)((grand )?totals?|sum|summe|gesamt):?')
        group by c0
        having min(file_row_number) + 1 = (select num_rows from parquet_file_metadata($path))
    """
    for (label,) in database.execute(query, {"path": str(cells)}).fetchall():
        raise InputError(f"The last row, '{label}', looks like a row of totals. Remove it.")


def _without_header(text: Path, header: Header) -> Path:
    """Empty lines stand in for the title and the header, so that line numbers stay true."""
    body = text.with_suffix(".body")
    with text.open("rb") as source, body.open("wb") as target:
        for _ in range(header.end):
            source.readline()
            target.write(b"\n")
        shutil.copyfileobj(source, target)
    text.unlink()
    return body


def _malformed_row(error: str, header: Header) -> str:
    found = re.search(r"Error on Line: (\d+)\s+Original Line:\s*(.{0,120})", error)
    line = f"Line {found[1]} ('{found[2]}')" if found else "A line"
    if count := re.search(r"Expected Number of Columns: \d+ Found: (\d+)", error):
        side = "fewer" if int(count[1]) < len(header.names) else "more"
        return (
            f"{line} has {side} values than the header's {len(header.names)} columns. "
            f"Correct or remove it, and quote any value that holds {header.delimiter!r}."
        )
    return f'{line} has a quote that is not closed. Inside quotes, write a quote as "".'
