"""One seed of the study: simulate the campaign, build it with dbt and read the results."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import worlds

from profit_targeting.simulation.experiment import Design, simulate

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PAPER_ROWS = 119_245

TREES = {
    "targeting_learner": "hurdle_single",
    "targeting_compare_learners": ["hurdle_two", "single", "two", "dr", "bcf", "constant"],
    # The centre of the paper's grid.
    "targeting_lightgbm_params": {
        "learning_rate": 0.1,
        "max_depth": 3,
        "num_iterations": 100,
        "min_data_in_leaf": 50,
    },
}
TUNING = {
    "targeting_tune": True,
    "targeting_tuning_folds": 2,
    "targeting_tuning_grid": {"max_depth": [2, 4]},
}
LINEAR = {
    "targeting_learner": "hurdle_two",
    "targeting_compare_learners": ["dr"],
    "targeting_base_estimator": "linear",
}
EFFECTS = """
    select learner, tau, p1 - p0 as conversion_effect, v1 - v0 as basket_effect
    from int_targeting__out_of_fold
"""


@dataclass(frozen=True)
class Build:
    folder: Path
    settings: dict[str, Any]

    def dbt(self, *arguments: str, output: int | None = None) -> str:
        self.folder.mkdir(exist_ok=True)
        environment = {
            "TARGETING_DB": str(self.folder / "study.duckdb"),
            "DBT_PROFILES_DIR": str(ROOT / "profiles"),
            "DBT_TARGET_PATH": str(self.folder / "target"),
            "DBT_LOG_PATH": str(self.folder / "logs"),
        }
        command = [Path(sys.executable).parent / "dbt", *arguments]
        return subprocess.run(
            [*command, "--vars", json.dumps(self.settings)],
            cwd=ROOT,
            env=os.environ | environment,
            stdout=output,
            text=True,
            check=True,
        ).stdout

    def query(self, sql: str) -> pd.DataFrame:
        with duckdb.connect(self.folder / "study.duckdb") as warehouse:
            return warehouse.execute(sql).df()

    def query_template(self, path: Path) -> pd.DataFrame:
        arguments = ["compile", "-q", "--output", "json", "--inline", path.read_text()]
        output = self.dbt(*arguments, output=subprocess.PIPE)
        return self.query(json.loads(output[output.index("{") :])["compiled"])


def write_campaign(seed: int, rows: int, folder: Path) -> pd.DataFrame:
    """Returns the truth. A world with no effect stands in for the retailer's private sessions."""
    sessions = worlds.make(worlds.World(rows=rows, candidates=0, effect="none"), seed)["campaign"]
    features = sessions.filter(regex=r"^x\d+$")
    simulation = simulate(
        features,
        sessions.converted.to_numpy(bool),
        sessions.value.to_numpy(np.float64),
        Design(exact_baskets=True, seed=seed + 1000),  # not the draws that made the sessions
    )
    ids = sessions[["unit_id"]]
    ids.join([features, simulation.outcomes]).to_parquet(folder / "campaign.parquet")
    ids.join(simulation.truth).to_parquet(folder / "truth.parquet")
    return simulation.truth


def run_seed(seed: int, rows: int, tune: bool) -> dict[str, pd.DataFrame]:
    started, worked = time.perf_counter(), sum(os.times()[:4])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        truth = write_campaign(seed, rows, folder)
        shared = {
            "targeting_campaign": str(folder / "campaign.parquet"),
            "targeting_truth": str(folder / "truth.parquet"),
            "targeting_margin_rate": worlds.MARGIN_RATE,
            "targeting_discount_amount": worlds.COUPON,
        }
        trees = Build(folder / "trees", shared | TREES | (TUNING if tune else {}))
        linear = Build(folder / "linear", shared | LINEAR)
        marts = ["+targeting__policy_comparison", "+targeting__learner_quality"]
        trees.dbt(
            "build", "-s", *marts, "seed_targeting__paper_figures", "--indirect-selection=empty"
        )
        linear.dbt("run", "-s", "+targeting__learner_quality")

        results = trees.query_template(HERE / "results.sql")
        quality = linear.query("from targeting__learner_quality where learner = 'hurdle_two'")
        for column in ["auc", "brier_score"]:
            results.loc[results.conversion_model == "two_linear", column] = quality[column][0]
        true_effects = {
            "learner": "truth",
            "tau": truth.p1 * truth.v1 - truth.p0 * truth.v0,
            "conversion_effect": truth.p1 - truth.p0,
            "basket_effect": truth.v1 - truth.v0,
        }
        effects = [
            pd.DataFrame(true_effects),
            trees.query(EFFECTS),
            linear.query(EFFECTS).assign(learner=lambda frame: frame.learner + ", linear"),
        ]
    times = {"wall": [time.perf_counter() - started], "cpu": sum(os.times()[:4]) - worked}
    return {"results": results, "effects": pd.concat(effects), "times": pd.DataFrame(times)}
