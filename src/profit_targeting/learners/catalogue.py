"""The learners by name. `learner_names()` in the dbt macros lists the same ones."""

from profit_targeting.learners.auto import Auto
from profit_targeting.learners.base import Learner
from profit_targeting.learners.bcf import BayesianCausalForest
from profit_targeting.learners.constant import Constant
from profit_targeting.learners.dr import DoublyRobust
from profit_targeting.learners.hurdle_single import HurdleSingle
from profit_targeting.learners.hurdle_two import HurdleTwo
from profit_targeting.learners.single import Single
from profit_targeting.learners.two import Two

LEARNERS: dict[str, type[Learner]] = {
    "auto": Auto,
    "hurdle_single": HurdleSingle,
    "hurdle_two": HurdleTwo,
    "single": Single,
    "two": Two,
    "dr": DoublyRobust,
    "bcf": BayesianCausalForest,
    "constant": Constant,
}
