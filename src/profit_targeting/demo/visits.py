"""A day's visits as click events, in the standard layout."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from profit_targeting.demo.behaviour import Customers, Flags, Floats, Integers

EVENT_TYPES = pa.array(
    ["page_view", "click", "search", "view_item", "add_to_cart", "begin_checkout", "purchase"]
)
PAGE_VIEW, CLICK, SEARCH, VIEW_ITEM, ADD_TO_CART, BEGIN_CHECKOUT, PURCHASE = range(7)
PAGE_TYPES = pa.array(["home", "category", "product", "search", "sale", "account", "cart"])
DEVICES = pa.array(["mobile", "desktop", "tablet"])
CHANNELS = pa.array(["direct", "organic", "cpc", "email", "affiliate", "social"])

# One row for each kind of customer.
PAGE_SHARES = np.array(
    [
        [0.17, 0.30, 0.38, 0.09, 0.02, 0.02, 0.02],
        [0.10, 0.16, 0.28, 0.07, 0.35, 0.02, 0.02],
        [0.15, 0.20, 0.40, 0.08, 0.02, 0.10, 0.05],
    ]
)
CHANNEL_SHARES = np.array(
    [
        [0.20, 0.40, 0.22, 0.03, 0.02, 0.13],
        [0.10, 0.15, 0.10, 0.25, 0.35, 0.05],
        [0.60, 0.15, 0.05, 0.15, 0.02, 0.03],
    ]
)
BROWSING_SHARES = np.array([[0.72, 0.10, 0.04, 0.14]])

HOUR = 3600.0


@dataclass(frozen=True)
class Visits:
    ids: Integers
    customer: Integers
    fills_cart: Flags
    buys: Flags
    basket: Floats


def pick(shares: Floats, rows: Integers, random: np.random.Generator) -> Integers:
    """For each of `rows`, a column drawn by that row's shares."""
    passed = random.random(len(rows))[:, None] > shares.cumsum(axis=1)[rows, :-1]
    return np.asarray(passed.sum(axis=1))


def click_through(
    visits: Visits, customers: Customers, random: np.random.Generator
) -> tuple[pa.Table, Floats]:
    """The visits' events, and each one's seconds since the day began."""
    browsing = random.geometric(0.18, len(visits.ids))
    lengths = browsing + visits.fills_cart + 2 * visits.buys
    visit = np.repeat(np.arange(len(lengths)), lengths)
    first = (lengths.cumsum() - lengths)[visit]
    step = np.arange(len(visit)) - first
    kind = customers.kind[visits.customer]

    browsed = np.where(step == 0, PAGE_VIEW, pick(BROWSING_SHARES, np.zeros_like(visit), random))
    event_type = np.where(step < browsing[visit], browsed, ADD_TO_CART + step - browsing[visit])
    elapsed = random.uniform(2, 80, len(visit)).cumsum()
    # Visits end well before midnight, also on a day of 23 hours.
    seconds = random.triangular(5 * HOUR, 18 * HOUR, 21 * HOUR, len(lengths))[visit]
    seconds += np.minimum(elapsed - elapsed[first], HOUR + step)

    price = visits.basket[visit] * np.where(
        event_type == VIEW_ITEM, random.uniform(0.3, 1.1, len(visit)), 1
    )
    has_value = np.isin(event_type, [VIEW_ITEM, ADD_TO_CART, PURCHASE])
    page_type = pa.array(pick(PAGE_SHARES, kind[visit], random), mask=event_type != PAGE_VIEW)
    ids = visits.ids[visit]
    events = pa.table(
        {
            "event_id": pa.array(ids * 1000 + step).cast(pa.string()),
            "session_id": pa.array(ids).cast(pa.string()),
            "customer": visits.customer[visit],
            "event_type": EVENT_TYPES.take(event_type),
            "value": pa.array(price.round(2), mask=~has_value),
            "order_id": pa.array(ids, mask=event_type != PURCHASE).cast(pa.string()),
            "page_type": PAGE_TYPES.take(page_type),
            "channel": CHANNELS.take(pick(CHANNEL_SHARES, kind, random)[visit]),
            "device": DEVICES.take(customers.device[visits.customer][visit]),
        }
    )
    return events, seconds
