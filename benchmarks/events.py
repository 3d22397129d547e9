"""From raw events to features: time, memory, and the cost of one more night.

    python benchmarks/events.py [millions of events ...] [--against OTHER_CHECKOUT]

Times are dbt's own for each model, so they leave out its start-up, which is given apart.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import duckdb

from profit_targeting.demo import Shop, ShopFiles

ROOT = Path(__file__).resolve().parents[1]
FIRST_DAY = date(2026, 1, 1)
HISTORY_DAYS = 90
LOOKBACK_DAYS = 3
EVENTS_PER_CUSTOMER = 35.3  # of the simulated shop, in 90 days
CORES = 2
MEMORY_LIMIT = "3GB"
SELECTION = ["+targeting__sessions", "+targeting__session_features"]


@dataclass
class Build:
    models: dict[str, float]
    wall: float
    peak_gb: float

    @property
    def seconds(self) -> float:
        return sum(self.models.values())


def play(shop: Shop, days: int, folder: Path) -> int:
    """Write one file a day, as an export would. Returns the number of events."""
    count = 0
    for _ in range(days):
        name = f"events_{shop.today}"
        events, _ = shop.play_day()
        with ShopFiles(folder) as files:
            files.add(**{name: events})
        count += len(events)
    return count


def deliver_late(folder: Path, day: date) -> None:
    """One more event for an earlier day, which makes a night load that day and all since again."""
    duckdb.sql(
        f"select * replace ('late' as event_id) from '{folder}/events_{day}.parquet' limit 1"
    ).to_parquet(str(folder / "late.parquet"))


def build(folder: Path, run_date: date, project: Path = ROOT) -> Build:
    own = folder / ("ours" if project == ROOT else "other")
    own.mkdir(exist_ok=True)
    output = {
        "type": "duckdb",
        "path": str(own / "targeting.duckdb"),
        "settings": {"threads": CORES, "memory_limit": MEMORY_LIMIT},
    }
    profile = {"profit_targeting": {"target": "duckdb", "outputs": {"duckdb": output}}}
    (own / "profiles.yml").write_text(json.dumps(profile))
    settings = {
        "targeting_events": str(folder / "events" / "*.parquet"),
        "targeting_run_date": str(run_date),
    }
    command = [str(Path(sys.executable).with_name("dbt")), "build", "-q", "--select", *SELECTION]
    command += ["--vars", json.dumps(settings), "--profiles-dir", str(own)]
    command += ["--target-path", str(own / "target"), "--log-path", str(own / "logs")]
    environment = os.environ | {"PYTHONPATH": str(project / "src")}

    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, cwd=project, env=environment).pid, 0)
    wall = time.perf_counter() - start
    if status:
        sys.exit("The build failed.")
    results = json.loads((own / "target" / "run_results.json").read_text())["results"]
    models = {
        result["unique_id"].split(".")[-1]: result["execution_time"]
        for result in results
        if not result["unique_id"].startswith("operation")
    }
    return Build(models, wall, usage.ru_maxrss / 2**20)


def time_sort(folder: Path, files: list[str]) -> float:
    start = time.perf_counter()
    config = {"threads": CORES, "memory_limit": MEMORY_LIMIT}
    with duckdb.connect(folder / "sorted.duckdb", config=config) as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute(
            "create table sorted as from read_parquet(?) order by customer_id, event_at",
            [files],
        )
    return time.perf_counter() - start


def measure(millions: float, other: Path | None) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shop = Shop(FIRST_DAY, round(millions * 1e6 / EVENTS_PER_CUSTOMER))
        events = play(shop, HISTORY_DAYS, folder / "events")
        history = [str(file) for file in sorted((folder / "events").iterdir())]
        full = build(folder, shop.today)
        theirs = build(folder, shop.today, other.resolve()) if other else None
        play(shop, 1, folder / "events")
        night = build(folder, shop.today)
        play(shop, 1, folder / "events")
        deliver_late(folder / "events", shop.today - timedelta(LOOKBACK_DAYS + 2))
        late_night = build(folder, shop.today)
        # Last, since a process that starts later would inherit the peak of its memory.
        sort = time_sort(folder, history)
    stages = ["int_targeting__events", "int_targeting__session_slices"]
    stages += ["int_targeting__session_features"]
    return {
        "events": f"{events:,}",
        "full build, s": f"{full.seconds:.1f}",
        **{f"of which `{stage}`": f"{full.models[stage]:.1f}" for stage in stages},
        **({"full build / the other's": f"{full.seconds / theirs.seconds:.2f}"} if theirs else {}),
        "peak memory, GB": f"{full.peak_gb:.2f}",
        "DuckDB's sort into a table, s": f"{sort:.1f}",
        "full build / sort": f"{full.seconds / sort:.2f}",
        "one more night, s": f"{night.seconds:.1f}",
        "night / full build": f"{night.seconds / full.seconds:.2f}",
        "a night that reloads the whole lookback, s": f"{late_night.seconds:.1f}",
        "that night / full build": f"{late_night.seconds / full.seconds:.2f}",
        "dbt's start-up, s": f"{full.wall - full.seconds:.1f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("millions", nargs="*", type=float, default=[1, 10])
    parser.add_argument("--against", type=Path, help="a checkout to build the same events with")
    arguments = parser.parse_args()
    sizes = arguments.millions
    columns = [measure(size, arguments.against) for size in sizes]
    print("| |", " | ".join(f"{size:g} million" for size in sizes), "|")
    print("| --- |" + " ---: |" * len(sizes))
    for label in columns[0]:
        print(f"| {label} |", " | ".join(column[label] for column in columns), "|")


if __name__ == "__main__":
    main()
