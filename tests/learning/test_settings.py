"""LightGBM parameters and tuning."""

import json

import numpy as np
import pytest

from profit_targeting.errors import InputError
from profit_targeting.learners.parameters import checked_params
from profit_targeting.learners.tuning import transformed_outcome_loss
from tests.learning.support import Nights, as_campaign, simulate


def test_aliases_and_numbers_as_text_are_understood():
    given = {"n_estimators": "30", "eta": "0.2", "n_jobs": 8, "extra_trees": True}
    expected = {"num_iterations": 30, "learning_rate": 0.2, "extra_trees": True}
    assert checked_params(given, "var") == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"learning_rat": 0.1}, "'learning_rat'.*Did you mean learning_rate"),
        ({"learning_rate": -1}, "learning_rate to -1, which LightGBM refuses"),
        ({"max_depth": "deep"}, "max_depth to 'deep'"),
        ({"max_depth": {"a": 1}}, "max_depth to"),
        ({"num_trees": 0}, "whole number above 0"),
        ({"objective": "huber"}, "objective to 'huber'.*Remove it"),
    ],
)
def test_a_bad_parameter_is_named(given, message):
    with pytest.raises(InputError, match=f"^the_var .*{message}"):
        checked_params(given, "the_var")


def test_a_parameter_that_fails_only_in_the_fit_gets_a_message():
    error = Nights().fit(simulate(600), parameters={"lightgbm_params": {"boosting": "rf"}})
    assert error.startswith("LightGBM refuses targeting_lightgbm_params {'boosting': 'rf'}")


def test_parameters_reach_the_trees():
    nights = Nights()
    nights.fit(simulate(), parameters={"lightgbm_params": {"n_estimators": 3}})
    [predictor] = json.loads(nights.in_use["model"])["predictors"]
    assert predictor["learner"]["conversion"]["estimators"][0]["booster"].count("Tree=") == 3


def test_the_loss_is_the_papers():
    rows = as_campaign(simulate(500, arms=["control", "coupon"], confounded=True)).experiment
    treated, e = rows.arm, rows.propensities[:, 1]
    transformed = rows.value * (treated - e) / (e * (1 - e))
    loss = transformed_outcome_loss(rows, np.full((500, 1), 3.0))
    assert loss == pytest.approx(np.mean((transformed - 3) ** 2))


def test_tuning_chooses_trees_that_can_hold_an_interaction_and_records_the_rest():
    nights = Nights()
    grid = {"max_depth": [1, 3], "n_estimators": 15, "learning_rate": 0.3}
    parameters = {"tune": True, "tuning_grid": grid, "tuning_folds": 2}
    nights.fit(simulate(5000), learner="single", parameters=parameters)
    trials = json.loads(nights.in_use["tuning"])
    assert [(trial["params"]["max_depth"], trial["is_chosen"]) for trial in trials] == [
        (1, False),
        (3, True),
    ]
    assert trials[1]["loss"] < trials[0]["loss"]
    assert "[max_depth: 3]" in nights.in_use["model"]
