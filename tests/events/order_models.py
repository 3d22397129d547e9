"""The orders' models and checks, rendered and run in plain DuckDB under any vars."""

import datetime
import re
from types import SimpleNamespace

import duckdb
import pandas as pd
import pytz

from tests.support.macros import Macros, compiled
from tests.support.warehouse import ROOT

START = pd.Timestamp("2026-03-01 12:00")
RUN_DAY = 31
COLUMNS = ["order_id", "customer_id", "day", "value"]
EVENT_TYPES = {
    "event_name": "varchar", "customer_id": "varchar", "anonymous_id": "varchar",
    "event_at": "timestamp", "order_id": "varchar", "value": "double", "currency": "varchar",
    "value_in_usd": "double",
}  # fmt: skip


class Refused(Exception):
    pass


def refuse(message):
    raise Refused(message)


def at(days):
    return START + pd.to_timedelta(days, "D")


def order_table(rows, columns=COLUMNS):
    table = pd.DataFrame(rows, columns=columns)
    return table.assign(ordered_at=at(table.pop("day")))


class Shop(Macros):
    """`settings` are vars without their prefix."""

    def __init__(self, **settings):
        given = {"events": "events.parquet", "run_date": str(at(RUN_DAY).date())} | settings
        super().__init__({f"targeting_{name}": value for name, value in given.items()})
        self.engine = duckdb.connect(config={"threads": 1})
        self._context |= {
            "config": lambda **_: "",
            "ref": lambda package, name: name,
            "run_query": lambda sql: self.engine.sql(sql).fetchall(),
            "execute": True,
            "invocation_args_dict": {},
            "model": {},
            "zip": zip,
            "exceptions": SimpleNamespace(raise_compiler_error=refuse),
            "modules": SimpleNamespace(re=re, datetime=datetime, pytz=pytz),
        }
        columns = ", ".join(f"{name} {kind}" for name, kind in EVENT_TYPES.items())
        self.engine.execute(
            f"""
            create table int_targeting__events ({columns}, source_session_id varchar default '');
            create table seed_targeting__event_types (event_name varchar, event_type varchar);
            create table int_targeting__spellings as
            select 'ann@x' as targeting_key, 'ann@x' as targeting_spelling
            """
        )

    def __getattr__(self, name):
        setattr(self, name, super().__getattr__(name))
        return getattr(self, name)

    def is_building(self):
        return True

    def local_ref(self, name):
        return name

    def build(self):
        for name in ["stg_targeting__order_rows", "stg_targeting__orders"]:
            model = compiled((ROOT / f"models/staging/events/{name}.sql").read_text())
            self.engine.execute(f"create table {name} as {model.render(self._context)}")
        return self

    def query(self, sql):
        return self.engine.sql(sql).df()

    def kept(self):
        """What each customer bought and kept."""
        return dict(
            self.engine.sql(
                "select customer_id, sum(kept_value) from stg_targeting__orders"
                " where kind = 'order' group by all"
            ).fetchall()
        )

    def fates(self):
        return self.query(self.order_fates())

    def finding(self, check):
        """A check's message, or None where it passes."""
        _, status, message = self.engine.sql(getattr(self, f"{check}_check")()).fetchall()[0]
        return None if status == "ok" else message


def from_files(folder, *tables, mapped=(), **settings):
    """Each table is a file. The `mapped` roles are mapped to columns of their own names."""
    for number, table in enumerate(tables):
        table.to_parquet(folder / f"orders_{number}.parquet")
    columns = {"orders": {role: role for role in mapped}}
    return Shop(orders=str(folder / "orders_*.parquet"), columns=columns, **settings).build()


def from_events(rows, **settings):
    """A row has the columns of EVENT_TYPES, or their first few, with a day for its time."""
    shop = Shop(**settings)
    for row in rows:
        event = dict(zip(EVENT_TYPES, row, strict=False))
        event["event_at"] = at(event["event_at"])
        shop.engine.execute(
            f"insert into int_targeting__events ({', '.join(event)})"
            f" values ({', '.join('?' * len(event))})",
            list(event.values()),
        )
    return shop.build()
