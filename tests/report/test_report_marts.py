import numpy as np
import worlds


def test_the_boundary_is_the_coupon_over_the_margin_and_parts_the_recommended(prepared_build):
    cells = prepared_build.table("targeting__decision_plane")
    decisions = prepared_build.table("targeting__decisions")
    scores = prepared_build.table("targeting__scores")
    slope = worlds.COUPON / worlds.MARGIN_RATE

    np.testing.assert_allclose(cells.boundary_tau, slope * cells.boundary_p1)
    assert cells.candidates.sum() == len(scores)
    assert cells.recommended.sum() == decisions.arm.notna().sum()
    np.testing.assert_allclose(np.average(cells.tau, weights=cells.candidates), scores.tau.mean())
    unanimous = cells[cells.recommended_share.isin([0, 1])]
    assert ((unanimous.tau > slope * unanimous.p1) == (unanimous.recommended_share == 1)).all()


def test_the_audience_counts_each_logged_candidate_once(prepared_build):
    audience = prepared_build.table("targeting__audience").set_index("outcome")
    log = prepared_build.table("targeting__decision_log")

    assert audience.candidates.sum() == len(log)
    assert audience.candidates[audience.is_contact].sum() == log.is_contact.sum()
    assert audience.candidates["random_offer"] == (log.source == "explore").sum()
    assert audience.candidates["held_out"] == (log.recommended_arm.notna() & ~log.is_contact).sum()
