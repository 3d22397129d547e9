"""The dbt adapter `targeting_spark`: dbt-spark's session method, with Python models."""

from importlib.util import find_spec
from pathlib import Path

from dbt.adapters.base.plugin import AdapterPlugin
from dbt_common.exceptions import DbtRuntimeError

if not (find_spec("dbt.adapters.spark") and find_spec("pyspark")):
    raise DbtRuntimeError(
        "This target needs dbt-spark and pyspark, which come with the spark extra. "
        'Run: pip install "dbt-profit-targeting[spark]"'
    )

from .adapter import SparkAdapter
from .connections import Credentials

Plugin = AdapterPlugin(
    adapter=SparkAdapter,
    credentials=Credentials,
    include_path=str(Path(__file__).parent),
    dependencies=["spark"],  # so that dispatch falls back on spark__ macros
)
