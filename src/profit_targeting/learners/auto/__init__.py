"""The default learner: a hurdle model whose stages blend sparse Bayesian models and trees."""

from profit_targeting.learners.auto.learner import Auto

__all__ = ["Auto"]
