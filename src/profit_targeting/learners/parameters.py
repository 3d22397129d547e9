"""The user's LightGBM parameters. LightGBM itself would ignore a misspelt one in silence."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

import lightgbm as lgb
import numpy as np

from profit_targeting.errors import InputError
from profit_targeting.learners.estimators.trees import REPEATABLE

# These would change what a model predicts, need validation rows, or use files or the network.
RESERVED = {
    *("objective", "num_class", "is_unbalance", "scale_pos_weight", "sigmoid", "reg_sqrt"),
    *("pos_bagging_fraction", "neg_bagging_fraction", "boost_from_average"),
    *("categorical_feature", "ignore_column", "early_stopping_round", "task", "config"),
    *("tree_learner", "machines", "machine_list_filename", "num_machines", "device_type"),
    *("forcedsplits_filename", "forcedbins_filename", "parser_config_file", "input_model"),
}
WITHOUT_EFFECT = {*REPEATABLE, "force_row_wise"}


def checked_params(given: Mapping[str, Any], var: str) -> dict[str, Any]:
    """The parameters under LightGBM's main names, so that an alias overrides our default."""
    aliases = lgb.basic._ConfigAliases._get_all_param_aliases()
    main_names = {alias: main for main, names in aliases.items() for alias in names}
    params = {}
    for name, value in given.items():
        if name not in main_names:
            nearest = "".join(
                f" Did you mean {it}?" for it in get_close_matches(name, main_names, 1)
            )
            raise InputError(
                f"{var} has '{name}', which is no LightGBM parameter.{nearest}"
                " Correct or remove it."
            )
        if main_names[name] in RESERVED:
            raise InputError(f"{var} sets {name} to {value!r}, but learners set that. Remove it.")
        if main_names[name] not in WITHOUT_EFFECT:
            params[main_names[name]] = _typed(value)
            _try_out(main_names[name], _typed(value), f"{var} sets {name} to {value!r}")
    return params


def _typed(value: Any) -> Any:
    """Orchestrators pass numbers as text."""
    try:
        number = float(value) if isinstance(value, str | float) else value
    except ValueError:
        return value
    return int(number) if isinstance(number, float) and number.is_integer() else number


def _try_out(name: str, value: Any, setting: str) -> None:
    if name == "num_iterations":
        if isinstance(value, int) and value > 0:
            return
        raise InputError(f"{setting}. Write a whole number above 0.")
    if isinstance(value, list) or (name, value) == ("boosting", "rf"):
        return  # valid only beside the real features or other parameters; the fit will tell
    rows = lgb.Dataset(np.arange(100.0)[:, None], label=np.arange(100.0))
    try:
        lgb.train({name: value} | REPEATABLE, rows, num_boost_round=1)
    except (lgb.basic.LightGBMError, TypeError, ValueError) as error:
        raise InputError(f"{setting}, which LightGBM refuses: {complaint(error)}") from error


def complaint(error: Exception) -> str:
    """LightGBM's message, without the place in its source."""
    return f"{str(error).split(' at /')[0].strip().rstrip('.')}. Correct or remove it."
