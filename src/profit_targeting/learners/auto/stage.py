"""One stage of the hurdle: components, cross-fitted, blended and calibrated."""

from dataclasses import dataclass
from typing import Self

import lightgbm as lgb
import numpy as np

from profit_targeting.learners.auto.blend import blend
from profit_targeting.learners.auto.dictionary import constant_blocks, feature_blocks
from profit_targeting.learners.auto.sample import Sample
from profit_targeting.learners.auto.scales import LogBasket, Scale
from profit_targeting.learners.auto.search import fit_constant, fit_sparse
from profit_targeting.learners.auto.shapes import Shapes, feature_shapes
from profit_targeting.learners.auto.sparse import SparseModel
from profit_targeting.learners.auto.threads import worker_pool
from profit_targeting.learners.auto.trees import TreeModel, bin_features, fit_trees
from profit_targeting.learners.base import Features, Floats, Integers, Mask, Options, State
from profit_targeting.learners.crossfit import fit_folds, predict_folds

FOLDS = 3
LEAST_ROWS_A_FOLD = 10
# Constant, trees, and the sparse model on each of the two scales.
PRIOR_WEIGHTS = np.array([0.0, 0.1, 0.55, 0.35])
# One component's effect on another's level could otherwise give a negative mean.
LEAST_SHARE_OF_LEVEL = 0.02

Model = SparseModel | TreeModel


@dataclass(frozen=True)
class Component:
    name: str
    model: Model
    factor: float  # makes the predictions sum to the outcomes, as those of a log do not

    def predict(self, x: Features) -> Floats:
        return self.factor * self.model.predict(x)


@dataclass(frozen=True)
class WeightedComponent:
    component: Component
    level_weight: float
    effect_weight: float


@dataclass(frozen=True)
class Stage:
    components: list[WeightedComponent]
    shares: Floats  # of the arms; a level is the mean over the arms in these shares

    def predict(self, x: Features) -> Floats:
        """Rows by arms: the outcome's mean.

        A component's own level is the mean of its predictions over the arms. Summed over them all,

            mean = level_weight * own_level + effect_weight * (prediction - own_level)
        """
        level, effects = np.zeros((len(x), 1)), np.zeros((len(x), len(self.shares)))
        for each in self.components:
            means = each.component.predict(x)
            own_level = (means * self.shares).sum(axis=1, keepdims=True)
            level += each.level_weight * own_level
            effects += each.effect_weight * (means - own_level)
        return np.maximum(level + effects, LEAST_SHARE_OF_LEVEL * level)

    def to_state(self) -> State:
        components = [
            {
                "name": each.component.name,
                "model": each.component.model.to_state(),
                "factor": each.component.factor,
                "level_weight": each.level_weight,
                "effect_weight": each.effect_weight,
            }
            for each in self.components
        ]
        # Stored models have this key, so it stays.
        return {"members": components, "shares": self.shares.tolist()}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(
            [_weighted_from_state(each) for each in state["members"]], np.array(state["shares"])
        )


def fit_stage(
    sample: Sample, folds: Integers, scales: tuple[Scale, Scale], options: Options
) -> Stage:
    """Trees and rules are found on the first scale. The second is that of the outcome's mean."""
    shapes = feature_shapes(sample.x, sample.categorical)
    if not shapes or np.ptp(sample.y) == 0 or _smallest_fold(folds) < LEAST_ROWS_A_FOLD:
        return Stage([WeightedComponent(_constant(sample, scales[1]), 1.0, 1.0)], sample.shares)

    binned = bin_features(sample, options)

    def fit(rows: Mask) -> list[Component]:
        subset = binned.subset(np.flatnonzero(rows).tolist()).construct()
        return _components(sample.take(rows), subset, shapes, scales, options)

    def predict_held_out(rows: Mask) -> Floats:
        return _levels_and_effects(fit(rows), sample.take(~rows))

    with worker_pool() as pool:
        final = pool.submit(fit, np.ones(len(sample), dtype=np.bool_))
        pending = fit_folds(folds, FOLDS, lambda rows: pool.submit(predict_held_out, rows))
        held_out = predict_folds(folds, pending, lambda future, _: future.result())
    weights = _weights(sample, scales[1], held_out[:, 0], held_out[:, 1])
    components = [
        WeightedComponent(component, float(level), float(effect))
        for component, level, effect in zip(final.result(), *weights, strict=True)
        if level or effect
    ]
    return Stage(components, sample.shares)


def _smallest_fold(folds: Integers) -> int:
    return int(np.bincount(folds, minlength=FOLDS).min())


def _components(
    sample: Sample,
    binned: lgb.Dataset,
    shapes: Shapes,
    scales: tuple[Scale, Scale],
    options: Options,
) -> list[Component]:
    trees, link = fit_trees(sample, binned, scales[0], options)
    blocks = constant_blocks(sample) + feature_blocks(sample, shapes, trees, link)
    sparse = fit_sparse(sample, blocks, shapes, scales, link)
    return [
        _constant(sample, scales[1]),
        _component("trees", trees, sample),
        *(_component(f"sparse_{model.scale.name}", model, sample) for model in sparse),
    ]


def _constant(sample: Sample, scale: Scale) -> Component:
    return _component("constant", fit_constant(sample, scale), sample)


def _component(name: str, model: Model, sample: Sample) -> Component:
    if not isinstance(model.scale, LogBasket):
        return Component(name, model, 1.0)
    predicted = sample.received(model.predict(sample.x))
    return Component(name, model, float(np.average(sample.y / predicted, weights=sample.weight)))


def _levels_and_effects(components: list[Component], sample: Sample) -> Floats:
    """Rows by 2 by components: the level, and what the row's own arm adds to it."""
    parts = np.empty((len(sample), 2, len(components)))
    for position, component in enumerate(components):
        means = component.predict(sample.x)
        parts[:, 0, position] = (means * sample.propensities).sum(axis=1)
        parts[:, 1, position] = sample.received(means) - parts[:, 0, position]
    return parts


def _weights(
    sample: Sample, scale: Scale, levels: Floats, effects: Floats
) -> tuple[Floats, Floats]:
    """The weights in y = levels @ level_weights + effects @ effect_weights, one set at a time."""
    # A blend of all components, the constant among them, never claims a variance near zero.
    mean = np.clip((levels + effects).mean(axis=1), 1e-6, None)
    precision = sample.weight / np.maximum(scale.variance(mean), 1e-9)
    precision /= scale.dispersion(sample.y, mean, sample.weight)
    level = blend(levels, sample.y - effects @ PRIOR_WEIGHTS, precision, PRIOR_WEIGHTS)
    return level, blend(effects, sample.y - levels @ level, precision, PRIOR_WEIGHTS)


def _weighted_from_state(state: State) -> WeightedComponent:
    kind = TreeModel if state["name"] == "trees" else SparseModel
    model = kind.from_state(state["model"])
    component = Component(state["name"], model, state["factor"])
    return WeightedComponent(component, state["level_weight"], state["effect_weight"])
