"""dbt's command line, noting what Spark does in the file that OBSERVATIONS names.

With KILL_AT_SWITCH_OF, it kills its own process group, Java included, at the worst moment for
that table: the new rows are written, and the metastore is about to be told.
"""

import json
import os
import signal
import time
from pathlib import Path

from dbt.cli.main import cli
from pyspark.sql import SparkSession

from dbt.adapters.targeting_spark.adapter import SparkAdapter
from dbt.adapters.targeting_spark.storage import StoredTable
from profit_targeting.engine import on_spark

OBSERVATIONS = Path(os.environ["OBSERVATIONS"])
PLANNED_TABLES = ("int_targeting__allocation", "int_targeting__draws")


def note(kind, value):
    with OBSERVATIONS.open("a") as file:
        file.write(json.dumps([kind, value]) + "\n")


def items(sequence):
    return [sequence.apply(index) for index in range(sequence.size())]


def windows(plan):
    """For each window of a plan: its partition columns, and the grouping of the rows under it."""
    if plan.nodeName() == "Window":
        source = plan.child()
        while source.nodeName() in ("Project", "Filter", "Window"):
            source = source.child()
        grouping = items(source.groupingExpressions()) if source.nodeName() == "Aggregate" else []
        yield {
            "partition": [column.toString() for column in items(plan.partitionSpec())],
            "grouping": [column.toString().partition("#")[0] for column in grouping],
        }
    for child in items(plan.children()):
        yield from windows(child)


def observe_plans(store):
    def observed(adapter, relation, query, **options):
        if relation.identifier in PLANNED_TABLES:
            plan = SparkSession.active().sql(query)._jdf.queryExecution().optimizedPlan()
            for window in windows(plan):
                note("window", window)
        return store(adapter, relation, query, **options)

    return observed


def wait_for_a_second_task(run):
    """Keeps this executor's one core busy, or it might take every task of so small a job."""
    deadline = time.monotonic() + 120
    while OBSERVATIONS.read_text().count(run) < 2 and time.monotonic() < deadline:
        time.sleep(0.2)


def observe_executors(map_batches):
    def observed(session, relation, transform, schema, batch_rows):
        run = session.sparkContext.applicationId

        def noted_transform(batch):
            if "model_version" in schema.names:
                # An executor's Java process starts one Python daemon, which forks its workers.
                note("scoring", {"run": run, "executor": os.getppid(), "rows": batch.num_rows})
                wait_for_a_second_task(run)
            return transform(batch)

        return map_batches(session, relation, noted_transform, schema, batch_rows)

    return observed


def observe_collecting(to_arrow):
    def observed(relation):
        table = to_arrow(relation)
        note("collected", {"columns": table.column_names, "rows": table.num_rows})
        return table

    return observed


def kill_at_switch(alter):
    def killed(table, change):
        if table.key[1] == os.environ.get("KILL_AT_SWITCH_OF"):
            os.killpg(0, signal.SIGKILL)
        alter(table, change)

    return killed


if __name__ == "__main__":
    SparkAdapter.store = observe_plans(SparkAdapter.store)
    StoredTable._alter = kill_at_switch(StoredTable._alter)
    on_spark.map_batches = observe_executors(on_spark.map_batches)
    on_spark.to_arrow = observe_collecting(on_spark.to_arrow)
    cli()
