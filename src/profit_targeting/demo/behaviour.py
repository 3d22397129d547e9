"""Who the shop's customers are, and how they respond to an offer.

Customers order at a steady rate of their own. An offer leaves those orders as they are, and may
add one more within the window, so its true effect has a closed form.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

CONTROL = "control"
OFFERS = ("ten_off", "fifteen_percent")
WINDOW_DAYS = 7

BROWSER, BARGAIN_HUNTER, REGULAR = range(3)


@dataclass(frozen=True)
class Customers:
    """Traits that never change. The shop sees only what they lead to."""

    kind: Integers
    visit_rate: Floats  # the chance, each day, of a visit without an order
    order_rate: Floats  # the chance, each day, of an order without an offer
    basket: Floats  # the mean value of an order
    device: Integers

    @classmethod
    def draw(cls, count: int, random: np.random.Generator) -> "Customers":
        kind = random.choice(3, count, p=[0.6, 0.25, 0.15])
        keenness = random.gamma(6, 1 / 6, count)
        return cls(
            kind=kind,
            visit_rate=np.minimum(np.array([0.04, 0.06, 0.06])[kind] * keenness, 0.9),
            order_rate=np.minimum(np.array([0.004, 0.005, 0.06])[kind] * keenness, 0.9),
            basket=random.lognormal(np.log(75), 0.35, count),
            device=random.choice(3, count, p=[0.55, 0.38, 0.07]),
        )

    def extra_order_chance(self, offer: str, has_open_cart: Flags) -> Floats:
        """Bargain hunters answer a fixed coupon, and an open cart a percentage. Regulars don't."""
        by_kind, by_cart = {
            OFFERS[0]: ([0.0, 0.30, 0.0], [0.10, 0.05, 0.0]),
            OFFERS[1]: ([0.0, 0.12, 0.0], [0.35, 0.25, 0.0]),
        }[offer]
        return np.asarray(np.take(by_kind, self.kind) + np.take(by_cart, self.kind) * has_open_cart)

    def outcome(self, extra_order_chance: Floats) -> tuple[Floats, Floats]:
        """The chance of any order in the window, and the mean revenue if there is one."""
        buying = 1 - (1 - self.order_rate) ** WINDOW_DAYS * (1 - extra_order_chance)
        revenue = (self.order_rate * WINDOW_DAYS + extra_order_chance) * self.basket
        return buying, revenue / buying
