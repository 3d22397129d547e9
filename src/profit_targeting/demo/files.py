"""The shop as Parquet files."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from profit_targeting.demo.behaviour import WINDOW_DAYS
from profit_targeting.demo.shop import Shop

DEMO_CUSTOMERS = 7_000
EXPERIMENT_WEEKS = 3
# Before the experiment, so that its customers have as long a history as today's.
HISTORY_DAYS = 90

ROW_GROUP = 100_000


class ShopFiles:
    """Streams tables into `<name>.parquet` files, which appear whole on leaving the block."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._writers: dict[str, pq.ParquetWriter] = {}
        self._pending: dict[str, list[pa.Table]] = defaultdict(list)

    def __enter__(self) -> "ShopFiles":
        self._folder.mkdir(parents=True, exist_ok=True)
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        for name, writer in self._writers.items():
            self._flush(name)
            writer.close()
            if error_type is None:
                self._draft(name).replace(self._folder / f"{name}.parquet")

    def add(self, **tables: pa.Table) -> None:
        for name, table in tables.items():
            if name not in self._writers:
                self._writers[name] = pq.ParquetWriter(self._draft(name), table.schema)
            self._pending[name].append(table)
            if sum(map(len, self._pending[name])) >= ROW_GROUP:
                self._flush(name)

    def _flush(self, name: str) -> None:
        if self._pending[name]:
            self._writers[name].write_table(pa.concat_tables(self._pending.pop(name)))

    def _draft(self, name: str) -> Path:
        return self._folder / f"{name}.draft"


def build_demo(plan: Sequence[dict[str, Any]]) -> pa.Table:
    """Write the demo shop up to the day before the run date, and its truth on that morning.

    Each row of `plan` has the settings, and perhaps one contact of an earlier list. The past
    experiment ends on the day of the first list; from then on the shop plays the lists.
    """
    if not plan:
        return pa.table({"first_day": pa.array([], pa.date32())})
    settings = plan[0]
    run_date: date = settings["run_date"]
    lists = defaultdict(list)
    for row in plan:
        if row["customer_id"] is not None:
            lists[row["sent_on"]].append((row["customer_id"], row["arm"]))
    waves = [
        settings["first_list_date"] - timedelta(WINDOW_DAYS * (week + 1))
        for week in range(EXPERIMENT_WEEKS)
    ]
    first_day = min(waves) - timedelta(HISTORY_DAYS)

    shop = Shop(first_day, DEMO_CUSTOMERS, zone=settings["timezone"])
    with ShopFiles(Path(settings["folder"])) as files:
        while shop.today < run_date:
            if shop.today in waves:
                files.add(assignments=shop.run_experiment())
            elif shop.today in lists:
                shop.send(*zip(*lists[shop.today], strict=True))
            events, orders = shop.play_day()
            files.add(events=events, orders=orders)
        files.add(truth=shop.truth())
    return pa.table({"first_day": [first_day]})
