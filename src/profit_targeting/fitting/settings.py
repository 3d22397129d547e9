"""The user's learner settings, checked."""

from dataclasses import dataclass
from typing import Any, Self

from profit_targeting.errors import InputError
from profit_targeting.learners.base import Options
from profit_targeting.learners.parameters import checked_params
from profit_targeting.learners.tuning import PAPER_GRID, Grid

# These have no boosted effect model for a grid to tune.
NOT_TUNED = {"bcf", "constant"}


@dataclass(frozen=True)
class Settings:
    options: Options
    grid: Grid | None = None  # None without tuning
    tuning_folds: int = 10
    estimates_propensities: bool = False

    @classmethod
    def from_vars(cls, given: dict[str, Any]) -> Self:
        params = checked_params(given["lightgbm_params"], "targeting_lightgbm_params")
        grid = None
        if given["tune"] and given["base_estimator"] == "trees":
            # What the user fixed is not searched, unless their own grid says so.
            paper = {name: values for name, values in PAPER_GRID.items() if name not in params}
            grid = _checked_grid(given["tuning_grid"]) or paper
        options = Options(given["base_estimator"], params)
        return cls(options, grid, given["tuning_folds"], given["estimate_propensities"])

    def tunes(self, learner: str) -> bool:
        return self.grid is not None and learner not in NOT_TUNED


def _checked_grid(given: dict[str, Any]) -> Grid:
    grid: dict[str, list[Any]] = {}
    for name, values in given.items():
        if values == []:
            raise InputError(f"targeting_tuning_grid has [] for {name}. List the values to try.")
        for value in values if isinstance(values, list) else [values]:
            for main_name, typed in checked_params({name: value}, "targeting_tuning_grid").items():
                grid.setdefault(main_name, []).append(typed)
    return grid
