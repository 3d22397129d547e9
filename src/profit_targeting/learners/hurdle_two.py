"""The two-model causal hurdle learner of Haupt and Lessmann (2020)."""

from profit_targeting.learners.hurdle import Hurdle


class HurdleTwo(Hurdle):
    """A conversion model and a basket model for each arm."""

    pooled = False
