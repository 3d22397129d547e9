"""Stored events outlive their files and changes of mapping, and every source row has a fate."""

import numpy as np
import pandas as pd
import pytest

from tests.events.clickstream import DAY, START, random_events
from tests.events.loader import EVENTS, Loader, Stopped

USED, COPY = "loaded as events", "a copy of another event"
GONE, LATE = "stored events whose source rows are gone", "came too late to load"


@pytest.fixture
def source(tmp_path):
    return tmp_path / "events.parquet"


@pytest.fixture
def shop(source):
    return Loader(events=str(source), run_date=str((START + 8 * DAY).date()), lookback_days=1)


def visits(**columns):
    """Two page views a day, for eight days."""
    times = pd.date_range(START + DAY / 4, periods=16, freq="12h")
    return pd.DataFrame({"event_at": times, "event_type": "page_view", **columns})


@pytest.mark.parametrize(
    "days_before_kill", [None, *(pytest.param(days, marks=pytest.mark.slow) for days in (0, 1, 3))]
)
def test_mapping_optional_columns_deletes_and_doubles_nothing(shop, source, days_before_kill):
    events = visits(cookie="c", member="m", medium="email", visit="s", number=range(16))
    events.to_parquet(source)
    shop.night(columns={"events": {"customer_id": "cookie"}})

    # The first day is gone, and so is half of the second.
    events[3:].to_parquet(source)
    mapping = {"customer_id": "member", "anonymous_id": "cookie", "channel": "medium"}
    columns = {"events": mapping | {"session_id": "visit", "event_id": "number"}}
    if days_before_kill is not None:
        shop.night(as_on_spark=True, days_before_kill=days_before_kill, columns=columns)
    shop.night(columns=columns)

    assert shop.events("event_at, customer_id, anonymous_id, traffic_source") == [
        (at, "c", None, None) if number < 4 else (at, "m", "c", "email")
        for number, at in enumerate(events.event_at)
    ]
    assert shop.fates() == {USED: 13, GONE: 3}

    loads = shop.events("load_number")
    shop.night()
    assert shop.events("load_number") == loads


def test_another_column_for_the_customer_loads_all_events_anew(shop, source):
    events = visits(customer_id="c", member="m")
    events.to_parquet(source)
    shop.night()
    events[4:].to_parquet(source)
    shop.night(columns={"events": {"customer_id": "member"}})
    assert shop.events("customer_id") == [("m",)] * 12


def test_a_newer_format_is_refused(shop, source):
    visits(customer_id="c").to_parquet(source)
    shop.night()
    shop.rows(f"update {EVENTS} set format_version = format_version + 1")
    with pytest.raises(Stopped, match="Upgrade the dbt package"):
        shop.night()


def test_a_placeholder_is_nobody_and_not_set_is_a_gap(shop, source):
    events = visits(customer_id=["undefined", "NULL", None, "m"] * 4, event_id="(not set)")
    events.assign(cookie=["c", None, "c", "(not set)"] * 4).to_parquet(source)
    shop.night(columns={"events": {"anonymous_id": "cookie"}})
    assert shop.events("customer_id, anonymous_id") == [("c", "c")] * 8 + [("m", None)] * 4
    assert shop.fates() == {USED: 12, "a placeholder for the customer id": 4}


@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_every_row_of_the_source_has_its_fate(shop, source, seed):
    random = np.random.default_rng(seed)
    events = random_events(seed, customers=20, days=7, visits=4)
    events = events[events.event_at < START + 7 * DAY]

    def some(rows=events):
        return rows.sample(random.integers(1, 9), random_state=random)

    retries = some(events[events.event_id.notna()])
    parts = {
        USED: events,
        COPY: pd.concat([some(), retries.assign(event_at=retries.event_at + DAY / 2)]),
        "no customer id": some().assign(customer_id=None),
        "a placeholder for the customer id": some().assign(customer_id="null"),
        "unreadable time": some().assign(event_at=pd.Timestamp(0)),
        "on or after the run date": some().assign(event_at=START + 8 * DAY),
    }

    def check(**notes):
        pd.concat(parts.values()).to_parquet(source, index=False)
        shop.night()
        assert shop.fates() == {reason: len(rows) for reason, rows in parts.items()} | notes

    check()
    parts[LATE] = some(events[events.event_at < START + 3 * DAY]).assign(customer_id="newcomer")
    check()
    removed = events[~events.index.isin(parts[COPY].index) & (events.event_at < START + DAY)]
    parts[USED] = events.drop(removed.index)
    check(**{GONE: len(removed)})
