"""The accelerated Bayesian causal forest of Krantsevich, He and Hahn (2023), from stochtree.

Growing a prognostic forest from the root takes far longer than boosting one. So boosted trees
first take out the revenue that the features predict, and the sampler spends its time on the effect.
"""

import json
import warnings
from importlib.util import find_spec
from typing import Any

import numpy as np

from profit_targeting.errors import InputError
from profit_targeting.learners.base import Experiment, Floats, Mask, Options
from profit_targeting.learners.crossfit import assign_folds, cross_predict
from profit_targeting.learners.estimators import Estimator, Flat, Task, estimate
from profit_targeting.learners.estimators.design import Design
from profit_targeting.learners.estimators.forest import Forest, Node
from profit_targeting.learners.one_stage import OneStage, effect_by_offer
from profit_targeting.learners.outcome import OutcomeModel

SWEEPS = 12
BURN_IN = 3
FEATURES_PER_TREE = 16
LEAF_ROWS = 100
PROGNOSTIC_TREES = 2
EFFECT_TREES = 15
BASELINE_FOLDS = 3


class BayesianCausalForest(OneStage):
    @classmethod
    def fit_revenue(cls, experiment: Experiment, options: Options) -> OutcomeModel:
        require_stochtree()
        return effect_by_offer(
            experiment, lambda offer: _sample(experiment.versus_control(offer), options)
        )


def require_stochtree() -> None:
    if find_spec("stochtree") is None:
        raise InputError(
            "The learner bcf needs the stochtree package. Install it with"
            ' pip install "dbt-profit-targeting[bcf]", or leave bcf out of targeting_learner'
            " and targeting_compare_learners."
        )


def _sample(pair: Experiment, options: Options) -> Estimator:
    from stochtree import BCFModel

    if np.ptp(pair.value) == 0 or np.ptp(pair.arm) == 0:
        return Flat(0.0)
    # stochtree warns about every flag and count, by names that mean nothing to the user.
    warnings.filterwarnings("ignore", message="Covariate", module="stochtree")
    baseline = _baseline(pair, options)
    # Revenue is mostly 0, so its variance grows with its mean.
    mean = np.average(pair.value, weights=pair.weight)
    precision = pair.weight / np.maximum(baseline, mean / 2)
    design = Design.fit(pair.x, pair.categorical)
    forest = {
        "min_samples_leaf": min(LEAF_ROWS, len(pair) // 10 + 1),
        "max_depth": 4,
        "num_features_subsample": min(FEATURES_PER_TREE, len(design.columns)),
    }
    model = BCFModel()
    model.sample(
        design.matrix(pair.x),
        pair.arm - pair.propensities[:, 1],
        pair.value - baseline,
        propensity_train=pair.propensities[:, 1],
        observation_weights=precision / precision.mean(),
        num_gfr=SWEEPS,
        num_mcmc=0,
        general_params={"random_seed": options.seed + 1, "propensity_covariate": "none"},
        prognostic_forest_params=forest | {"num_trees": PROGNOSTIC_TREES},
        treatment_effect_forest_params=forest
        | {"num_trees": EFFECT_TREES, "sigma2_leaf_init": 0.02 / EFFECT_TREES},
    )
    return Forest(design, posterior_mean(model, BURN_IN))


def _baseline(pair: Experiment, options: Options) -> Floats:
    def fit(rows: Mask) -> Estimator:
        task = Task("amount", pair.x[rows], pair.categorical, pair.value[rows], pair.weight[rows])
        return estimate(task, options)

    folds = assign_folds(pair.group, BASELINE_FOLDS, "baseline")
    return cross_predict(folds, fit, lambda model, rows: model.predict(pair.x[rows]))


def posterior_mean(model: Any, burn_in: int) -> list[Node]:
    """The effect forests of the kept sweeps, as one sum of trees."""
    sweeps = json.loads(model.forest_container_tau.dump_json_string())
    kept = range(burn_in, sweeps["num_samples"])
    scale = float(model.y_std) / len(kept)

    def node(tree: dict[str, Any], at: int) -> Node:
        if tree["left"][at] < 0:
            return float(tree["leaf_value"][at] * scale)
        children = (node(tree, tree[side][at]) for side in ("left", "right"))
        return [tree["split_index"][at], tree["threshold"][at], *children]

    intercept = float(model.tau_0_samples[0, burn_in:].mean())
    return [intercept] + [
        node(sweeps[f"forest_{sweep}"][f"tree_{tree}"], 0)
        for sweep in kept
        for tree in range(sweeps["num_trees"])
    ]
