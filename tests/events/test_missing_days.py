"""Holes in a feed, and quiet spells that are none."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.events.clickstream import health
from tests.support.shared_data import shared_data
from tests.support.warehouse import Warehouse

RUN_DATE = pd.Timestamp("2026-12-21")
DAYS = pd.date_range(end=RUN_DATE, periods=92)[:-1]
AGE = np.arange(len(DAYS))
ZONE = "America/New_York"
CHRISTMAS = pd.Timestamp("2025-12-25")
BUILD = ["build", "--exclude-resource-type", "test", "-s", "+int_targeting__event_checks"]


def as_utc(local):
    local = pd.DatetimeIndex(local).tz_localize(ZONE, ambiguous=False, nonexistent="shift_forward")
    return local.tz_convert(None)


def records(random, rates, days=DAYS):
    """One record a customer, mostly in the afternoon."""
    day = days.repeat(random.poisson(rates * np.ones(len(days))))
    seconds = (86400 * random.beta(2.5, 2, len(day))).astype(int)
    at = as_utc(day + pd.to_timedelta(seconds, unit="s"))
    return pd.DataFrame({"customer_id": np.arange(len(day)).astype(str), "at": at})


def without(rows, start, end):
    return rows[~rows["at"].between(start, end, inclusive="left")]


def outside(first, last):
    return ~DAYS.isin(pd.date_range(first, last))


def days_of(holes):
    return sorted(holes.missing_day.dt.strftime("%m-%d"))


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    """Orders from 1 October to 15 December, less a UTC file. The events lack 14 October."""
    folder, random = tmp_path_factory.mktemp("holes"), np.random.default_rng(0)
    events = records(random, 200 * outside("2026-10-14", "2026-10-14"))
    events.rename(columns={"at": "event_at"}).assign(event_type="page_view").to_parquet(
        folder / "events.parquet"
    )
    orders = records(random, 200 * ~outside("2026-10-01", "2026-12-15"))
    orders = without(orders, "2026-11-10", "2026-11-11").rename(columns={"at": "ordered_at"})
    orders.assign(order_id=orders.customer_id, value=50).to_parquet(folder / "orders.parquet")
    sends = [
        ("before_the_orders", "2026-09-25 09:00"),
        ("events_only", "2026-10-12 09:00"),
        ("ends_before", "2026-11-02 18:00"),
        ("ends_inside", "2026-11-02 21:00"),
        ("starts_inside", "2026-11-10 17:00"),
        ("starts_inside", "2026-11-12 09:00"),
        ("starts_after", "2026-11-10 20:00"),
        ("after_the_orders", "2026-12-12 09:00"),
        ("0", "2026-12-14 09:00"),
    ]
    arms = np.resize(["coupon", "control"], len(sends))
    pd.DataFrame(sends, columns=["customer_id", "assigned_at"]).assign(arm=arms).to_csv(
        folder / "assignments.csv", index=False
    )
    warehouse = Warehouse(
        folder,
        {
            "targeting_events": folder / "events.parquet",
            "targeting_orders": folder / "orders.parquet",
            "targeting_assignments": folder / "assignments.csv",
            "targeting_timezone": ZONE,
            "targeting_run_date": RUN_DATE.date(),
            "targeting_margin_rate": 0.3,
            "targeting_closed_days": [CHRISTMAS.date()],
        },
    )
    warehouse.dbt(*BUILD)
    return warehouse


@pytest.fixture(scope="module")
def holes_in(shop):
    """Runs the compiled model on each table of orders as a feed of its own."""
    sql = shop.compiled("int_targeting__missing_days").replace("'orders' as feed", "feed")
    engine = duckdb.connect(config={"threads": 1})
    engine.execute("attach ':memory:' as targeting; use targeting")
    for name in [
        "int_targeting__logged_decisions",
        "stg_targeting__assignments",
        "int_targeting__session_slices",
    ]:
        columns = shop.query(f"describe {name}")
        types = ", ".join(f'"{c.column_name}" {c.column_type}' for c in columns.itertuples())
        engine.execute(f"create table {name} ({types})")

    def run(*feeds, run_date=RUN_DATE):
        rows = pd.concat(feed.assign(feed=str(number)) for number, feed in enumerate(feeds))
        engine.register("given", rows.rename(columns={"at": "ordered_at"}))
        engine.execute(
            "create or replace table stg_targeting__orders as"
            " select *, 'order' as kind, 1 as value from given"
        )
        return engine.execute(sql.replace(str(RUN_DATE.date()), str(run_date.date()))).df()

    return run


def test_windows_that_a_hole_in_the_orders_touches_are_left_out_and_still_block(shop):
    windows = shop.table("int_targeting__decision_windows order by decided_at")
    assert list(zip(windows.customer_id, windows.status, strict=True)) == [
        ("before_the_orders", "missing_days"),
        ("events_only", "kept"),
        ("ends_before", "kept"),
        ("ends_inside", "missing_days"),
        ("starts_inside", "missing_days"),
        ("starts_after", "kept"),
        ("starts_inside", "overlapping"),
        ("after_the_orders", "missing_days"),
        ("0", "open"),
    ]


def test_the_warning_names_the_days_of_each_feed(shop):
    messages = health(shop)
    assert "events are missing for all or part of 2026-10-14. The out" in messages["missing_days"]
    assert (
        "of 2026-09-25 to 2026-09-30, 2026-11-09 to 2026-11-10, 2026-12-16 to 2026-12-20. Windows"
    ) in messages["missing_days"]
    assert (
        "2026-12-15, so windows that reach into the days since are left" in messages["stale_orders"]
    )


@pytest.mark.slow
def test_at_session_grain_all_events_count_and_never_the_purchases_alone(tmp_path):
    """Nobody buys from 1 to 10 December. The events of 10 November are lost."""
    random = np.random.default_rng(1)
    views = records(random, 200).assign(event_type="page_view")
    bought = records(random, 40 * outside("2026-12-01", "2026-12-10")).assign(event_type="purchase")
    times = {"cut_short": "2026-11-09 23:50", "whole": "2026-11-09 12:00", "quiet": "2026-12-05"}
    sessions = pd.DataFrame({"customer_id": list(times), "at": map(pd.Timestamp, times.values())})
    events = pd.concat([views, bought, sessions.assign(event_type="page_view")])
    events = without(events, "2026-11-10", "2026-11-11").rename(columns={"at": "event_at"})
    events.assign(value=10).to_parquet(tmp_path / "events.parquet")
    sessions.rename(columns={"at": "assigned_at"}).assign(arm="banner").to_parquet(
        tmp_path / "assignments.parquet"
    )
    shop = Warehouse(
        tmp_path, {"targeting_run_date": RUN_DATE.date(), "targeting_margin_rate": 0.3}
    )
    shop.dbt(
        *BUILD,
        targeting_events=tmp_path / "events.parquet",
        targeting_assignments=tmp_path / "assignments.parquet",
        targeting_grain="session",
        targeting_decision_page_view=1,
    )
    status = shop.table("int_targeting__decision_windows").set_index("customer_id").status
    assert status.to_dict() == {"cut_short": "missing_days", "whole": "kept", "quiet": "kept"}
    assert "events are missing for all or part of 2026-11-10. Win" in health(shop)["missing_days"]


def test_clean_shops_of_every_size_and_rhythm_have_no_holes(holes_in):
    random = np.random.default_rng(2)

    def lasting_luck():
        return np.exp(np.convolve(random.normal(size=len(DAYS) + 3), np.ones(4) / 2, "valid") - 0.5)

    rhythms = [
        lambda: 1,
        lambda: np.array([1.6, 1.4, 1.3, 1.2, 1, 0.05, 0.4])[AGE % 7],
        lambda: np.exp((AGE - 60) / 18),
        lambda: np.exp(1.5 * np.sin(AGE / 15 + random.uniform(0, 6)) - 0.5),
        lambda: random.gamma(0.5, 2, len(DAYS)),
        lambda: 1 + 40 * (random.random(len(DAYS)) < 0.03),
        lambda: random.random(len(DAYS)) < 0.6,
        lambda: (AGE % 7 != 3) | (AGE < 40),
        lasting_luck,
    ]
    shops = [
        records(random, size * rhythm()) for rhythm in rhythms for size in [0.5, 3, 12, 40] * 5
    ]
    warned = holes_in(*shops).feed.nunique()
    print(f"{warned} of {len(shops)} clean shops have a hole")
    assert warned <= 0.01 * len(shops)


@pytest.mark.parametrize(("rate", "last"), [(60, "11-03"), (8, "11-07"), (2, "11-23")])
def test_a_hole_is_found_once_enough_was_due(holes_in, rate, last):
    random = np.random.default_rng(3)
    rates = rate * outside("2026-11-03", f"2026-{last}")
    holes = holes_in(*(records(random, rates) for _ in range(10)))
    assert (holes.missing_day == "2026-11-03").sum() == 10


def test_fewer_than_ten_due_are_no_hole(holes_in):
    steady = pd.DataFrame({"at": as_utc(DAYS.repeat(9) + pd.Timedelta(hours=12))})
    steady["customer_id"] = steady.index.astype(str)
    assert holes_in(without(steady, "2026-11-03", "2026-11-04")).empty


def test_many_holes_a_great_sale_and_stragglers_hide_nothing(holes_in):
    random = np.random.default_rng(4)
    lost = DAYS[[5, 6, 7, 8, 9, 11, 20, 29, 30, 38, 44, 52, 60, 61, 62, 70, 78, 85]]
    rates = np.where(DAYS.isin(lost), 2, 600 * random.gamma(20, 1 / 20, len(DAYS)))
    rates[DAYS == "2026-11-27"] *= 12
    assert days_of(holes_in(records(random, rates))) == list(lost.strftime("%m-%d"))


def test_a_named_closed_day_is_no_hole(holes_in):
    days = pd.date_range("2025-11-01", "2026-01-31")
    feed = records(np.random.default_rng(5), 100 * ~days.isin([CHRISTMAS, days[20]]), days)
    assert days_of(holes_in(feed, run_date=pd.Timestamp("2026-02-01"))) == ["11-21"]


def test_a_real_shop_has_holes_on_its_holidays_and_on_no_saturday(holes_in):
    lines = pd.read_parquet(shared_data("online_retail.parquet"))
    lines = lines.dropna(subset="CustomerID").query("Quantity > 0")
    orders = lines.drop_duplicates("InvoiceNo")
    empty = pd.date_range("2010-12-01", "2011-12-09").difference(orders.InvoiceDate.dt.normalize())
    holidays = list(empty[empty.day_name() != "Saturday"])
    feed = pd.DataFrame({"customer_id": orders.CustomerID.astype(str).to_numpy()})
    feed["at"] = as_utc(orders.InvoiceDate)
    holes = holes_in(feed, run_date=pd.Timestamp("2011-12-10"))
    assert len(holidays) == 16
    assert sorted(holes.missing_day) == holidays


@pytest.mark.slow
def test_a_closed_day_that_is_no_date_stops_the_build(shop, tmp_path):
    refusal = Warehouse(tmp_path, shop.vars).refusal(
        *BUILD, targeting_closed_days=["2026-12-25", "2026-02-30"]
    )
    assert "targeting_closed_days is" in refusal
    assert "2026-02-30 is not one" in refusal
