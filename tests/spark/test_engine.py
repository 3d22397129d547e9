"""The engine module gives the same values on Spark as on DuckDB."""

import csv
from datetime import date, datetime

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from profit_targeting import engine

pytestmark = pytest.mark.spark

TEXTS = ["007", ' "quoted", and spaced ', "two\nlines", "back\\slash", "Größe"]
TABLE = pa.table(
    {
        "position": range(len(TEXTS)),
        "text": TEXTS,
        "a.b": [0.1, None, 1e-9, -2.0, 3.0],
        "day": [date(2026, 3, 29)] * len(TEXTS),
        "moment": [datetime(2026, 3, 29, 2, 30, 0, 123456)] * len(TEXTS),
    }
)


@pytest.fixture
def query(spark):
    engine.from_arrow(spark, TABLE).repartition(3).createOrReplaceTempView("shuffled")
    return "select * from shuffled order by position"


@pytest.mark.parametrize("table", [TABLE, TABLE.slice(0, 0)], ids=["rows", "empty"])
def test_values_and_types_survive_a_transform(spark, table):
    mapped = engine.map_batches(spark, engine.from_arrow(spark, table), lambda x: x, table.schema)
    assert engine.to_arrow(mapped).sort_by("position").equals(table)


@pytest.mark.parametrize(("limit", "is_folder"), [(5, False), (4, True)])
def test_parquet_is_a_folder_only_when_large(spark, query, tmp_path, monkeypatch, limit, is_folder):
    monkeypatch.setattr("profit_targeting.engine.on_spark.SINGLE_FILE_ROWS", limit)
    path = tmp_path / "50% off #1.parquet"
    assert engine.write_parquet(spark, query, path) == len(TEXTS)
    assert path.is_dir() == is_folder
    assert pq.read_table(path).to_pylist() == TABLE.to_pylist()


def test_csv_is_one_ordered_file(spark, query, tmp_path):
    engine.write_csv(spark, query, tmp_path / "list.csv")
    with (tmp_path / "list.csv").open(newline="", encoding="utf-8") as file:
        assert [row["text"] for row in csv.DictReader(file)] == TEXTS


def test_an_empty_csv_has_its_header(spark, query, tmp_path):
    assert engine.write_csv(spark, f"{query} limit 0", tmp_path / "list.csv") == 0
    assert (tmp_path / "list.csv").read_text() == "position,text,a.b,day,moment\n"


def test_an_unwritable_path_is_an_os_error(spark, query, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="file"):
        engine.write_parquet(spark, query, tmp_path / "file" / "list.parquet")
