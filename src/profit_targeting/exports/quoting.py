"""Quotes the CSV cells at which a spreadsheet with another delimiter would split a row."""

import re
from pathlib import Path

# A quoted cell is matched whole, so that nothing inside it is taken for a cell.
CELL = re.compile(rb'"[^"]*"|(?<![^,\n])([^,"\n;\t]*[;\t][^,"\n]*)')
CHUNK = 2**22


def quote_other_delimiters(path: Path) -> None:
    """Neither engine can be told to. The rest of the file stays byte for byte."""
    quoted = path.with_suffix(".quoted")
    with path.open("rb") as source, quoted.open("wb") as target:
        while rows := source.read(CHUNK) + source.readline():
            while rows.count(b'"') % 2 and (line := source.readline()):
                rows += line
            target.write(CELL.sub(_quoted, rows) if b";" in rows or b"\t" in rows else rows)
    quoted.replace(path)


def _quoted(cell: re.Match[bytes]) -> bytes:
    return b'"' + cell[1] + b'"' if cell[1] else cell[0]
