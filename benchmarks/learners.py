"""The share of the oracle's gain that each learner wins on simulated worlds, and its time.

    python benchmarks/learners.py                 every part; about an hour on two cores
    python benchmarks/learners.py --parts times
    python benchmarks/learners.py --parts shares --worlds small --seeds 1 --contestants auto

A time is one fit plus scoring the candidates. The peers run in .venv-peers, which
`make .venv-peers/installed` builds, one after another and with the same number of threads.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import other_worlds
import pandas as pd
import worlds
from other_worlds import Case
from threadpoolctl import threadpool_limits

from profit_targeting.engine import core_count
from profit_targeting.learners.base import Options
from profit_targeting.learners.catalogue import LEARNERS

HERE = Path(__file__).resolve().parent
PEER_PYTHON = HERE.parent / ".venv-peers" / "bin" / "python"
PEERS = ["causalml_s", "causalml_x", "causalml_r", "econml_dr", "econml_forest"]
SINGLE_LEARNERS = ["hurdle_single", "hurdle_two", "single", "two", "dr", "constant"]

Result = dict[str, Any]


def run_learner(name: str, case: Case, threads: int) -> Result:
    started = time.perf_counter()
    with threadpool_limits(threads):
        effects = LEARNERS[name].fit(case.experiment, Options()).predict(case.candidates)
    seconds = time.perf_counter() - started
    return {"contestant": name, "share": case.share(effects), "seconds": seconds}


def run_world(world: str, seed: int, contestants: list[str], threads: int) -> Iterator[Result]:
    if world in worlds.WORLDS:
        case = Case.of_tables(worlds.make(worlds.WORLDS[world], seed))
    else:
        case = other_worlds.make(world, seed)
    yield from (run_learner(name, case, threads) for name in contestants if name in LEARNERS)
    peers = [name for name in contestants if name in PEERS]
    if peers and world in worlds.WORLDS:
        if not PEER_PYTHON.exists():
            sys.exit("The peers are not installed. Run: make .venv-peers/installed")
        command = [PEER_PYTHON, HERE / "peers.py", world, str(seed), str(threads), *peers]
        limits = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], str(threads))
        output = subprocess.check_output(command, env=os.environ | limits, text=True)
        yield from map(json.loads, output.splitlines())


def measure(
    names: list[str], seeds: list[int], contestants: list[str], threads: int
) -> pd.DataFrame:
    results = []
    for seed in seeds:
        for world in names:
            for result in run_world(world, seed, contestants, threads):
                results.append({"world": world, "seed": seed} | result)
                print(json.dumps(results[-1]), file=sys.stderr, flush=True)
    return pd.DataFrame(results)


def print_table(title: str, table: pd.DataFrame, digits: int) -> None:
    print(f"\n{title}\n\n| {table.index.name} |", " | ".join(table.columns), "|")
    print("|" + " --- |" * (1 + table.shape[1]))
    for name, row in table.iterrows():
        print(f"| {name} |", " | ".join(f"{value:z.{digits}f}" for value in row), "|", flush=True)


def print_shares(results: pd.DataFrame) -> None:
    for title, column, digits in [("Mean share", "share", 3), ("Mean seconds", "seconds", 1)]:
        table = results.pivot_table(column, "world", "contestant", sort=False)
        print_table(title, table, digits)


def print_times(seed: int, threads: int) -> None:
    results = measure(["paper"], [seed], ["auto", "causalml_x", "econml_forest"], threads)
    seconds = results.set_index("contestant").seconds
    paper = worlds.WORLDS["paper"]
    larger = Case.of_tables(worlds.make(replace(paper, rows=10 * paper.rows), seed))
    seconds["auto, ten times the rows"] = run_learner("auto", larger, threads)["seconds"]
    table = pd.DataFrame({"seconds": seconds, "over auto": seconds / seconds["auto"]})
    print_table(f"The paper world on {threads} threads", table, 2)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parts = ["shares", "others", "times"]
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--worlds", nargs="+", choices=[*worlds.WORLDS, *other_worlds.WORLDS])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--contestants", nargs="+", choices=[*LEARNERS, *PEERS])
    parser.add_argument("--threads", type=int, default=core_count())
    args = parser.parse_args()

    for part, known, contestants in [
        ("shares", worlds.WORLDS, ["auto", "hurdle_single", *PEERS]),
        ("others", other_worlds.WORLDS, ["auto", *SINGLE_LEARNERS]),
    ]:
        names = [name for name in args.worlds or known if name in known]
        if part in args.parts and names:
            print_shares(measure(names, args.seeds, args.contestants or contestants, args.threads))
    if "times" in args.parts:
        print_times(args.seeds[0], args.threads)


if __name__ == "__main__":
    main()
