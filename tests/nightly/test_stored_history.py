"""A warehouse that an earlier release left behind opens whole, and goes on.

Each folder of stored_history holds a simulated campaign and the history that two nights made of it.
A release with a new format adds a folder, and changes no other:
python -m tests.nightly.test_stored_history <format>
"""

import dataclasses
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import worlds

from tests.support.warehouse import Warehouse

FIXTURES = Path(__file__).with_name("stored_history")
HISTORY = {
    "targeting__model_registry": "model_version",
    "targeting__decision_log": "run_date, list_version, unit_id",
}
NIGHT = ("run", "--select", "+targeting__profit_report")


def warehouse_on(stored, folder):
    return Warehouse(
        folder,
        {
            "targeting_campaign": stored / "campaign.parquet",
            "targeting_candidates": stored / "candidates.parquet",
            "targeting_columns": {"campaign": {"arm": "treated"}},
            "targeting_learner": "hurdle_single",
            "targeting_lightgbm_params": {"num_iterations": 5, "learning_rate": 0.3},
            "targeting_margin_rate": 0.3,
            "targeting_offers": {"1": {"tiers": [[50, 5], [100, 10]]}},
        },
    )


@pytest.mark.parametrize("stored", sorted(FIXTURES.glob("*")), ids=lambda folder: folder.name)
def test_stored_history_stays_whole_and_its_model_decides_as_it_did(stored, tmp_path):
    warehouse = warehouse_on(stored, tmp_path)
    before = {}
    for table, key in HISTORY.items():
        warehouse.query(
            f"create table {table} as from read_parquet(?)", [f"{stored / table}.parquet"]
        )
        before[table] = warehouse.table(f"{table} order by {key}")

    (version,) = before["targeting__model_registry"].model_version
    warehouse.dbt(*NIGHT, targeting_run_date="2026-03-04", targeting_model_version=version)

    for table, key in HISTORY.items():
        kept = warehouse.table(f"{table} where run_date < '2026-03-04' order by {key}")
        pd.testing.assert_frame_equal(kept[before[table].columns], before[table])
    then = before["targeting__decision_log"].query("source == 'rule' and is_current")
    now = warehouse.table("targeting__decisions").set_index("unit_id").loc[then.unit_id]
    assert len(then) > 20
    np.testing.assert_allclose(now.expected_profit, then.expected_profit)
    assert warehouse.table("targeting__profit_report").run_date.nunique() == 3


def write(stored):
    stored.mkdir(parents=True)
    world = dataclasses.replace(worlds.WORLDS["paper"], rows=2000, candidates=100, features=3)
    tables = worlds.make(world, seed=5)
    for name in ["campaign", "candidates"]:
        tables[name].to_parquet(stored / f"{name}.parquet", index=False)
    with tempfile.TemporaryDirectory() as folder:
        warehouse = warehouse_on(stored, Path(folder))
        warehouse.dbt(*NIGHT, targeting_run_date="2026-03-02")
        warehouse.dbt(*NIGHT, targeting_run_date="2026-03-03", targeting_budget=10)
        warehouse.dbt(*NIGHT, targeting_run_date="2026-03-03")
        for table in HISTORY:
            warehouse.query(f"copy {table} to '{stored / table}.parquet' (compression zstd)")


if __name__ == "__main__":
    write(FIXTURES / sys.argv[1])
