"""The shop, one day at a time."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from profit_targeting.demo.behaviour import CONTROL, OFFERS, WINDOW_DAYS, Customers, Flags
from profit_targeting.demo.visits import Visits, click_through

ACTIVE_DAYS = 30
CART_MEMORY_DAYS = 21
NEVER = -(10**6)
INSTANT = pa.timestamp("us", "UTC")

CUSTOMERS, VISITS, CLICKS, RESPONSES, EXPERIMENT = range(5)


class Shop:
    """Memory grows with the customers and never with the days played."""

    def __init__(self, first_day: date, customers: int, seed: int = 0, zone: str = "UTC") -> None:
        self._first_day = first_day
        self._day = 0
        self._seed = seed
        self._zone = ZoneInfo(zone)
        self._customers = Customers.draw(customers, self._random(CUSTOMERS))
        self._ids = pa.array([f"c{number:06d}" for number in range(customers)])
        self._last_visit = np.full(customers, NEVER)
        self._open_cart_day = np.full(customers, NEVER)
        self._extra_orders = np.zeros((WINDOW_DAYS, customers), dtype=bool)

    @property
    def today(self) -> date:
        """The day that has not been played yet."""
        return self._first_day + timedelta(self._day)

    def truth(self) -> pa.Table:
        """Per customer and offer, what sending it this morning would bring over the window."""
        p0, v0 = self._customers.outcome(np.zeros(len(self._ids)))
        tables = []
        for offer in OFFERS:
            chance = self._customers.extra_order_chance(offer, self._has_open_cart())
            p1, v1 = self._customers.outcome(chance)
            arm = pa.repeat(offer, len(self._ids))
            columns = {"unit_id": self._ids, "arm": arm, "p0": p0, "p1": p1, "v0": v0, "v1": v1}
            tables.append(pa.table(columns))
        return pa.concat_tables(tables)

    def send(self, customer_ids: Sequence[str], arms: Sequence[str]) -> None:
        """Send a list this morning. Arms that the shop does not know have no effect."""
        positions = pc.index_in(self._ids, value_set=pa.array(customer_ids, pa.string()))
        received = pa.array(arms, pa.string()).take(positions).to_numpy(zero_copy_only=False)
        random = self._random(RESPONSES)
        luck = random.random(len(self._ids))
        delay = random.integers(WINDOW_DAYS, size=len(self._ids))
        for offer in OFFERS:
            chance = self._customers.extra_order_chance(offer, self._has_open_cart())
            persuaded = np.flatnonzero((received == offer) & (luck < chance))
            self._extra_orders[(self._day + delay[persuaded]) % WINDOW_DAYS, persuaded] = True

    def run_experiment(self) -> pa.Table:
        """Send each recent visitor a random offer or none. Returns the assignments."""
        ids = self._ids.filter(self._day - self._last_visit <= ACTIVE_DAYS)
        arms = self._random(EXPERIMENT).choice([CONTROL, *OFFERS], len(ids))
        self.send(ids.to_pylist(), arms.tolist())
        return pa.table(
            {
                "customer_id": ids,
                "assigned_at": pa.array(np.full(len(ids), self._day_start()), INSTANT),
                "arm": arms,
                "propensity": np.full(len(ids), 1 / (len(OFFERS) + 1)),
            }
        )

    def play_day(self) -> tuple[pa.Table, pa.Table]:
        """Today's events and orders. Afterwards it is tomorrow morning."""
        visits = self._draw_visits()
        events, seconds = click_through(visits, self._customers, self._random(CLICKS))
        event_at = pa.array(self._day_start() + (seconds * 1e6).astype(np.int64), INSTANT)
        events = (
            events.add_column(0, "customer_id", self._ids.take(events["customer"]))
            .add_column(1, "event_at", event_at)
            .drop_columns("customer")
            .sort_by("event_at")
        )
        orders = (
            events.filter(pc.is_valid(events["order_id"]))
            .select(["order_id", "customer_id", "event_at", "value"])
            .rename_columns({"event_at": "ordered_at"})
        )

        self._last_visit[visits.customer] = self._day
        self._open_cart_day[visits.customer[visits.fills_cart]] = self._day
        self._open_cart_day[visits.customer[visits.buys]] = NEVER
        self._extra_orders[self._day % WINDOW_DAYS] = False
        self._day += 1
        return events, orders

    def _draw_visits(self) -> Visits:
        random = self._random(VISITS)
        count = len(self._ids)
        browsers = np.flatnonzero(random.random(count) < self._customers.visit_rate)
        buyers = np.flatnonzero(random.random(count) < self._customers.order_rate)
        persuaded = np.flatnonzero(self._extra_orders[self._day % WINDOW_DAYS])
        customer = np.concatenate([browsers, buyers, persuaded])
        buys = np.arange(len(customer)) >= len(browsers)
        return Visits(
            ids=self._day * 3 * count + np.arange(len(customer)),
            customer=customer,
            fills_cart=buys | (random.random(len(customer)) < 0.2),
            buys=buys,
            basket=self._customers.basket[customer] * random.gamma(16, 1 / 16, len(customer)),
        )

    def _has_open_cart(self) -> Flags:
        return self._day - self._open_cart_day <= CART_MEMORY_DAYS

    def _day_start(self) -> int:
        return int(datetime.combine(self.today, time(), self._zone).timestamp()) * 10**6

    def _random(self, purpose: int) -> np.random.Generator:
        """A stream per day and purpose: a list never changes who would have bought anyway."""
        return np.random.default_rng([self._seed, self._day, purpose])
