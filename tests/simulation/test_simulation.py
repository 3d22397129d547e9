import argparse

import numpy as np
import pandas as pd
import pytest

from profit_targeting.errors import InputError
from profit_targeting.simulation import command
from profit_targeting.simulation.experiment import Design, simulate


def shop(rows):
    rng = np.random.default_rng(1)
    visits = rng.poisson(3, rows)
    buys = rng.random(rows) < np.where(visits > 3, 0.3, 0.1)
    return pd.DataFrame(
        {
            "unit_id": [f"{row:06}" for row in range(rows)],
            "visits, all": visits,
            "channel": rng.choice(["mail", "search", None], rows),
            "age": np.where(rng.random(rows) < 0.1, np.nan, rng.normal(40, 9, rows).round()),
            "joined": pd.Timestamp("2025-01-01")
            + pd.to_timedelta(rng.integers(99, size=rows), "D"),
            "email": [f"{row}@example.com" for row in range(rows)],
            "value": (buys * rng.gamma(4, 25, rows)).round(2),
        }
    )


def simulated(table, **design):
    features = table.drop(columns=["unit_id", "value"])
    return simulate(features, table.value.to_numpy() > 0, table.value.to_numpy(), Design(**design))


def run(*arguments):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    command.run(parser.parse_args([str(argument) for argument in arguments]))


def test_the_truth_has_the_tables_baseline_and_the_papers_effects():
    table = shop(20_000)
    truth = simulated(table).truth
    assert truth.p0[table["visits, all"] > 3].mean() == pytest.approx(0.3, abs=0.015)
    assert truth.v0.mean() == pytest.approx(100, abs=3)
    for effect, mean, limits in [
        (truth.p1 - truth.p0, 0.05, (-0.1, 0.15)),
        (truth.v1 - truth.v0, 1, (-10, 10)),
    ]:
        assert effect.mean() == pytest.approx(mean, rel=0.05)
        assert effect.round(9).between(*limits).all()
        assert np.ptp(effect.quantile([0.05, 0.95])) > mean


def test_outcomes_are_drawn_from_the_truth():
    simulation = simulated(shop(20_000), treated_share=0.7)
    for arm, share, p, v in [("offer", 0.7, "p1", "v1"), ("control", 0.3, "p0", "v0")]:
        rows = simulation.outcomes.join(simulation.truth).query(f"arm == {arm!r}")
        assert [len(rows) / 20_000, rows.propensity.mean()] == pytest.approx([share] * 2, abs=0.01)
        for surprise in [rows.converted - rows[p], rows.value - rows[p] * rows[v]]:
            assert abs(surprise.mean()) < 3 * surprise.sem()


def test_the_effect_depends_on_the_named_features_alone():
    table = shop(2000)
    truth = simulated(table, effect_features=["channel"]).truth
    effects = (truth.v1 - truth.v0).round(9)
    assert effects.groupby(table.channel.fillna("")).nunique().tolist() == [1, 1, 1]
    assert effects.nunique() == 3


def test_no_effect_and_exact_baskets():
    simulation = simulated(shop(2000), conversion_effect=0, basket_effect=0, exact_baskets=True)
    rows = simulation.outcomes.join(simulation.truth)
    assert rows.p1.equals(rows.p0)
    np.testing.assert_allclose(rows.value, rows.converted * rows.v0, atol=0.005)


def test_the_files_keep_the_truth_apart_however_the_table_was_saved(tmp_path):
    table = shop(1000).assign(arm="old", p1=0.5).rename(columns={"value": "Spend"})
    table.to_parquet(tmp_path / "shop.parquet")
    table.to_csv(tmp_path / "shop.csv", sep=";", decimal=",", encoding="utf-16", index=False)
    for kind in ["parquet", "csv"]:
        run(tmp_path / f"shop.{kind}", "--out", tmp_path / kind, "--value", "spend")
    campaign, truth = (
        pd.read_parquet(tmp_path / f"csv/{n}.parquet") for n in ["campaign", "truth"]
    )
    assert list(campaign) == [*table.columns[:6], "arm", "propensity", "converted", "value"]
    assert truth.unit_id.tolist() == table.unit_id.tolist()
    pd.testing.assert_frame_equal(truth, pd.read_parquet(tmp_path / "parquet/truth.parquet"))
    with pytest.raises(InputError, match="exists already"):
        run(tmp_path / "shop.csv", "--out", tmp_path / "csv", "--value", "spend")


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, ["--value", "spend"], "no column 'spend'. Columns found: unit_id"),
        ({}, ["--effect-features", "email"], "cannot depend on 'email'"),
        ({"value": 0.0}, [], "0 buyers .* needs 20"),
        ({"value": np.nan}, [], "'value' has 'nan' in row 1"),
        ({"converted": "maybe"}, [], "'converted' has 'maybe'"),
        ({"unit_id": "7"}, [], "'7' is missing or repeated"),
    ],
)
def test_bad_input_gets_a_message_and_no_files(tmp_path, change, options, message):
    shop(500).assign(**change).to_parquet(tmp_path / "shop.parquet")
    with pytest.raises(InputError, match=message):
        run(tmp_path / "shop.parquet", "--out", tmp_path / "out", *options)
    assert not (tmp_path / "out").exists()
