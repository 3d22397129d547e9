"""The single-model causal hurdle learner of Haupt and Lessmann (2020)."""

from profit_targeting.learners.hurdle import Hurdle


class HurdleSingle(Hurdle):
    """One conversion model and one basket model, each with the arm as a feature."""

    pooled = True
