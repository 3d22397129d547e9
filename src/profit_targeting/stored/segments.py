"""A few readable groups of customers: the leaves of a shallow tree on the predicted effect."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any, Self

import lightgbm as lgb
import numpy as np

from profit_targeting.learners.base import Features, Floats, Integers, State
from profit_targeting.learners.estimators.trees import REPEATABLE
from profit_targeting.stored.encoding import Encoder, Feature

MOST_SEGMENTS = 5
LEAST_SHARE = 0.08
# A split must explain this much of the effect's variance.
LEAST_GAIN = 0.02
NAMED_CATEGORIES = 4
EVERYONE = "everyone"


@dataclass(frozen=True)
class Segments:
    tree: lgb.Booster | None
    labels: list[str]  # by leaf

    @classmethod
    def fit(cls, encoder: Encoder, x: Features, tau: Floats) -> Self:
        if np.ptp(tau) < 1e-9:
            return cls(None, [EVERYONE])
        params = REPEATABLE | {
            "num_leaves": MOST_SEGMENTS,
            "max_depth": 3,
            "min_data_in_leaf": max(int(LEAST_SHARE * len(x)), 20),
            "min_gain_to_split": LEAST_GAIN * len(x),
            "max_cat_threshold": NAMED_CATEGORIES,
        }
        label = (tau - tau.mean()) / tau.std()
        rows = lgb.Dataset(x, label, categorical_feature=list(encoder.categorical))
        tree = lgb.train(params, rows, num_boost_round=1)
        root = tree.dump_model()["tree_info"][0]["tree_structure"]
        if "split_feature" not in root:
            return cls(None, [EVERYONE])
        leaf = _leaves(tree, x)
        labels = {
            at: ", ".join(
                _describe(encoder.features[feature], bounds, x[:, feature], x[leaf == at, feature])
                for feature, bounds in path.items()
            )
            for at, path in _paths(root, {})
        }
        return cls(tree, [labels[at] for at in sorted(labels)])

    def leaves(self, x: Features) -> Integers:
        """Each row's position in `labels`."""
        return np.zeros(len(x), np.int64) if self.tree is None else _leaves(self.tree, x)

    def to_state(self) -> State:
        return {"tree": self.tree and self.tree.model_to_string(), "labels": self.labels}

    @classmethod
    def from_state(cls, state: State) -> Self:
        return cls(state["tree"] and lgb.Booster(model_str=state["tree"]), state["labels"])


@dataclass(frozen=True)
class Bounds:
    above: float = -np.inf
    up_to: float = np.inf


def _leaves(tree: lgb.Booster, x: Features) -> Integers:
    return np.asarray(tree.predict(x, pred_leaf=True, num_threads=1), dtype=np.int64).ravel()


def _paths(
    node: dict[str, Any], path: dict[int, Bounds]
) -> Iterator[tuple[int, dict[int, Bounds]]]:
    if "leaf_index" in node:
        yield node["leaf_index"], path
        return
    feature = node["split_feature"]
    left = right = path.get(feature, Bounds())
    if node["decision_type"] == "<=":
        left, right = (
            replace(left, up_to=node["threshold"]),
            replace(right, above=node["threshold"]),
        )
    yield from _paths(node["left_child"], path | {feature: left})
    yield from _paths(node["right_child"], path | {feature: right})


def _describe(feature: Feature, bounds: Bounds, everyone: Features, members: Features) -> str:
    name = f"days since {feature.name}" if feature.is_age else feature.name
    known = everyone[~np.isnan(everyone)].astype(np.float64)
    gaps = np.isnan(members)
    if gaps.all():
        return f"{name} is missing"
    if feature.kind in ("text", "flag"):
        words = _category_words(feature, set(members[~gaps].tolist()), set(known.tolist()))
    else:
        # A threshold lies between two values; the lower one reads better.
        limits = [
            f"{word} {shown_value(feature, known[known <= threshold].max())}"
            for word, threshold in (("above", bounds.above), ("up to", bounds.up_to))
            if known.min() <= threshold < known.max()
        ]
        words = " and ".join(limits) or "is known"
    return f"{name} {words}{' or missing' if gaps.any() else ''}"


def _category_words(feature: Feature, inside: set[float], seen: set[float]) -> str:
    names = ["false", "true"] if feature.kind == "flag" else [*feature.categories, "a rare value"]
    outside = seen - inside
    if not outside:
        return "is known"
    is_negated = len(inside) > max(len(outside), 2)
    listed = [names[int(code)] for code in sorted(outside if is_negated else inside)]
    if len(listed) > 2 * NAMED_CATEGORIES:
        listed[NAMED_CATEGORIES:] = [f"{len(listed) - NAMED_CATEGORIES} others"]
    return f"is {'not ' if is_negated else ''}{' or '.join(listed)}"


def shown_value(feature: Feature, value: float) -> str:
    if feature.kind == "date" and not feature.is_age:
        return str(date(1970, 1, 1) + timedelta(days=int(value)))
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
