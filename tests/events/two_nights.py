"""A few events over two nights, with every way in which a load treats a stored day."""

import pandas as pd

COLUMNS = ["event_id", "event_at", "value"]
FIRST_NIGHT = {
    "old": [("a", "03-01 09:00", 1), ("b", "03-02 09:00", 1), ("retried", "03-02 12:00", 1)],
    "new": [("c", "03-03 09:00", 1), ("d", "03-03 10:00", 1), ("moved", "03-04 09:00", 1)],
}
SECOND_NIGHT = {
    # The old file is gone, so its second day can only be added to.
    "late": [("retried", "03-02 11:00", 1), ("b", "03-02 15:00", 1)],
    # An event is corrected, and a day's only event turns out to be a retry.
    "new": [
        ("c", "03-03 09:00", 2),
        ("d", "03-03 10:00", 1),
        ("moved", "03-03 23:00", 1),
        ("moved", "03-04 09:00", 1),
        ("e", "03-05 09:00", 1),
    ],
}
EXPECTED = [
    ("a", "03-01 09:00", 1),
    ("b", "03-02 09:00", 1),
    ("c", "03-03 09:00", 2),
    ("d", "03-03 10:00", 1),
    ("e", "03-05 09:00", 1),
    ("moved", "03-03 23:00", 1),
    ("retried", "03-02 11:00", 1),
]


def deliver(folder, files):
    """Leaves only these files in the folder, and returns their glob."""
    folder.mkdir(exist_ok=True)
    for path in folder.iterdir():
        path.unlink()
    for name, rows in files.items():
        events = pd.DataFrame(rows, columns=COLUMNS).assign(customer_id="7", event_type="page_view")
        events["event_at"] = "2026-" + events.event_at + ":00"
        events.to_parquet(folder / f"{name}.parquet")
    return folder / "*.parquet"


def assert_loaded(events, slices):
    stored = events.assign(event_at=events.event_at.dt.strftime("%m-%d %H:%M"))[COLUMNS]
    assert sorted(stored.itertuples(index=False, name=None)) == EXPECTED
    assert sorted(slices.first_at) == sorted(events.event_at)
