import pandas as pd
import pytest

from tests.support.selections import DECIDE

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


def test_real_input_drops_the_demos_history(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.query(
        "update targeting__decision_log set is_demo = true, run_date = run_date - 1;"
        "update targeting__model_registry set is_demo = true"
    )
    warehouse.dbt(*DECIDE)
    pd.testing.assert_frame_equal(warehouse.table(LOG), prepared_build.table(LOG))
    assert "targeting__model_registry" not in set(warehouse.query("show tables").name)
