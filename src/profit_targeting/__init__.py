"""The Python half of the `profit_targeting` dbt package. It estimates behaviour; SQL prices it."""

__version__ = "0.1.0"
