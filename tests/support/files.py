"""Runs the file reader as stg_targeting__files does, without dbt."""

import duckdb

from profit_targeting.files.request import Options, Request, Role
from profit_targeting.files.syncing import sync_all

ROLES = {
    "campaign": {
        "arm": "id",
        "value": "number",
        "discount": "number",
        "unit_id": "id",
        "converted": "flag",
        "decided_at": "timestamp",
    },
    "candidates": {"unit_id": "id"},
    "events": {"customer_id": "id", "event_at": "timestamp", "value": "number", "order_id": "id"},
    "assignments": {"customer_id": "id", "assigned_at": "timestamp", "propensity": "number"},
    "orders": {
        "customer_id": "id",
        "ordered_at": "timestamp",
        "value": "number",
        "refunded": "number",
    },
    "suppressions": {"customer_id": "id"},
}


def sync_inputs(work, inputs, **options):
    requests = [
        Request(
            name,
            str(given),
            [Role([role], type_, role == "customer_id") for role, type_ in ROLES[name].items()],
            folder=str(work / name / "copy"),
            has_features=name in ("campaign", "candidates"),
        )
        for name, given in inputs.items()
    ]
    return sync_all(requests, Options(**options), work)


def read_inputs(work, inputs, **options):
    """Each input as its columns: {input: {column: values}}."""
    sync_inputs(work, inputs, **options)
    query = "select * from read_parquet(?, union_by_name = true)"
    tables = {
        name: duckdb.sql(query, params=[f"{work / name}/copy/*.parquet"]).to_arrow_table()
        for name in inputs
    }
    return {
        name: {column.lower(): values for column, values in table.to_pydict().items()}
        for name, table in tables.items()
    }


def read(path, name="campaign", **options):
    return read_inputs(path.parent / ".work", {name: path}, **options)[name]
