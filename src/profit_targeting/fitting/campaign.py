"""The sampled campaign as arrays, in an order that does not depend on the table's."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pyarrow as pa

from profit_targeting.learners.base import Experiment, Floats, Integers, Mask
from profit_targeting.stored.encoding import Encoder, arm_codes, feature_kinds, numbers
from profit_targeting.stored.folds import combined, customer_hashes, number_hashes
from profit_targeting.stored.propensity import complete_propensities, given_propensities


@dataclass(frozen=True)
class Campaign:
    arms: list[str]  # the control first
    encoder: Encoder
    experiment: Experiment
    redeemed: Floats  # NaN unless known, for a treated buyer whose basket qualified
    known_value: Floats  # NaN unless the user supplied it
    logs_every_arm: Mask  # whether a row's propensities are all given, or partly filled in
    position: Integers  # of each row in the table

    @classmethod
    def from_table(cls, rows: pa.Table, arms: list[str]) -> Self:
        """`rows` is int_targeting__training_sample, and `arms` names all that it holds."""
        group = customer_hashes(rows, feature_kinds(rows.schema))
        encoder = Encoder.fit(rows, group)
        x = encoder.encode(rows)
        arm = arm_codes(rows, arms)
        names = ("converted", "value", "redeemed_if_qualified", "propensity", "stratum_rows")
        converted, value, redeemed, own, stratum_rows = (numbers(rows[name]) for name in names)
        known_value = numbers(rows["known_value"])
        given = np.column_stack([given_propensities(rows, name) for name in arms])
        # Of two unknown chances, the row's own gives the other.
        is_guessed = np.isnan(given).sum(axis=1) > 2
        given[np.arange(len(arm)), arm] = own
        logs_every_arm = ~np.isnan(given).any(axis=1) | (np.nansum(given, axis=1) > 1 - 1e-6)

        stratum = 2 * arm + converted.astype(np.int64)
        weight = stratum_rows / np.bincount(stratum)[stratum]
        content = combined(map(number_hashes, [arm * 1.0, converted, *x.T]))
        order = np.lexsort((*given.T, known_value, redeemed, value, content, group))
        experiment = Experiment(
            x, encoder.categorical, arm, given, converted > 0, value, weight, group, is_guessed
        ).take(order)
        experiment = replace(experiment, propensities=complete_propensities(experiment))
        by_row = (redeemed[order], known_value[order], logs_every_arm[order], order)
        return cls(arms, encoder, experiment, *by_row)

    def of_arms(self, arms: list[str]) -> Self:
        """Only these arms, with each propensity given that the row is in one of them."""
        codes = [self.arms.index(arm) for arm in arms]
        kept = np.isin(self.experiment.arm, codes)
        rows = self.experiment.of_arms(codes)
        by_row = (self.redeemed[kept], self.known_value[kept], self.logs_every_arm[kept])
        return type(self)(arms, self.encoder, rows, *by_row, self.position[kept])

    def typical_rows(self, most: int) -> Integers:
        """Evenly spaced in weight, so that a sample rich in buyers still shows the campaign."""
        reach = np.cumsum(self.experiment.weight)
        count = min(len(reach), most)
        marks: Floats = (np.arange(count) + 0.5) / count * reach[-1]
        return np.searchsorted(reach, marks).astype(np.int64)


def arm_names(arms: list[dict[str, Any]]) -> list[str]:
    """Rows of int_targeting__arms, in the learners' order."""
    return [arm["arm"] for arm in sorted(arms, key=lambda arm: (not arm["is_control"], arm["arm"]))]
