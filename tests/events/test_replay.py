"""The loop from a cold start, a week at a time. `make replay` plays every night."""

import pytest
from replay import replay

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def weeks(tmp_path_factory):
    quick = {"targeting_learner": "hurdle_single", "targeting_base_estimator": "linear"}
    return replay(tmp_path_factory.mktemp("replay"), [0, 7], **quick)


def test_a_randomised_list_gives_way_to_a_better_one_from_a_model(weeks):
    first, last = (contacts for _, contacts in weeks.contacts.groupby("run_date"))
    assert set(first.source) == {"cold_start"}
    assert weeks.last_sources() == {"rule", "explore"}
    assert last.true_profit.sum() > max(first.true_profit.sum(), 0)


def test_the_first_nights_decisions_are_the_training_data(weeks):
    logged = weeks.warehouse.query(
        "select customer_id, assigned_arm, propensity from targeting__decision_log"
        " where run_date = '2026-03-02' order by 1"
    )
    trained = weeks.warehouse.query(
        "select customer_id, arm, propensity from int_targeting__campaign order by 1"
    )
    assert len(logged) > 5_000
    assert trained.to_numpy().tolist() == logged.to_numpy().tolist()


def test_training_knows_every_arms_logged_probability(weeks):
    chances = weeks.warehouse.query("select columns('propensity__') from int_targeting__campaign")
    assert len(chances.columns) == 3
    assert chances.to_numpy() == pytest.approx(1 / 3)


def test_the_cumulative_interval_covers_the_true_profit(weeks):
    total = weeks.cumulative().loc["all"]
    assert total.lower < total.true < total.upper
