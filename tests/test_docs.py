"""The manual and dbt's own docs name what the code has."""

import json
import re

import pytest

from tests.support.warehouse import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def declared_vars():
    catalogue = "".join(
        path.read_text() for path in (ROOT / "macros/plumbing/settings/catalogue").iterdir()
    )
    return set(re.findall(r"'(targeting_\w+)':", catalogue))


@pytest.fixture(scope="module")
def public_models(demo_build):
    nodes = json.loads((demo_build.folder / "target/manifest.json").read_text())["nodes"].values()
    return [node for node in nodes if node["name"].startswith("targeting__") and "access" in node]


def test_the_settings_page_lists_exactly_the_declared_vars():
    rows = re.findall(r"^\|([^|]*)\|", (ROOT / "docs/settings.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`(targeting_\w+)`", "".join(rows))) == declared_vars()


def test_every_declared_var_is_read():
    code = "".join(
        path.read_text()
        for folder in ["macros", "models"]
        for path in (ROOT / folder).rglob("*.sql")
        if path.parent.name != "catalogue"
    )
    names = [name.removeprefix("targeting_") for name in declared_vars()]
    assert [name for name in names if f"'{name}'" not in code] == []


def test_the_tables_page_lists_exactly_the_public_tables(public_models):
    listed = re.findall(r"`(targeting__\w+)`", (ROOT / "docs/tables.md").read_text())
    assert set(listed) == {model["name"] for model in public_models}


def test_every_public_column_is_described_and_every_sql_mart_has_a_contract(
    demo_build, public_models
):
    for model in public_models:
        built = demo_build.query(f"describe {model['name']}").column_name
        described = [name for name, column in model["columns"].items() if column["description"]]
        assert model["description"]
        assert sorted(described) == sorted(built), model["name"]
        assert model["contract"]["enforced"] or model["language"] == "python", model["name"]


def test_the_sql_for_common_questions_runs(demo_build):
    queries = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/tables.md").read_text(), re.DOTALL)
    assert len(queries) > 3
    for query in queries:
        assert len(demo_build.query(query).columns) > 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
