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
from dbt_common.clients.jinja import MacroFuzzEnvironment, template_cache
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.tests import enable_test_caching

ROOT = Path(__file__).resolve().parents[2]


def once_per(key, function):
    results = {}

    def remembering(*arguments, **keywords):
        given = key(*arguments, **keywords)
        if given not in results:
            results[given] = function(*arguments, **keywords)
        return results[given]

    return remembering


# dbt compiles each model's Jinja, and validates each config, anew in every parse and run.
MacroFuzzEnvironment.compile = once_per(
    lambda environment, *given: (type(environment), *given), MacroFuzzEnvironment.compile
)
dbtClassMixin.validate = classmethod(
    once_per(lambda cls, data: (cls, repr(data)), dbtClassMixin.validate.__func__)
)
enable_test_caching()
with tempfile.TemporaryDirectory() as scratch:
    paths = {
        "project-dir": ROOT,
        "profiles-dir": ROOT / "profiles",
        "target-path": scratch,
        "log-path": scratch,
    }
    options = [f"--{name}={path}" for name, path in paths.items()]
    parsed = dbtRunner().invoke(["parse", "--quiet", "--no-send-anonymous-usage-stats", *options])
for macro in parsed.result.macros.values() if parsed.success else []:
    template_cache.get_node_template(macro)
gc.freeze()
gc.set_threshold(100_000)  # a run is too short to need many collections
