"""A file's cells as trimmed text: what every kind of file is turned into before it is typed."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from profit_targeting.errors import InputError
from profit_targeting.files.decoding import LONG_TEXT_CURE, MAX_LINE
from profit_targeting.files.request import Request, find_column

BATCH_CELLS = 2_000_000
MISSING_MARKERS = pa.array(["", "NA", "N/A", "#N/A", "NULL", "NAN", "<NA>", "\\N"])
LONG_ROW = f"is longer than the limit of 1 MB, or has a quote that is not closed. {LONG_TEXT_CURE}"


@dataclass(frozen=True)
class Cells:
    """A file as a Parquet table of text, with the columns c0, c1, ..."""

    source: Path
    path: Path
    names: list[str]
    delimiter: str
    notes: list[str]
    # Of the columns whose cells were numbers in the file: a value too long for it, by name.
    long_numbers: dict[str, str] = field(default_factory=dict)
    typed_decimals: set[str] = field(default_factory=set)


def batch_rows(width: int) -> int:
    """Rows to hold at once, so that a wide table takes no more memory than a narrow one."""
    return min(max(BATCH_CELLS // width, 2048), 122_880)


def write_cells(
    batches: Iterable[pa.RecordBatch], names: Sequence[str], request: Request, target: Path
) -> None:
    """Columns without a name are left out."""
    markers = _missing_markers(names, request)
    schema = pa.schema([(f"c{index}", pa.string()) for index in range(len(markers))])
    with pq.ParquetWriter(target, schema, write_statistics=False) as writer:
        for batch in batches:
            cells = [pc.utf8_trim_whitespace(column.fill_null("")) for column in batch.columns]
            lengths = reduce(pc.add, map(pc.utf8_length, cells))
            if (pc.max(lengths).as_py() or 0) > MAX_LINE:
                start = cells[0].filter(pc.greater(lengths, MAX_LINE))[0].as_py()[:40]
                raise InputError(f"The row that starts with {start!r} {LONG_ROW}")
            cleaned = [_clean(c, markers[n]) for c, n in zip(cells, names, strict=True) if n]
            # A row of missing values is still a row; only one with nothing in it is blank.
            writer.write_batch(pa.record_batch(cleaned, schema).filter(pc.greater(lengths, 0)))


def _missing_markers(names: Sequence[str], request: Request) -> dict[str, pa.Array]:
    markers = {name: MISSING_MARKERS for name in names if name}
    for role in request.roles if request.name == "events" else []:
        name = find_column(names, role.names)
        if name and role.ours == "customer_id":
            # SQL tells a tracker's word for nobody from an id that is missing.
            markers[name] = pa.array(["", "NA"])
        elif name and not role.is_required:
            markers[name] = pa.array([*MISSING_MARKERS.to_pylist(), "(NOT SET)"])
    return markers


def _clean(cells: pa.Array, missing_markers: pa.Array) -> pa.Array:
    """Null for the words that mean missing, and one Unicode form for accents."""
    if not pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
        cells = pa.array([unicodedata.normalize("NFC", cell) for cell in cells.to_pylist()])
    return pc.if_else(pc.is_in(pc.ascii_upper(cells), missing_markers), None, cells)
