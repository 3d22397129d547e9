"""Prepared candidates that are decided on again inside their window."""

import pandas as pd

from tests.support.selections import DECIDE

NIGHT = (*DECIDE, "int_targeting__candidate_ids")
MEASURE = (
    "+int_targeting__logged_outcomes",
    "+int_targeting__event_checks",
    "int_targeting__outcome_checks",
)


def test_overlapping_days_warn_and_report_no_profit(prepared_build, tmp_path):
    """The lists of 2 and 3 March overlap, and that of 10 March follows exactly one window later."""
    warehouse = prepared_build.copy(tmp_path)
    assert "Warning: overlapping_lists" in warehouse.dbt(*NIGHT, targeting_run_date="2026-03-03")

    warehouse.query(
        "insert into targeting__decision_log select * replace"
        " (run_date + 7 as run_date, decided_at + interval 7 day as decided_at)"
        " from targeting__decision_log where run_date = '2026-03-03'"
    )
    orders = warehouse.query("select customer_id from targeting__decisions limit 600")
    times = pd.date_range("2026-03-01", "2026-03-20", periods=len(orders))
    orders.assign(order_id=orders.index, ordered_at=times, value=50).to_parquet(
        tmp_path / "orders.parquet"
    )
    console = warehouse.dbt(
        *NIGHT,
        *MEASURE,
        targeting_orders=tmp_path / "orders.parquet",
        targeting_run_date="2026-03-20",
    )
    measured = warehouse.table("targeting__profit_summary").dropna(subset="realised_profit")
    assert measured.run_date.astype(str).tolist() == ["2026-03-10"]
    assert "Warning: overlapping_lists" not in console


def test_candidates_wait_when_asked_to(prepared_build, tmp_path):
    warehouse = prepared_build.copy(tmp_path)
    warehouse.query("delete from targeting__decision_log where unit_id < 'u13000'")
    console = warehouse.dbt(*NIGHT, targeting_run_date="2026-03-08", targeting_candidates_wait=True)
    decisions = warehouse.table("targeting__decisions")
    assert ((decisions.reason == "waiting") == (decisions.unit_id >= "u13000")).all()
    assert "Warning: overlapping_lists" not in console
