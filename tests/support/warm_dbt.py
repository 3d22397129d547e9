"""Imported once by the process that test runs are forked from.

One parse fills dbt's caches of compiled macros and schemas, which every fork then inherits.
"""

import gc
import tempfile
from pathlib import Path

import dbt.task.build  # noqa: F401
import lightgbm  # noqa: F401
import sklearn.linear_model  # noqa: F401
from dbt.cli.main import dbtRunner
from dbt_common.tests import enable_test_caching

ROOT = Path(__file__).resolve().parents[2]

enable_test_caching()
with tempfile.TemporaryDirectory() as scratch:
    paths = {
        "project-dir": ROOT,
        "profiles-dir": ROOT / "profiles",
        "target-path": scratch,
        "log-path": scratch,
    }
    options = [f"--{name}={path}" for name, path in paths.items()]
    dbtRunner().invoke(["parse", "--quiet", "--no-send-anonymous-usage-stats", *options])
gc.freeze()
gc.set_threshold(100_000)  # a run is too short to need many collections
