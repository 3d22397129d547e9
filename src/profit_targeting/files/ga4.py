"""BigQuery's JSON export of GA4 as nested Parquet.

That export writes integers as text and leaves out what is null, so no file shows the whole schema.
The copies get the part of Google's that the macros can read.
"""

import mmap
from pathlib import Path

import duckdb

from profit_targeting.errors import InputError
from profit_targeting.files.json_lines import explaining_errors, field_names
from profit_targeting.files.notes import as_metadata
from profit_targeting.files.request import Request, find_column

ROW_GROUP_SIZE = 30_000


def _struct(*texts: str, **others: str) -> str:
    fields = dict.fromkeys(texts, "varchar") | others
    return "struct(" + ", ".join(f'"{name}" {type_}' for name, type_ in fields.items()) + ")"


VALUE = _struct("string_value", int_value="bigint", float_value="double", double_value="double")
CAMPAIGN = _struct("campaign_id", "campaign_name", "source", "medium")
ADS_CAMPAIGN = _struct("customer_id", "account_name", "campaign_id", "campaign_name")
AMOUNTS = ["purchase_revenue", "purchase_revenue_in_usd", "refund_value", "refund_value_in_usd"]
COLUMNS = {
    "event_date": "varchar",
    "event_timestamp": "bigint",
    "event_name": "varchar",
    "event_params": _struct("key", value=VALUE) + "[]",
    "event_value_in_usd": "double",
    "event_bundle_sequence_id": "bigint",
    "batch_event_index": "bigint",
    "batch_ordering_id": "bigint",
    "batch_page_id": "bigint",
    "user_id": "varchar",
    "user_pseudo_id": "varchar",
    "stream_id": "varchar",
    "platform": "varchar",
    "privacy_info": _struct("analytics_storage", "ads_storage", "uses_transient_token"),
    "device": _struct("category"),
    "traffic_source": _struct("name", "source", "medium"),
    "collected_traffic_source": _struct(
        "manual_campaign_name", "manual_source", "manual_medium", "gclid", "dclid", "srsltid"
    ),
    "session_traffic_source_last_click": _struct(
        manual_campaign=CAMPAIGN, cross_channel_campaign=CAMPAIGN, google_ads_campaign=ADS_CAMPAIGN
    ),
    "ecommerce": _struct("transaction_id", **dict.fromkeys(AMOUNTS, "double")),
}
# Whether an export has these at all tells the macros how old it is.
LATER_RECORDS = ("privacy_info", "collected_traffic_source", "session_traffic_source_last_click")


def is_ga4(request: Request) -> bool:
    return any(role.ours == "event_params" for role in request.roles)


def write_export(
    database: duckdb.DuckDBPyConnection,
    text: Path,
    target: Path,
    request: Request,
    notes: list[str],
) -> None:
    absent = _absent_records(text)
    columns = {name: type_ for name, type_ in COLUMNS.items() if name not in absent}
    columns |= _own_columns(database, text, request)
    with explaining_errors():
        database.execute(
            f"""
            copy (from read_ndjson($path, columns = $columns, hive_partitioning = false))
            to $target (format parquet, row_group_size {ROW_GROUP_SIZE}, kv_metadata $notes)
            """,
            {
                "path": str(text),
                "columns": columns,
                "target": str(target),
                "notes": as_metadata(notes),
            },
        )
    text.unlink()
    query = "select count(*) > 0 and count(event_timestamp) = 0 from read_parquet(?)"
    if database.execute(query, [str(target)]).fetchall() == [(True,)]:
        raise InputError(
            "No line has GA4's field event_timestamp. Export the events table as it is, or map a "
            "flat file with targeting_events_format: standard."
        )


def _absent_records(text: Path) -> list[str]:
    if not text.stat().st_size:
        return []
    with text.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return [name for name in LATER_RECORDS if content.find(f'"{name}"'.encode()) < 0]


def _own_columns(
    database: duckdb.DuckDBPyConnection, text: Path, request: Request
) -> dict[str, str]:
    """Mapped columns that the user has added to the export."""
    roles = [role for role in request.roles if not find_column(list(COLUMNS), role.names)]
    names = sorted(field_names(database, text)) if roles else []
    return {name: "varchar" for role in roles if (name := find_column(names, role.names))}
