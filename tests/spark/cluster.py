"""Runs dbt on a local Spark cluster, and reads what it stored without starting Java."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from tests.support.warehouse import ROOT, Run

TWO_EXECUTORS = "local-cluster[2,1,1024]"
# These Java processes end before an optimising compiler or a parallel collector would pay.
SHORT_LIVED_JAVA = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC"


@dataclass
class Cluster:
    folder: Path
    vars: dict = field(default_factory=dict)
    master: str = TWO_EXECUTORS

    @property
    def exports(self):
        return self.folder / "exports"

    def attempt(self, *arguments, environment=None, **overrides):
        self.folder.mkdir(parents=True, exist_ok=True)
        settings = {"targeting_export_dir": self.exports, **self.vars, **overrides}
        command = [sys.executable, str(Path(__file__).with_name("observed_dbt.py")), *arguments]
        command += ["--target", "spark", "--vars", json.dumps(settings, default=str)]
        variables = {
            "DBT_PROFILES_DIR": str(ROOT / "profiles"),
            "DBT_TARGET_PATH": str(self.folder / "target"),
            "DBT_LOG_PATH": str(self.folder / "logs"),
            "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
            "DBT_USE_COLORS": "false",
            "JAVA_TOOL_OPTIONS": SHORT_LIVED_JAVA,
            "OBSERVATIONS": str(self.folder / "observations.jsonl"),
            "SPARK_LOCAL_DIRS": str(self.folder / "scratch"),
            "TARGETING_SPARK_DIR": str(self.folder / "warehouse"),
            "TARGETING_SPARK_MASTER": self.master,
            "TARGETING_SPARK_PARTITIONS": "2",
            "TZ": "Pacific/Auckland",  # the machine's zone must not matter
        }
        with (self.folder / "console.txt").open("w") as console:
            process = subprocess.run(
                command,
                cwd=ROOT,
                env=os.environ | variables | (environment or {}),
                stdout=console,
                stderr=subprocess.STDOUT,
                start_new_session=True,  # so that it can kill itself and nothing else
            )
        return Run(process.returncode, (self.folder / "console.txt").read_text())

    def dbt(self, *arguments, **overrides):
        run = self.attempt(*arguments, **overrides)
        assert run.exit_code == 0, run.output[-6000:]
        return run.output

    def files(self, table):
        """A glob of a table's files. After a build that ended well, all of them are in use."""
        versions = self.folder / "warehouse" / "tables" / "targeting.db" / f"{table}.versions"
        return str(versions / "**" / "*.parquet")

    def table(self, name):
        return duckdb.read_parquet(self.files(name), hive_partitioning=True).to_arrow_table()

    def observed(self, kind):
        lines = (self.folder / "observations.jsonl").read_text().splitlines()
        return [value for noted, value in map(json.loads, lines) if noted == kind]
