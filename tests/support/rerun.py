"""A finished build's compiled models, run again in memory on other input files, without dbt."""

import json
import runpy

import duckdb

from tests.support.warehouse import ROOT


class Rerun:
    """Builds a model, and those that it reads, when it is first asked for.

    The files in `inputs` take the place of those in the warehouse's own folder `inputs`. They need
    the same columns and arms. The `kept` models and the seeds are copied as dbt left them.
    """

    def __init__(self, warehouse, inputs, kept=()):
        manifest = json.loads((warehouse.folder / "target/manifest.json").read_text())
        self.nodes = {node["name"]: node for node in manifest["nodes"].values()}
        self.paths = (str(warehouse.folder / "inputs"), str(inputs))
        self.kept = {"stg_targeting__files", "stg_targeting__stored_log", *kept}
        self.built = set()
        self.engine = duckdb.connect(config={"threads": 1})
        self.engine.execute(
            f"attach '{warehouse.database}' as original (read_only);"
            " attach ':memory:' as targeting; use targeting; set TimeZone = 'UTC'"
        )

    def table(self, name):
        return self.ref("profit_targeting", name).df()

    def ref(self, package, name):
        """As a Python model calls it."""
        if name not in self.built:
            self._build(self.nodes[name])
            self.built.add(name)
        return self.engine.sql(f"select * from targeting.main.{name}")

    def _build(self, node):
        name = node["name"]
        if name in self.kept or node["resource_type"] == "seed":
            self.engine.execute(f"create table {name} as from original.{name}")
        elif node["language"] == "python":
            model = runpy.run_path(str(ROOT / node["original_file_path"]))["model"]
            self.engine.register("returned", model(self, self.engine))
            self.engine.execute(f"create table {name} as from returned")
        else:
            for parent in node["depends_on"]["nodes"]:
                self.ref(node["package_name"], parent.rpartition(".")[2])
            kind = "view" if node["config"]["materialized"] == "view" else "table"
            sql = node["compiled_code"].replace(*self.paths)
            self.engine.execute(f"create {kind} {name} as {sql}")
