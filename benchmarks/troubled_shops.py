"""Simulated shops with the troubles that real ones have, and what each contact truly earns.

Every shop has the same customers and visits, and two sends a fortnight apart.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

CUSTOMERS = 12_000
IDS = np.array([f"c{number}" for number in range(CUSTOMERS)])
FIRST_SEND = pd.Timestamp("2026-03-02 09:00")
SEND_DAYS = np.array([0, 14])
FIRST_DAY, LAST_DAY, WINDOW = -14, 48.5, 7
RUN_DATE = "2026-04-20"
MARGIN, AMOUNT, RATE, POSTAGE = 0.35, 10, 0.12, 0.1
OFFERS = {
    "amount": {"discount_amount": AMOUNT, "contact_cost": POSTAGE},
    "percent": {"discount_rate": RATE, "contact_cost": POSTAGE},
}
TROUBLES = (
    "waves",
    "never tried",
    "audience mix",
    "large orders",
    "recorded discounts",
    "returns",
    "pulled forward",
    "missing days",
)

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Shop:
    tables: dict[str, pd.DataFrame]
    gain: pd.DataFrame  # by customer and offer: a contact's profit in its window, after refunds
    lasting_gain: pd.DataFrame  # the same without the orders that were only brought forward

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, table in self.tables.items():
            table.to_parquet(folder / f"{name}.parquet", index=False)


def after(days: Floats | float) -> pd.DatetimeIndex:
    return FIRST_SEND + pd.to_timedelta(np.round(np.asarray(days) * 86400), unit="s")


def visits() -> pd.DataFrame:
    days = np.random.default_rng(0).uniform([[FIRST_DAY], [19]], [[19], [LAST_DAY]], (2, CUSTOMERS))
    return pd.DataFrame(
        {"customer_id": np.tile(IDS, 2), "event_at": after(days.ravel()), "event_type": "page_view"}
    )


def make_shop(seed: int, troubles: set[str]) -> Shop:
    """A seed gives the same customers and offers, whatever the troubles."""
    random = np.random.default_rng(seed)

    def if_troubled(name: str, low: float, high: float, otherwise: float) -> float:
        drawn = random.uniform(low, high)
        return drawn if name in troubles else otherwise

    loyalty, thrift = random.normal(size=(2, CUSTOMERS))
    is_north = random.random(CUSTOMERS) < 0.5
    cart_luck = random.random((2, CUSTOMERS))
    had_cart = cart_luck[0] < 0.15
    has_cart = cart_luck[1] < 0.15 * np.exp(if_troubled("audience mix", -2, 1.2, 0))
    base_rate = random.uniform(0.006, 0.02) * np.exp(0.5 * loyalty)
    basket, spread = 100 * np.exp(0.15 * loyalty), random.uniform(0.3, 0.9)
    strength = random.uniform(0.004, 0.025, 2) * (random.random() < 0.8)
    season = np.array([1, np.exp(if_troubled("waves", -0.7, 1.1, 0))])
    control_share = np.array([1 / 3, if_troubled("waves", 0.08, 0.7, 1 / 3)])
    redeemed = if_troubled("recorded discounts", 0.25, 1, 1)
    usual_returns = if_troubled("returns", 0.03, 0.2, 0)
    extra_returns = if_troubled("returns", 0.1, 1, 0)
    longest_delay = random.uniform(10, 35)
    pulled = if_troubled("pulled forward", 0.25, 0.6, 0)

    def extra_rates(cart: NDArray[np.bool_]) -> Floats:
        """Orders a day that each offer adds."""
        return strength[:, None] * np.array([0.15 + 2.5 * cart, 2 / (1 + np.exp(-2 * thrift))])

    send = np.arange(CUSTOMERS) % 2
    offer = random.integers(2, size=CUSTOMERS)
    if "never tried" in troubles:
        offer = is_north.astype(np.int64)
    is_sent = random.random(CUSTOMERS) >= control_share[send]
    start = SEND_DAYS[send]

    def orders_at(rate: Floats, first: Floats, days: float, returns: float) -> pd.DataFrame:
        who = np.repeat(np.arange(CUSTOMERS), random.poisson(rate * days))
        value = basket[who] * random.lognormal(-(spread**2) / 2, spread, len(who))
        day = (first + np.zeros(CUSTOMERS))[who] + random.uniform(0, days, len(who))
        is_returned = random.random(len(who)) < returns
        return pd.DataFrame(
            {"who": who, "day": day, "value": value.round(2) + 1, "is_returned": is_returned}
        )

    usual = orders_at(base_rate * season.max(), FIRST_DAY, LAST_DAY - FIRST_DAY, usual_returns)
    in_second_window = usual.day.between(SEND_DAYS[1], SEND_DAYS[1] + WINDOW).astype(int)
    usual = usual[random.random(len(usual)) < season[in_second_window] / season.max()].copy()
    age = usual.day - start[usual.who]
    is_moved = is_sent[usual.who] & age.between(WINDOW, 4 * WINDOW)
    is_moved &= random.random(len(usual)) < pulled
    usual.loc[is_moved, "day"] = (usual.day - age + random.uniform(0, WINDOW, len(usual)))[is_moved]
    added = is_sent * extra_rates(had_cart)[offer, np.arange(CUSTOMERS)]
    orders = pd.concat([usual, orders_at(added, start, WINDOW, extra_returns)], ignore_index=True)
    orders = orders.sort_values("day", ignore_index=True).reset_index(names="order_id")

    is_inside = (orders.day - start[orders.who]).between(0, WINDOW)
    if "large orders" in troubles:
        wholesale = random.choice(orders.index[is_inside], random.integers(1, 4), replace=False)
        orders.loc[wholesale, "value"] = random.uniform(20_000, 100_000, len(wholesale)).round()
    is_charged = is_inside & is_sent[orders.who] & ~orders.is_returned
    is_first = is_charged & (is_charged.groupby(orders.who).cumsum() == 1)
    records_discounts = "recorded discounts" in troubles
    if records_discounts:
        full = np.where(offer[orders.who], RATE * orders.value, AMOUNT)
        orders["discount"] = is_first * full * (random.random(len(orders)) < redeemed)
    refunds = orders[orders.is_returned]
    delay = random.uniform(2, longest_delay, len(refunds))
    refunds = refunds.assign(day=refunds.day + delay, value=-refunds.value)
    orders = pd.concat([orders, refunds[refunds.day < LAST_DAY]], ignore_index=True)
    if "missing days" in troubles:
        hole = np.floor(random.choice(SEND_DAYS) + random.uniform(1, 4)) - 9 / 24
        orders = orders[~orders.day.between(hole, hole + random.integers(1, 5))]

    # Today's season is unknown, so the truth is the mean over the two sends' seasons.
    kept_usual = WINDOW * (1 - usual_returns) * base_rate
    kept_extra = WINDOW * (1 - extra_returns) * extra_rates(has_cart)
    moved = pulled * kept_usual * (season.sum() / 2 + 2.5 - season[0] / 2)
    orders_sent = season[:, None, None] * kept_usual + kept_extra + moved
    buys, mean_basket = (1 - np.exp(-orders_sent)).mean(axis=0), basket + 1
    percent_orders = buys[1] if records_discounts else orders_sent.mean(axis=0)[1]
    cost = POSTAGE + redeemed * np.array([AMOUNT * buys[0], RATE * mean_basket * percent_orders])
    lasting = pd.DataFrame((MARGIN * mean_basket * kept_extra - cost).T, IDS, list(OFFERS))

    features = {"customer_id": IDS, "loyalty": loyalty, "thrift": thrift, "is_north": is_north}
    tables = {
        "orders": orders.assign(customer_id=IDS[orders.who], ordered_at=after(orders.day)).drop(
            columns=["who", "day", "is_returned"]
        ),
        "assignments": pd.DataFrame(
            {
                "customer_id": IDS,
                "assigned_at": after(start),
                "arm": np.where(is_sent, np.array(list(OFFERS))[offer], "control"),
            }
        ),
        "user_features": pd.concat(
            pd.DataFrame(features | {"valid_from": after(day), "cart": cart})
            for day, cart in ((-1.0, had_cart), (LAST_DAY - 1, has_cart))
        ),
    }
    return Shop(tables, lasting.add(MARGIN * mean_basket * moved, axis=0), lasting)
