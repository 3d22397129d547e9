"""Paths as Spark must be given them.

Spark looks for a path without a scheme on the cluster's default file system, which may be HDFS.
"""

import re
from pathlib import Path

SCHEME = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]+:/")
FILE_SCHEME = re.compile(r"^file:(//)?(?=/)")


def with_scheme(glob: str) -> str:
    """A glob without a scheme is local, and a relative one starts where dbt is run."""
    if SCHEME.match(glob):
        return glob
    return f"file://{Path(literal_glob(str(Path.cwd())), glob)}"


def local_folder(path: str) -> Path | None:
    """None for a path on another file system."""
    path = FILE_SCHEME.sub("", path)
    return None if SCHEME.match(path) else Path(path).resolve()


def literal_glob(path: str) -> str:
    return re.sub(r"([][{}*?\\])", r"\\\1", path)
