import shutil

import pandas as pd
import pytest

from tests.support.selections import DECIDE
from tests.support.warehouse import ROOT, Warehouse

LOG = "targeting__decision_log order by run_date, list_version, unit_id"


def test_a_rerun_adds_a_version_only_if_it_differs(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    first = warehouse.table(LOG)

    warehouse.dbt(*DECIDE, "--full-refresh")
    pd.testing.assert_frame_equal(warehouse.table(LOG), first)

    warehouse.dbt(*DECIDE, targeting_discount_amount=12)
    old, new = (rows for _, rows in warehouse.table(LOG).groupby("list_version"))
    pd.testing.assert_frame_equal(old, first.assign(is_current=False))
    assert new.is_current.all()
    assert list(new.unit_id) == list(first.unit_id)
    assert set(new.discount_amount) == {12}
    assert set(warehouse.table("targeting__target_list").list_version) == {2}


@pytest.mark.slow
def test_an_empty_run_loses_no_history_and_no_export(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.dbt("run", "--empty", "--full-refresh")
    for table in [LOG, "targeting__model_registry"]:
        pd.testing.assert_frame_equal(warehouse.table(table), prepared_build.table(table))
    exported = (prepared_build.exports / "target_list.csv").read_bytes()
    assert (warehouse.exports / "target_list.csv").read_bytes() == exported


@pytest.mark.parametrize("table", ["targeting__decision_log", "targeting__model_registry"])
def test_a_newer_format_is_refused(prepared_build, tmp_path, table):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.query(f"update {table} set format_version = 99")
    assert f"{table} is stored in format 99" in warehouse.refusal("build")


def test_real_history_refuses_the_demo(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.vars.clear()
    assert "holds real history" in warehouse.refusal("build")


@pytest.mark.slow
def test_real_input_drops_the_demos_history(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.query(
        "update targeting__decision_log set is_demo = true, run_date = run_date - 1;"
        "update targeting__model_registry set is_demo = true"
    )
    warehouse.dbt(*DECIDE)
    pd.testing.assert_frame_equal(warehouse.table(LOG), prepared_build.table(LOG))
    assert "targeting__model_registry" not in set(warehouse.query("show tables").name)


def test_a_selection_that_keeps_old_settings_logs_nothing(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    only_the_log = ("run", "--select", "targeting__decision_log")
    next_day = warehouse.refusal(*only_the_log, targeting_run_date="2026-03-03")
    assert "keeps the settings of the run date 2026-03-02" in next_day
    warehouse.query("update int_targeting__settings set is_what_if = true")
    assert "keeps the settings of a what-if" in warehouse.refusal(*only_the_log)
    pd.testing.assert_frame_equal(warehouse.table(LOG), prepared_build.table(LOG))


def consumer_of(warehouse, settings):
    """The same warehouse, under a project that has installed the package."""
    project = warehouse.folder / "consumer"
    (project / "dbt_packages").mkdir(parents=True)
    (project / "dbt_packages/profit_targeting").symlink_to(ROOT)
    (project / "dbt_project.yml").write_text(f"name: shop\nprofile: profit_targeting\n{settings}")
    return Warehouse(warehouse.folder, warehouse.vars, project)


@pytest.mark.parametrize("blanket", ["+materialized: table", "+full_refresh: true"])
def test_a_consumers_blanket_setting_erases_no_history(prepared_build, tmp_path, blanket):
    warehouse = consumer_of(prepared_build.copy(tmp_path), f"models: {{{blanket}}}")
    assert "holds history" in warehouse.refusal("build")
    for table in [LOG, "targeting__model_registry"]:
        pd.testing.assert_frame_equal(warehouse.table(table), prepared_build.table(table))


def test_vars_in_a_scope_that_the_package_cannot_see_are_refused(prepared_build, tmp_path):
    warehouse = consumer_of(prepared_build.copy(tmp_path), "vars: {shop: {targeting_budget: 5}}")
    console = warehouse.refusal("build", profit_targeting={"targeting_suppressions": "never.csv"})
    assert "targeting_budget has no effect under shop in dbt_project.yml" in console
    assert "targeting_suppressions has no effect under profit_targeting in --vars" in console


def test_dbt_clean_spares_the_default_warehouse(tmp_path):
    project = tmp_path / "project"
    (project / "target").mkdir(parents=True)
    shutil.copy(ROOT / "dbt_project.yml", project)
    (project / "targeting.duckdb").write_text("history")
    assert "'TARGETING_DB', 'targeting.duckdb'" in (ROOT / "profiles/profiles.yml").read_text()
    Warehouse(tmp_path, project=project).dbt("clean")
    assert not (project / "target").exists()
    assert (project / "targeting.duckdb").read_text() == "history"
