import numpy as np
import pytest

from profit_targeting.fitting.baskets import basket_ratios

DISCOUNTS = {
    "10 off from 120": lambda basket: 10 * (basket >= 120),
    "20% up to 15": lambda basket: np.minimum(0.2 * basket, 15),
    "tiers": lambda basket: np.select([basket >= 100, basket >= 50], [25, 10]),
    "15% from 300": lambda basket: 0.15 * basket * (basket >= 300),
}


@pytest.mark.parametrize("discount", DISCOUNTS.values(), ids=DISCOUNTS)
def test_the_ratios_price_an_offer_as_all_the_baskets_would(discount):
    rng = np.random.default_rng(0)
    predicted = 80 * rng.lognormal(0, 0.3, 200_000)
    value = predicted * rng.lognormal(-0.5, 1.0, len(predicted))
    ratios = basket_ratios(value, predicted, np.ones(len(value)))
    priced = discount(np.outer(predicted[:20_000], ratios)).mean()
    assert priced == pytest.approx(discount(value).mean(), rel=0.02)


def test_weights_and_baskets_of_zero_count():
    ratios = basket_ratios(np.array([0.0, 30.0]), np.full(2, 10.0), np.array([4.0, 1.0]))
    assert ratios == pytest.approx([0] * 200 + [5] * 50)


@pytest.mark.parametrize("basket", [0.0, 49.99])
def test_equal_baskets_have_the_one_ratio(basket):
    assert basket_ratios(np.full(9, basket), np.full(9, basket), np.ones(9)) == [1.0]
