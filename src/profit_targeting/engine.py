"""The one module that knows the engine. The rest of the library sees only Arrow."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa

Relation = Any  # what dbt.ref() gives, and what a Python model returns
Session = Any  # a Python model's second argument
Transform = Callable[[pa.RecordBatch], pa.RecordBatch]

# Batches hold about this many values, so that a wide table takes no more memory than a narrow one.
BATCH_CELLS = 2_000_000


def log(message: str) -> None:
    """Write to dbt's console and log file."""
    from dbt.adapters.events.logging import AdapterLogger

    AdapterLogger("Targeting").info(message.replace("{", "(").replace("}", ")"))


def to_arrow(relation: Relation) -> pa.Table:
    """A whole relation, in this process's memory. Only for tables of bounded size."""
    return relation.to_arrow_table()


def to_rows(relation: Relation) -> list[dict[str, Any]]:
    return list(to_arrow(relation).to_pylist())


def from_arrow(session: Session, table: pa.Table) -> Relation:
    """A table as the result of a Python model."""
    return table


def map_batches(
    session: Session, relation: Relation, transform: Transform, schema: pa.Schema
) -> Relation:
    """The result of a Python model that transforms a relation of any size, batch by batch.

    `transform` must be picklable, safe to call from several threads, and give the same rows
    however they are batched. It runs after the model has returned, so validate beforehand.
    """
    rows = max(BATCH_CELLS // len(relation.columns), 1)
    # A cursor of its own: any other query on the session would cut the stream short.
    batches = session.cursor().sql(relation.sql_query()).to_arrow_reader(rows)
    return pa.RecordBatchReader.from_batches(schema, _in_parallel(transform, batches))


def write_parquet(session: Session, query: str, path: Path) -> int:
    """Have the engine write a query's rows, in its order. Returns their count or raises OSError."""
    return _copy(session, query, path, "format parquet")


def write_csv(session: Session, query: str, path: Path) -> int:
    """Like `write_parquet`: one UTF-8 file with a header, quoted as in RFC 4180."""
    return _copy(session, query, path, "format csv, header")


def _copy(session: Session, query: str, path: Path, options: str) -> int:
    import duckdb

    quoted = str(path).replace("'", "''")
    try:
        return int(session.execute(f"copy ({query}) to '{quoted}' ({options})").fetchall()[0][0])
    except (duckdb.IOException, duckdb.PermissionException) as error:
        raise OSError(str(error)) from error


def core_count() -> int:
    """The cores that this process may use. OMP_NUM_THREADS lowers it."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return max(min(cores or 1, int(limit)) if limit.isdigit() else cores or 1, 1)


def _in_parallel(
    transform: Transform, batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """Like Executor.map, which would read every batch into memory first."""
    workers = core_count()
    with ThreadPoolExecutor(workers) as pool:
        pending: deque[Future[pa.RecordBatch]] = deque()
        for batch in batches:
            pending.append(pool.submit(transform, batch))
            if len(pending) > workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
