"""The models that load the events, run without dbt: quick enough for many nights."""

import datetime
import hashlib
import re
from functools import cache
from types import SimpleNamespace

import duckdb
import pytz

from tests.support.macros import Macros, compiled
from tests.support.warehouse import ROOT

EVENTS = "int_targeting__events"


class Stopped(Exception):
    """The package stopped the build."""


class Relation(str):
    @property
    def identifier(self):
        return str(self)


class RememberedMacros(Macros):
    def __getattr__(self, name):
        setattr(self, name, super().__getattr__(name))
        return getattr(self, name)


def stop(message):
    raise Stopped(message)


@cache
def model_text(name):
    return next((ROOT / "models").rglob(f"{name}.sql")).read_text()


class Loader:
    """A warehouse of the events alone. `settings` are vars without their prefix."""

    def __init__(self, database=":memory:", **settings):
        self.engine = duckdb.connect(database, config={"threads": 1})
        self.settings = settings
        for seed in (ROOT / "seeds").glob("*.csv"):
            self.engine.execute(f"create or replace table {seed.stem} as from '{seed}'")
        self.engine.execute("create table if not exists targeting__sessions (id int)")

    def night(self, as_on_spark=False, days_before_kill=None, **settings):
        """On Spark the outdated rows go first, and the new ones come day by day."""
        self.settings |= settings
        source, rejected = "stg_targeting__events", "targeting__rejected_events"
        self.engine.execute(f"create or replace view {source} as {self._model(source)}")
        self.engine.execute(f"create or replace table {rejected} as {self._model(rejected)}")
        self.macros(rejected).check_rejected_share()

        macros = self.macros(EVENTS)
        query = compiled(model_text(EVENTS)).render(macros._context)
        if not self._exists(EVENTS):
            self.engine.execute(f"create table {EVENTS} as {query}")
            return
        steps = [
            f"create or replace temp table new_rows as {query}",
            f"delete from {EVENTS} where {macros.outdated_rows()}",
        ]
        for step in reversed(steps) if as_on_spark else steps:
            self.engine.execute(step)
        days = self.rows("select distinct event_date from new_rows order by 1")
        for (day,) in days[:days_before_kill]:
            self.engine.execute(
                f"insert into {EVENTS} by name from new_rows where event_date = '{day}'"
            )

    def rows(self, query):
        return self.engine.execute(query).fetchall()

    def events(self, columns):
        return self.rows(f"select {columns} from {EVENTS} order by all")

    def fates(self):
        """Rows per reason. They must add up to the rows that were read."""
        fates = self.rows(f"select fate, reason, row_count from ({self.macros().event_fates()})")
        (read,) = [rows for fate, _, rows in fates if fate == "read"]
        assert sum(rows for fate, _, rows in fates if fate not in ("read", "note")) == read
        return {reason: rows for fate, reason, rows in fates if fate != "read"}

    def macros(self, this="another_model"):
        given = {f"targeting_{name}": value for name, value in self.settings.items()}
        macros = RememberedMacros(given)
        sessions = SimpleNamespace(database=None, schema=None, alias="targeting__sessions")
        adapter = macros._context["adapter"]
        adapter.get_relation = lambda database, schema, name: name
        adapter.get_columns_in_relation = lambda table: [
            {"name": row[0]} for row in self.rows(f"describe {table}")
        ]
        macros._context |= {
            "this": Relation(this),
            "ref": lambda package, name: name,
            "run_query": self.rows,
            "is_incremental": lambda: self._exists(this),
            "config": lambda **_: "",
            "log": lambda *_, **__: "",
            "local_md5": lambda text: hashlib.md5(text.encode()).hexdigest(),
            "exceptions": SimpleNamespace(raise_compiler_error=stop),
            "modules": SimpleNamespace(re=re, datetime=datetime, pytz=pytz),
            "run_started_at": datetime.datetime.now(datetime.UTC),
            "execute": True,
            "flags": SimpleNamespace(WHICH="build", FULL_REFRESH=False),
            "invocation_args_dict": {},
            "model": {"unique_id": this, "resource_type": "model"},
            "graph": {"nodes": {this: {}, "model.profit_targeting.targeting__sessions": sessions}},
        }
        return macros

    def _model(self, name):
        return compiled(model_text(name)).render(self.macros(name)._context)

    def _exists(self, table):
        return (table,) in self.rows("show tables")
