"""Features use all that was known at the decision time, and nothing later.

Each customer has a twin with the same past and another future, so one build compares the two.
"""

import numpy as np
import pandas as pd
import pytest
import yaml

from tests.events.clickstream import DAY, START, random_events, with_sessions
from tests.support.warehouse import ROOT, Warehouse

SCORING_DAY = START + 45 * DAY
BUILD = ["build", "-s", "+int_targeting__event_candidates", "+targeting__session_features"]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    folder = tmp_path_factory.mktemp("features")
    random = np.random.default_rng(5)
    events = random_events(5, customers=120, days=60, visits=16).assign(event_id=None)
    # Half are decided at midnight. The others are decided at one of their events, inside a visit.
    decided = (
        events[events.event_at.between(START + 30 * DAY, SCORING_DAY)]
        .groupby("customer_id")
        .sample(random_state=5)
        .set_index("customer_id")
        .event_at
    )
    decided[decided.index.astype(int) % 4 < 2] = SCORING_DAY

    twins = events[events.event_at < events.customer_id.map(decided)]
    future = events[events.customer_id.isin(decided.index)].sample(frac=0.3, random_state=6)
    seconds = random.choice([0, 1, 60, 900, 90_000], len(future))
    future["event_at"] = future.customer_id.map(decided) + pd.to_timedelta(seconds, "s")
    future["order_id"] += "-future"
    twins = pd.concat([twins, future])
    twins = twins.assign(customer_id="twin" + twins.customer_id, order_id="twin" + twins.order_id)
    pd.concat([events, twins]).to_parquet(folder / "events.parquet", index=False)

    assignments = decided.rename("assigned_at").reset_index()
    assignments = pd.concat(
        [assignments, assignments.assign(customer_id="twin" + assignments.customer_id)]
    )
    assignments.assign(arm="control").to_parquet(folder / "assignments.parquet", index=False)
    snapshots = [
        assignments.assign(valid_from=assignments.assigned_at + days * DAY, points=days, device="x")
        for days in (-9, -2, 0, 3)
    ]
    pd.concat(snapshots).drop(columns="assigned_at").to_parquet(folder / "own.parquet", index=False)

    warehouse = Warehouse(
        folder,
        {
            "targeting_events": folder / "events.parquet",
            "targeting_assignments": folder / "assignments.parquet",
            "targeting_user_features": folder / "own.parquet",
            "targeting_exclude_features": ["is_weekend"],
            "targeting_margin_rate": 0.3,
        },
    )
    warehouse.dbt(*BUILD, targeting_run_date=SCORING_DAY.date())
    scoring = warehouse.table("int_targeting__event_candidates").set_index("customer_id")
    warehouse.dbt(*BUILD, targeting_run_date=(START + 60 * DAY).date())
    training = warehouse.table("int_targeting__event_decisions").set_index("customer_id")
    return {
        "events": with_sessions(events),
        "decided": decided,
        "scoring": scoring.filter(like="feature__"),
        "training": training.filter(like="feature__"),
        "sessions": warehouse.table("targeting__session_features"),
    }


def test_events_from_the_decision_on_change_no_feature(world):
    customers = world["decided"].index
    assert len(customers) > 100
    originals = world["training"].loc[customers]
    twins = world["training"].loc["twin" + customers].set_axis(customers)
    pd.testing.assert_frame_equal(originals, twins, check_exact=True)


def test_later_events_change_no_feature_of_a_session(world):
    sessions = world["sessions"].assign(
        original=lambda rows: rows.customer_id.str.removeprefix("twin"),
        session_id=lambda rows: rows.session_id.str.removeprefix("twin"),
    )
    earlier = sessions[sessions.decided_at < sessions.original.map(world["decided"])]
    originals, twins = (
        rows.drop(columns="customer_id").sort_values("session_id", ignore_index=True)
        for _, rows in earlier.groupby(earlier.customer_id != earlier.original)
    )
    assert len(originals) > 300
    pd.testing.assert_frame_equal(originals, twins, check_exact=True)


def test_training_features_equal_the_scoring_features_of_that_morning(world):
    customers = world["decided"].index[world["decided"] == SCORING_DAY]
    assert len(customers) > 50
    pd.testing.assert_frame_equal(
        world["training"].loc[customers], world["scoring"].loc[customers], check_exact=True
    )


def visit_features(visit):
    views = visit[visit.event_type == "page_view"]
    return {
        "visit_events": len(visit),
        "visit_page_views": len(views),
        "visit_product_views": (views.page_type == "PDP").sum(),
        "visit_other_views": (views.page_type == "blog").sum(),
        "visit_item_views": (visit.event_type == "Product Viewed").sum(),
        "visit_seconds": (visit.event_at.max() - visit.event_at.min()).total_seconds(),
        "cart_value": visit.value[visit.event_type == "add_to_cart"].sum(min_count=1),
        "hour_of_day": visit.event_at.min().hour,
        "day_of_week": visit.event_at.min().isoweekday(),
    }


def history_features(activity, activity_until, past, known_at):
    features = {"days_since_visit": (known_at - activity.event_at.max()) / DAY}
    for days in (7, 30, 90):
        since = activity_until.floor("15min") - days * DAY
        recent = activity[activity.event_at >= since]
        orders = past[(past.event_type == "purchase") & (past.event_at >= known_at - days * DAY)]
        begun = recent[recent.started_at >= since].drop_duplicates(["session_id", "started_at"])
        features |= {
            f"page_views_{days}d": (recent.event_type == "page_view").sum(),
            f"visits_{days}d": len(begun),
            f"orders_{days}d": len(orders),
            f"spend_{days}d": orders.value.sum(),
        }
    return features


def assert_features(built, expected):
    assert built[list(expected)].to_dict() == pytest.approx(expected, nan_ok=True)


def test_a_customers_features_are_those_of_the_events_before_the_decision(world):
    training = world["training"].rename(columns=lambda name: name.removeprefix("feature__"))
    for customer, events in world["events"].groupby("customer_id"):
        if customer in world["decided"]:
            moment = world["decided"][customer]
            past = events[events.event_at < moment]
            last = past.sort_values(["event_at", "session_id"], ascending=[False, True]).iloc[0]
            visit = past[
                (past.session_id == last.session_id) & (past.started_at == last.started_at)
            ]
            expected = visit_features(visit) | history_features(past, moment, past, moment)
            assert_features(training.loc[customer], expected)


def test_a_sessions_features_are_those_of_the_events_up_to_its_fifth_page_view(world):
    events, sessions = world["events"], world["sessions"].set_index("session_id")
    sessions = sessions[~sessions.customer_id.str.startswith("twin")].sample(120, random_state=0)
    for session_id, built in sessions.iterrows():
        customer, start, *source_id = session_id.split(":")
        start = pd.Timestamp(int(start), unit="us")
        past = events[(events.customer_id == customer) & (events.event_at <= built.decided_at)]
        visit = past[(past.started_at == start) & (past.session_id == "".join(source_id))]
        earlier = past[past.event_at < start.floor("15min")]
        known_at = built.decided_at + pd.Timedelta(microseconds=1)
        assert built.visit_page_views >= 5
        assert_features(
            built, visit_features(visit) | history_features(earlier, start, past, known_at)
        )


def test_own_features_are_the_latest_from_before_the_decision(world):
    training = world["training"]
    assert set(training.feature__points) == {-2}
    assert set(training.feature__user_device) == {"x"}
    assert set(training.feature__device) == {"mobile", "desktop"}
    assert set(training.feature__channel) == {"paid_search", "email", "tv"}
    assert "feature__is_weekend" not in training


def test_the_manual_describes_every_feature():
    properties = yaml.safe_load(
        (ROOT / "models/marts/2_describe/targeting__session_features.yml").read_text()
    )
    manual = (ROOT / "docs/events.md").read_text()
    features = [column["name"] for column in properties["models"][0]["columns"]][3:]
    assert len(features) == 60
    assert [name for name in features if f"`{name}`" not in manual] == []
