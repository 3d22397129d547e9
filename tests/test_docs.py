"""The manual and dbt's own docs name what the code has."""

import re

import pytest
from jinja2 import Environment, nodes

from tests.support.warehouse import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
READERS = {"setting", "scenario_setting", "listed_keys"}
READERS |= {"input_relation", "unit_rows", "mapping_entries"}


def declared_vars():
    catalogue = "".join(
        path.read_text() for path in (ROOT / "macros/plumbing/settings/catalogue").iterdir()
    )
    return set(re.findall(r"'(targeting_\w+)':", catalogue))


def texts_in(node):
    return {each.value for each in [node, *node.find_all(nodes.Const)] if type(each) is nodes.Const}


def names_read(template):
    """What a template passes to a macro that reads vars, directly or from a loop over a list."""
    looped = {}
    for loop in template.find_all(nodes.For):
        if isinstance(loop.iter, nodes.List) and isinstance(loop.target, nodes.Name):
            looped |= {id(call): loop for call in loop.find_all(nodes.Call)}
    for call in template.find_all(nodes.Call):
        if getattr(call.node, "attr", None) in READERS and call.args:
            name, loop = call.args[0], looped.get(id(call))
            is_looped = loop and getattr(name, "name", None) == loop.target.name
            yield from texts_in(loop.iter if is_looped else name)


def parse(text):
    # These blocks of dbt's hold no vars, and plain Jinja does not know them.
    text = re.sub(r"(?s)\{% (test|materialization) .*?\{% end\1 %\}", "", text)
    return Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"]).parse(text)


def test_the_settings_page_lists_exactly_the_declared_vars():
    rows = re.findall(r"^\|([^|]*)\|", (ROOT / "docs/settings.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`(targeting_\w+)`", "".join(rows))) == declared_vars()


def test_the_vars_that_are_read_are_exactly_the_declared_ones():
    paths = [path for folder in ["macros", "models"] for path in (ROOT / folder).rglob("*.sql")]
    read = {name for path in paths for name in names_read(parse(path.read_text()))}
    assert {f"targeting_{name}" for name in read} == declared_vars()


def test_a_name_that_only_occurs_is_not_read():
    template = """
        {# setting('salt') #} select 'budget', {{ package.setting('grain') }}
        {% for name in ['tune', 'timezone'] %} {{ package.setting(name) }} {% endfor %}
        {% for name in ['min_roas'] %} {{ name }} {% endfor %}
    """
    assert set(names_read(parse(template))) == {"grain", "tune", "timezone"}


def test_the_sql_for_common_questions_gives_answers(demo_build):
    queries = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/tables.md").read_text(), re.DOTALL)
    assert len(queries) > 3
    assert [query for query in queries if demo_build.query(query).empty] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
