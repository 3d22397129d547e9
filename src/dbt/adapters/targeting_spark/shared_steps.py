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
    definitions = java.scala.jdk.javaapi.CollectionConverters.asJava(plan.cteDefs())
    steps = {step.id(): step for step in definitions}
    trees = {number: step.treeString() for number, step in steps.items()}

    def dataset(query: Any) -> Any:
        # Spark fails on a step that nothing reads, if it has CTEs of its own.
        needed = [steps[number] for number in needed_steps(trees, query.treeString())]
        if needed:
            query = plan.copy(query, java.PythonUtils.toSeq(needed))
        return java.org.apache.spark.sql.classic.Dataset.ofRows(spark._jsparkSession, query)

    results = []
    try:
        for number in shared_steps(trees, plan.plan().treeString()):
            results.append(dataset(steps[number].child()).localCheckpoint().logicalPlan())
            steps[number] = steps[number].withNewChildren(java.PythonUtils.toSeq(results[-1:]))
            trees[number] = ""
        yield DataFrame(dataset(plan.plan()), spark)
    finally:
        for result in results:
            result.rdd().unpersist(False)


def shared_steps(trees: dict[int, str], query: str) -> list[int]:
    """The steps that are read more than once and are more than a scan, in order."""
    readers = Counter(references("\n".join([*trees.values(), query])))
    shared: list[int] = []
    costly: list[int] = []
    for number in needed_steps(trees, query):
        if SHUFFLE.search(trees[number]) or set(costly) & set(references(trees[number])):
            (shared if readers[number] > 1 else costly).append(number)
    return shared


def needed_steps(trees: dict[int, str], query: str) -> list[int]:
    """The steps that a query reads, directly or not, in order."""
    needed = set(references(query))
    for number in reversed(trees):
        if number in needed:
            needed.update(references(trees[number]))
    return [number for number in trees if number in needed]


def references(tree: str) -> list[int]:
    return [int(number) for number in REFERENCE.findall(tree)]
