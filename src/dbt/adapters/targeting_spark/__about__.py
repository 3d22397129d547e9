"""dbt reads an adapter's version here."""

import profit_targeting

version = profit_targeting.__version__
