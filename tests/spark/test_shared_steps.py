"""A costly CTE is computed once, however many places read it."""

import pytest

pytestmark = pytest.mark.spark

QUERY = """
with viewed as (select * from numbers),
squares as (select counted(id) * id as square from viewed group by id),
unread as (select count(*) from squares)
select square, (select max(square) from squares) as highest from squares
union all
select sum(square), null from squares
"""


def test_a_shared_step_runs_once_and_gives_the_same_rows(spark):
    from dbt.adapters.targeting_spark.shared_steps import with_shared_steps

    calls = spark.sparkContext.accumulator(0)
    spark.udf.register("counted", lambda number: calls.add(1) or number, "long")
    spark.sql("create temporary view numbers as with ids as (from range(1, 4)) select * from ids")

    with with_shared_steps(spark.sql(QUERY)) as rows:
        assert sorted(map(tuple, rows.collect())) == [(1, 9), (4, 9), (9, 9), (14, None)]
    assert calls.value == 3
    assert spark.sparkContext._jsc.getPersistentRDDs().isEmpty()
