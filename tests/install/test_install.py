"""The ways to install, tried outside the checkout. `make test-install` runs these."""

import json
import shutil
import tomllib
from importlib.metadata import version

import duckdb
import pandas as pd
import pytest

from tests.support.warehouse import ROOT

pytestmark = pytest.mark.slow

# Only members with more than five visits respond to the coupon, by 40 points.
CRM = """
    create schema crm;
    create table crm.mailing as
    select
        i as member_no,
        i % 10 as visits,
        if(i // 10 % 2 = 0, 'control', 'coupon') as cell,
        if(i // 20 % 10 < if(cell = 'coupon' and visits > 5, 6, 2), 100, 0) as revenue
    from range(4000) as rows (i);
    create table crm.customers as
    select i as member_no, i % 10 as visits from range(100) as rows (i);
    create table crm.opt_outs as select '19' as member_no;
"""
RESPONSIVE = {str(member) for member in range(100) if member % 10 > 5} - {"19"}


def query(project, sql):
    with duckdb.connect(project / "retailer.duckdb") as warehouse:
        return warehouse.execute(sql).df()


def consumer(machine, folder, package):
    project = shutil.copytree(ROOT / "tests/consumer", folder / "retailer")
    (project / "packages.yml").write_text(json.dumps({"packages": [package]}))
    query(project, CRM)
    machine.run("dbt", "deps", cwd=project)
    return project


def build(machine, project, *arguments):
    output = machine.run("dbt", "build", "--show-all-deprecations", *arguments, cwd=project)
    assert "deprecat" not in output.lower(), output
    assert "[WARNING]" not in output, output
    return output


def mailed(project, target):
    return set(query(project, f"from core_of_{target}.mail_merge").customer_id)


def test_the_wheel_builds_the_demo(machine, tmp_path):
    machine.run("profit-targeting", "init", "shop", cwd=tmp_path)
    shop = tmp_path / "shop"
    machine.run("dbt", "deps", cwd=shop)
    build(machine, shop)

    assert machine.folder / "venv" in (shop / "dbt_packages/profit_targeting").resolve().parents
    contacts = pd.read_csv(shop / "exports/target_list.csv")
    assert (contacts.source == "rule").any()
    assert contacts.unit_id.is_unique


def test_a_git_url_builds_a_guessed_campaign(machine, tmp_path):
    machine.run("pip", "uninstall", "--yes", "dbt-profit-targeting")
    url = f"git+file://localhost{machine.repository}@release"  # older pips insist on a host
    machine.install(f"dbt-profit-targeting[duckdb] @ {url}")
    query(tmp_path, f"{CRM} copy crm.mailing to '{tmp_path}/mailing.csv' (delimiter ';')")

    machine.run("profit-targeting", "init", "shop", "--campaign", "mailing.csv", cwd=tmp_path)
    shop = tmp_path / "shop"
    machine.run("dbt", "deps", cwd=shop)
    build(machine, shop, "--vars", "{targeting_margin_rate: 0.3, targeting_learner: constant}")

    contacts = pd.read_csv(shop / "exports/target_list.csv")
    assert set(contacts.arm) == {"coupon"}
    assert len(contacts) > 3000


def test_a_consumer_with_no_input_gets_one_line_and_no_table(machine, tmp_path):
    project = consumer(machine, tmp_path, {"local": str(machine.repository)})
    output = build(machine, project, "--vars", "{targeting_campaign: null}")

    assert output.count("targeting_campaign") == 1
    built = query(project, "from information_schema.tables where table_schema != 'crm'")
    assert set(built.table_schema) == {"core_of_spring"}


def test_a_consumer_keeps_two_campaigns_in_two_schemas(machine, tmp_path):
    project = consumer(
        machine, tmp_path, {"git": machine.repository.as_uri(), "revision": "release"}
    )
    machine.install(f"dbt-core=={version('dbt-core')}")
    build(machine, project)
    autumn = "{targeting_max_contacts: 5, targeting_export_dir: exports/autumn}"
    build(machine, project, "--target", "autumn", "--vars", autumn)

    assert mailed(project, "spring") >= RESPONSIVE
    assert "19" not in mailed(project, "spring")
    assert len(mailed(project, "autumn") & RESPONSIVE) == len(mailed(project, "autumn")) == 5
    assert query(project, "from core_of_spring.targeting__scores").owner.tolist() == ["ours"]
    assert len(query(project, "from offers_of_spring.targeting__decision_log")) == 100


def test_a_consumer_builds_on_dbt_1_12(machine, tmp_path):
    # The parser's source package downloads a binary when it is built.
    machine.install("dbt-core==1.12.0", "--only-binary=dbt-core-experimental-parser")
    project = consumer(machine, tmp_path, {"local": str(machine.repository)})

    assert "dbt=1.12.0" in build(machine, project)
    assert mailed(project, "spring") >= RESPONSIVE


def test_the_demo_builds_on_the_lowest_declared_versions(machine, tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["duckdb"]
    machine.install(*(each.partition(",")[0].replace(">=", "==") for each in declared))
    machine.run("profit-targeting", "init", "shop", cwd=tmp_path)
    shop = tmp_path / "shop"
    machine.run("dbt", "deps", cwd=shop)
    machine.run("dbt", "build", cwd=shop)

    assert (pd.read_csv(shop / "exports/target_list.csv").source == "rule").any()
