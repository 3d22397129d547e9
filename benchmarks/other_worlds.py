"""Simulated campaigns of other shapes than those of worlds.py, with the same costs.

They guard against a learner that suits one generator: smooth baselines, sharp interactions,
effects that change sign with the baseline, several offers, categories, and real covariates.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import worlds
from scipy.special import expit, logit
from worlds import COUPON, MARGIN_RATE, standard

from profit_targeting.learners.base import Effects, Experiment

HILLSTROM = Path(__file__).resolve().parents[2] / "shared" / "data" / "hillstrom.csv"
ROWS = 40_000
CANDIDATES = 30_000
FEATURES = 24


@dataclass(frozen=True)
class Case:
    """A campaign to learn from, and candidates whose true behaviour is known."""

    experiment: Experiment
    candidates: np.ndarray
    truth: Effects

    @classmethod
    def of_tables(cls, tables: dict[str, pd.DataFrame]) -> "Case":
        """From what `worlds.make` returns."""
        campaign, candidates, truth = tables["campaign"], tables["candidates"], tables["truth"]
        features = candidates.columns.drop("unit_id")
        treated = np.where(campaign.treated, campaign.propensity, 1 - campaign.propensity)
        experiment = _experiment(
            campaign[features].to_numpy(),
            campaign.treated.to_numpy(),
            np.column_stack([1 - treated, treated]),
            campaign.value.to_numpy(),
        )
        p, v = truth[["p0", "p1"]].to_numpy(), truth[["v0", "v1"]].to_numpy()
        return cls(experiment, _floats(candidates[features].to_numpy()), Effects.of_hurdle(p, v))

    def share(self, predicted: Effects) -> float:
        """`worlds.score` for any number of arms: each candidate gets its most profitable one."""
        true = _gains(self.truth)
        won = true[np.arange(len(true)), _gains(predicted).argmax(axis=1)].sum()
        return float(won / (true.max(axis=1).sum() or -true[:, 1].sum()))


@dataclass(frozen=True)
class Population:
    x: np.ndarray
    p: list[np.ndarray]  # by arm
    v: list[np.ndarray]
    categorical: tuple[int, ...] = ()


def _gains(effects: Effects) -> np.ndarray:
    return np.pad(MARGIN_RATE * effects.tau - COUPON * effects.p[:, 1:], [(0, 0), (1, 0)])


def _floats(x: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(x, dtype=np.float32)


def _experiment(
    x: np.ndarray,
    arm: np.ndarray,
    propensities: np.ndarray,
    value: np.ndarray,
    categorical: tuple[int, ...] = (),
) -> Experiment:
    return Experiment(
        x=_floats(x),
        categorical=categorical,
        arm=arm.astype(np.int64),
        propensities=propensities,
        converted=value > 0,
        value=value,
        weight=np.ones(len(x)),
        group=np.arange(len(x), dtype=np.uint64),
    )


def _waves(rng: np.random.Generator, z: np.ndarray) -> np.ndarray:
    """A smooth function of six features, with lines, bends and products."""
    a, b, c, d, e, f = np.tanh(z[:, rng.choice(z.shape[1], 6, replace=False)].T / 1.5)
    parts = np.column_stack([a, b, np.sin(4 * c), d**2, e * f, a * e])
    return standard(standard(parts) @ rng.uniform(0.4, 1, 6))


def _box(rng: np.random.Generator, z: np.ndarray, sides: int) -> np.ndarray:
    chosen = z[:, rng.choice(z.shape[1], sides, replace=False)] * rng.choice([-1, 1], sides)
    return (chosen > np.quantile(chosen, 0.4, axis=0)).all(axis=1)


def _shop(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Features, their standardised logs, and smooth baselines of conversion and basket."""
    x = worlds.covariates(rng, ROWS + CANDIDATES, FEATURES)
    z = standard(np.log1p(x))
    return x, z, expit(-2.7 + 0.8 * _waves(rng, z)), 90 * np.exp(0.3 * _waves(rng, z))


def smooth(rng: np.random.Generator) -> Population:
    x, z, p0, v0 = _shop(rng)
    return Population(x, [p0, expit(logit(p0) + 0.45 + 0.4 * _waves(rng, z))], [v0, v0])


def dense(rng: np.random.Generator) -> Population:
    """Every feature matters a little."""
    x, z, *_ = _shop(rng)
    level, effect, basket = standard(z @ rng.normal(size=(FEATURES, 3))).T
    p = [expit(-2.7 + 0.8 * level + treated * (0.45 + 0.4 * effect)) for treated in (0, 1)]
    return Population(x, p, [90 * np.exp(0.3 * basket)] * 2)


def boxes(rng: np.random.Generator) -> Population:
    x, z, p0, v0 = _shop(rng)
    p1 = p0 + 0.12 * _box(rng, z, 3) + 0.08 * _box(rng, z, 2)
    return Population(x, [p0, p1], [v0, v0 * (1 + 0.3 * _box(rng, z, 2))])


def either_or(rng: np.random.Generator) -> Population:
    """No feature says anything of the effect on its own."""
    x, z, p0, v0 = _shop(rng)
    first, second = rng.choice(np.arange(2, FEATURES, 3), 2, replace=False)
    return Population(x, [p0, p0 + 0.1 * ((z[:, first] > 0) ^ (z[:, second] > 0))], [v0, v0])


def sleeping_dogs(rng: np.random.Generator) -> Population:
    """The coupon wins unlikely buyers and puts likely ones off."""
    x, _, p0, v0 = _shop(rng)
    return Population(x, [p0, expit(-2.3 + 0.25 * (logit(p0) + 2.7))], [v0, v0])


def undecided(rng: np.random.Generator) -> Population:
    """Only those of a middling baseline respond, and the baseline is made of steps."""
    x, z, _, v0 = _shop(rng)
    level = worlds.steps(rng, z)
    shift = 1.3 * np.exp(-1.5 * level**2) - 0.3
    return Population(x, [expit(-2.6 + 0.85 * level + t * shift) for t in (0, 1)], [v0, v0])


def three_offers(rng: np.random.Generator) -> Population:
    x, z, p0, v0 = _shop(rng)
    common = 0.4 + 0.35 * _waves(rng, z)
    shifts = [0, 0.6 * common, common, 0.7 * common + 0.7 * _box(rng, z, 2)]
    return Population(x, [expit(logit(p0) + shift) for shift in shifts], [v0, v0, v0, 1.1 * v0])


def categories(rng: np.random.Generator) -> Population:
    """Two categories, of 8 and of 60 values, and gaps that are not random."""
    x, z, p0, v0 = _shop(rng)
    few, many = rng.integers(8, size=len(x)), rng.zipf(1.3, len(x)) % 60
    gap = rng.random(len(x)) < expit(z[:, 0] - 1)
    x[gap, 2] = np.nan
    level = logit(p0) + rng.normal(0, 0.4, 60)[many]
    shift = 0.3 + rng.normal(0, 0.35, 8)[few] + rng.normal(0, 0.2, 60)[many] + 0.4 * gap
    p = [expit(level), expit(level + shift)]
    return Population(np.column_stack([few, many, x]), p, [v0, v0], categorical=(0, 1))


def hillstrom(rng: np.random.Generator) -> Population:
    """Hillstrom's real covariates, with simulated outcomes under two offers."""
    table = pd.read_csv(HILLSTROM).sample(ROWS + CANDIDATES, replace=True, random_state=rng)
    codes = [pd.factorize(table[name], sort=True)[0] for name in ("zip_code", "channel")]
    x = np.column_stack([*codes, table[["recency", "history", "mens", "womens", "newbie"]]])
    z = standard(np.log1p(x))
    p0 = expit(-3 + 0.4 * worlds.steps(rng, z) + 0.4 * _waves(rng, z))
    v0 = 90 * np.exp(0.3 * _waves(rng, z))
    lifts = [np.maximum(0.025 + 0.025 * standard(worlds.network(rng, z)), -p0 / 2) for _ in "ab"]
    return Population(x, [p0, *(p0 + lift for lift in lifts)], [v0] * 3, categorical=(0, 1))


WORLDS: dict[str, Callable[[np.random.Generator], Population]] = {
    world.__name__: world
    for world in (
        smooth,
        dense,
        boxes,
        either_or,
        sleeping_dogs,
        undecided,
        three_offers,
        categories,
    )
} | ({"hillstrom": hillstrom} if HILLSTROM.exists() else {})


def make(name: str, seed: int) -> Case:
    rng = np.random.default_rng(seed)
    population = WORLDS[name](rng)
    p, v = np.minimum(np.column_stack(population.p), 1), np.column_stack(population.v)
    arms = p.shape[1]
    arm = rng.integers(arms, size=ROWS)
    received = np.arange(ROWS), arm
    value = (rng.random(ROWS) < p[received]) * v[received] * rng.gamma(2.5, 1 / 2.5, ROWS)
    propensities = np.full((ROWS, arms), 1 / arms)
    experiment = _experiment(population.x[:ROWS], arm, propensities, value, population.categorical)
    return Case(experiment, _floats(population.x[ROWS:]), Effects.of_hurdle(p[ROWS:], v[ROWS:]))
