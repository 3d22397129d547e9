"""Reads one file's cells, as trimmed text, with DuckDB's CSV reader."""

import re
import shutil
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from profit_targeting.errors import InputError
from profit_targeting.files import decoding, workbooks
from profit_targeting.files.finding import file_format
from profit_targeting.files.header import Header, find_header
from profit_targeting.files.request import Options, name_key

BATCH_CELLS = 2_000_000
MISSING_MARKERS = pa.array(["", "NA", "N/A", "#N/A", "NULL", "NAN", "<NA>", "\\N"])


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
    try:
        _write_cells(database, body, header, kept, target)
    except (duckdb.InvalidInputException, OSError) as error:
        # An error in mid-stream comes through Arrow, as an OSError.
        if "CSV Error" not in str(error):
            raise
        raise InputError(_malformed_row(str(error), header)) from None
    body.unlink()
    if len(kept) > 1:
        _check_last_row(database, target)
    return Cells(source, target, [header.names[place] for place in kept], header.delimiter, notes)


def batch_rows(width: int) -> int:
    """Rows to hold at once, so that a wide table takes no more memory than a narrow one."""
    return min(max(BATCH_CELLS // width, 2048), 122_880)


def _write_cells(
    database: duckdb.DuckDBPyConnection, body: Path, header: Header, kept: list[int], target: Path
) -> None:
    rows = database.read_csv(
        str(body),
        columns={f"f{place}": "varchar" for place in range(len(header.names))},
        delimiter=header.delimiter,
        quotechar='"',
        escapechar='"',
        header=False,
        auto_detect=False,
        strict_mode=True,
        hive_partitioning=False,
        max_line_size=4 * decoding.MAX_LINE,
        buffer_size=8 * decoding.MAX_LINE,
    )
    schema = pa.schema([(f"c{index}", pa.string()) for index in range(len(kept))])
    with pq.ParquetWriter(target, schema, write_statistics=False) as writer:
        for batch in rows.to_arrow_reader(batch_rows(len(header.names))):
            cells = [pc.utf8_trim_whitespace(column.fill_null("")) for column in batch.columns]
            # A row of missing values is still a row; only one with nothing in it is blank.
            is_filled = reduce(pc.or_, (pc.not_equal(column, "") for column in cells))
            cleaned = pa.record_batch([_clean(cells[place]) for place in kept], schema)
            writer.write_batch(cleaned.filter(is_filled))


def _clean(cells: pa.Array) -> pa.Array:
    """Null for the words that mean missing, and one Unicode form for accents."""
    if not pc.all(pc.string_is_ascii(cells)).as_py():
        cells = pa.array([unicodedata.normalize("NFC", cell) for cell in cells.to_pylist()])
    return pc.if_else(pc.is_in(pc.ascii_upper(cells), MISSING_MARKERS), None, cells)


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
