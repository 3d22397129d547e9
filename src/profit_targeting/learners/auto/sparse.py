"""One sparse Bayesian regression for the level and all effects together."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from profit_targeting.learners.auto.dictionary import Block, index_blocks
from profit_targeting.learners.auto.sample import Sample, chunks
from profit_targeting.learners.auto.scales import SCALES, Scale
from profit_targeting.learners.auto.shrinkage import Family, Posterior, shrink
from profit_targeting.learners.auto.terms import Term, TermValues, term_from_state, term_to_state
from profit_targeting.learners.base import CONTROL, Features, Floats, State

LEAST_INCLUSION = 0.01
NEGLIGIBLE = 1e-4
# An additive effect leaves at least this share of the buyers, and of the non-buyers.
LEAST_LEFT = 0.1


@dataclass(frozen=True)
class Part:
    """A weighted sum of terms, which applies to each arm times its entry in `arms`."""

    terms: list[Term]
    coefficients: Floats
    arms: Floats
    is_effect: bool

    def to_state(self) -> State:
        return {
            "terms": [term_to_state(term) for term in self.terms],
            "coefficients": self.coefficients.tolist(),
            "arms": self.arms.tolist(),
            "is_effect": self.is_effect,
        }

    @classmethod
    def from_state(cls, state: State) -> Self:
        terms = [term_from_state(term) for term in state["terms"]]
        return cls(
            terms, np.array(state["coefficients"]), np.array(state["arms"]), state["is_effect"]
        )


@dataclass(frozen=True)
class SparseModel:
    scale: Scale
    parts: list[Part]
    indices: list[Part]  # sums that the parts may use as further features

    def predict(self, x: Features) -> Floats:
        level, effects = self.level_and_effects(x)
        return self.scale.outcome(_mean(self.scale, level[:, None], effects))

    def level_and_effects(self, x: Features) -> tuple[Floats, Floats]:
        level, effects = np.zeros(len(x)), np.zeros((len(x), len(self.parts[0].arms)))
        for rows in chunks(len(x)):
            values = _with_indices(x[rows], self.indices)
            for part in self.parts:
                total = values.total(part.terms, part.coefficients)
                if part.is_effect:
                    arms = np.flatnonzero(part.arms)
                    effects[rows, arms] += np.outer(total, part.arms[arms])
                else:
                    level[rows] += total
        return level, effects

    def to_state(self) -> State:
        return {
            "scale": self.scale.name,
            "parts": [part.to_state() for part in self.parts],
            "indices": [index.to_state() for index in self.indices],
        }

    @classmethod
    def from_state(cls, state: State) -> Self:
        parts, indices = ([*map(Part.from_state, state[key])] for key in ("parts", "indices"))
        return cls(SCALES[state["scale"]], parts, indices)


def fit_sparse(
    sample: Sample, blocks: list[Block], scales: tuple[Scale, ...], link: Floats
) -> list[SparseModel]:
    """A model on each scale. A first fit, from `link` on the first scale, thins the rules."""
    first, posterior = _step(sample, blocks, [], scales[0], link, np.zeros(len(sample)))
    blocks = _pruned(blocks, posterior)
    indices = first.parts[:2]  # the level and the offers' common effect
    level, effects = first.level_and_effects(sample.x)
    common = effects @ sample.shares / (sample.any_offer @ sample.shares)
    blocks += index_blocks(sample, level, common)

    models = []
    for scale in scales:
        model, by_arm = first, (level, effects)
        for step in range(1 if scale is first.scale else 2):
            if step:
                by_arm = model.level_and_effects(sample.x)
            start = _restated(sample, model.scale, scale, *by_arm)
            model, _ = _step(sample, blocks, indices, scale, *start)
        models.append(model)
    return models


def fit_constant(sample: Sample, blocks: list[Block], scale: Scale) -> SparseModel:
    """A model of the arms alone."""
    overall = np.average(scale.response(sample.y), weights=sample.weight)
    level, effect = scale.link(np.full(len(sample), overall)), np.zeros(len(sample))
    return _step(sample, blocks, [], scale, level, effect)[0]


def _mean(scale: Scale, level: Floats, effect: Floats) -> Floats:
    if not scale.additive:
        return scale.mean(level + effect)
    base = scale.mean(level)
    return np.clip(base + effect, LEAST_LEFT * base, 1 - LEAST_LEFT * (1 - base))


def _restated(
    sample: Sample, old: Scale, new: Scale, level: Floats, effects: Floats
) -> tuple[Floats, Floats]:
    """A fit's level and each row's own effect, on another scale."""
    effect = sample.received(effects)
    if old is new:
        return level, effect
    base = old.outcome(_mean(old, level, effects[:, CONTROL]))
    own = old.outcome(_mean(old, level, effect))
    factor = np.average(sample.y, weights=sample.weight) / np.average(own, weights=sample.weight)
    if new.additive:
        return new.link(base), own - base
    return new.link(factor * base), new.link(own) - new.link(base)


def _with_indices(x: Features, indices: list[Part]) -> TermValues:
    values = TermValues(x)
    values.add_features([values.total(index.terms, index.coefficients) for index in indices])
    return values


def _step(
    sample: Sample,
    blocks: list[Block],
    indices: list[Part],
    scale: Scale,
    level: Floats,
    effect: Floats,
) -> tuple[SparseModel, Posterior]:
    """One Gauss-Newton step: linearise at a fit, then solve under the priors."""
    response, mean = scale.response(sample.y), _mean(scale, level, effect)
    variance = scale.variance(mean)
    level_slope = effect_slope = scale.slope(mean)
    unit = 1.0
    if scale.additive:
        level_slope = scale.slope(scale.mean(level))
        # In this unit an additive effect is as large as one on the link, so one prior serves both.
        unit = float(np.average(level_slope, weights=sample.weight))
        effect, effect_slope = (mean - scale.mean(level)) / unit, np.full(len(sample), unit)
        variance = np.maximum(variance, 0.15 * unit)
    root = np.sqrt(sample.weight / variance / scale.dispersion(response, mean, sample.weight))
    centre = float(np.average(level, weights=sample.weight))
    target = response - mean + level_slope * (level - centre) + effect_slope * effect

    size = sum(len(block.terms) for block in blocks)
    products = np.zeros((size + 1, size + 1))
    for rows in chunks(len(sample)):
        values = _with_indices(sample.x[rows], indices)
        design = np.empty((size + 1, values.rows), dtype=np.float32)
        columns = iter(design)
        for block in blocks:
            slope = effect_slope if block.is_effect else level_slope
            factor = (block.arms[sample.arm[rows]] * slope[rows] * root[rows]).astype(np.float32)
            for term in block.terms:
                np.multiply(values.of(term), factor, out=next(columns))
        design[-1] = target[rows] * root[rows]
        products += design @ design.T

    posterior = shrink(products[:-1, :-1], products[-1, :-1], _families(blocks))
    coefficients = posterior.mean.copy()
    coefficients[0] += centre
    return SparseModel(scale, _parts(blocks, coefficients, unit), indices), posterior


def _per_block(blocks: list[Block], values: Floats) -> list[tuple[Block, Floats]]:
    ends = np.cumsum([len(block.terms) for block in blocks])
    return list(zip(blocks, np.split(values, ends[:-1]), strict=True))


def _families(blocks: list[Block]) -> list[Family]:
    names = np.array([block.family or "" for block in blocks for _ in block.terms])
    return [
        Family(
            np.flatnonzero(names == name),
            sum(block.passed_over for block in blocks if block.family == name),
        )
        for name in np.unique(names[names != ""])
    ]


def _parts(blocks: list[Block], coefficients: Floats, unit: float) -> list[Part]:
    """Blocks for the same arms merge, in the order of their first appearance."""
    parts: dict[tuple[bool, bytes], Part] = {}
    for block, values in _per_block(blocks, coefficients):
        key = (block.is_effect, block.arms.tobytes())
        part = parts.get(key, Part([], np.zeros(0), block.arms, block.is_effect))
        matters = np.abs(values) > NEGLIGIBLE
        parts[key] = replace(
            part,
            terms=part.terms + block.keep(matters).terms,
            coefficients=np.append(
                part.coefficients, values[matters] * (unit if block.is_effect else 1)
            ),
        )
    return list(parts.values())


def _pruned(blocks: list[Block], posterior: Posterior) -> list[Block]:
    return [
        block.keep(inclusion > LEAST_INCLUSION) if block.prunable else block
        for block, inclusion in _per_block(blocks, posterior.inclusion)
    ]
