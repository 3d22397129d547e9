"""A simulated shop whose customers' true response to each offer is known."""

from profit_targeting.demo.behaviour import CONTROL, OFFERS
from profit_targeting.demo.files import ShopFiles, build_demo
from profit_targeting.demo.shop import Shop

__all__ = ["CONTROL", "OFFERS", "Shop", "ShopFiles", "build_demo"]
