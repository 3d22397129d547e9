"""Which files a path, a folder or a glob stands for, and what each really is."""

import glob
import zipfile
from pathlib import Path
from typing import Literal

from profit_targeting.errors import InputError

Format = Literal["text", "gzip", "workbook", "parquet"]

OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"
# Hidden files, Spark's markers and the lock file of an open workbook.
NOT_DATA = (".", "_SUCCESS", "_committed", "_started", "~$")


def find_files(given: str) -> list[Path]:
    """The files in the order of their names. A real name wins over its reading as a glob."""
    path = Path(given).expanduser()
    if path.is_file():
        return [path]
    pattern = str(Path(glob.escape(str(path))) / "**") if path.is_dir() else str(path)
    matches = map(Path, sorted(glob.glob(pattern, recursive=True)))  # noqa: PTH207
    return [match for match in matches if match.is_file() and not match.name.startswith(NOT_DATA)]


def file_format(path: Path) -> Format:
    """By content, since extensions lie."""
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"PAR1":
        return "parquet"
    if start.startswith(b"\x1f\x8b"):
        return "gzip"
    if start == b"PK\x03\x04" and _is_workbook(path):
        return "workbook"
    if start in (b"PK\x03\x04", OLD_OR_LOCKED_WORKBOOK, b"%PDF"):
        raise InputError(
            "This kind of file cannot be read. Save it as CSV, Parquet, .xlsx or JSON lines, "
            "with no password and outside any zip archive."
        )
    return "text"


def _is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except zipfile.BadZipFile:
        raise InputError("The file is damaged or cut short. Save it again.") from None
