"""`dbt retry`, `--defer` and `env_var()`, as dbt's users expect them to work."""

import json
import shutil

import pandas as pd
import pytest
import yaml

from tests.support.selections import NO_RANDOMNESS
from tests.support.warehouse import ROOT, Warehouse

UNSET = "{{ env_var('NO_SUCH_VARIABLE', '') }}"


def campaign_in(folder):
    """A tenth of the control buys for 100, and three and five tenths with the two offers."""
    rows = pd.DataFrame({"unit_id": range(3000), "arm": ["control", "small", "big"] * 1000})
    buyers = rows.arm.map({"control": 1, "small": 3, "big": 5})
    rows = rows.assign(value=100.0 * (rows.unit_id // 3 % 10 < buyers), age=rows.unit_id % 7)
    rows.to_parquet(folder / "campaign.parquet")
    return {
        "targeting_campaign": folder / "campaign.parquet",
        "targeting_margin_rate": 0.3,
        "targeting_offers": {"small": {"contact_cost": 1}, "big": {"contact_cost": 4}},
        "targeting_learner": "constant",
        "targeting_run_date": "2026-03-02",
        **NO_RANDOMNESS,
    }


def spend(warehouse):
    return pd.read_csv(warehouse.exports / "target_list.csv").expected_cost.sum()


@pytest.fixture
def failed_on_a_late_file(tmp_path):
    late = tmp_path / "late.parquet"
    settings = campaign_in(tmp_path) | {"targeting_candidates": late, "targeting_budget": 50}
    warehouse = Warehouse(tmp_path, settings)
    assert "no such file" in warehouse.refusal("run")
    pd.DataFrame({"unit_id": range(100), "age": 3}).to_parquet(late)
    return warehouse


@pytest.mark.slow
def test_a_retry_checks_the_vars_and_then_finishes_the_night(failed_on_a_late_file):
    warehouse = failed_on_a_late_file
    assert "targeting_budget is '1,000'" in warehouse.refusal("retry", targeting_budget="1,000")
    assert not warehouse.exports.exists()
    warehouse.dbt("retry")
    assert spend(warehouse) == 50


@pytest.mark.slow
def test_a_retry_with_another_budget_sends_nothing(failed_on_a_late_file):
    warehouse = failed_on_a_late_file
    assert "that run had other vars" in warehouse.refusal("retry", targeting_budget=20)
    assert not warehouse.exports.exists()


@pytest.mark.slow
def test_a_retry_repeats_a_failed_preflight_and_no_older_run(tmp_path):
    warehouse = Warehouse(tmp_path, campaign_in(tmp_path))
    warehouse.dbt("run", "--select", "int_targeting__settings")
    warehouse.refusal("build", targeting_budget="1,000")
    assert "targeting_budget is '1,000'" in warehouse.refusal("retry", targeting_budget="1,000")
    warehouse.dbt("retry", targeting_budget=1000)
    assert spend(warehouse) == 1000


@pytest.mark.slow
def test_a_budget_holds_under_defer(tmp_path):
    """The rule alone would give all 3,000 customers the big offer, for 12,000."""
    production = Warehouse(tmp_path, campaign_in(tmp_path))
    production.dbt("run", "--select", "+targeting__decisions")
    state = shutil.copytree(tmp_path / "target", tmp_path / "state")
    profiles = yaml.safe_load((ROOT / "profiles/profiles.yml").read_text())
    profiles["profit_targeting"]["outputs"]["duckdb"]["schema"] = "trial"
    (tmp_path / "profiles.yml").write_text(json.dumps(profiles))

    selection = ["int_targeting__settings+,+targeting__decisions"]
    options = ["--defer", "--state", str(state), "--profiles-dir", str(tmp_path)]
    production.dbt("run", "--select", *selection, *options, targeting_budget=4500)
    chosen = production.query("from trial.targeting__decisions where arm is not null")
    assert chosen.arm.value_counts().to_dict() == {"small": 2500, "big": 500}


def test_an_input_that_renders_empty_is_not_set(tmp_path):
    unset = {f"targeting_{name}": UNSET for name in ["events", "suppressions", "orders"]}
    warehouse = Warehouse(tmp_path, campaign_in(tmp_path) | unset | {"targeting_candidates": " "})
    warehouse.dbt(
        "run", "--select", "+int_targeting__candidate_ids", "+stg_targeting__suppressions"
    )
    assert len(warehouse.table("int_targeting__candidate_ids")) == 3000
    assert warehouse.table("stg_targeting__suppressions").empty


@pytest.mark.slow
def test_a_project_whose_only_input_is_empty_is_told_so(tmp_path):
    project = tmp_path / "shop"
    (project / "dbt_packages").mkdir(parents=True)
    (project / "dbt_packages/profit_targeting").symlink_to(ROOT)
    settings = {"name": "shop", "profile": "profit_targeting", "vars": {"targeting_events": UNSET}}
    (project / "dbt_project.yml").write_text(json.dumps(settings))
    assert "targeting_events is empty" in Warehouse(tmp_path, project=project).refusal("build")
