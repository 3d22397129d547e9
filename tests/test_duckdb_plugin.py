"""A warehouse file that another process holds."""

import subprocess
import sys
from types import SimpleNamespace

import pytest
from dbt_common.exceptions import DbtRuntimeError

from profit_targeting import duckdb_plugin

HOLD = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"


def connect(path, wait_seconds):
    plugin = duckdb_plugin.Plugin("wait", {"wait_seconds": wait_seconds})
    listed = [SimpleNamespace(module=duckdb_plugin.__name__)]
    plugin.update_connection_config(SimpleNamespace(path=str(path), plugins=listed), {})
    return plugin.held


@pytest.fixture
def holder(tmp_path):
    command = [sys.executable, "-c", HOLD, tmp_path / "held.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        yield process


def test_a_lock_that_stays_gives_one_message(tmp_path, holder):
    with pytest.raises(DbtRuntimeError, match=rf"locked by another process \(PID {holder.pid}\)"):
        connect(tmp_path / "held.duckdb", wait_seconds=0.3)


def test_a_lock_that_ends_is_waited_for(tmp_path, holder, monkeypatch):
    def release(seconds):
        holder.stdin.close()
        holder.wait()

    monkeypatch.setattr(duckdb_plugin.time, "sleep", release)
    assert connect(tmp_path / "held.duckdb", wait_seconds=60).sql("select 1").fetchall() == [(1,)]
    assert holder.returncode == 0


def test_the_warehouses_folder_is_made(tmp_path):
    connect(tmp_path / "new/folder/a.duckdb", wait_seconds=0).close()
    assert (tmp_path / "new/folder/a.duckdb").exists()
