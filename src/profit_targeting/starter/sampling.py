"""Rows of a campaign file as text, read as a build would read them."""

import tempfile
from pathlib import Path

import duckdb
import pandas as pd

from profit_targeting.errors import InputError
from profit_targeting.files.converting import blaming, convert
from profit_targeting.files.finding import file_format
from profit_targeting.files.request import Options, Request

# Drawn from the whole file, which may be sorted by arm.
QUERY = """
    select cast(columns(*) as varchar)
    from read_parquet(?, hive_partitioning = false)
    using sample reservoir(100000 rows) repeatable (1)
"""


def read_sample(path: Path, encoding: str | None) -> pd.DataFrame:
    path = path.expanduser()
    if not path.is_file():
        raise InputError(f"--campaign is '{path}', but there is no such file. Correct the path.")
    with tempfile.TemporaryDirectory() as scratch, duckdb.connect() as database:
        parquet = path
        try:
            with blaming(path):
                is_parquet = file_format(path) == "parquet"
            if not is_parquet:
                parquet = Path(scratch) / "sample.parquet"
                request = Request("campaign", str(path), roles=[])
                convert(request, {path: parquet}, Path(scratch), Options(encoding=encoding))
            return database.execute(QUERY, [str(parquet)]).df()
        except InputError as error:
            message = str(error).replace("targeting_encoding", "--encoding")
            raise InputError(f"--campaign {message}") from None
        except duckdb.Error as error:
            raise InputError(f"--campaign ('{path}') cannot be read: {error}") from None
