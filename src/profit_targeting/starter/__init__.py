"""`profit-targeting init`: a small dbt project that installs the package."""
