"""Spellings, logins, opt-outs and the ledger come out on Spark as on DuckDB."""

import duckdb
import pandas as pd
import pytest

from tests.identity.shop import settings, write_inputs
from tests.identity.test_forgiving_keys import KINDS, respelled_pairs
from tests.spark.cluster import Cluster
from tests.support.macros import Macros
from tests.support.warehouse import Warehouse

pytestmark = pytest.mark.spark

TABLES = [
    "int_targeting__event_decisions",
    "int_targeting__event_candidates",
    "int_targeting__input_fates",
    "int_targeting__opt_outs",
]


def test_forgiving_keys_are_the_same(spark):
    ids = {each for kind in KINDS for pair in respelled_pairs(kind) for each in pair}
    given = pd.DataFrame({"customer_id": sorted(ids)})
    spark.createDataFrame(given).createOrReplaceTempView("given")

    found = spark.sql(Macros(engine="spark").forgiving_keys("given")).collect()

    expected = duckdb.connect().from_df(given).query("given", Macros().forgiving_keys("given"))
    assert set(map(tuple, found)) == set(expected.fetchall())


def test_a_shop_with_logins_gives_the_same_rows(tmp_path):
    write_inputs(tmp_path / "inputs")
    cluster = Cluster(tmp_path / "spark", settings(tmp_path), master="local[1]")
    duck = Warehouse(tmp_path / "duckdb", settings(tmp_path))
    for warehouse in (cluster, duck):
        warehouse.dbt("build", "-s", "+targeting__input_summary", "--exclude-resource-type", "test")

    for name in TABLES:
        expected, found = (
            rows.drop(columns="decided_at", errors="ignore").pipe(
                lambda kept: kept.sort_values(list(kept), ignore_index=True)
            )
            for rows in (duck.table(name), duckdb.from_arrow(cluster.table(name)).df())
        )
        assert len(expected) > 0
        pd.testing.assert_frame_equal(found, expected, check_dtype=False, obj=name)
