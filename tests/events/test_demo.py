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


@pytest.mark.slow
def test_an_unchanged_rerun_sees_an_unchanged_campaign(demo_build, tmp_path):
    """The first run had no decision log to read, and this one has."""
    warehouse = demo_build.copy(tmp_path)
    console = warehouse.dbt("run", "--select", "stg_targeting__stored_log+,+int_targeting__fit")
    assert "Using model" in console
    assert "The campaign has changed" not in console
