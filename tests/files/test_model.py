"""The first Python model checks that the library is there, and is the package's twin."""

import runpy
import sys
import tomllib
from types import SimpleNamespace

import duckdb
import yaml

from profit_targeting import __version__
from tests.support.warehouse import ROOT


def run_model(package_version):
    session = duckdb.connect()
    settings = session.sql(f"select '{package_version}' as package_version, '' as settings")
    model = runpy.run_path(str(ROOT / "python_models/1_stage/stg_targeting__files.py"))["model"]
    return model(SimpleNamespace(ref=lambda *names: settings), session)


def test_the_three_version_numbers_are_equal():
    package = yaml.safe_load((ROOT / "dbt_project.yml").read_text())["version"]
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert package == wheel == __version__


def test_another_version_of_the_package_is_refused():
    [error] = run_model("99.0.0")["error"].to_pylist()
    assert f"version 99.0.0, but the Python library is version {__version__}" in error
    assert 'pip install "dbt-profit-targeting==99.0.0"' in error


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "profit_targeting.files.model", None)
    [(error,)] = run_model(__version__).fetchall()
    assert "profit_targeting.files.model is missing" in error
    assert 'pip install "dbt-profit-targeting[duckdb]"' in error
