"""The first sheet of an .xlsx as CSV, so that it is read like any other file."""

import csv
import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from profit_targeting.errors import InputError

# Sheets are streamed, but the texts that their cells share are held in memory.
MAX_SHARED_TEXT = 200 * 2**20
MAX_UNPACKED = 2 * 2**30


def write_first_sheet(source: Path, target: Path) -> list[str]:
    """Returns notes for the user."""
    import openpyxl  # slow to import, and most builds read no workbook

    _check_size(source)
    with source.open("rb") as file, warnings.catch_warnings(action="ignore"):
        try:
            workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheets = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
            with target.open("w", encoding="utf-8", newline="") as output:
                csv.writer(output).writerows(_rows(sheets[0]))
        except OSError:
            raise
        except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise
            raise InputError(f"The workbook is damaged ({error}). Save it again.") from None
    return [f"read the first of {len(sheets)} sheets"] if len(sheets) > 1 else []


def _check_size(source: Path) -> None:
    with zipfile.ZipFile(source) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    if sum(sizes.values()) > MAX_UNPACKED or sizes.get("xl/sharedStrings.xml", 0) > MAX_SHARED_TEXT:
        raise InputError(
            "The workbook is above the limit of 2 GB unpacked, or 200 MB of text. "
            "Save the sheet as CSV."
        )


def _rows(sheet: Any) -> Iterator[list[str]]:
    # Some writers state too small a range, which would cut rows off.
    sheet.reset_dimensions()
    width = 0
    for cells in sheet.iter_rows():
        row = [_text(cell) for cell in cells]
        while row and not row[-1]:
            row.pop()
        width = max(width, len(row))
        yield row + [""] * (width - len(row))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    # An id that the sheet shows as 007.
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return "" if value is None else str(value)
