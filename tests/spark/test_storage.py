"""Tables on Spark stay whole wherever a write stops."""

import contextlib
import itertools
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from dbt_common.exceptions import DbtRuntimeError

pytestmark = pytest.mark.spark

OLD = [(1, "a", "2026-03-01"), (2, "b", "2026-03-02"), (3, "c", "2026-03-02")]
NEW = [(2, "x", "2026-03-02"), (4, "y", "2026-03-02")]
NAMES = (f"table_{number}" for number in itertools.count())


class Killed(BaseException):
    """Nothing in the storage module catches this, so it leaves what a kill would."""


@pytest.fixture
def table(spark):
    """Opens the test's table anew, as each build does."""
    from dbt.adapters.targeting_spark.storage import StoredTable

    name = next(NAMES)
    return lambda: StoredTable(spark, "default", name)


def frame(spark, rows):
    return spark.sql(
        f"select * from values {', '.join(map(str, rows))} as rows (id, `text, as given`, day)"
    )


def stored_rows(table):
    return sorted(map(tuple, table.spark.table(table.name).collect()))


def ids_on_disk(table):
    parts = Path(table.root.removeprefix("file:")).rglob("part-*.parquet")
    return sorted(id for part in parts for id in pq.ParquetFile(part).read()["id"].to_pylist())


@contextlib.contextmanager
def killed_at_statement(spark, number):
    """Every change to the metastore is a SQL statement. Stop just before one of them."""
    statements, run = itertools.count(), spark.sql

    def run_or_stop(statement):
        if next(statements) == number:
            raise Killed
        return run(statement)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spark, "sql", run_or_stop)
        yield


@pytest.mark.parametrize(
    ("partition_by", "unique_key", "expected"),
    [
        pytest.param(None, [], sorted(OLD + NEW), id="append"),
        pytest.param(None, ["id"], sorted([OLD[0], OLD[2], *NEW]), id="by key"),
        pytest.param("day", ["day"], [OLD[0], *NEW], id="by day"),
        pytest.param("day", [], sorted(OLD + NEW), id="append to a day"),
    ],
)
def test_a_killed_write_changes_nothing_and_its_rerun_counts_once(
    spark, table, partition_by, unique_key, expected
):
    table().replace(frame(spark, OLD), partition_by)
    new = frame(spark, NEW)

    with pytest.raises(Killed), killed_at_statement(spark, 0):
        table().add(new, unique_key)
    assert 4 in ids_on_disk(table())
    assert stored_rows(table()) == OLD

    # That was the only statement, so there is no later moment with half a change.
    with killed_at_statement(spark, 1):
        table().add(new, unique_key)
    assert stored_rows(table()) == expected

    table().sweep()
    assert stored_rows(table()) == expected
    assert ids_on_disk(table()) == [row[0] for row in expected]


@pytest.mark.parametrize("partition_by", [None, "day"])
def test_a_new_column_is_null_in_older_rows(spark, table, partition_by):
    table().replace(frame(spark, OLD[:1]), partition_by)
    table().add(frame(spark, NEW).selectExpr("7 as extra", "*"), [])
    rows = spark.table(table().name).select("id", "extra", "day").collect()
    assert sorted(map(tuple, rows)) == [
        (1, None, "2026-03-01"),
        (2, 7, "2026-03-02"),
        (4, 7, "2026-03-02"),
    ]


def test_a_failed_query_leaves_the_table(spark, table):
    table().replace(frame(spark, OLD), None)
    with pytest.raises(Exception, match="DIVIDE_BY_ZERO"):
        table().replace(frame(spark, NEW).selectExpr("1 / (id - 4) as id"), None)
    assert stored_rows(table()) == OLD


def test_restoring_brings_back_rows_and_columns(spark, table):
    table().replace(frame(spark, OLD), None)
    rebuilt = table()
    rebuilt.replace(spark.sql("select 'bad input' as error"), None)
    rebuilt.restore()
    rebuilt.sweep()
    assert stored_rows(table()) == OLD


@pytest.mark.parametrize("partition_by", [None, "day"])
def test_deleted_rows_are_in_no_file(spark, table, partition_by):
    table().replace(frame(spark, OLD), partition_by)
    table().delete("id in (select * from values (1), (2))")
    table().sweep()
    assert stored_rows(table()) == OLD[2:]
    assert ids_on_disk(table()) == [3]


@pytest.mark.parametrize("partition_by", [None, "day"])
def test_files_that_the_metastore_has_lost_are_never_deleted(spark, table, partition_by):
    table().replace(frame(spark, OLD), partition_by)
    spark.sql(f"drop table {table().name}")

    with pytest.raises(DbtRuntimeError, match="metastore does not know"):
        table().replace(frame(spark, NEW), partition_by)
    with pytest.raises(DbtRuntimeError, match="metastore does not know"):
        table().sweep()
    assert ids_on_disk(table()) == [1, 2, 3]


@pytest.mark.parametrize("is_first_build", [True, False], ids=["first build", "other columns"])
def test_a_kill_before_a_table_is_created_is_no_lost_metastore(spark, table, is_first_build):
    if not is_first_build:
        table().replace(spark.sql("select 'other' as kind, 9 as id"), None)
    new = frame(spark, NEW)
    with pytest.raises(Killed), killed_at_statement(spark, 1):
        table().replace(new, None)
    assert not spark.catalog.tableExists(table().name)

    table().replace(frame(spark, OLD), None)
    table().sweep()
    assert ids_on_disk(table()) == [1, 2, 3]


def test_a_table_that_dbt_drops_leaves_no_files(spark, table, monkeypatch):
    from dbt.adapters.spark import impl
    from dbt.adapters.spark.relation import SparkRelation

    from dbt.adapters.targeting_spark.adapter import SparkAdapter

    stored = table()
    stored.replace(frame(spark, OLD), None)
    # dbt-spark's own drop needs a whole dbt project, and comes to this statement.
    monkeypatch.setattr(
        impl.SparkAdapter, "drop_relation", lambda _, relation: spark.sql(f"drop table {relation}")
    )
    adapter = SparkAdapter.__new__(SparkAdapter)
    adapter.drop_relation(SparkRelation.create(schema="default", identifier=stored.table))
    assert ids_on_disk(stored) == []
