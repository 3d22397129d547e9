"""Tells a table's folder that a killed build left from one that the metastore has lost.

Both hold files of which the metastore knows nothing. So a build leaves a mark in the folder before
it creates or drops the table, and only a marked folder may be cleared.
"""

from typing import Any

from dbt_common.exceptions import DbtRuntimeError

SUFFIX = ".versions"
MARK = "_disposable"


class SchemaFolder:
    """Holds one folder for each table of a schema."""

    def __init__(self, spark: Any, schema: str) -> None:
        self.schema = schema.lower()
        # PySpark has no public way to a partition's location, or to Hadoop's file systems.
        self.java = spark._jvm
        self.catalog = spark._jsparkSession.sharedState().externalCatalog()
        home = self.path(self.catalog.getDatabase(self.schema).locationUri())
        self.home: str = home.toString()
        self.files = home.getFileSystem(spark._jsparkSession.sessionState().newHadoopConf())

    def root_of(self, table: str) -> str:
        return f"{self.home}/{table.lower()}{SUFFIX}"

    def tables(self) -> list[str]:
        names = self.folders_in(self.home)
        return sorted(name.removesuffix(SUFFIX) for name in names if name.endswith(SUFFIX))

    def refuse_lost(self, tables: list[str]) -> None:
        lost = [table for table in tables if self._is_lost(table)]
        if lost:
            others = f" and {len(lost) - 1} more" if len(lost) > 1 else ""
            raise DbtRuntimeError(
                f"The metastore does not know the table {self.schema}.{lost[0]}{others}, whose"
                f" files are in {self.home}. Nothing was deleted, since they may be the only copy"
                " of your history. If the metastore was lost or is another one, connect the right"
                " one, or restore it and the tables from one backup. To start without the history,"
                " move that folder away. If you dropped a table yourself, delete its"
                f" {SUFFIX} folder too."
            )

    def mark_disposable(self, table: str) -> None:
        self.refuse_lost([table])
        self.files.create(self._mark(table)).close()

    def unmark(self, table: str) -> None:
        self.files.delete(self._mark(table), False)

    def clear(self, table: str) -> None:
        """Remove the folder of a table that is gone. The mark goes last, in case of a kill."""
        self.refuse_lost([table])
        root = self.root_of(table)
        for version in self.folders_in(root):
            self.remove(f"{root}/{version}")
        self.remove(root)

    def folders_in(self, parent: str) -> list[str]:
        path = self.path(parent)
        entries = self.files.listStatus(path) if self.files.exists(path) else []
        return [entry.getPath().getName() for entry in entries if entry.isDirectory()]

    def remove(self, folder: str) -> None:
        self.files.delete(self.path(folder), True)

    def path(self, location: Any) -> Any:
        return self.java.org.apache.hadoop.fs.Path(location)

    def _is_lost(self, table: str) -> bool:
        return (
            not self.catalog.tableExists(self.schema, table.lower())
            and bool(self.folders_in(self.root_of(table)))
            and not self.files.exists(self._mark(table))
        )

    def _mark(self, table: str) -> Any:
        return self.path(f"{self.root_of(table)}/{MARK}")
