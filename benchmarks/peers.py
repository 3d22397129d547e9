"""CausalML's and EconML's learners, each learning the coupon's effect on net profit.

benchmarks/learners.py runs this in the environment of benchmarks/peers.lock:

    peers.py WORLD SEED THREADS PEER...    prints each peer's result as a line of JSON
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import worlds
from causalml.inference.meta import BaseRLearner, BaseSRegressor, BaseXRegressor
from econml.dml import CausalForestDML
from econml.dr import LinearDRLearner
from lightgbm import LGBMClassifier, LGBMRegressor
from worlds import COUPON, MARGIN_RATE

TREES = {
    "n_estimators": 150,
    "learning_rate": 0.05,
    "max_depth": 4,
    "min_child_samples": 100,
    "random_state": 0,
    "verbose": -1,
}


@dataclass(frozen=True)
class Task:
    x: np.ndarray
    treated: np.ndarray
    profit: np.ndarray
    treated_share: np.ndarray
    candidates: np.ndarray
    threads: int

    @classmethod
    def of(cls, campaign: pd.DataFrame, candidates: pd.DataFrame, threads: int) -> "Task":
        features = candidates.columns.drop("unit_id")
        treated = campaign.treated.to_numpy()
        return cls(
            x=campaign[features].to_numpy(),
            treated=treated,
            profit=(
                MARGIN_RATE * campaign.value - COUPON * treated * campaign.converted
            ).to_numpy(),
            treated_share=np.where(treated, campaign.propensity, 1 - campaign.propensity),
            candidates=candidates[features].to_numpy(),
            threads=threads,
        )

    def regressor(self) -> LGBMRegressor:
        return LGBMRegressor(n_jobs=self.threads, **TREES)

    def classifier(self) -> LGBMClassifier:
        return LGBMClassifier(n_jobs=self.threads, **TREES)


def s_learner(task: Task) -> np.ndarray:
    model = BaseSRegressor(task.regressor())
    model.fit(X=task.x, treatment=task.treated, y=task.profit)
    return model.predict(task.candidates)


def x_learner(task: Task) -> np.ndarray:
    model = BaseXRegressor(task.regressor())
    model.fit(X=task.x, treatment=task.treated, y=task.profit, p=task.treated_share)
    # A candidate has no propensity yet, so its two estimates mix by the campaign's mean.
    share = np.full(len(task.candidates), task.treated_share.mean())
    return model.predict(task.candidates, p=share)


def r_learner(task: Task) -> np.ndarray:
    model = BaseRLearner(task.regressor(), random_state=0, cv_n_jobs=1)
    model.fit(X=task.x, treatment=task.treated, y=task.profit, p=task.treated_share, verbose=False)
    return model.predict(task.candidates)


def linear_dr(task: Task) -> np.ndarray:
    model = LinearDRLearner(
        model_regression=task.regressor(), model_propensity=task.classifier(), random_state=0
    )
    return model.fit(task.profit, task.treated, X=task.x, inference=None).effect(task.candidates)


def causal_forest(task: Task) -> np.ndarray:
    model = CausalForestDML(
        model_y=task.regressor(),
        model_t=task.classifier(),
        discrete_treatment=True,
        min_samples_leaf=TREES["min_child_samples"],
        n_jobs=task.threads,
        random_state=0,
    )
    return model.fit(task.profit, task.treated, X=task.x).effect(task.candidates)


PEERS: dict[str, Callable[[Task], np.ndarray]] = {
    "causalml_s": s_learner,
    "causalml_x": x_learner,
    "causalml_r": r_learner,
    "econml_dr": linear_dr,
    "econml_forest": causal_forest,
}


def main(world: str, seed: str, threads: str, *names: str) -> None:
    warnings.simplefilter("ignore")  # the peers' remarks on feature names would bury the table
    tables = worlds.make(worlds.WORLDS[world], int(seed))
    task = Task.of(tables["campaign"], tables["candidates"], int(threads))
    for name in names:
        started = time.perf_counter()
        effect = PEERS[name](task).ravel()
        seconds = time.perf_counter() - started
        share = worlds.score(tables["truth"], effect > 0)
        print(json.dumps({"contestant": name, "share": share, "seconds": seconds}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
