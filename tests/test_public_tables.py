"""Every public table is listed, described, typed and tested for its key."""

import json
import re

import pytest

from tests.support.warehouse import ROOT

DUCKDB_TYPES = {"string": "VARCHAR", "double": "DOUBLE", "boolean": "BOOLEAN"}


@pytest.fixture(scope="module")
def nodes(demo_build):
    return json.loads((demo_build.folder / "target/manifest.json").read_text())["nodes"].values()


@pytest.fixture(scope="module")
def public_models(nodes):
    return [node for node in nodes if node["name"].startswith("targeting__") and "access" in node]


def test_the_tables_page_lists_exactly_the_public_tables(public_models):
    listed = re.findall(r"`(targeting__\w+)`", (ROOT / "docs/tables.md").read_text())
    assert set(listed) == {model["name"] for model in public_models}


def test_every_public_column_is_described(demo_build, public_models):
    for model in public_models:
        built = demo_build.query(f"describe {model['name']}").column_name
        described = [name for name, column in model["columns"].items() if column["description"]]
        assert model["description"]
        assert sorted(described) == sorted(built), model["name"]


def test_types_are_under_a_contract_or_checked_here(demo_build, prepared_build, public_models):
    """dbt cannot put a contract on a Python model."""
    unchecked = [model for model in public_models if not model["contract"]["enforced"]]
    assert [model["language"] for model in unchecked] == ["python"] * 3
    for model in unchecked:
        declared = [(name, DUCKDB_TYPES[c["data_type"]]) for name, c in model["columns"].items()]
        for build in (demo_build, prepared_build):
            built = build.query(f"describe {model['name']}")
            assert list(zip(built.column_name, built.column_type, strict=True)) == declared


def test_every_public_table_that_has_a_key_has_a_test_of_it(nodes, public_models):
    tested = {
        table
        for node in nodes
        if "macro.profit_targeting.repeated_keys" in node["depends_on"]["macros"]
        for table in node["depends_on"]["nodes"]
    }
    untested = [model["name"] for model in public_models if model["unique_id"] not in tested]
    assert untested == ["targeting__rejected_events"]  # its rows may be alike in every column


@pytest.mark.parametrize("table", ["targeting__scores", "targeting__decision_log"])
def test_a_doubled_row_fails_the_key_test(demo_build, tmp_path, table):
    warehouse = demo_build.copy(tmp_path)
    query = warehouse.compiled(f"{table}_key")
    assert warehouse.query(query).empty
    warehouse.query(f"insert into {table} from {table} limit 1")
    assert len(warehouse.query(query)) == 1
