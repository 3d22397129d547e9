"""Effect learners, one to a module."""
