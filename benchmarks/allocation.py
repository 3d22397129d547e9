"""Time and memory of allocating a budget over three offers, at one size and at ten times it."""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import duckdb

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from tests.support.warehouse import Warehouse

MEMORY_LIMIT = "3GB"
ALLOCATE = "{{ profit_targeting.allocate('priced', '(select budget from caps)', offers=3) }}"

# Simulated: dearer offers earn more, with falling returns, and about half of all offers pass.
PRICED = """
    create table priced as
    select *, expected_profit > 0 as passes
    from (
        select
            'u' || unit as unit_id,
            'offer_' || offer as arm,
            offer * (0.1 + hash(unit) % 100003 / 100003) as expected_cost,
            sqrt(offer) * (hash(unit, offer) % 1000003 / 1000003 - 0.5) as expected_profit
        from (select range // 3 as unit, range % 3 + 1 as offer from range(3 * $units))
    )
"""


def allocate(database: Path, sql: str) -> tuple[float, float, float]:
    """Seconds, CPU seconds and peak GB, in a process of its own."""
    with duckdb.connect(database, config={"memory_limit": MEMORY_LIMIT}) as engine:
        engine.execute("set enable_progress_bar = false")
        started, worked = time.perf_counter(), time.process_time()
        engine.execute(f"create or replace table allocation as {sql}")
        seconds = time.perf_counter() - started, time.process_time() - worked
    return *seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=1_000_000)
    units = parser.parse_args().units
    print("| candidates | seconds | CPU seconds | ratio | peak GB |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        sql = Warehouse(Path(folder)).render(ALLOCATE)
        first = None
        for size in (units, 10 * units):
            database = Path(folder) / f"{size}.duckdb"
            with duckdb.connect(database, config={"memory_limit": "500MB"}) as engine:
                engine.execute("set enable_progress_bar = false")
                engine.execute(PRICED, {"units": size})
                engine.execute("create table caps as select 0.3 * ? as budget", [size])
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                seconds, worked, peak = process.submit(allocate, database, sql).result()
            first = first or seconds
            print(
                f"| {size:,} | {seconds:.1f} | {worked:.1f} | {seconds / first:.1f} | {peak:.1f} |"
            )


if __name__ == "__main__":
    main()
