import json

import numpy as np
import pandas as pd
import pytest

from profit_targeting import engine
from tests.learning.support import QUICK, Nights, simulate

CAMPAIGN, CANDIDATES = simulate(3000), simulate(500, seed=1)
KEY = ["unit_id", "arm"]


@pytest.fixture(scope="module")
def fitted():
    nights = Nights()
    nights.fit(CAMPAIGN)
    return nights


def by_key(scores):
    return scores.set_index(KEY).sort_index()


@pytest.mark.parametrize("has_ids", [True, False])
@pytest.mark.parametrize("base", ["trees", "linear"])
def test_scores_ignore_row_order_column_order_threads_and_batches(has_ids, base, monkeypatch):
    frame = CAMPAIGN if has_ids else CAMPAIGN.assign(customer_id=None)
    results = []
    for rows, threads in ((frame, 1), (frame.sample(frac=1, random_state=0), 3)):
        monkeypatch.setattr(engine, "core_count", lambda threads=threads: threads)
        monkeypatch.setattr(engine, "BATCH_ROWS", 1001 * threads)
        nights = Nights()
        columns = ["unit_id", "customer_id", *rows.columns[2:][:: 1 if threads == 1 else -1]]
        nights.fit(rows[columns], parameters=QUICK | {"base_estimator": base})
        results.append(by_key(nights.scores()))
    pd.testing.assert_frame_equal(*results, check_exact=True)


def test_a_row_is_predicted_without_its_customers_outcomes():
    frame = CAMPAIGN.assign(customer_id=(CAMPAIGN.index // 3).astype(str))
    before, after = Nights(), Nights()
    before.fit(frame)
    predictions = by_key(before.out_of_fold())
    fold = frame.unit_id.map(predictions.groupby("unit_id").fold.first())
    assert (fold.groupby(frame.customer_id).nunique() == 1).all()

    flipped = frame.converted.where(fold != 0, 1 - frame.converted)
    after.fit(frame.assign(converted=flipped, value=frame.value.where(fold != 0, 70 * flipped)))
    is_same = by_key(after.out_of_fold()).tau == predictions.tau
    assert (is_same == (predictions.fold == 0)).all()


def test_identical_rows_without_ids_spread_over_the_folds():
    frame = CAMPAIGN.drop(columns=["feature__noise", "feature__wealth"]).assign(customer_id=None)
    content = ["arm", "converted", "feature__keen", "feature__channel"]
    nights = Nights()
    nights.fit(frame.assign(occurrence=frame.groupby(content).cumcount() + 1))
    shares = nights.out_of_fold().fold.value_counts(normalize=True)
    assert shares.tolist() == pytest.approx([0.2] * 5, abs=0.025)


def test_a_stored_version_holds_no_customer_id():
    nights = Nights()
    nights.fit(CAMPAIGN.assign(feature__email=CAMPAIGN.customer_id))
    assert "customer-" not in str(nights.in_use)


def test_a_known_value_replaces_the_basket_model(fitted):
    known = np.where(CANDIDATES.index % 2, 200.0, np.nan)
    plain, scores = fitted.scores(CANDIDATES), fitted.scores(CANDIDATES.assign(known_value=known))
    is_known = np.tile(~np.isnan(known), 2)
    assert (scores[is_known][["v0", "v1"]] == 200).all(axis=None)
    assert np.allclose(scores.tau[is_known], 200 * (plain.p1 - plain.p0)[is_known])
    pd.testing.assert_frame_equal(scores[~is_known], plain[~is_known])


def test_a_value_that_is_known_exactly_has_no_scatter_to_price():
    known = 50.0 + CAMPAIGN.index
    nights = Nights()
    nights.fit(CAMPAIGN.assign(known_value=known, value=known * CAMPAIGN.converted))
    assert [row["ratio"] for row in json.loads(nights.in_use["basket_quantiles"])] == [1, 1]


def test_no_candidates_give_no_rows_of_the_right_types(fitted):
    scores = fitted.scores(CANDIDATES[:0])
    assert scores.empty
    assert scores.dtypes.equals(fitted.scores(CANDIDATES).dtypes)


def test_redemption_is_learned_for_each_customer_where_an_offer_has_any():
    frame = simulate(8000)
    used = np.random.default_rng(2).random(8000) < np.where(frame.feature__keen, 0.9, 0.3)
    is_seen = (frame.converted == 1) & (frame.arm == "coupon")
    nights = Nights()
    nights.fit(frame.assign(redeemed_if_qualified=np.where(is_seen, used, np.nan)))
    scores = nights.scores(CANDIDATES).merge(CANDIDATES[["unit_id", "feature__keen"]])
    means = scores.groupby(["arm", "feature__keen"]).redemption.mean()
    assert means["coupon"].tolist() == pytest.approx([0.3, 0.9], abs=0.07)
    assert means["gift"].isna().all()


def test_estimated_propensities_undo_the_confounding():
    frame = simulate(12_000, confounded=True)
    by_shares = frame.assign(propensity=frame.groupby("arm").arm.transform("size") / len(frame))
    errors = []
    for estimates in (False, True):
        nights = Nights()
        nights.fit(
            by_shares, learner="constant", parameters=QUICK | {"estimate_propensities": estimates}
        )
        coupon = nights.out_of_fold().query("arm == 'coupon'")
        errors.append(abs(coupon.tau.mean() - frame.true_coupon.mean()))
    assert errors[1] < 1.5 < 4 < errors[0]
    assert np.abs(coupon.propensity.to_numpy() - frame.propensity).mean() < 0.02


def test_an_offer_too_small_to_learn_is_left_out_and_the_others_go_on():
    nights = Nights()
    nights.fit(CAMPAIGN.assign(arm=CAMPAIGN.arm.where(CAMPAIGN.index >= 20, "tiny")))
    rows = nights.out_of_fold().groupby("arm").size()
    assert rows.to_dict() == {"coupon": 3000, "gift": 3000}


def test_the_explanation_names_what_drives_each_offer():
    nights = Nights()
    nights.fit(simulate(9000), learner="hurdle_two")
    importance = pd.DataFrame(json.loads(nights.in_use["feature_importance"]))
    assert np.allclose(importance.groupby(["arm", "driver_of"]).importance.sum(), 1)
    effect = importance.query("driver_of == 'effect'").set_index("feature")
    assert effect.groupby("arm").importance.idxmax().tolist() == ["keen", "channel"]

    segments = nights.out_of_fold().groupby(["arm", "segment"]).tau.mean()
    assert segments["coupon"].idxmax().startswith("keen is true")
    assert segments["gift"].idxmax().startswith("channel is app")
