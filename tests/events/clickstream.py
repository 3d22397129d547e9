"""Messy random events, and their sessions worked out one event at a time."""

import numpy as np
import pandas as pd

START = pd.Timestamp("2026-03-16")  # Berlin's clocks go forward on 29 March
NAMES = ["page_view", "Product Viewed", "add_to_cart", "search", "purchase"]
DAY = pd.Timedelta(days=1)
CAP = 7 * DAY


def random_events(seed, customers=60, days=20, visits=12):
    """Whole-second times with ties, pauses around the idle time, and many visits near midnight."""
    random = np.random.default_rng(seed)
    rows = []
    for customer in range(customers):
        for visit in range(visits):
            hour = random.choice([22.8, 23.8, random.uniform(0, 24)])
            moment = (START + random.integers(days) * DAY + hour / 24 * DAY).floor("min")
            # Session ids collide between customers, and come back on later days.
            session_id = str(visit % (1 + customer % 9)) if customer % 2 else None
            for _ in range(random.integers(1, 14)):
                name = random.choice(NAMES, p=[0.66, 0.12, 0.1, 0.07, 0.05])
                rows.append(
                    {
                        "customer_id": f"{customer:03d}",
                        "event_at": moment,
                        "event_type": name,
                        "event_id": f"e{len(rows)}" if customer % 3 else None,
                        "session_id": session_id,
                        "value": round(random.uniform(1, 90), 2),
                        "order_id": f"o{len(rows)}" if name == "purchase" else None,
                        "page_type": random.choice(["home", "PDP", "sale", "blog"]),
                        "channel": random.choice(["google / cpc", "newsletter", "tv"]),
                        "device": random.choice(["Mobile", "desktop"]),
                    }
                )
                pause = random.choice([0, 20, 200, 1800, 1801], p=[0.1, 0.45, 0.37, 0.04, 0.04])
                moment += pd.Timedelta(seconds=pause)
    return pd.DataFrame(rows).astype({"event_at": "datetime64[us]"})


def with_sessions(events, idle_minutes=30):
    """The events in order, each with the start of its session."""
    events = events.fillna({"session_id": ""}).sort_values("event_at", ignore_index=True)
    runs = {}
    starts = []
    for event in events.itertuples():
        key = (event.customer_id, event.session_id)
        longest_gap = CAP if event.session_id else pd.Timedelta(minutes=idle_minutes)
        run = runs.get(key)
        if run is None or event.event_at - run["last"] > longest_gap:
            run = runs[key] = {"first": event.event_at.floor("15min"), "starts": {}}
        run["last"] = event.event_at
        piece = (event.event_at - run["first"]) // CAP
        starts.append(run["starts"].setdefault(piece, event.event_at))
    return events.assign(started_at=starts)


def expected_sessions(events, idle_minutes=30):
    def fifth_view(session):
        views = session.event_at[session.event_type == "page_view"]
        return views.iloc[4] if len(views) > 4 else None

    sessions = with_sessions(events, idle_minutes).groupby(
        ["customer_id", "session_id", "started_at"]
    )
    return {
        (*key, session.event_at.max(), len(session), fifth_view(session))
        for key, session in sessions
    }


def built_sessions(warehouse):
    return {
        (*row[:-1], None if pd.isna(row[-1]) else row[-1])
        for row in warehouse.query(
            "select customer_id, coalesce(source_session_id, ''), started_at, ended_at, events,"
            " decided_at from targeting__sessions"
        ).itertuples(index=False)
    }


def health(warehouse):
    """The message of each of the events' checks that tripped."""
    tripped = warehouse.query("from int_targeting__event_checks where status != 'ok'")
    return dict(zip(tripped.check_name, tripped.message, strict=True))
