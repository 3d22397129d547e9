"""A season that went along with the split is no effect of the offer."""

import numpy as np
import pytest

from profit_targeting.learners.balance import balanced
from profit_targeting.learners.base import Options
from profit_targeting.learners.catalogue import LEARNERS
from tests.learning.support import ARMS, QUICK, Nights, as_campaign, simulate


def two_seasons(low, high, *, lift=(0, 0, 0), rates=(0.1, 0.4), rows=12_000, logs_all=True):
    """Each season's split by arm. Every basket is 100, so a lift of 0.1 is an effect of 10."""
    rng = np.random.default_rng(3)
    is_high = np.arange(rows) % 2 == 1
    chances = np.where(is_high[:, None], high, low)
    arm = (rng.random(rows)[:, None] > chances.cumsum(axis=1)[:, :-1]).sum(axis=1)
    bought = rng.random(rows) < np.where(is_high, rates[1], rates[0]) + np.array(lift)[arm]
    by_arm = {f"propensity__{name}": each for name, each in zip(ARMS, chances.T, strict=False)}
    return simulate(rows).assign(
        arm=np.array(ARMS)[arm],
        propensity=chances[np.arange(rows), arm],
        converted=bought * 1,
        value=bought * 100.0,
        **(by_arm if logs_all else {}),
    )


@pytest.mark.parametrize("name", ["auto", "hurdle_single", "hurdle_two", "single", "two"])
def test_a_learner_does_not_credit_the_offer_with_the_season(name):
    """Pooled, the coupon seems to add 24 where it adds 10."""
    frame = two_seasons([0.5, 0.5], [0.1, 0.9], lift=(0, 0.1), logs_all=False)
    rows = as_campaign(frame).experiment
    learner = LEARNERS[name].fit(rows, Options(**QUICK))
    assert learner.predict(rows.x).tau.mean() == pytest.approx(10, abs=2.5)


@pytest.mark.parametrize("logs_all", [True, False])
def test_weighted_arms_hold_the_same_mix_of_seasons(logs_all):
    frame = two_seasons([0.6, 0.1, 0.3], [0.1, 0.7, 0.2], logs_all=logs_all)
    campaign = as_campaign(frame)
    rows, is_high = balanced(campaign.experiment), campaign.position % 2
    mixes = np.bincount(rows.arm, rows.weight * is_high) / np.bincount(rows.arm, rows.weight)
    overlap = 1 / (1 / 0.6 + 1 / 0.1 + 1 / 0.3), 1 / (1 / 0.1 + 1 / 0.7 + 1 / 0.2)
    assert mixes == pytest.approx(overlap[1] / sum(overlap) if logs_all else 0.5, abs=0.025)


def test_a_steady_split_is_left_as_it_is():
    rows = as_campaign(simulate(500)).experiment
    assert balanced(rows) is rows


@pytest.mark.parametrize("learner", ["hurdle_single", "constant"])
def test_offers_of_different_seasons_are_compared_with_their_own_controls(learner):
    frame = two_seasons([0.5, 0.5, 0], [0.5, 0, 0.5], lift=(0, 0.1, 0))
    nights = Nights()
    nights.fit(frame, learner=learner)
    means = nights.scores(frame[:500]).groupby("arm")[["p0", "p1", "tau"]].mean()
    assert means.tau.tolist() == pytest.approx([10, 0], abs=3)
    assert means.p0.tolist() == pytest.approx([0.1, 0.4], abs=0.025)
    assert means.p1.tolist() == pytest.approx([0.2, 0.4], abs=0.025)
    assert nights.in_use["fault"] is None


def test_a_high_season_with_hardly_any_control_does_not_make_the_fit_faulty():
    nights = Nights()
    nights.fit(two_seasons([0.5, 0.5], [0.01, 0.99], rates=(0.05, 0.6)))
    assert nights.in_use["fault"] is None
