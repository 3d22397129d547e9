"""Assignments, logged decisions and orders that one can follow by eye. Each id names its case."""

import pandas as pd
import pytest

from tests.events.clickstream import health
from tests.support.warehouse import Warehouse

BUILD = ["build", "-s", "+int_targeting__event_candidates", "+int_targeting__event_checks"]
BUILD += ["+targeting__campaign_log", "+int_targeting__logged_outcomes"]
TERMS = '{"*": {"discount_amount": 5.0}}'

# In Berlin, whose clocks go forward on 29 March. The run date is 10 April.
ASSIGNMENTS = """customer_id,assigned_at,arm,propensity
buyer,2026-03-25 12:00:00,coupon,0.5
too_early_and_late,2026-03-25 12:00:00,control,0.5
twice,2026-03-20 12:00:00,coupon,0.5
twice,2026-03-22 12:00:00,control,0.5
no_events,2026-03-20 12:00:00,control,0.5
refunded,2026-03-20 12:00:00,control,0.5
just_closed,2026-04-03 00:00:00,control,0.5
still_open,2026-04-03 00:00:01,coupon,0.5
prehistoric,2025-01-01 00:00:00,control,0.5
overridden,2026-03-26 09:00:00,control,0.25
confirmed,2026-03-26 09:00:00,coupon,
tomorrow,2026-04-11 09:00:00,coupon,0.5
"""
ORDERS = """order_id,customer_id,ordered_at,value,discount
1,buyer,2026-03-25 12:00:00,40,5
1,buyer,2026-03-25 12:00:00,40,5
2,buyer,2026-04-01 11:59:59,10,0
3,too_early_and_late,2026-03-25 11:59:59,70,0
4,too_early_and_late,2026-04-01 12:00:00,70,0
5,twice,2026-03-23 12:00:00,20,0
6,refunded,2026-03-21 12:00:00,30,0
7,refunded,2026-03-22 12:00:00,-50,0
8,still_open,2026-04-04 12:00:00,30,0
9,logged,2026-03-27 12:00:00,25,5
"""
LOG = f"""
create table targeting__decision_log as
select
    *,
    customer_id as unit_id,
    timezone('UTC', timezone('Europe/Berlin', run_date::timestamp)) as decided_at,
    assigned_arm != 'control' as is_contact,
    propensity < 1 as is_randomised,
    case when customer_id = 'other_terms' then 'other' else '{TERMS}' end as offer_terms,
    false as is_demo,
    1 as format_version
from (values
    (date '2026-03-26', 'logged', 'coupon', 0.9::double, 'targeted', true),
    ('2026-03-26', 'logged', 'control', 0.1, 'targeted', false),
    ('2026-03-27', 'logged', 'control', 1, 'waiting', true),
    ('2026-03-26', 'overridden', 'coupon', 0.9, 'targeted', true),
    ('2026-03-26', 'confirmed', 'coupon', 0.8, 'targeted', true),
    ('2026-03-25', 'backfilled', 'coupon', 0.9, 'targeted', true),
    ('2026-03-26', 'backfilled', 'control', 0.1, 'targeted', true),
    ('2026-03-26', 'certain', 'coupon', 1, 'targeted', true),
    ('2026-03-26', 'other_terms', 'control', 0.1, 'targeted', true),
    ('2026-04-08', 'recent_control', 'control', 0.1, 'targeted', true),
    ('2026-04-08', 'recent_certain', 'coupon', 1, 'targeted', true),
    ('2026-04-08', 'suppressed', 'control', 1, 'suppressed', true),
    ('2026-04-10', 'today', 'coupon', 0.9, 'targeted', true),
    ('2026-04-12', 'tomorrow', 'coupon', 0.9, 'targeted', true)
) as log (run_date, customer_id, assigned_arm, propensity, reason, is_current)
"""
VISITORS = [
    *["buyer", "twice", "just_closed", "still_open", "logged", "recent_control", "recent_certain"],
    *["suppressed", "today", "tomorrow", *(f"visitor{number}" for number in range(700))],
]


def write_shop(folder, last_day="2026-04-09"):
    events = [f"{name},2026-03-15 10:00:00,page_view" for name in VISITORS]
    events += [f"buyer,{last_day} 10:00:00,wiggle", "lapsed,2026-03-10 23:59:59,page_view"]
    events += [",2026-03-15 10:00:00,page_view", "buyer,soon,page_view"]
    (folder / "events.csv").write_text("\n".join(["visitor,event_at,event_type", *events]))
    (folder / "assignments.csv").write_text(ASSIGNMENTS)
    (folder / "orders.csv").write_text(ORDERS)
    settings = {
        f"targeting_{name}": folder / f"{name}.csv" for name in ("events", "assignments", "orders")
    }
    settings |= {
        "targeting_columns": {"events": {"customer_id": "visitor"}},
        "targeting_timezone": "Europe/Berlin",
        "targeting_run_date": "2026-04-10",
        "targeting_margin_rate": 0.3,
        "targeting_discount_amount": 5,
        "targeting_value_is_net": True,
    }
    warehouse = Warehouse(folder, settings)
    warehouse.query(LOG)
    return warehouse


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    warehouse = write_shop(tmp_path_factory.mktemp("log"))
    warehouse.dbt(*BUILD)
    return warehouse


def campaign_log(warehouse):
    query = "select customer_id, arm, propensity, converted, value from targeting__campaign_log"
    return sorted(warehouse.query(query).itertuples(index=False, name=None))


def test_the_log_holds_whole_windows_of_randomised_decisions(shop):
    assert campaign_log(shop) == [
        ("backfilled", "control", 0.1, 0, 0),
        ("buyer", "coupon", 0.5, 1, 40 + 5 + 10),
        ("confirmed", "coupon", 0.8, 0, 0),
        ("just_closed", "control", 0.5, 0, 0),
        ("logged", "coupon", 0.9, 1, 25 + 5),
        ("no_events", "control", 0.5, 0, 0),
        ("other_terms", "control", 0.1, 0, 0),
        ("overridden", "control", 0.25, 0, 0),
        ("refunded", "control", 0.5, 1, 0),
        ("too_early_and_late", "control", 0.5, 0, 0),
        ("twice", "coupon", 0.5, 1, 20),
    ]


def test_logged_decisions_get_their_outcomes_and_what_was_sent(shop):
    query = "select unit_id, sent_arm, full_value from int_targeting__logged_outcomes"
    assert sorted(shop.query(query).itertuples(index=False, name=None)) == [
        ("backfilled", "control", 0),
        ("confirmed", "coupon", 0),
        ("logged", "coupon", 25 + 5),
        ("other_terms", "control", 0),
        ("overridden", "control", 0),
    ]


def test_candidates_are_the_recently_active_and_wait_while_a_window_is_open(shop):
    candidates = shop.table("int_targeting__event_candidates")
    assert sorted(candidates.unit_id) == sorted(VISITORS)
    waiting = set(candidates.unit_id[candidates.is_waiting])
    assert waiting == {"still_open", "recent_control", "recent_certain"}


def test_whatever_was_left_out_or_pooled_is_counted(shop):
    messages = health(shop)
    assert messages.pop("rejected_events").startswith("2 events were set aside: 1 with no customer")
    assert "kept as other: wiggle." in messages.pop("unknown_event_types")
    assert messages.pop("order_values").startswith("Of the orders, 1 are negative")
    assert {name: message.split()[0] for name, message in messages.items()} == {
        "overlapping_assignments": "2",
        "unplaced_assignments": "1",
        "sent_differs_from_list": "1",
        "other_offer_terms": "1",
    }
    rejected = shop.table("targeting__rejected_events").set_index("reason")
    assert rejected.event_at["unreadable_time"] == "soon"


def test_stale_events_keep_windows_open_and_the_vars_spread_and_leave_out(tmp_path):
    shop = write_shop(tmp_path, last_day="2026-04-02")
    shop.dbt(*BUILD, targeting_spread_customers=True, targeting_pool_other_terms=False)

    assert "set targeting_run_date: 2026-04-03" in health(shop)["stale_events"]
    customers = {row[0] for row in campaign_log(shop)}
    assert "logged" in customers
    assert not customers & {"just_closed", "other_terms"}
    candidates = shop.table("int_targeting__event_candidates")
    assert (~candidates.is_waiting).mean() == pytest.approx(1 / 7, abs=0.04)


def test_dated_orders_and_snapshots_leak_nothing_and_doubts_are_named(tmp_path):
    shop = write_shop(tmp_path)
    (tmp_path / "orders.csv").write_text(
        "order_id,customer_id,ordered_at,value\n1,buyer,2026-03-28,40\n2,buyer,2026-04-04,9\n"
    )
    (tmp_path / "assignments.csv").write_text(
        "customer_id,assigned_at,arm\nbuyer,2026-03-28 10:00,coupon\ntwice,2026-03-16,control\n"
    )
    snapshots = {"valid_from": ["2026-03-01", "2026-03-28"], "dbt_valid_to": ["2026-03-28", None]}
    pd.DataFrame(snapshots, dtype="M8[us]").assign(
        customer_id="buyer", tier=["tin", "gold"], tags=[[1], [2]]
    ).to_parquet(tmp_path / "own.parquet")
    shop.dbt(
        *BUILD,
        "+int_targeting__input_checks",
        targeting_timezone="America/New_York",
        targeting_user_features=tmp_path / "own.parquet",
    )

    buyer = shop.table("int_targeting__event_decisions").set_index("customer_id").loc["buyer"]
    assert (buyer.value, buyer.feature__orders_7d, buyer.feature__tier) == (40, 0, "tin")
    assert "feature__dbt_valid_to" not in buyer
    assert health(shop)["uncovered_windows"].startswith("1 past decisions closed before the first")
    doubts = shop.query("select check_name from int_targeting__input_checks where status <> 'ok'")
    assert set(doubts.check_name) == {"unusable_columns"}


def test_an_offer_that_the_vars_stop_naming_is_withdrawn(shop, tmp_path):
    shop = shop.copy(tmp_path)
    del shop.vars["targeting_assignments"]
    shop.dbt("run", "-s", "+int_targeting__offers", targeting_offers={"voucher": {}})
    offers = shop.table("int_targeting__offers").set_index("arm")
    assert offers.is_enabled.to_dict() == {"coupon": False, "voucher": True}


def test_ids_that_match_no_event_stop_the_build(shop, tmp_path):
    (tmp_path / "other.csv").write_text("customer_id,assigned_at,arm\nann@x.org,2026-03-20,a\n")
    message = shop.copy(tmp_path / "shop").refusal(
        *BUILD, targeting_assignments=tmp_path / "other.csv"
    )
    assert "No customer_id of targeting_assignments matches any event" in message
    assert "'ann@x.org'" in message


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("user_features", "customer_id,tier\nbuyer,gold\n", "would leak the outcome"),
        (
            "user_features",
            "customer_id,valid_from,tier\nbuyer,2026-01-01,gold\nbuyer,2026-01-01,tin\n",
            "disagree for customer 'buyer'",
        ),
        ("event_types", "event_name,event_type\nwiggle,jiggle\n", "none of our event types"),
        ("channels", "source,channel\ntv,a\nTV,b\n", "to both 'a' and 'b'"),
        (
            "events",
            "visitor,event_at,event_type\nbuyer,2026-03-01,click\n,2026-03-01,click\n",
            "1 of the 2 rows of targeting_events (50.0%)",
        ),
        (
            "assignments",
            "customer_id,assigned_at,arm,propensity\nbuyer,2026-03-20,coupon,50\n",
            "lies outside (0, 1)",
        ),
    ],
)
def test_bad_input_gets_a_message(shop, tmp_path, name, content, expected):
    (tmp_path / "bad.csv").write_text(content)
    settings = {f"targeting_{name}": tmp_path / "bad.csv"}
    assert expected in shop.copy(tmp_path / "shop").refusal(*BUILD, **settings)


@pytest.mark.slow
def test_constant_features_need_no_time_and_stopped_orders_are_reported(shop, tmp_path):
    (tmp_path / "own.csv").write_text("customer_id,tier\nbuyer,gold\n")
    orders = {"order_id": range(50), "customer_id": "buyer", "ordered_at": "2026-03-16", "value": 9}
    pd.DataFrame(orders).to_csv(tmp_path / "old.csv", index=False)
    shop = shop.copy(tmp_path / "shop")
    shop.dbt(
        *BUILD,
        targeting_orders=tmp_path / "old.csv",
        targeting_user_features=tmp_path / "own.csv",
        targeting_user_features_are_constant=True,
    )
    candidates = shop.table("int_targeting__event_candidates").set_index("unit_id")
    assert candidates.feature__tier.dropna().to_dict() == {"buyer": "gold"}
    assert health(shop)["stale_orders"].startswith("The last order is from 2026-03-16")
