"""Models that earlier releases stored must keep their scores and their folds.

A release that brings a new format adds its file, and changes no other:
python -m tests.learning.test_stored_formats
"""

import gzip
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from profit_targeting.learners.catalogue import LEARNERS
from profit_targeting.scoring.step import OUT_OF_FOLD, Scorer, Transform
from profit_targeting.stored.model import FORMAT
from tests.learning.support import Nights, as_sample, simulate

FOLDER = Path(__file__).with_name("stored_formats")


def load():
    for path in sorted(FOLDER.glob("*.json.gz")):
        for name, case in json.loads(gzip.decompress(path.read_bytes())).items():
            yield pytest.param(case, id=f"{path.name}-{name}")


def score(text, rows, today):
    frame = pd.DataFrame(rows).astype({"decided_at": "M8[us]", "feature__joined": "M8[us]"})
    [batch] = as_sample(frame).to_batches()
    scorer = Scorer(text, {"learner": "", "is_in_use": True}, [], today)
    columns = ["p0", "p1", "v0", "v1", "tau", "redemption"]
    columns += ["fold", "propensity", "segment"] if today is None else []
    schema = OUT_OF_FOLD.empty_table().select(columns).schema
    return Transform([scorer], schema)(batch).to_pydict()


@pytest.mark.parametrize("case", list(load()))
def test_a_stored_model_scores_as_it_did(case):
    scores = score(case["model"], case["rows"], case["today"])
    for column, expected in case["scores"].items():
        is_number = isinstance(expected[0], float)
        assert scores[column] == (pytest.approx(expected, abs=1e-3) if is_number else expected)


def test_the_current_format_is_kept():
    assert (FOLDER / f"{FORMAT}.json.gz").exists()


def write():
    frame = simulate(2500, confounded=True)
    is_treated_buyer = (frame.converted == 1) & (frame.arm != "control")
    frame = frame.assign(
        decided_at=pd.Timestamp("2026-02-01"),
        feature__joined=pd.Timestamp("2026-01-01") - pd.to_timedelta(frame.index % 90, "D"),
        redeemed_if_qualified=np.where(is_treated_buyer, frame.feature__keen, np.nan),
    )
    few_trees = {"lightgbm_params": {"num_iterations": 3, "learning_rate": 0.5}}
    setups = {name: (frame, name, few_trees, "model") for name in LEARNERS}
    setups["linear"] = (frame, "hurdle_two", {"base_estimator": "linear"}, "model")
    estimated = few_trees | {"estimate_propensities": True}
    setups["folds"] = (frame, "hurdle_single", estimated, "fold_models")
    setups["folds_without_ids"] = (frame.assign(customer_id=None), *setups["folds"][1:])

    cases = {}
    for name, (campaign, learner, parameters, column) in setups.items():
        nights = Nights()
        nights.fit(campaign, learner=learner, parameters=parameters)
        rows = json.loads(json.dumps(campaign[:12].to_dict("list"), default=str))
        text, today = nights.in_use[column], 20_500.0 if column == "model" else None
        scores = score(text, rows, today)
        cases[name] = {"model": text, "rows": rows, "today": today, "scores": scores}
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / f"{FORMAT}.json.gz").write_bytes(gzip.compress(json.dumps(cases).encode(), mtime=0))


if __name__ == "__main__":
    write()
