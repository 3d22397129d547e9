"""The renames take microseconds, so a kill between them is staged here and not through dbt."""

import signal
import subprocess
import sys

import pytest

from profit_targeting.exports.staging import STAGING, staging_in

NAMES = ["target_list.csv", "decision_log/2026-03-02.parquet", "manifest.json"]

KILLED_AT_RENAME = """
import os, runpy, signal, sys
from pathlib import Path

module, folder, survived, *names = sys.argv[1:]
renames = []

def kill_self(event, arguments):
    if event == "os.rename":
        if len(renames) == int(survived):
            os.kill(os.getpid(), signal.SIGKILL)
        renames.append(arguments)

sys.addaudithook(kill_self)
with runpy.run_path(module)["staging_in"](Path(folder)) as staging:
    for name in names:
        staging.add(name).write_text("new")
    staging.publish()
"""


def publish(folder, text):
    with staging_in(folder) as staging:
        for name in NAMES:
            staging.add(name).write_text(text)
        staging.publish()


def contents(folder):
    return [(folder / name).read_text() for name in NAMES]


@pytest.mark.parametrize("survived", range(len(NAMES)))
def test_a_kill_between_renames_leaves_whole_files_and_the_old_manifest(tmp_path, survived):
    publish(tmp_path, "old")
    module = sys.modules[staging_in.__module__].__file__
    child = subprocess.run(
        [sys.executable, "-c", KILLED_AT_RENAME, module, tmp_path, str(survived), *NAMES]
    )

    assert child.returncode == -signal.SIGKILL
    assert contents(tmp_path) == ["new"] * survived + ["old"] * (len(NAMES) - survived)
    assert any((tmp_path / STAGING).iterdir())

    publish(tmp_path, "newer")
    assert contents(tmp_path) == ["newer"] * len(NAMES)
    assert not (tmp_path / STAGING).exists()


def test_a_users_folder_in_a_files_place_stops_all_files_and_is_kept(tmp_path):
    (tmp_path / NAMES[0]).write_text("old")
    (tmp_path / NAMES[2]).mkdir()
    with pytest.raises(IsADirectoryError):
        publish(tmp_path, "new")
    assert (tmp_path / NAMES[0]).read_text() == "old"
    assert (tmp_path / NAMES[2]).is_dir()


def test_a_file_and_a_folder_of_parts_replace_each_other(tmp_path):
    publish(tmp_path, "old")
    with staging_in(tmp_path) as staging:
        parts = staging.add(NAMES[1])
        parts.mkdir()
        (parts / "_SUCCESS").touch()
        staging.publish()
    assert (tmp_path / NAMES[1] / "_SUCCESS").exists()

    publish(tmp_path, "new")
    assert contents(tmp_path) == ["new"] * len(NAMES)
