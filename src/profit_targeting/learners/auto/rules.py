"""Rules read off the splits of boosted trees, as in Friedman and Popescu's RuleFit (2008)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import lightgbm as lgb

from profit_targeting.learners.auto.shapes import LARGEST
from profit_targeting.learners.auto.terms import Condition, Rule

Path = tuple[Condition, ...]


def best_rules(booster: lgb.Booster, most: dict[int, int]) -> dict[int, list[Rule]]:
    """For each number of conditions in `most`, that many rules with the highest summed gain."""
    gains: dict[Path, float] = defaultdict(float)
    for tree in booster.dump_model()["tree_info"]:
        for path, split, gain in _splits(tree["tree_structure"], ()):
            gains[(split,)] += gain
            contexts = [(above,) for above in path] + ([path[:2]] if len(path) > 1 else [])
            for context in contexts:
                for side in (split, split.opposite()):
                    gains[tuple(sorted({*context, side}))] += gain / len(path)
    ranked = sorted(gains, key=lambda conditions: -gains[conditions])
    return {
        size: [Rule(conditions) for conditions in ranked if len(conditions) == size][:count]
        for size, count in most.items()
    }


def _splits(node: dict[str, Any], path: Path) -> Iterator[tuple[Path, Condition, float]]:
    if "split_feature" not in node:
        return
    left = _left_side(node)
    yield path, left, node["split_gain"]
    yield from _splits(node["left_child"], (*path, left))
    yield from _splits(node["right_child"], (*path, left.opposite()))


def _left_side(node: dict[str, Any]) -> Condition:
    feature, threshold = node["split_feature"], node["threshold"]
    if node["decision_type"] == "==":
        return Condition(feature, categories=tuple(map(int, str(threshold).split("||"))))
    # Where training saw no gap, LightGBM reads one as 0.
    gap_passes = node["default_left"] if node["missing_type"] == "NaN" else threshold >= 0
    return Condition(feature, max(min(float(threshold), LARGEST), -LARGEST), (), gap_passes)
