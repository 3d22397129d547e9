"""The dbt models around the library."""

import json
import re

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.learning.support import simulate
from tests.support.warehouse import Warehouse

REGISTRY = "targeting__model_registry"


def test_the_registry_describes_its_fit(prepared_build, small_world):
    [version] = prepared_build.table(REGISTRY).itertuples()
    campaign = pd.read_parquet(small_world / "campaign.parquet")
    assert version.training_rows == len(campaign)
    assert version.training_buyers == campaign.converted.sum()
    assert list(json.loads(version.features)) == list(campaign.filter(regex="^x"))
    assert json.loads(version.model)["format"] == version.format_version
    assert 0.6 < version.conversion_auc < 0.9


def test_the_summaries_add_up(prepared_build):
    ratios = prepared_build.table("int_targeting__basket_quantiles").ratio
    assert ratios.mean() == pytest.approx(1)
    assert np.log(ratios).std() == pytest.approx(0.65, abs=0.1)  # the world's basket noise
    stages = prepared_build.table("targeting__blend_weights").groupby("stage").weight.sum()
    assert stages.tolist() == pytest.approx([1] * 4)


def test_a_clean_world_trips_no_check(prepared_build):
    assert set(prepared_build.table("int_targeting__model_checks").status) == {"ok"}


@pytest.mark.parametrize(
    ("check", "change"),
    [
        ("miscalibration", "update int_targeting__out_of_fold set p1 = p1 / 2"),
        (
            "poor_overlap",
            "update int_targeting__out_of_fold set propensity = 0.005 where hash(unit_id) % 50 = 0",
        ),
        ("poor_overlap", "update int_targeting__out_of_fold set propensity = 0.999"),
        (
            "poor_overlap",
            "insert into int_targeting__untried_kinds by name select min(arm) as arm,"
            " 'any customer' as description, 1 as campaign_share from int_targeting__arms",
        ),
        ("few_buyers", "update int_targeting__arms set buyers = 40 where is_control"),
        (
            "offers_left_out",
            "insert into int_targeting__arms by name select 'gift' as arm, false as is_learnable,"
            " 4 as buyers, 10 as buyers_needed, 60 as row_count, 50 as rows_needed",
        ),
        (
            "cold_start",
            "delete from int_targeting__model_in_use; delete from int_targeting__out_of_fold",
        ),
        ("model_fault", "update int_targeting__model_in_use set fault = 'it is bad'"),
        (
            "fit_rejected",
            f"update {REGISTRY} set status = 'rejected', fault = 'it is bad';"
            " update int_targeting__model_in_use set model_version = 'older'",
        ),
        (
            "terms_changed_since_fit",
            "update int_targeting__model_in_use set outcome_fingerprint = '0'",
        ),
    ],
)
def test_each_check_trips_alone(prepared_build, check, change):
    with duckdb.connect(prepared_build.database) as engine:
        engine.begin()
        engine.execute(change)
        for model in ("int_targeting__arm_diagnostics", "int_targeting__model_checks"):
            engine.execute(f"create or replace table {model} as {prepared_build.compiled(model)}")
        warned = engine.sql("from int_targeting__model_checks where status = 'warn'").df()
        engine.rollback()
    assert warned.check_name.tolist() == [check]
    if check == "offers_left_out":
        assert "'gift' needs 6 more buyers and 0 more rows" in warned.message[0]


def test_a_model_that_learned_from_a_giveaway_is_an_error_after_the_data_is_repaired(
    prepared_build,
):
    with duckdb.connect(prepared_build.database) as engine:
        engine.begin()
        engine.execute(
            "update int_targeting__model_in_use"
            " set fault = 'it learned from a feature that gives the outcome away'"
        )
        checks = engine.sql(prepared_build.compiled("int_targeting__model_checks")).df()
        engine.rollback()
    assert checks.query("status == 'error'").check_name.tolist() == ["outcome_in_features"]


def write_campaign(frame, path):
    """Without ids, and with so few features that many rows are alike."""
    columns = ["arm", "value", "feature__keen", "feature__channel"]
    frame[columns].rename(columns=lambda name: name.removeprefix("feature__")).to_parquet(path)


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    """A campaign of three times the row cap, scored out of fold."""
    folder, frame = tmp_path_factory.mktemp("capped"), simulate(30_000)
    frame = frame.assign(value=frame.value * (frame.index % 2))
    write_campaign(frame, folder / "campaign.parquet")
    warehouse = Warehouse(
        folder,
        {
            "targeting_campaign": folder / "campaign.parquet",
            "targeting_margin_rate": 0.3,
            "targeting_value_is_net": True,
            "targeting_learner": "hurdle_single",
            "targeting_max_training_rows": 10_000,
            "targeting_run_date": "2026-03-02",
        },
    )
    warehouse.dbt("run", "-s", "+targeting__scores")
    return warehouse, frame


def test_a_sample_keeps_the_cap_the_buyers_and_the_calibration(capped):
    warehouse, frame = capped
    [version] = warehouse.table(REGISTRY).itertuples()
    assert 9_000 < version.training_rows <= 10_000
    assert version.training_buyers == (frame.value > 0).sum()

    scores = warehouse.query(
        "select feature__keen as keen, avg(p0) as p0, avg(p1) as p1 from targeting__scores"
        " join int_targeting__candidates using (unit_id) where arm = 'coupon' group by 1 order by 1"
    )
    # Half the simulated purchases were removed above.
    assert scores.p0.tolist() == pytest.approx([0.1, 0.1], abs=0.015)
    assert scores.p1.tolist() == pytest.approx([0.1, 0.25], abs=0.015)


@pytest.mark.slow
def test_shuffling_a_file_without_ids_changes_no_sample_fold_or_score(capped):
    warehouse, frame = capped
    scores = "select * exclude (unit_id) from targeting__scores order by all"
    before = warehouse.query(scores)
    write_campaign(frame.sample(frac=1, random_state=0), warehouse.vars["targeting_campaign"])
    output = warehouse.dbt(
        "run", "-s", "+targeting__scores", "--threads", "4", targeting_force_refit=True
    )
    assert "Fitting hurdle_single" in output
    pd.testing.assert_frame_equal(warehouse.query(scores), before, check_exact=True)
    assert len(warehouse.table(REGISTRY)) == 1


def test_a_cost_never_refits_even_where_it_changes_gross_values(capped, tmp_path):
    warehouse = capped[0].copy(tmp_path)
    before = warehouse.table(REGISTRY)
    costs = {"targeting_discount_amount": 5, "targeting_run_date": "2026-09-01"}
    warehouse.dbt("run", "-s", "+int_targeting__model_checks", "--full-refresh", **costs)
    pd.testing.assert_frame_equal(warehouse.table(REGISTRY), before)
    checks = warehouse.table("int_targeting__model_checks")
    assert checks.query("status != 'ok'").check_name.tolist() == ["terms_changed_since_fit"]


@pytest.mark.slow
def test_an_empty_run_registers_nothing(capped, tmp_path):
    warehouse = capped[0].copy(tmp_path)
    before = warehouse.table(REGISTRY)
    selection = ["int_targeting__fit_request+", "int_targeting__earlier_fits+"]
    selection = [f"{start},+targeting__scores" for start in selection]
    warehouse.dbt("run", "-s", *selection, "--empty", targeting_learner="two")
    pd.testing.assert_frame_equal(warehouse.table(REGISTRY), before)


def test_a_bad_parameter_stops_the_build_with_one_message(capped, tmp_path):
    warehouse = capped[0].copy(tmp_path)
    before = warehouse.table("int_targeting__fit")
    output = warehouse.refusal(
        *("run", "-s", "int_targeting__fit_request", "int_targeting__fit"),
        targeting_lightgbm_params={"max_dept": 3},
    )
    assert re.search(r"targeting_lightgbm_params has 'max_dept'.*Did you mean max_depth", output)
    pd.testing.assert_frame_equal(warehouse.table("int_targeting__fit"), before)
