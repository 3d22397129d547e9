"""Learner quality, curves, deciles, segments and the effect's parts."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013
from sklearn.metrics import brier_score_loss, roc_auc_score

from profit_targeting.fitting.quality import measure
from profit_targeting.learners.base import Effects, Experiment
from tests.backtest.test_policies import by_hand
from tests.support.campaigns import Shop, draw_campaign
from tests.support.compiled_models import Models

TABLES = [
    "targeting__policy_comparison",
    "targeting__learner_quality",
    "targeting__profit_curve",
    "targeting__qini_curve",
    "targeting__effect_deciles",
    "targeting__calibration",
]


@pytest.fixture(scope="module")
def drawn():
    return draw_campaign(Shop(rows=5000, treated_share=0.6), seed=1)


@pytest.fixture(scope="module")
def models(sql, drawn):
    models = Models(sql, drawn.campaign, drawn.predictions)
    models.supply("stg_targeting__truth", drawn.truth.assign(arm=None))
    return models


@pytest.fixture(scope="module")
def rows(drawn):
    rows = by_hand(drawn)
    return rows.assign(
        effect=(rows.gain + rows.cost) / 0.3,
        share=rows.groupby("fold").tau.rank(ascending=False, pct=True).round(9),
    )


def test_quality_agrees_with_scikit_learn(models, drawn, rows):
    quality = models.table("targeting__learner_quality").iloc[0]
    sent = rows[rows.got == "coupon"]
    transformed = rows.value * np.where(rows.got == "coupon", 1 / 0.6, -1 / 0.4)
    error = rows.tau - drawn.truth.eval("p1 * v1 - p0 * v0")
    assert quality.auc == approx(roc_auc_score(sent.converted, sent.p1))
    assert quality.brier_score == approx(brier_score_loss(sent.converted, sent.p1))
    assert quality.transformed_outcome_loss == approx(np.mean((rows.tau - transformed) ** 2))
    assert quality.rmse == approx(np.sqrt(np.mean(error**2)))


def test_the_registry_and_the_backtest_measure_quality_alike(sql):
    drawn = draw_campaign(Shop(rows=300, base_rate=0.2), seed=2)
    predicted = drawn.predictions.round(2)  # so that some rows tie
    chance = np.linspace(0.2, 0.8, 300)
    is_sent = (drawn.campaign.arm == "coupon").to_numpy()
    campaign = drawn.campaign.assign(propensity=np.where(is_sent, chance, 1 - chance))
    in_sql = Models(sql, campaign, predicted).table("targeting__learner_quality").iloc[0]

    def in_python(weight):
        experiment = Experiment(
            x=np.zeros((300, 0), dtype=np.float32),
            categorical=(),
            arm=is_sent.astype(np.int64),
            propensities=np.column_stack([1 - chance, chance]),
            converted=campaign.converted.to_numpy() == 1,
            value=campaign.value.to_numpy(),
            weight=weight,
            group=np.arange(300, dtype=np.uint64),
        )
        columns = ["p0", "p1"], ["v0", "v1"], ["tau"]
        return measure(experiment, Effects(*(predicted[each].to_numpy() for each in columns)))

    # The backtest judges p1 only where the offer was sent, with those rows standing for everyone.
    of_everyone, of_sent = in_python(np.ones(300)), in_python(is_sent / chance)
    assert in_sql.transformed_outcome_loss == approx(of_everyone["transformed_outcome_loss"])
    assert in_sql.auc == approx(of_sent["conversion_auc"])
    assert in_sql.brier_score == approx(of_sent["conversion_brier"])


def test_the_qini_coefficient_is_the_area_above_random(models, rows):
    fractions = np.arange(101) / 100
    revenue = np.array([rows.effect[rows.share <= fraction].sum() for fraction in fractions])
    curve = models.table("targeting__qini_curve")
    assert curve.incremental_revenue.tolist() == approx(revenue)
    assert models.table("targeting__learner_quality").qini_coefficient[0] == approx(
        np.trapezoid(revenue - fractions * revenue[-1], fractions) / len(rows)
    )


def test_the_profit_curve_runs_from_nobody_to_everyone(models, rows):
    curve = models.table("targeting__profit_curve")
    running = rows.sort_values("expected", ascending=False).gain.cumsum().to_numpy()
    everyone = models.table("targeting__policy_comparison").set_index("policy").loc["everyone"]
    assert curve.fraction_targeted.tolist() == approx(np.arange(101) / 100)
    assert curve.incremental_profit.tolist() == approx([0, *running[49::50]])
    assert curve.upper.iloc[-1] == approx(everyone.upper)
    assert curve.true_incremental_profit.iloc[-1] == approx(everyone.true_incremental_profit)


def test_the_profit_curves_interval_follows_customers_across_steps(sql, drawn):
    campaign = drawn.campaign.assign(customer_id=np.arange(5000) % 35)
    models = Models(
        sql, campaign.assign(value=campaign.value * (campaign.customer_id == 0)), drawn.predictions
    )
    everyone = models.table("targeting__policy_comparison").set_index("policy").loc["everyone"]
    assert models.table("targeting__profit_curve").upper.iloc[-1] == approx(everyone.upper)


def test_deciles_and_calibration_average_their_rows(models, rows):
    deciles = models.table("targeting__effect_deciles")
    groups = rows.groupby(np.ceil(rows.share * 10 - 1e-9))
    assert deciles.predicted_effect.tolist() == approx(groups.tau.mean().tolist())
    assert deciles.measured_effect.tolist() == approx(groups.effect.mean().tolist())

    top = models.table("targeting__calibration").query("is_control and decile == 1").iloc[0]
    controls = rows[rows.got == "control"]
    likeliest = controls.nlargest(len(controls) // 10, "p0")
    assert top.predicted_conversion == approx(likeliest.p0.mean())
    assert top.observed_conversion == approx(likeliest.converted.mean())


def test_tied_scores_give_the_same_tables_in_any_order(sql, drawn):
    tied = drawn.predictions.assign(
        p0=0.05, p1=drawn.predictions.p1.round(1), v0=99.0, v1=99.0, tau=drawn.predictions.tau // 4
    )
    tied["tau"] *= 4
    renamed = {"unit_id": lambda frame: (4999 - frame.unit_id.astype(int)).astype(str)}
    first = Models(sql, drawn.campaign, tied)
    second = Models(sql, drawn.campaign.assign(**renamed)[::-1], tied.assign(**renamed)[::-1])
    for name in TABLES:
        pd.testing.assert_frame_equal(first.table(name), second.table(name))


def test_a_constant_effect_is_no_better_than_random(sql, drawn):
    constant = drawn.predictions.assign(tau=4.0 + drawn.predictions.fold, p1=0.1)
    quality = Models(sql, drawn.campaign, constant).table("targeting__learner_quality").iloc[0]
    assert [quality.qini_coefficient, quality.auc] == approx([0, 0.5])


def test_a_decile_without_controls_has_no_measured_effect(sql, drawn, rows):
    campaign = drawn.campaign.assign(arm=drawn.campaign.arm.mask(rows.share <= 0.1, "coupon"))
    deciles = Models(sql, campaign, drawn.predictions).table("targeting__effect_deciles")
    for column in ["measured_effect", "lower", "upper"]:
        assert deciles[column].isna().tolist() == [True] + [False] * 9


def test_a_cold_start_gives_empty_tables(sql, drawn):
    models = Models(sql, drawn.campaign[:0], drawn.predictions[:0])
    assert [len(models.table(name)) for name in TABLES] == [0] * len(TABLES)
    assert set(models.table("int_targeting__backtest_checks").status) == {"ok"}


def test_segments_average_their_rows(models, rows):
    members = rows[["arm", "unit_id"]].assign(segment=np.where(rows.v0 > 100, "big", "small"))
    models.supply("int_targeting__segment_members", members)
    big = models.table("targeting__segments").iloc[0]
    own = rows[rows.v0 > 100]
    assert [big.row_count, big.share_of_rows] == approx([len(own), len(own) / 5000])
    assert [big.measured_effect, big.profit_per_contact] == approx(
        [own.effect.mean(), own.gain.mean()]
    )


def test_the_effects_parts_sum_to_it_for_a_hurdle_and_are_null_otherwise(models):
    behaviour = {"unit_id": "1", "p0": 0.1, "p1": 0.2, "v0": 100.0, "v1": 120.0}
    models.supply(
        "targeting__scores", pd.DataFrame({**behaviour, "arm": ["a", "b"], "tau": [14, 9]})
    )
    for name in ["targeting__effect_decomposition", "targeting__effect_summary"]:
        parts = models.table(name)[["conversion_part", "basket_part"]]
        assert parts.iloc[0].tolist() == approx([11, 3])
        assert parts.iloc[1].isna().all()
