import duckdb
import pytest

from tests.support.selections import DECIDE

CHECKS = "int_targeting__list_checks"


def test_an_error_stops_a_run_before_the_log_unless_downgraded(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.query("update targeting__scores set p0 = 1.5 where unit_id = 'u12000'")
    next_day = {"targeting_run_date": "2026-03-03"}
    days = "select count(distinct run_date) from targeting__decision_log"

    assert "invalid_scores: 1 scores are missing" in warehouse.refusal(*DECIDE, **next_day)
    assert warehouse.query(days).squeeze() == 1
    assert set(warehouse.table("targeting__target_list").run_date.astype(str)) == {"2026-03-02"}

    console = warehouse.dbt(
        *DECIDE, **next_day, targeting_downgrade_checks=["invalid_scores"], targeting_budget=60
    )
    assert "Warning: invalid_scores" in console
    assert "Warning: list_size" in console
    assert warehouse.query(days).squeeze() == 2


@pytest.mark.parametrize(
    ("check", "change"),
    [
        ("caps_exceeded", "update int_targeting__settings set budget = 1"),
        ("caps_exceeded", "update int_targeting__settings set max_contacts = 1"),
        ("missing_margin", "update int_targeting__settings set margin_rate = null"),
        ("invalid_scores", "update targeting__scores set tau = 'nan' where unit_id = 'u12000'"),
    ],
)
def test_an_invalid_list_is_an_error(prepared_build, tmp_path, check, change):
    warehouse = prepared_build.copy(tmp_path)
    with duckdb.connect(warehouse.database) as engine:
        engine.execute(change)
        checks = engine.execute(warehouse.compiled(CHECKS)).df()
    assert list(checks.check_name[checks.status == "error"]) == [check]


def test_rerunning_a_day_that_a_later_list_has_followed_warns(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.query(
        "insert into targeting__decision_log"
        " select * replace (run_date + 1 as run_date) from targeting__decision_log"
    )
    warehouse.dbt("run", "--select", "stg_targeting__stored_log", CHECKS)
    tripped = warehouse.query(f"from {CHECKS} where status <> 'ok'")
    assert list(tripped.check_name) == ["past_day_rerun"]
