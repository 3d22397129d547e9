"""Spellings, placeholders, logins and opt-outs, in the shop of shop.py."""

import re

import pandas as pd
import pytest

from tests.exports.test_erasure import rows_naming
from tests.identity.shop import EVENTS, settings, write_inputs
from tests.support.warehouse import Warehouse


def rows(shop, query):
    return sorted(shop.query(query).itertuples(index=False, name=None))


def test_each_decision_gets_the_orders_of_who_it_was_known_to_be(shop):
    assert rows(shop, "select customer_id, value from targeting__campaign_log") == [
        ("7", 0),
        ("Ann@example.com", 70),
        ("early", 10 + 20),
        ("first", 60),
        ("late_phone", 40),
        ("second", 50),
        ("twice_a", 0),
        ("twice_b", 30),
    ]


def test_features_see_the_devices_that_were_linked_by_then(shop):
    views = "select customer_id, feature__page_views_30d from int_targeting__{}"
    then = dict(rows(shop, views.format("event_decisions")))
    today = dict(rows(shop, views.format("event_candidates")))
    people = ["early", "first", "second", "Ann@example.com"]
    assert [then[name] for name in [*people, "late_phone"]] == [2, 2, 1, 2, 1]
    assert [today[name] for name in [*people, "late"]] == [4, 2, 1, 2, 3]


def test_each_person_is_one_candidate(shop):
    reasons = dict(rows(shop, "select customer_id, reason from targeting__decisions"))
    free = ["late", "early", "twice", "first", "second", "Ann@example.com", "nobody_phone"]
    assert reasons == dict.fromkeys([*free, "regular", "returns"], "cold_start") | {
        "waits": "waiting",
        **dict.fromkeys(["leaves", "by_cookie", "Bob@example.com", "007"], "suppressed"),
    }


def test_neither_a_login_nor_a_spelling_splits_a_session(shop):
    query = """select customer_id, events, split_part(session_id, ':', 1) from targeting__sessions
        where events > 1"""
    assert rows(shop, query) == [("Ann@example.com", 2, "Ann@example.com"), ("late", 3, "late")]
    features = """select customer_id, visit_page_views from targeting__session_features
        semi join targeting__sessions using (session_id, customer_id)"""
    assert rows(shop, features) == [("Ann@example.com", 2), ("late", 2)]


def test_the_ledger_has_each_assignment_and_opt_out(shop):
    ledger = "select fate, reason, row_count from targeting__input_summary where input_name = '{}'"
    assert rows(shop, ledger.format("assignments")) == [
        ("merged", "A copy of another row", 1),
        ("read", "All rows", 13),
        ("set_aside", "Dated on or after the run date", 1),
        ("set_aside", "It falls inside the customer's earlier window", 1),
        ("set_aside", "Its id is a placeholder", 1),
        ("set_aside", "Its window is still open", 1),
        ("unmatched", "Learned from, though its id only nearly matches one in another input", 1),
        ("used", "Learned from", 7),
    ]
    assert rows(shop, ledger.format("suppressions")) == [
        ("merged", "A copy of another row", 1),
        ("note", "Customers suppressed today", 4),
        ("read", "All rows", 7),
        ("set_aside", "It names nobody", 1),
        ("unmatched", "Matches nobody in any input", 1),
        ("used", "Matches a candidate exactly", 1),
        ("used", "Matches a candidate only once its spelling is forgiven", 2),
        ("used", "Matches a candidate only through a login", 1),
    ]


def test_a_lost_row_fails_the_ledgers_test(shop):
    test = shop.compiled("input_summary_adds_up")
    assert shop.query(test).empty
    shop.query("delete from int_targeting__input_fates where reason = 'Its window is still open'")
    assert shop.query(test).input_name.tolist() == ["assignments"]


def test_near_misses_are_named_in_health_but_not_in_the_report(shop):
    health = shop.table("targeting__health").set_index("check_name")
    assert health.status["ids_near_miss"] == "warn"
    assert "targeting_events: 1 [customer 7] against [customer 007]" in health.message.ids_near_miss
    assert "targeting_suppressions: 2 " in health.message.suppressions_near_miss
    assert health.message.suppressions_without_id.startswith("1 rows")

    report = (shop.exports / "report.html").read_text()
    assert re.search(r'data-figure="suppressed">4<', report)
    assert "Matches a candidate only through a login" in report
    assert not re.search(r"\[customer|example\.com|stranger|_phone", report)


def opt_out_checks(shop, models):
    """Only these checks of the list, so that no model need be fitted."""
    parts = shop.compiled("int_targeting__list_checks").split("'suppressions_unmatched'")
    models.table("int_targeting__opt_outs")
    checks = models.engine.sql("select 'suppressions_unmatched'" + parts[1]).df()
    return checks[checks.status != "ok"].set_index("check_name").message.to_dict()


@pytest.mark.parametrize(
    ("opt_outs", "check", "words"),
    [
        ([], None, ""),
        (["ann", "stranger"], None, ""),
        (["stranger"], "suppressions_unmatched", "[customer stranger]. The candidates have codes"),
        (["ann", "x@y.de"], "suppressions_unmatched", "no candidate: 1. The list has e-mail"),
        (["x@y.de"], "suppressions_of_another_kind", "[customer x@y.de]"),
        (["123"], "suppressions_of_another_kind", "numbers [customer 123]"),
    ],
)
def test_a_list_that_cannot_match_is_named(shop, rerun, opt_outs, check, words):
    events = [("ann", "phone", "11 10:00", "page_view", None)]
    models = rerun(events=events, assignments=[("ann", "02 09:00", "coupon")], opt_outs=opt_outs)
    found = opt_out_checks(shop, models)
    assert list(found) == ([check] if check else [])
    assert all(words in message for message in found.values())


def test_an_opt_out_on_a_shared_device_spares_the_other_customer(rerun):
    def suppressed(opt_out):
        table = rerun(opt_outs=[opt_out]).table("int_targeting__suppressed")
        return sorted(table.customer_id)

    assert suppressed("second") == ["second"]
    assert suppressed("family") == ["first", "second"]


@pytest.mark.parametrize(
    ("given", "gone"),
    [
        ("aNN@example.com", ["ann@", "Ann@", "ANN@"]),
        pytest.param("late_laptop", ["late_phone", "late_laptop"], marks=pytest.mark.slow),
        pytest.param("bob@example.com", ["bob@", "Bob@", "BOB@"], marks=pytest.mark.slow),
    ],
)
def test_erasure_covers_every_spelling_device_and_example(shop, erase, given, gone):
    counts = "select input_name, sum(row_count) from targeting__input_summary where fate <> 'note'"
    before = rows(shop, f"{counts} group by all")
    assert all(rows_naming(shop, text).naming.sum() for text in gone)

    erase(given)

    for text in gone:
        left = rows_naming(shop, text).drop("stg_targeting__suppressions")
        assert left[left.naming > 0].empty
        assert not shop.table("targeting__input_summary").example.str.contains(text).any()
    assert rows(shop, f"{counts} group by all") == before
    assert shop.table("targeting__sessions").customer_id.str.startswith("early").sum() == 7


@pytest.mark.slow
def test_erasing_one_user_of_a_shared_device_keeps_the_others_own_events(shop, erase):
    erase("first")
    shop.dbt("run", "--select", "int_targeting__logins", "int_targeting__session_slices")

    assert rows_naming(shop, "customer first]").naming.sum() == 0
    sessions = "select customer_id, events from targeting__sessions where customer_id in"
    assert rows(shop, f"{sessions} ('first', 'second', 'family')") == [("second", 1), ("second", 1)]


def test_the_ledger_has_each_event_and_all_the_money(shop):
    totals = shop.query(
        """select input_name, fate, sum(row_count) as row_count, sum(amount) as amount
        from targeting__input_summary group by all"""
    ).set_index(["input_name", "fate"])
    values = [event[4] for event in EVENTS if event[4]]
    assert totals.row_count["events"].to_dict() == {
        "read": len(EVENTS),
        "used": len(EVENTS) - 1,
        "set_aside": 1,
    }
    assert (
        totals.row_count["orders", "read"] == totals.row_count["orders", "used"] == len(values) + 1
    )
    assert totals.amount["orders"].to_dict() == {
        "read": sum(values),
        "used": sum(values) - 5,
        "set_aside": 5,
    }


def logged(models, *decisions):
    """Puts (customer, day, arm) rows in the log, each drawn with even odds."""
    models.table("stg_targeting__stored_log")
    models.engine.executemany(
        """insert into stg_targeting__stored_log by name
        select $1 as unit_id, $1 as customer_id, make_date(2026, 11, $2) as run_date,
            run_date::timestamp as decided_at, $3 as assigned_arm, $3 <> 'control' as is_contact,
            'cold_start' as reason, 0.5 as propensity, 0.5 as control_probability,
            true as is_randomised""",
        decisions,
    )


def test_the_log_decides_the_spelling_and_keeps_what_it_decided(rerun):
    models = rerun(assignments=[("late_phone", "03 12:00", "control")])
    logged(
        models,
        ("aNN@example.com", 2, "coupon"),
        ("late_phone", 3, "coupon"),  # logged before that day's login, and sent after it
        ("Bob@example.com", 2, "coupon"),  # drawn for twice, so at other odds than either row's
        ("bob@example.com", 2, "control"),
        ("undefined", 2, "coupon"),
    )

    windows = models.table("int_targeting__decision_windows")
    assert sorted(zip(windows.customer_id, windows.arm, windows.status, strict=True)) == [
        ("Bob@example.com", "coupon", "not_randomised"),
        ("aNN@example.com", "coupon", "kept"),
        ("late_phone", "control", "kept"),
    ]
    outcomes = models.table("int_targeting__event_decisions").set_index("customer_id").value
    assert outcomes.to_dict() == {"aNN@example.com": 70, "late_phone": 40}
    candidates = models.table("int_targeting__event_candidates").unit_id
    assert candidates[candidates.str.contains("@")].sort_values().tolist() == [
        "Bob@example.com",
        "aNN@example.com",
    ]


@pytest.mark.slow
def test_a_session_decided_on_before_its_login_gets_its_order(tmp_path):
    events = [
        *((None, "phone", f"03 10:0{minute}", "page_view", None) for minute in range(2)),
        *(("ann", "phone", f"03 10:{minute}", "page_view", None) for minute in (20, 40)),
        ("ann", "phone", "03 10:59", "purchase", 40),
        ("ann", "laptop", "03 10:30", "purchase", 7),
        *((None, "phone", f"05 10:0{minute}", "page_view", None) for minute in range(2)),
        (None, "phone", "05 10:05", "purchase", 9),
    ]
    assignments = [("phone", "03 10:01", "coupon"), ("ann", "05 10:01", "control")]
    write_inputs(tmp_path / "inputs", events, assignments)
    shop = Warehouse(tmp_path, settings(tmp_path) | {"targeting_grain": "session"})
    shop.dbt("build", "--select", "+int_targeting__input_fates", "--indirect-selection", "empty")

    decisions = "select customer_id, value, feature__visits_7d from int_targeting__event_decisions"
    assert rows(shop, decisions) == [("ann", 9, 2), ("phone", 40, 0)]


@pytest.mark.slow
def test_orders_from_a_table_are_credited_to_their_device(tmp_path):
    people = ["by_number", "by_amount", "elsewhere", "guest", "no_name"]
    events = [
        *((None, name, "01 10:00", "page_view", None) for name in people),
        (None, "by_number", "03 10:00", "purchase", None),
        (None, "by_amount", "03 09:58", "purchase", 2),
        ("c", "elsewhere", "03 09:58", "page_view", None),
        (None, "guest", "03 10:00", "purchase", None),
        (None, "no_name", "03 10:00", "purchase", None),
        ("owner", "guest", "01 11:00", "page_view", None),
    ]
    write_inputs(tmp_path / "inputs", events, [(name, "02 09:00", "coupon") for name in people])
    path = tmp_path / "inputs/events.parquet"
    stored = pd.read_parquet(path)
    stored.assign(order_id=stored.cookie.where(stored.value.isna())).to_parquet(path)
    (tmp_path / "orders.csv").write_text(
        "order_id,customer_id,ordered_at,value\n"
        + "".join(
            f"{number},{customer},2026-11-03 10:00,{2**place}\n"
            for place, (number, customer) in enumerate(
                zip([*people, "lost"], ["a", "b", "c", "x@example.com", "", "z"], strict=True)
            )
        )
    )
    shop = Warehouse(tmp_path, settings(tmp_path) | {"targeting_orders": tmp_path / "orders.csv"})
    shop.dbt("build", "--select", "+int_targeting__input_fates", "--indirect-selection", "empty")

    assert rows(shop, "select customer_id, value from int_targeting__event_decisions") == [
        ("by_amount", 2),
        ("by_number", 1),
        ("elsewhere", 0),
        ("no_name", 16),
        ("owner", 8),
    ]
    money = """select fate, sum(amount) from int_targeting__input_fates
        where input_name = 'orders' group by fate"""
    assert rows(shop, money) == [("read", 63), ("unmatched", 32), ("used", 31)]
