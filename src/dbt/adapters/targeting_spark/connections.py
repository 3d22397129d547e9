"""Starts the one SparkSession that SQL and Python models share."""

import logging
import os
import shutil
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from dbt.adapters.contracts.connection import Connection
from dbt.adapters.spark.connections import (
    SparkConnectionManager,
    SparkConnectionMethod,
    SparkCredentials,
)
from dbt_common.exceptions import DbtDatabaseError, DbtRuntimeError
from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException, PySparkRuntimeError
from pyspark.sql import SparkSession

from .locations import local_folder

# The models give DuckDB's results only under these, so a profile cannot change them.
REQUIRED_SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.legacy.parquet.nanosAsLong": "true",  # or pandas' timestamps are refused
    "spark.sql.parquet.inferTimestampNTZ.enabled": "false",
    "spark.sql.parquet.mergeSchema": "true",
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    "spark.sql.variable.substitute": "false",
}
DEFAULT_SETTINGS = {
    "spark.driver.maxResultSize": "0",  # the row cap bounds the training data
    "spark.log.level": "FATAL",  # a failure reaches the console through dbt, without Java's traces
    "spark.sql.analyzer.maxIterations": "2000",  # each step of a long chain of CTEs takes a few
    "spark.sql.ui.retainedExecutions": "20",  # a thousand of our plans would fill the heap
    "spark.ui.retainedJobs": "100",
    "spark.ui.retainedStages": "100",
}
JAVA_NEEDED = "Spark needs Java 17 or later"
STARTING = threading.Lock()


@dataclass
class Credentials(SparkCredentials):
    host: str | None = "unused"
    method: SparkConnectionMethod = SparkConnectionMethod.SESSION
    master: str = "local[*]"
    # A local folder for the tables and an embedded metastore. Unset, Spark's settings say where.
    path: str | None = None

    @property
    def type(self) -> str:
        return "targeting_spark"

    def _connection_keys(self) -> tuple[str, ...]:
        return "master", "path", "schema"

    def spark_settings(self) -> dict[str, str]:
        settings = {**DEFAULT_SETTINGS, "spark.master": self.master}
        if self.path:
            folder = local_folder(self.path)
            if folder is None:
                raise DbtRuntimeError(
                    f"The profile's path is '{self.path}', but it must be a local or mounted"
                    " folder, since it holds an embedded metastore. To keep the tables there,"
                    " leave path out, and set spark.sql.warehouse.dir and"
                    " spark.hadoop.hive.metastore.uris under server_side_parameters."
                )
            settings["spark.sql.warehouse.dir"] = f"file://{folder / 'tables'}"
            settings["spark.hadoop.javax.jdo.option.ConnectionURL"] = (
                f"jdbc:derby:;databaseName={folder / 'metastore'};create=true"
            )
            # On a mounted disk, listing a year's folders is quicker than starting a job for it.
            settings["spark.sql.sources.parallelPartitionDiscovery.threshold"] = "10000"
            settings["spark.driver.defaultJavaOptions"] = f"-Dderby.stream.error.file={os.devnull}"
        return {**settings, **self.server_side_parameters, **REQUIRED_SETTINGS}


class Connections(SparkConnectionManager):
    TYPE = "targeting_spark"

    @classmethod
    def open(cls, connection: Connection) -> Connection:
        credentials = connection.credentials
        assert isinstance(credentials, Credentials)
        with STARTING:
            if SparkSession._instantiatedSession is None:
                start_spark(credentials)
        # dbt-spark would apply these again before each statement, and turn ANSI mode off.
        credentials.server_side_parameters = {}
        super().open(connection)
        return connection

    @contextmanager
    def exception_handler(self, sql: str) -> Iterator[None]:
        try:
            yield
        except (PySparkException, Py4JJavaError) as error:
            message = str(error).partition("\n== SQL ==")[0]
            lines = [line for line in message.splitlines() if not line.startswith("\t")]
            raise DbtDatabaseError("\n".join(lines)) from error

    @classmethod
    def process_results(cls, column_names: Any, rows: Any) -> Any:
        return super().process_results(column_names, [list(map(_as_utc, row)) for row in rows])


def _as_utc(value: Any) -> Any:
    """PySpark returns timestamps in this machine's time zone, whatever the session's."""
    return value.astimezone(UTC).replace(tzinfo=None) if isinstance(value, datetime) else value


def start_spark(credentials: Credentials) -> SparkSession:
    java_home = os.environ.get("JAVA_HOME")
    if not shutil.which("java", path=Path(java_home, "bin") if java_home else None):
        where = f"JAVA_HOME ({java_home}) holds" if java_home else "the PATH has"
        raise DbtRuntimeError(f"{JAVA_NEEDED}, and {where} none. Install it and set JAVA_HOME.")
    if credentials.master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    logging.getLogger("SQLQueryContextLogger").disabled = True
    # Rows pass between Spark and the library as Arrow, never as pandas.
    warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")

    builder = SparkSession.builder.appName("profit_targeting").enableHiveSupport()
    try:
        return builder.config(map=credentials.spark_settings()).getOrCreate()
    except PySparkRuntimeError as error:
        raise DbtRuntimeError(
            f"Java did not start. {JAVA_NEEDED}: check `java -version` and JAVA_HOME."
        ) from error
    except Py4JJavaError as error:
        raise DbtRuntimeError(
            f"Spark did not start on master '{credentials.master}': {error.java_exception}"
        ) from error
