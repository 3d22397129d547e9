"""What GA4 exports today, and the 2021 sample cannot show."""

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.events.loader import Loader, Stopped

USED, COPY = "loaded as events", "a copy of another event"
GONE = "stored events whose source rows are gone"
WITH_USER_ID = {"events": {"customer_id": "user_id"}}
VALUE_FIELDS = {str: "string_value", int: "int_value", float: "double_value"}


def hit(device, name="page_view", at="03 12:00", parameters=None, **fields):
    parameters = {"ga_session_id": 1, "page_location": "https://shop.example/"} | (parameters or {})
    return {
        "event_timestamp": pd.Timestamp(f"2026-03-{at}").value // 1000,
        "event_name": name,
        "user_pseudo_id": device,
        "user_id": None,
        "event_params": [
            {"key": key, "value": {VALUE_FIELDS[type(value)]: value}}
            for key, value in parameters.items()
        ],
        "traffic_source": {"source": "first", "medium": "ever"},
    } | fields


def last_click(**campaigns):
    return {"session_traffic_source_last_click": campaigns}


def collected(**fields):
    return {"collected_traffic_source": fields}


def streamed(row):
    return row | {"traffic_source": None, "session_traffic_source_last_click": None}


@pytest.fixture
def shop(tmp_path):
    return Loader(events=str(tmp_path / "*.parquet"), events_format="ga4", run_date="2026-03-05")


@pytest.fixture
def deliver(tmp_path):
    def leave_only(**files):
        for path in tmp_path.glob("*.parquet"):
            path.unlink()
        for name, rows in files.items():
            pq.write_table(pa.Table.from_struct_array(pa.array(rows)), tmp_path / f"{name}.parquet")

    return leave_only


MAIL = last_click(cross_channel_campaign={"source": "news", "medium": "email"})
DAILY = [
    *(hit("a", at=f"03 12:0{minute}", **MAIL) for minute in range(3)),
    *(hit("a", "add_to_cart", "03 12:05", batch_event_index=index, **MAIL) for index in range(2)),
]
# One streamed event never reaches the daily file, and one of the daily file was never streamed.
INTRADAY = [streamed(row) for row in [*DAILY[1:], hit("b", at="03 13:00"), hit("b", at="03 14:00")]]


@pytest.mark.parametrize("as_on_spark", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "nights",
    [["both"], ["intraday", "daily"], ["intraday", "both", "daily"], ["daily", "intraday"]],
    ids=" then ".join,
)
def test_intraday_and_daily_rows_count_once_and_the_daily_wins(shop, deliver, nights, as_on_spark):
    files = {"daily": DAILY, "intraday": INTRADAY}
    for night in nights:
        deliver(**{name: rows for name, rows in files.items() if night in (name, "both")})
        shop.night(as_on_spark)
    assert shop.events("customer_id, traffic_source") == [
        *[("a", "news / email")] * 5,
        *[("b", None)] * 2,
    ]
    expected = {"both": {USED: 7, COPY: 4}, "daily": {USED: 5, GONE: 2}}
    assert shop.fates() == expected.get(nights[-1], {USED: 6, GONE: 1})


def test_an_intraday_row_gives_way_whatever_it_lacks(shop, deliver):
    sale = {"transaction_id": "T1", "purchase_revenue": 50.0}
    daily = hit("a", "purchase", user_id="u", batch_event_index=0, ecommerce=sale)
    intraday = streamed(hit("a", "purchase", ecommerce=sale | {"purchase_revenue": 5.0}))
    deliver(daily=[daily], intraday=[intraday])
    shop.night(columns=WITH_USER_ID)
    assert shop.events("customer_id, anonymous_id, value") == [("u", "a", 50)]


def test_events_of_one_batch_stay_apart_and_their_copies_do_not(shop, deliver):
    places = [(7, 1, 0), (7, 1, 1), (7, 2, 0), (8, 1, 0)]
    fields = ["batch_page_id", "batch_ordering_id", "batch_event_index"]
    batch = [hit("a", "add_to_cart", **dict(zip(fields, place, strict=True))) for place in places]
    unnumbered = [hit("b", parameters={"page_location": f"/{page}"}) for page in "xy"]
    deliver(daily=batch + unnumbered, again=batch + unnumbered)
    shop.night()
    assert shop.events("customer_id") == [("a",)] * 4 + [("b",)] * 2


def test_a_session_id_is_read_in_any_type(shop, deliver):
    ids = [77, "77", 77.0]
    deliver(daily=[hit(f"d{k}", parameters={"ga_session_id": id}) for k, id in enumerate(ids)])
    shop.night()
    assert shop.events("source_session_id") == [("77",)] * 3


def test_the_channel_is_the_sessions_own(shop, deliver):
    organic, unset = ({"source": "google", "medium": "organic"}, {"source": "(not set)"})
    tagged = collected(manual_source="flyer", manual_medium="print")
    expected = {
        "last click": (MAIL | tagged, "news / email"),
        "manual": (last_click(manual_campaign=organic), "google / organic"),
        "ads": (last_click(google_ads_campaign={"campaign_id": "1"}), "google / cpc"),
        "misfiled": (last_click(manual_campaign=organic) | collected(gclid="x"), "google / cpc"),
        "collected": (last_click(cross_channel_campaign=unset) | tagged, "flyer / print"),
        "url": ({"parameters": {"page_location": "/?gclid=x"}}, "google / cpc"),
        "parameters": ({"parameters": {"source": "blog", "medium": "link"}}, "blog / link"),
        "first session": ({"parameters": {"ga_session_number": 1}}, "first / ever"),
        "later session": ({"parameters": {"ga_session_number": 2}}, "(direct) / (none)"),
    }
    deliver(daily=[hit(device, **fields) for device, (fields, _) in expected.items()])
    shop.night()
    found = dict(shop.events("customer_id, traffic_source"))
    assert found == {device: source for device, (_, source) in expected.items()}


def test_amounts_of_purchases_and_refunds(shop, deliver):
    def amount(device, name, own, dollars):
        field = "refund_value" if name == "refund" else "purchase_revenue"
        amounts = {field: own, f"{field}_in_usd": dollars}
        return hit(device, name, parameters={"currency": "jpy"}, ecommerce=amounts)

    deliver(
        daily=[
            amount("a", "purchase", 1500.0, 10.0),
            amount("b", "purchase", None, 10.0),
            amount("c", "purchase", None, 0.0),
            amount("d", "refund", 300.0, 2.0),
            amount("e", "refund", None, None),
        ]
    )
    shop.night()
    assert shop.events("customer_id, value, value_in_usd, currency") == [
        ("a", 1500, 10, "JPY"),
        ("b", 10, 10, "USD"),
        ("c", None, None, None),
        ("d", -300, -2, "JPY"),
        ("e", None, None, None),
    ]


def test_rows_without_consent_are_counted_and_only_others_stop_the_build(shop, deliver):
    def nobody(consent):
        return [hit(None, privacy_info={"analytics_storage": consent})] * 9

    deliver(daily=[hit("a", user_id="undefined"), *nobody("No")])
    shop.night(columns=WITH_USER_ID)
    assert shop.events("customer_id") == [("a",)]
    assert shop.fates() == {USED: 1, "no consent, and so no id": 9}
    assert shop.rows(shop.macros().rejected_events_check())[0][1] == "ok"

    deliver(daily=[hit("a"), *nobody("Yes")])
    with pytest.raises(Stopped, match="9 of the 10 rows"):
        shop.night()


def test_mapping_user_id_keeps_all_events_and_finds_the_logins_in_the_source(shop, deliver):
    times = ["01 09:00", "02 09:00", "02 10:00", "03 09:00"]
    rows = [hit("a", at=at, user_id="u") for at in times]
    deliver(daily=rows)
    shop.night(lookback_days=0)
    deliver(daily=rows[2:])
    shop.night(columns=WITH_USER_ID)
    assert shop.events("customer_id, anonymous_id") == [("a", None)] * 2 + [("u", "a")] * 2
