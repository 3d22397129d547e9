"""Computes a CTE once where a query reads it several times, as DuckDB does.

Spark copies a CTE to every place that reads it, so nested ones multiply: the features would
compute each customer's history five times. Its SQL cannot ask otherwise, so this edits the plan.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyspark.sql import DataFrame

# A plan prints as a tree, with one operator at the start of each line.
REFERENCE = re.compile(r"^[ :+-]*CTERelationRef (\d+)", re.MULTILINE)
SHUFFLE = re.compile(r"^[ :+-]*(Aggregate|Distinct|Join|Window)\b", re.MULTILINE)


@contextmanager
def with_shared_steps(rows: DataFrame) -> Iterator[DataFrame]:
    """The same rows. Within the block, the executors hold the results of the shared steps."""
    spark = rows.sparkSession
    java: Any = spark._jvm
    plan = rows._jdf.queryExecution().analyzed()
    if plan.nodeName() != "WithCTE":
        yield rows
        return

    def sequence(items: list[Any]) -> Any:
        return java.PythonUtils.toSeq(items)

    def dataset(query: Any, steps: list[Any]) -> Any:
        whole = java.org.apache.spark.sql.catalyst.plans.logical.WithCTE(query, sequence(steps))
        return java.org.apache.spark.sql.classic.Dataset.ofRows(spark._jsparkSession, whole)

    steps = list(java.scala.jdk.javaapi.CollectionConverters.asJava(plan.cteDefs()))
    shared = shared_steps(
        {step.id(): step.treeString() for step in steps}, plan.plan().treeString()
    )
    results = []
    try:
        for position, step in enumerate(steps):
            if step.id() in shared:
                results.append(
                    dataset(step.child(), steps[:position]).localCheckpoint().logicalPlan()
                )
                steps[position] = step.withNewChildren(sequence(results[-1:]))
        yield DataFrame(dataset(plan.plan(), steps), spark)
    finally:
        for result in results:
            result.rdd().unpersist(False)


def shared_steps(steps: dict[int, str], query: str) -> set[int]:
    """The steps that are read more than once and are more than a scan."""
    readers = Counter(map(int, REFERENCE.findall("\n".join([*steps.values(), query]))))
    shared, costly = set(), set()
    for step, tree in steps.items():
        if SHUFFLE.search(tree) or costly.intersection(map(int, REFERENCE.findall(tree))):
            (shared if readers[step] > 1 else costly).add(step)
    return shared
