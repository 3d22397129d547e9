"""The scoring model in dbt against bare predictions in memory: speed, cores and memory.

    python benchmarks/scoring.py [millions of candidates ...]

The model is `auto`, fitted on the simulated `paper` world. Its candidates are repeated to size.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import duckdb
import worlds

from profit_targeting.stored.model import StoredModel

ROOT = Path(__file__).resolve().parents[1]
MEMORY_LIMIT_GB = 1
BARE_ROWS = 1_000_000


@dataclass
class Run:
    scoring_seconds: float
    cpu_seconds: float
    peak_gb: float


def write_world(folder: Path) -> None:
    for name, table in worlds.make(worlds.WORLDS["paper"], seed=1).items():
        table.to_parquet(folder / f"{name}.parquet", index=False)


def write_candidates(folder: Path, rows: int) -> None:
    with duckdb.connect(config={"preserve_insertion_order": False}) as engine:
        engine.execute("set enable_progress_bar = false")
        engine.execute(
            f"copy (select units.* replace (unit_id || '-' || range as unit_id)"
            f" from range({rows // worlds.World.candidates + 1})"
            f" cross join '{folder}/candidates.parquet' as units limit {rows})"
            f" to '{folder}/many.parquet'"
        )


def run_dbt(folder: Path, selection: str) -> Run:
    output = {
        "type": "duckdb",
        "path": str(folder / "targeting.duckdb"),
        "settings": {"memory_limit": f"{MEMORY_LIMIT_GB}GB"},
    }
    profile = {"profit_targeting": {"target": "duckdb", "outputs": {"duckdb": output}}}
    (folder / "profiles.yml").write_text(json.dumps(profile))
    settings = {
        "targeting_campaign": str(folder / "campaign.parquet"),
        "targeting_candidates": str(folder / "many.parquet"),
        "targeting_columns": {"campaign": {"arm": "treated"}},
        "targeting_margin_rate": worlds.MARGIN_RATE,
    }
    command = [str(Path(sys.executable).with_name("dbt")), "run", "-q", "--select", selection]
    command += ["--vars", json.dumps(settings), "--profiles-dir", str(folder)]
    command += ["--target-path", str(folder / "target"), "--log-path", str(folder / "logs")]
    _, status, usage = os.wait4(subprocess.Popen(command, cwd=ROOT).pid, 0)
    if status:
        sys.exit("The build failed.")
    results = json.loads((folder / "target" / "run_results.json").read_text())["results"]
    [scoring] = [each for each in results if each["unique_id"].endswith("targeting__scores")]
    return Run(scoring["execution_time"], usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20)


def bare_rows_per_second(folder: Path) -> float:
    """The learner's own `predict`, on all cores, of a matrix that is already encoded."""
    with duckdb.connect(folder / "targeting.duckdb") as engine:
        [(text,)] = engine.sql("select model from int_targeting__model_in_use").fetchall()
        rows = engine.sql(f"from int_targeting__candidates limit {BARE_ROWS}").to_arrow_table()
    model = StoredModel.from_json(text)
    x = model.encoder.encode(rows, today=0)
    start = time.perf_counter()
    model.predictors[0].learner.predict(x)
    return len(x) / (time.perf_counter() - start)


def main() -> None:
    sizes = [round(float(size) * 1e6) for size in sys.argv[1:]] or [1_000_000, 10_000_000]
    # Whatever needs memory runs in a helper, since dbt would inherit this process's peak.
    with tempfile.TemporaryDirectory() as name, ProcessPoolExecutor(1) as helper:
        folder = Path(name)
        helper.submit(write_world, folder).result()
        helper.submit(write_candidates, folder, 10).result()
        run_dbt(folder, "+targeting__scores")
        idle = run_dbt(folder, "targeting__scores")

        print(
            "| candidates | in dbt, s | rows/s in dbt | bare rows/s | share of bare"
            f" | cores busy | peak memory at a DuckDB limit of {MEMORY_LIMIT_GB} GB |"
        )
        print("|" + " ---: |" * 7)
        for rows in sizes:
            # int_targeting__candidates is a view of this file.
            helper.submit(write_candidates, folder, rows).result()
            run = run_dbt(folder, "targeting__scores")
            bare = helper.submit(bare_rows_per_second, folder).result()
            speed = rows / run.scoring_seconds
            busy_seconds = run.scoring_seconds - idle.scoring_seconds
            cores = (run.cpu_seconds - idle.cpu_seconds) / busy_seconds
            print(
                f"| {rows:,} | {run.scoring_seconds:.1f} | {speed:,.0f} | {bare:,.0f}"
                f" | {speed / bare:.0%} | {cores:.1f} | {run.peak_gb:.2f} GB |",
                flush=True,
            )
        print(f"\nOf each time in dbt, {idle.scoring_seconds:.1f} s are imports and set-up.")


if __name__ == "__main__":
    main()
