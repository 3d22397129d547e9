"""Shares are taken within periods. The expected ones are counted by hand."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from profit_targeting.periods.step import find_periods
from tests.support.warehouse import Warehouse

ARMS = ["control", "coupon", "gift"]
FIRST_DAY = date(2026, 1, 1)


def sends(counts, *, days=None, waves=None, rows_each=1, elsewhere=None):
    """`counts` has a row for each send, on days that follow each other, with customers by arm."""
    days = range(len(counts)) if days is None else days
    return [
        {
            "wave": wave,
            "decided_on": None if day is None else FIRST_DAY + timedelta(day),
            "arm_key": arm,
            "is_control": arm == "control",
            "row_count": int(count) * rows_each,
            "customers": int(count),
            "buyers": int(count) // 10,
            "control_share_elsewhere": elsewhere,
        }
        for send, day, wave in zip(counts, days, waves or [None] * len(counts), strict=True)
        for arm, count in zip(ARMS, send, strict=False)
        if count
    ]


def periods(counts, **options):
    return find_periods(sends(counts, **options)).to_pandas()


def drawn(sizes, control_shares, seed=0):
    sizes, control_shares = np.broadcast_arrays(sizes, control_shares)
    control = np.random.default_rng(seed).binomial(sizes, control_shares)
    return np.column_stack([control, sizes - control])


def left_out(found):
    return found.groupby("left_out_with").row_count.sum().to_dict()


def false_lift(found, rate_by_day):
    """The weighted difference in conversion, for a coupon that does nothing."""
    rate = rate_by_day[[(day - FIRST_DAY).days for day in found.decided_on]]
    sign = np.where(found.arm_key == "control", -1, 1)
    return (sign * rate * found.row_count / found.share).sum() / found.row_count.sum()


def test_each_send_has_its_own_shares_where_they_differ():
    assert periods([[500, 500], [100, 900]]).share.tolist() == [0.5, 0.5, 0.1, 0.9]


@pytest.mark.parametrize(("size", "control_share"), [(1, 0.5), (12, 0.05), (40, 0.5), (60, 0.95)])
def test_many_small_sends_with_one_split_are_one_period(size, control_share):
    for seed in range(5):
        counts = drawn(np.full(300, size), control_share, seed)
        found = periods(counts)
        assert (found.period == 0).all()
        assert set(found.share) == set(counts.sum(axis=0) / counts.sum())


@pytest.mark.parametrize(
    "control_share",
    [
        np.linspace(0.5, 0.42, 400),
        np.where(np.arange(400) % 100 < 20, 0.15, 0.5),
        np.where(np.arange(400) % 2, 0.3, 0.5),
    ],
    ids=["a slow trend", "short steps", "every other day"],
)
def test_a_season_that_follows_the_split_is_no_lift(control_share):
    rate = 0.03 + 0.06 * (0.5 - control_share) / np.ptp(control_share)
    counts = drawn(40, control_share)
    pooled = np.diff(rate @ counts / counts.sum(axis=0))[0]
    found = periods(counts)
    assert found.period.notna().all()
    assert abs(false_lift(found, rate)) < 0.15 * pooled


def test_rows_of_one_customer_are_no_further_evidence():
    counts = np.array([[55, 45], [45, 55]])
    assert periods(counts, rows_each=30).period.nunique() == 1
    assert periods(30 * counts).period.nunique() == 2


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ([[500, 500], [0, 1000]], {"2026-01-02": 1000}),
        ([[500, 500], [0, 25], [500, 500]], {"2026-01-02": 25}),
        ([[500, 500], [0, 6], [500, 500]], {}),
        ([[50, 950], [0, 60], [50, 950]], {}),
        ([[300, 0], [200, 0], [500, 500]], {"2026-01-01 to 2026-01-02": 500}),
        ([[500, 500, 0], [0, 400, 400]], {"2026-01-02": 800}),
        ([[500, 500], [2, 5000]], {"2026-01-02": 5002}),
        ([[500, 500], [50, 5000]], {}),
    ],
)
def test_a_send_with_one_side_is_left_out_only_beyond_chance(counts, expected):
    assert left_out(periods(counts)) == expected


def test_small_sends_are_judged_by_the_split_of_their_own_time():
    found = periods(drawn(30, np.repeat([0.5, 0.02], 100)))
    assert left_out(found) == {}


def test_a_wave_joins_days_and_parts_one_day():
    counts, days = [[500, 0], [0, 500], [100, 900], [0, 700]], [0, 1, 1, 1]
    found = periods(counts, days=days, waves=["a", "a", "b", "c"])
    assert found.share[:4].tolist() == [0.5, 0.5, 0.1, 0.9]
    assert left_out(found) == {"wave 'c' (2026-01-02)": 700}


def test_undated_waves_follow_their_numbers():
    counts = drawn(20, np.repeat([0.5, 0.1], 60))
    found = periods(counts, days=[None] * 120, waves=[f"w{at}" for at in range(120)])
    assert found.period.is_monotonic_increasing
    assert found.period.nunique() > 1


@pytest.mark.parametrize("dated_controls", [0, 3])
def test_dates_that_only_the_treated_have_tell_nothing(dated_controls):
    counts = [[dated_controls, 300], [0, 300], [400 - dated_controls, 0]]
    found = periods(counts, days=[0, 1, None])
    assert set(found.share) == {0.4, 0.6}
    assert not found.goes_by_day.any()


def test_dates_that_only_buyers_have_tell_nothing():
    rows = [row | {"buyers": row["row_count"]} for row in sends([[100, 300]])]
    rows += [row | {"buyers": 0} for row in sends([[900, 700]], days=[None])]
    assert set(find_periods(rows)["share"].to_pylist()) == {0.5}


def test_undated_rows_are_a_send_of_their_own():
    found = periods([[100, 900], [500, 500]], days=[0, None])
    assert found.share.tolist() == [0.1, 0.9, 0.5, 0.5]


def test_arms_that_never_met_are_flagged_unless_other_rows_compare():
    counts = [[500, 0], [0, 500]]
    assert periods(counts).compares_nothing.all()
    assert left_out(periods(counts, elsewhere=0.1)) == {"2026-01-01 to 2026-01-02": 1000}


def test_a_lone_arm_beside_logged_rows_is_left_out_only_beyond_chance():
    assert left_out(periods([[0, 200]], elsewhere=0.1)) == {"2026-01-01": 200}
    few = periods([[0, 20]], elsewhere=0.1)
    assert (few.period.tolist(), few.share.isna().tolist()) == ([0], [True])


def test_the_campaign_gets_each_periods_shares_and_the_warning_names_the_rest(tmp_path):
    sizes = {
        ("2026-01-05 06:00", "control"): 200,
        ("2026-01-06 03:00", "Coupon"): 200,  # still the 5th in New York
        ("2026-02-02 12:00", "control"): 100,
        ("2026-02-02 12:00", "gift"): 300,
        ("2026-02-20 12:00", "late"): 250,
    }
    decided_at, arm = np.repeat(list(sizes), list(sizes.values()), axis=0).T
    row = np.arange(len(arm))
    campaign = pd.DataFrame({"decided_at": pd.to_datetime(decided_at, utc=True), "arm": arm})
    campaign = campaign.assign(value=90.0 * (row % 4 == 0), x=row % 7)
    campaign.to_parquet(tmp_path / "campaign.parquet")
    warehouse = Warehouse(tmp_path, {"targeting_campaign": tmp_path / "campaign.parquet"})
    warehouse.dbt(
        *("run", "--select", "+int_targeting__model_checks"),
        targeting_timezone="America/New_York",
        targeting_learner="constant",
        targeting_cold_start_buyers=40,
        targeting_offers={"late": {"contact_cost": 1}},
    )
    shares = warehouse.query(
        "select distinct arm, propensity, propensity__control, propensity__coupon, propensity__gift"
        " from int_targeting__campaign order by all"
    )
    assert shares.to_numpy().tolist() == [
        ["Coupon", 0.5, 0.5, 0.5, 0],
        ["control", 0.25, 0.25, 0, 0.75],
        ["control", 0.5, 0.5, 0.5, 0],
        ["gift", 0.75, 0.25, 0, 0.75],
    ]
    chances = warehouse.query(
        "select arm, count_if(had_chance) from int_targeting__out_of_fold group by 1 order by 1"
    )
    assert chances.to_numpy().tolist() == [["Coupon", 400], ["gift", 400]]
    checks = warehouse.table("int_targeting__model_checks").set_index("check_name")
    assert set(checks.query("status != 'ok'").index) == {"sends_left_out", "offers_left_out"}
    assert "250 rows are left out: 2026-02-20." in checks.message["sends_left_out"]
