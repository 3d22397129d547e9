"""Two nights of events on a Spark whose default file system is not the local one."""

import os
import shutil

import pytest
import yaml

from tests.events import two_nights
from tests.spark.cluster import Cluster
from tests.spark.test_refusals import assert_refused
from tests.support.warehouse import ROOT

pytestmark = pytest.mark.spark

BUILD = ["build", "-s", "+int_targeting__session_slices", "--exclude-resource-type", "test"]


def profile_with_another_default_file_system(folder):
    """Hadoop's viewfs needs no server. It maps every path without a scheme into an empty folder."""
    (folder / "elsewhere").mkdir()
    profiles = yaml.safe_load((ROOT / "profiles/profiles.yml").read_text())
    profiles["profit_targeting"]["outputs"]["spark"]["server_side_parameters"] |= {
        "spark.hadoop.fs.defaultFS": "viewfs:///",
        "spark.hadoop.fs.viewfs.mounttable.default.linkFallback": f"file://{folder}/elsewhere",
    }
    (folder / "profiles.yml").write_text(yaml.safe_dump(profiles))
    return {"DBT_PROFILES_DIR": str(folder)}


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spark_load")
    environment = profile_with_another_default_file_system(folder)
    cluster = Cluster(folder, {"targeting_run_date": "2026-03-06"}, master="local[1]")
    for files in (two_nights.FIRST_NIGHT, two_nights.SECOND_NIGHT):
        events = two_nights.deliver(folder / "events", files)
        cluster.vars["targeting_events"] = os.path.relpath(events, ROOT)
        cluster.dbt(*BUILD, environment=environment)
    return cluster


def assert_whole(cluster):
    tables = ["int_targeting__events", "int_targeting__session_slices"]
    two_nights.assert_loaded(*(cluster.table(name).to_pandas() for name in tables))


def test_a_stored_day_is_kept_added_to_replaced_or_emptied(loaded):
    assert_whole(loaded)


def test_a_lost_metastore_stops_the_build_and_the_files_stay(loaded, tmp_path):
    shutil.copytree(loaded.folder / "warehouse/tables", tmp_path / "warehouse/tables")
    survivor = Cluster(tmp_path, loaded.vars, loaded.master)
    run = survivor.attempt(*BUILD)
    assert_refused(run.exit_code, run.output, "restore it and the tables from one backup")
    assert_whole(survivor)
