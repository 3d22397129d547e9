"""Parquet tables that change in one step.

No file that a table points at is ever changed. Rows are written to a new folder, and then one
metastore call points the table, or one partition, at it. Wherever a build is killed, each is
whole: old or new. The next write removes the folders that nothing points at.
"""

import json
import uuid
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as sql
from pyspark.sql.types import StructField, StructType

from .folders import SchemaFolder
from .locations import literal_glob


@dataclass(frozen=True)
class Version:
    """What the metastore holds about a table."""

    folder: str
    schema: StructType
    partition_by: str | None


class StoredTable:
    def __init__(self, spark: SparkSession, schema: str, table: str) -> None:
        self.spark = spark
        self.key = (schema.lower(), table.lower())
        self.name = f"{_quoted(schema)}.{_quoted(table)}"
        self.table = table
        self.disk = SchemaFolder(spark, schema)
        self.catalog = self.disk.catalog
        self.root = self.disk.root_of(table)
        self.before = self._current()

    def replace(self, rows: DataFrame, partition_by: str | None) -> None:
        if self.before is None:
            self.disk.mark_disposable(self.table)
        self._switch(self._write(rows, partition_by))

    def add(self, rows: DataFrame, unique_key: list[str]) -> None:
        """Add rows, in place of any with the same key. Only their partitions are rewritten."""
        assert self.before
        column = self.before.partition_by
        if column and not self._partitions():
            self.replace(rows, column)
            return
        new = self._write(_conformed(rows, self.before.schema), column)
        kept = self.spark.table(self.name)
        if column:
            values = list(self._partitions_of(new).keys() & self._partitions().keys())
            if values and unique_key != [column]:
                self._carry_over(kept.where(_is_among(column, values)), new, unique_key)
            self._add_columns(self.before, new)
            self._switch_partitions(new)
        elif new.schema != self.before.schema or not self._read(new).isEmpty():
            self._carry_over(kept, new, unique_key)
            self._switch(new)

    def delete(self, condition: str) -> None:
        assert self.before
        table = self.spark.table(self.name)
        kept = table.where(f"({condition}) is not true")
        column = self.before.partition_by
        if not column:
            self.replace(kept, None)
            return
        partitions = table.where(condition).select(sql.col(column).cast("string")).distinct()
        touched = [value for (value,) in partitions.collect()]
        new = self._write(kept.where(_is_among(column, touched)), column)
        self._switch_partitions(new)
        for emptied in sorted(set(touched) - self._partitions_of(new).keys(), reverse=True):
            self._alter(f"drop partition ({column} = {_text(emptied)})")

    def restore(self) -> None:
        """Point an unpartitioned table at the rows that it had at first."""
        if self.before is None:
            self._drop()
        elif not self.before.partition_by:
            self._switch(self.before)

    def sweep(self) -> None:
        """Remove every folder that the metastore does not point at."""
        current = self._current()
        if current is None:
            self.disk.clear(self.table)
            return
        self.disk.unmark(self.table)
        in_use = self._partitions() if current.partition_by else {}
        versions = {folder.split("/")[-2] for folder in in_use.values()}
        for version in self.disk.folders_in(self.root):
            folder = f"{self.root}/{version}"
            if version in versions:
                for partition in self.disk.folders_in(folder):
                    if in_use.get(_value_of(partition), "").split("/")[-2:] != [version, partition]:
                        self.disk.remove(f"{folder}/{partition}")
            elif version != current.folder.split("/")[-1]:
                self.disk.remove(folder)

    def _write(self, rows: DataFrame, partition_by: str | None) -> Version:
        folder = f"{self.root}/{uuid.uuid4().hex}"
        version = Version(folder, _plain(rows.schema), partition_by)
        _append(rows, version)
        return version

    def _read(self, version: Version) -> DataFrame:
        return self.spark.read.schema(version.schema).parquet(literal_glob(version.folder))

    def _carry_over(self, rows: DataFrame, new: Version, unique_key: list[str]) -> None:
        if unique_key:
            rows = rows.join(self._read(new).select(*unique_key), unique_key, "anti")
        _append(_conformed(rows, new.schema), new)

    def _switch(self, new: Version) -> None:
        old = self._current()
        if old and not (old.partition_by or new.partition_by) and _extends(new.schema, old.schema):
            self._add_columns(old, new)
            self._alter(f"set location {_text(new.folder)}")
            return
        # A first build, or other columns: history takes this way only while it has no rows.
        self._drop()
        partitioned = f"partitioned by ({new.partition_by})" if new.partition_by else ""
        self.spark.sql(
            f"create table {self.name} ({new.schema.toDDL()}) using parquet {partitioned} "
            f"location {_text(self.root if new.partition_by else new.folder)}"
        )
        self.disk.unmark(self.table)
        if new.partition_by:
            self._switch_partitions(new)

    def _drop(self) -> None:
        self.disk.mark_disposable(self.table)
        self.spark.sql(f"drop table if exists {self.name}")

    def _switch_partitions(self, new: Version) -> None:
        """Lowest first, so that a kill leaves only the latest days to do."""
        existing = self._partitions()
        additions: list[str] = []
        for value, folder in sorted(self._partitions_of(new).items()):
            partition = f"partition ({new.partition_by} = {_text(value)})"
            if value in existing:
                self._add_partitions(additions)
                additions = []
                self._alter(f"{partition} set location {_text(folder)}")
            else:
                additions.append(f"{partition} location {_text(folder)}")
        self._add_partitions(additions)

    def _add_partitions(self, additions: list[str]) -> None:
        if additions:
            self._alter(f"add {' '.join(additions)}")

    def _add_columns(self, old: Version, new: Version) -> None:
        added = [field for field in new.schema if field.name not in old.schema.names]
        if added:
            self._alter(f"add columns ({StructType(added).toDDL()})")

    def _alter(self, change: str) -> None:
        self.spark.sql(f"alter table {self.name} {change}")

    def _current(self) -> Version | None:
        if not self.catalog.tableExists(*self.key):
            return None
        table = self.catalog.getTable(*self.key)
        return Version(
            self.disk.path(table.location()).toString(),
            _plain(StructType.fromJson(json.loads(table.schema().json()))),
            table.partitionColumnNames().mkString() or None,
        )

    def _partitions(self) -> dict[str, str]:
        """Each partition's folder, by its value."""
        found = self.catalog.listPartitions(*self.key, self.disk.java.scala.Option.empty())
        partitions = self.disk.java.scala.jdk.javaapi.CollectionConverters.asJava(found)
        return {
            partition.spec().values().head(): self.disk.path(partition.location()).toString()
            for partition in partitions
        }

    def _partitions_of(self, new: Version) -> dict[str, str]:
        return {
            _value_of(name): f"{new.folder}/{name}" for name in self.disk.folders_in(new.folder)
        }


def any_file_matches(spark: Any, glob: str) -> bool:
    path = spark._jvm.org.apache.hadoop.fs.Path(glob)
    return bool(path.getFileSystem(spark._jsc.hadoopConfiguration()).globStatus(path))


def _append(rows: DataFrame, version: Version) -> None:
    if version.partition_by:
        # Or each task would write a small file into every partition.
        rows = rows.hint("rebalance", version.partition_by)
    rows.write.parquet(version.folder, mode="append", partitionBy=version.partition_by)


def _is_among(column: str, values: list[str]) -> Column:
    return sql.col(column).cast("string").isin(values)


def _conformed(rows: DataFrame, schema: StructType) -> DataFrame:
    """The rows with a schema's columns and types, and then any further columns of their own."""
    known = [
        (rows[_quoted(field.name)] if field.name in rows.columns else sql.lit(None))
        .cast(field.dataType)
        .alias(field.name)
        for field in schema
    ]
    return rows.select(
        *known, *(_quoted(name) for name in rows.columns if name not in schema.names)
    )


def _plain(schema: StructType) -> StructType:
    """Names and types alone."""
    return StructType([StructField(field.name, field.dataType) for field in schema.toNullable()])


def _extends(schema: StructType, start: StructType) -> bool:
    return list(schema)[: len(start)] == list(start)


def _value_of(partition_folder: str) -> str:
    return unquote(partition_folder.partition("=")[2])


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _text(value: str) -> str:
    return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"
