"""A shop whose visitors log in, small enough to follow by eye. Each id names its case."""

import pandas as pd

VIEW, BUY = "page_view", "purchase"

# The customer, the device, the time in November, the event and its value. The run date is the 12th.
EVENTS = [
    # Decided on as a visitor, then logs in. Only the order from that device counts.
    (None, "late_phone", "01 10:00", VIEW, None),
    (None, "late_phone", "03 10:00", VIEW, None),
    ("late", "late_phone", "03 10:01", VIEW, None),
    ("late", "late_phone", "03 10:02", BUY, 40),
    ("late", "late_laptop", "04 10:00", BUY, 7),
    # Logged in before the decision, which names the device.
    ("early", "early_phone", "01 08:00", VIEW, None),
    (None, "early_phone", "01 20:00", VIEW, None),
    (None, "early_tablet", "01 21:00", VIEW, None),
    (None, "early_phone", "03 10:00", BUY, 10),
    ("early", "early_laptop", "04 10:00", BUY, 20),
    (None, "early_tablet", "05 10:00", BUY, 400),
    ("early", "early_tablet", "06 10:00", VIEW, None),
    # Two devices that were both decided on turn out to be one person's.
    (None, "twice_a", "01 10:00", VIEW, None),
    (None, "twice_b", "01 10:00", VIEW, None),
    ("twice", "twice_a", "03 10:00", VIEW, None),
    ("twice", "twice_b", "04 10:00", BUY, 30),
    # A device with an open window makes its owner wait.
    (None, "waits_phone", "07 10:00", VIEW, None),
    ("waits", "waits_phone", "10 10:00", VIEW, None),
    # A shared device.
    ("first", "family", "01 10:00", VIEW, None),
    ("second", "family", "01 12:00", VIEW, None),
    (None, "family", "01 14:00", VIEW, None),
    ("second", "family", "03 10:00", BUY, 50),
    (None, "family", "04 10:00", BUY, 60),
    # One address in three spellings, one of them within a visit, and one in a single spelling.
    ("ann@example.com", None, "01 10:00", VIEW, None),
    ("ANN@example.com", None, "01 10:01", VIEW, None),
    ("ANN@example.com", None, "03 10:00", BUY, 70),
    ("Bob@example.com", None, "01 10:00", VIEW, None),
    # A refund without an amount, and one customer's two visits that start at the same instant.
    ("returns", None, "09 10:00", BUY, 5),
    ("returns", None, "10 10:00", "refund", None),
    ("returns", "returns_phone", "09 10:00", VIEW, None),
    ("007", None, "03 10:00", BUY, 80),
    ("undefined", "nobody_phone", "11 10:00", VIEW, None),
    ("undefined", None, "11 10:00", VIEW, None),
    ("leaves", "leaves_phone", "01 10:00", VIEW, None),
    ("by_cookie", "by_cookie_phone", "01 10:00", VIEW, None),
    *(("regular", None, f"{day:02} 12:00", VIEW, None) for day in range(1, 12)),
]
ASSIGNMENTS = [
    *((name, "02 09:00", "coupon") for name in ["late_phone", "early_phone", "twice_a", "first"]),
    *((name, "02 09:00", "control") for name in ["twice_b", "second", "Ann@example.com", "7"]),
    ("second", "02 09:00", "control"),
    ("late", "04 09:00", "control"),
    ("waits_phone", "08 09:00", "coupon"),
    ("(not set)", "02 09:00", "coupon"),
    ("regular", "12 09:00", "coupon"),
]
OPT_OUTS = ["leaves", "leaves", "by_cookie_phone", "Bob <BOB@example.com>", "stranger", None, "7"]


def in_november(times):
    return pd.to_datetime("2026-11-" + times)


def write_inputs(folder, events=EVENTS, assignments=ASSIGNMENTS, opt_outs=OPT_OUTS):
    tables = {
        "events": pd.DataFrame(
            events, columns=["customer_id", "cookie", "event_at", "event_type", "value"]
        ).astype({"value": float}),
        "assignments": pd.DataFrame(assignments, columns=["customer_id", "assigned_at", "arm"]),
        "suppressions": pd.DataFrame({"customer_id": pd.array(opt_outs, "string")}),
    }
    tables["events"]["order_id"] = (
        tables["events"].customer_id.map({"returns": "#1"}).astype("string")
    )
    tables["events"]["event_at"] = in_november(tables["events"].event_at)
    tables["assignments"]["assigned_at"] = in_november(tables["assignments"].assigned_at)
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet")


def settings(folder):
    names = ["events", "assignments", "suppressions"]
    return {f"targeting_{name}": folder / "inputs" / f"{name}.parquet" for name in names} | {
        "targeting_columns": {"events": {"anonymous_id": "cookie"}},
        "targeting_run_date": "2026-11-12",
        "targeting_margin_rate": 0.3,
        "targeting_discount_amount": 5,
        "targeting_decision_page_view": 2,
    }
