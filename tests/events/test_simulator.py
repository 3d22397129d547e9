from datetime import date

import pyarrow as pa
import pytest

from profit_targeting.demo import OFFERS, Shop


def play(shop, days):
    events, orders = zip(*(shop.play_day() for _ in range(days)), strict=True)
    return pa.concat_tables(events), pa.concat_tables(orders).to_pandas()


@pytest.mark.parametrize("arm", ["control", *OFFERS])
def test_the_truth_is_what_the_shop_goes_on_to_do(arm):
    shop = Shop(date(2026, 1, 1), 30_000, seed=3)
    play(shop, 10)
    truth = shop.truth().to_pandas()
    truth = truth[truth.arm == (OFFERS[0] if arm == "control" else arm)]
    chance, value = (truth.p0, truth.v0) if arm == "control" else (truth.p1, truth.v1)

    shop.send(truth.unit_id.tolist(), [arm] * len(truth))
    _, orders = play(shop, 7)

    spend = orders.groupby("customer_id").value.sum().reindex(truth.unit_id, fill_value=0)
    assert (spend > 0).mean() == pytest.approx(chance.mean(), abs=3 * (spend > 0).sem())
    assert spend.mean() == pytest.approx((chance * value).mean(), abs=3 * spend.sem())


def test_the_seed_alone_decides_the_events():
    first, again, other = (play(Shop(date(2026, 1, 1), 300, seed), 5)[0] for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
