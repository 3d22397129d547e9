"""The sheets of an .xlsx as text, so that they are read like any other file."""

import csv
import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from profit_targeting.errors import InputError

# Sheets are streamed, but the texts that their cells share are held in memory.
MAX_SHARED_TEXT = 200 * 2**20
MAX_UNPACKED = 2 * 2**30
KEPT_DIGITS = 15


class Uncalculated(str):
    """A formula whose result the workbook does not hold."""


class LongNumber(str):
    """A number with more digits than a spreadsheet keeps."""


class Moment(str):
    """A date or a time, which is also what a spreadsheet makes of an id like 3-12."""


@dataclass
class TypedNumbers:
    """What the text no longer shows of cells that were numbers, by the place of their column."""

    long: dict[int, str] = field(default_factory=dict)
    with_decimals: set[int] = field(default_factory=set)


def write_first_sheet(source: Path, target: Path) -> tuple[list[str], TypedNumbers]:
    """Writes CSV. Also returns notes for the user."""
    numbers = TypedNumbers()
    with _opened(source) as workbook, target.open("w", encoding="utf-8", newline="") as output:
        sheet = next(sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible")
        csv.writer(output).writerows(_padded_rows(sheet, numbers))
        unread = "', '".join(other.title for other in workbook.worksheets if other is not sheet)
    return [f"only the first sheet is read, and not '{unread}'"] if unread else [], numbers


@contextmanager
def every_sheet(source: Path) -> Iterator[dict[str, Iterator[list[str]]]]:
    """The rows of each sheet by its name, hidden ones too."""
    with _opened(source) as results, _opened(source, shows_formulas=True) as formulas:
        yield {
            sheet.title: (
                list(map(_result, cells, written))
                for cells, written in zip(_rows(sheet), _rows(formulas[sheet.title]), strict=True)
            )
            for sheet in results.worksheets
        }


@contextmanager
def _opened(source: Path, shows_formulas: bool = False) -> Iterator[Any]:
    import openpyxl  # slow to import, and most builds read no workbook

    _check_size(source)
    with source.open("rb") as file, warnings.catch_warnings(action="ignore"):
        try:
            yield openpyxl.load_workbook(file, read_only=True, data_only=not shows_formulas)
        except (OSError, InputError):
            raise
        except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise
            raise InputError(f"The workbook is damaged ({error}). Save it again.") from None


def _check_size(source: Path) -> None:
    with zipfile.ZipFile(source) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    if sum(sizes.values()) > MAX_UNPACKED or sizes.get("xl/sharedStrings.xml", 0) > MAX_SHARED_TEXT:
        raise InputError(
            "The workbook is above the limit of 2 GB unpacked, or 200 MB of text. "
            "Save the sheet as CSV."
        )


def _rows(sheet: Any) -> Any:
    # Some writers state too small a range, which would cut rows off.
    sheet.reset_dimensions()
    return sheet.iter_rows()


def _padded_rows(sheet: Any, numbers: TypedNumbers) -> Iterator[list[str]]:
    width = 0
    for cells in _rows(sheet):
        row = [_text(cell) for cell in cells]
        for place, (cell, text) in enumerate(zip(cells, row, strict=True)):
            if isinstance(text, LongNumber):
                numbers.long.setdefault(place, text)
            if isinstance(cell.value, float) and "." in text:
                numbers.with_decimals.add(place)
        while row and not row[-1]:
            row.pop()
        width = max(width, len(row))
        yield row + [""] * (width - len(row))


def _result(cell: Any, written: Any) -> str:
    # A program that calculates nothing stores no result, or 0. An empty text has the type str.
    if written.data_type == "f" and not cell.value and cell.data_type != "str":
        return Uncalculated(written.value if isinstance(written.value, str) else "=")
    return _text(cell)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Moment(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and abs(value) >= 10**KEPT_DIGITS:
        return LongNumber(value)
    # With decimals, as in GA4's ids, a number that fills all the digits has been cut to fit.
    if isinstance(value, float) and len(str(abs(value))) > KEPT_DIGITS:
        return LongNumber(value)
    # An id that the sheet shows as 007.
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return "" if value is None else str(value)
