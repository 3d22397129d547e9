"""Spark is told which file system each path is on."""

import pytest

pytestmark = pytest.mark.spark


@pytest.mark.parametrize("glob", ["s3a://bucket/*.parquet", "hdfs:///a.parquet", "file:/a.parquet"])
def test_a_glob_keeps_its_own_scheme(glob):
    from dbt.adapters.targeting_spark.locations import with_scheme

    assert with_scheme(glob) == glob


def test_a_relative_glob_starts_in_the_working_folder_whatever_its_name(
    spark, tmp_path, monkeypatch
):
    from dbt.adapters.targeting_spark.locations import with_scheme

    folder = tmp_path / "50% off [old]"
    spark.range(3).write.parquet(f"file://{folder}/events")
    monkeypatch.chdir(folder)
    assert spark.sql(f"select * from parquet.`{with_scheme('events/*.parquet')}`").count() == 3


@pytest.mark.parametrize("scheme", ["", "file:", "file://"])
def test_the_profiles_path_is_a_local_folder_with_or_without_its_scheme(scheme, tmp_path):
    from dbt.adapters.targeting_spark.connections import Credentials

    settings = Credentials(schema="default", path=f"{scheme}{tmp_path}").spark_settings()
    assert settings["spark.sql.warehouse.dir"] == f"file://{tmp_path}/tables"
