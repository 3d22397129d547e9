"""The demo shop, judged on its truth."""

import pandas as pd
import pytest
from replay import true_profits


@pytest.fixture(scope="module")
def truth(demo_build):
    truth = true_profits(pd.read_parquet(next(demo_build.folder.rglob("truth.parquet"))))
    return truth[truth.unit_id.isin(demo_build.table("targeting__decisions").unit_id)]


def test_the_list_beats_everyone_and_the_likeliest_buyers(demo_build, truth):
    listed = demo_build.query("select unit_id, arm from targeting__target_list").merge(truth)
    profit = listed.true_profit.sum()
    assert profit > 0.6 * truth.groupby("unit_id").true_profit.max().clip(lower=0).sum()
    for arm, offer in truth.groupby("arm"):
        assert profit > offer.true_profit.sum(), arm
        assert profit > offer.nlargest(len(listed), "p0").true_profit.sum(), arm
        assert profit > offer.nlargest(len(listed), "p1").true_profit.sum(), arm


def test_the_demo_trips_no_check(demo_build):
    assert demo_build.query("select message from targeting__health where status != 'ok'").empty
