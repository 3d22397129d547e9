"""Finds a text file's delimiter and its header, which may stand below a title."""

import csv
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from profit_targeting.errors import InputError
from profit_targeting.files.request import name_key

DELIMITERS = (",", ";", "\t", "|")
SEARCHED_LINES = 50


@dataclass(frozen=True)
class Header:
    """A line, read as a header."""

    delimiter: str
    names: list[str]  # up to the last that is filled
    start: int  # the lines before it
    end: int  # the lines before the data

    @property
    def filled(self) -> int:
        return sum(map(bool, self.names))


def find_header(path: Path, expected: Collection[str]) -> tuple[Header, int]:
    """The line with most of the expected keys, and the count of title lines above it."""
    with path.open(encoding="utf-8", newline="\n") as file:
        lines = list(islice(file, SEARCHED_LINES))
    readings = [_readings(lines, delimiter) for delimiter in DELIMITERS]
    if not any(readings):
        raise InputError("The file is empty. Give it a header line, even if it has no rows.")

    def matches(reading: Header) -> int:
        return len({name_key(name) for name in reading.names}.intersection(expected))

    header = max((reading for rows in readings for reading in rows), key=matches)
    if not matches(header):
        header = _first_full_row(max(readings, key=_regularity))
    rows = readings[DELIMITERS.index(header.delimiter)]
    titles = [row for row in rows if row.start < header.start]
    _check_titles(titles, header)
    _check_names(header)
    return header, len(titles)


def _readings(lines: list[str], delimiter: str) -> list[Header]:
    """Each line is read afresh, so that a stray quote in a title hides nothing."""
    readings = []
    for start in range(len(lines)):
        reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True)
        try:
            names = [cell.strip() for cell in next(reader)]
        except csv.Error:  # a cell too long to be a name
            continue
        while names and not names[-1]:
            names.pop()
        if names:
            readings.append(Header(delimiter, names, start, start + reader.line_num))
    return readings


def _regularity(rows: list[Header]) -> tuple[int, int]:
    """How many lines this delimiter splits, and into how many cells at most."""
    return sum(len(row.names) > 1 for row in rows), max((row.filled for row in rows), default=0)


def _first_full_row(rows: list[Header]) -> Header:
    usual = Counter(row.filled for row in rows).most_common(1)[0][0]
    return next(row for row in rows if row.filled >= usual - (usual > 2))


def _check_titles(titles: list[Header], header: Header) -> None:
    """Sorting a whole file moves its header down. The lines above it are then rows."""
    for title in titles:
        is_label = title.names[0].endswith(":") or title.names[0].startswith("#")
        has_values = any(re.fullmatch(r"\S*\d\S*", cell) for cell in title.names)
        if title.filled >= header.filled and has_values and not is_label:
            raise InputError(
                f"Line {title.start + 1} ('{header.delimiter.join(title.names)[:80]}') looks like "
                f"a row, but the header is on line {header.start + 1}. Move the header to the top."
            )


def _check_names(header: Header) -> None:
    for name, count in Counter(name.lower() for name in header.names if name).items():
        if count > 1:
            raise InputError(
                f"The header on line {header.start + 1} has the column '{name}' {count} times. "
                "Give each column a name of its own."
            )
