"""Night-by-night loading gives what a full refresh gives, whatever happens in between."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.events import two_nights
from tests.events.clickstream import (
    DAY,
    START,
    built_sessions,
    expected_sessions,
    health,
    random_events,
)
from tests.support.warehouse import Warehouse

MARTS = ["targeting__sessions", "targeting__session_features"]
BUILD = ["build", "-s", *(f"+{mart}" for mart in MARTS)]
ZONE = "Europe/Berlin"


class Feed:
    """A folder that receives one file a day: shuffled, with events that come late or twice."""

    def __init__(self, folder, seed):
        self.folder = folder / "events"
        self.folder.mkdir()
        random = np.random.default_rng(seed)
        self.events = random_events(seed)
        copies = self.events.sample(frac=0.1, random_state=seed)
        # A retry keeps the event's id, but not always its time.
        copies.loc[copies.event_id.notna(), "event_at"] += pd.Timedelta(hours=5)
        rows = pd.concat([self.events, copies]).sample(frac=1, random_state=seed)
        delay = random.choice(4, len(rows), p=[0.85, 0.05, 0.05, 0.05])
        self.files = dict(list(rows.groupby((rows.event_at - START) // DAY + delay)))
        self.delivered = 0

    def night(self, day):
        """Deliver the files before `day`, and return that night's vars."""
        for number in range(self.delivered, day):
            if number in self.files:
                self.files[number].to_parquet(self.folder / f"{number:02d}.parquet", index=False)
        self.delivered = max(day, self.delivered)
        return {"targeting_run_date": (START + day * DAY).date()}

    def warehouse(self, folder):
        settings = {"targeting_events": self.folder / "*.parquet", "targeting_timezone": ZONE}
        return Warehouse(folder, settings)


def assert_same_marts(left, right):
    for mart in MARTS:
        query = f"from {mart} order by session_id"
        assert len(left.query(query)) > 50
        pd.testing.assert_frame_equal(left.query(query), right.query(query), check_exact=True)


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    """A feed, and a warehouse that loaded it with missed nights and one cut short."""
    folder = tmp_path_factory.mktemp("nights")
    feed = Feed(folder, seed=1)
    nightly = feed.warehouse(folder / "nightly")
    nightly.dbt(*BUILD, **feed.night(8))
    nightly.dbt("run", "-s", "+int_targeting__events", **feed.night(14))
    nightly.dbt(*BUILD, **feed.night(15))
    nightly.dbt(*BUILD, **feed.night(26))
    return feed, nightly


def test_sessions_are_those_of_a_walk_through_the_events(loaded):
    feed, nightly = loaded
    assert built_sessions(nightly) == expected_sessions(feed.events)


def test_session_dates_follow_the_local_clock(loaded):
    sessions = loaded[1].table("targeting__sessions")
    local = sessions.started_at.dt.tz_localize("UTC").dt.tz_convert(ZONE)
    assert (sessions.session_date.dt.date == local.dt.date).all()
    assert sessions.session_id.is_unique


def test_nights_equal_a_full_refresh(loaded, tmp_path):
    feed, nightly = loaded
    fresh = feed.warehouse(tmp_path)
    fresh.dbt(*BUILD, **feed.night(26))
    assert_same_marts(nightly, fresh)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 3])
def test_every_night_with_a_backfill_an_empty_run_and_files_that_go_away(seed, tmp_path):
    feed = Feed(tmp_path, seed)
    nightly, fresh = feed.warehouse(tmp_path / "nightly"), feed.warehouse(tmp_path / "fresh")
    archive = tmp_path / "archive"
    archive.mkdir()
    for day in (9, 10, 11, 13, 14, 15):
        nightly.dbt(*BUILD, **feed.night(day))
        if day == 11:
            nightly.dbt(*BUILD, "--empty", **feed.night(day))
        if day == 13:
            nightly.dbt(*BUILD, **feed.night(7))
            fresh.dbt(*BUILD, **feed.night(7))
            assert_same_marts(nightly, fresh)
        for file in feed.folder.iterdir() if day >= 14 else []:
            file.rename(archive / file.name)
    nightly.dbt(*BUILD, **feed.night(15))

    for file in archive.iterdir():
        file.rename(feed.folder / file.name)
    fresh.dbt(*BUILD, "--full-refresh", **feed.night(15))
    assert_same_marts(nightly, fresh)


@pytest.mark.slow
def test_changed_settings_and_orders_rebuild_what_they_define(loaded, tmp_path):
    feed, nightly = loaded
    nightly, fresh = nightly.copy(tmp_path / "nightly"), feed.warehouse(tmp_path / "fresh")
    night = feed.night(26)

    nightly.dbt(*BUILD, targeting_idle_minutes=15, **night)
    assert built_sessions(nightly) == expected_sessions(feed.events, idle_minutes=15)

    (tmp_path / "types.csv").write_text("event_name,event_type\nProduct Viewed,page_view\n")
    night |= {"targeting_event_types": tmp_path / "types.csv", "targeting_idle_minutes": 15}
    nightly.dbt(*BUILD, **night)
    renamed = feed.events.replace({"event_type": {"Product Viewed": "page_view"}})
    assert built_sessions(nightly) == expected_sessions(renamed, idle_minutes=15)

    (tmp_path / "orders.csv").write_text(
        "order_id,customer_id,ordered_at,value\n1,007,2026-03-17 10:00:00,12.5\n"
    )
    night |= {"targeting_orders": tmp_path / "orders.csv"}
    nightly.dbt(*BUILD, **night)
    fresh.dbt(*BUILD, **night)
    assert_same_marts(nightly, fresh)
    assert nightly.table("targeting__session_features").spend_90d.max() == 12.5


@pytest.mark.slow
def test_an_event_later_than_the_lookback_is_counted_until_it_is_loaded(tmp_path):
    feed = Feed(tmp_path, seed=4)
    nightly = feed.warehouse(tmp_path / "nightly")
    build = [*BUILD, "+int_targeting__event_checks"]
    night = feed.night(26) | {"targeting_margin_rate": 0.3}
    nightly.dbt(*build, **night)
    assert "late_events" not in health(nightly)

    old = feed.events[feed.events.event_at < START + DAY]
    late = pd.concat([old.head(3).assign(customer_id="newcomer"), old])
    late.to_parquet(feed.folder / "late.parquet", index=False)
    nightly.dbt(*build, **night)
    assert health(nightly)["late_events"].startswith("3 events came later than the lookback")

    nightly.dbt(*build, targeting_lookback_days=30, **night)
    assert "late_events" not in health(nightly)
    assert "newcomer" in set(nightly.table("targeting__sessions").customer_id)

    message = nightly.refusal(*build, targeting_events=tmp_path / "typo*.parquet", **night)
    assert "no such file" in message
    assert len(nightly.table("targeting__sessions")) > 100


@pytest.mark.slow
def test_a_correction_within_the_lookback_replaces_the_event(tmp_path):
    events = random_events(6, days=6).assign(event_id=None)
    shop = Warehouse(tmp_path, {"targeting_events": tmp_path / "events.parquet"})
    for corrected in (False, True):
        if corrected:
            events.loc[events.event_at.between(START + 3 * DAY, START + 4 * DAY), "session_id"] = (
                "x"
            )
        events.to_parquet(tmp_path / "events.parquet")
        shop.dbt(*BUILD, targeting_run_date=(START + 6 * DAY).date())
    assert built_sessions(shop) == expected_sessions(events[events.event_at < START + 6 * DAY])


@pytest.mark.slow
def test_a_stored_day_is_kept_added_to_replaced_or_emptied(tmp_path):
    shop = Warehouse(tmp_path, {"targeting_run_date": "2026-03-06"})
    for files in (two_nights.FIRST_NIGHT, two_nights.SECOND_NIGHT):
        events = two_nights.deliver(tmp_path / "events", files)
        shop.dbt("build", "-s", "+int_targeting__session_slices", targeting_events=events)
    two_nights.assert_loaded(
        shop.table("int_targeting__events"), shop.table("int_targeting__session_slices")
    )


@pytest.mark.slow
def test_bots_are_cut_at_the_cap(tmp_path):
    """A million events each in 70 days: under one id, under none, and under ever new ones."""
    (tmp_path / "events").mkdir()
    for name, session_id in {"one": "'s'", "blank": "null", "many": "(n // 5)"}.items():
        duckdb.execute(
            f"""copy (
                select '{name}' as customer_id, 'page_view' as event_type,
                    {session_id}::text as session_id,
                    timestamp '2026-01-01' + to_microseconds(n * 6048000) as event_at
                from range(1000000) as numbers (n)
            ) to '{tmp_path}/events/{name}.parquet'"""
        )
    bots = Warehouse(tmp_path, {"targeting_events": tmp_path / "events" / "*.parquet"})
    for run_date in ("2026-03-01", "2026-03-12"):
        bots.dbt(*BUILD, targeting_run_date=run_date)

    for mart in MARTS:
        counts = bots.query(f"select customer_id, count(*) from {mart} group by 1").to_numpy()
        assert dict(counts) == {"one": 10, "blank": 10, "many": 200_000}
