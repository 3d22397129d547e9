"""`profit-targeting init`, in this process. tests/install runs the projects that it writes."""

import jinja2
import pandas as pd
import yaml

from profit_targeting.cli import main
from tests.support.shared_data import shared_data
from tests.support.warehouse import ROOT


def init(folder, *arguments):
    assert main(["init", str(folder), *map(str, arguments)]) == 0
    return yaml.safe_load((folder / "dbt_project.yml").read_text())


def test_a_new_project_builds_the_demo_with_the_packages_own_profile(tmp_path):
    folder = tmp_path / "2026 Shop!"
    project = init(folder)
    assert project["vars"] == {"targeting_demo": True}
    assert project["name"] == "shop_2026_shop"

    output = yaml.safe_load((folder / "profiles.yml").read_text())[project["profile"]]["outputs"]
    ours = yaml.safe_load((ROOT / "profiles/profiles.yml").read_text())["profit_targeting"]
    assert output["duckdb"].items() <= ours["outputs"]["duckdb"].items()


def test_nothing_is_written_beside_an_existing_file(tmp_path, capsys):
    (tmp_path / "profiles.yml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1
    assert "profiles.yml" in capsys.readouterr().err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"profiles.yml": "mine"}


def test_the_mapping_is_guessed_and_written_as_text(tmp_path):
    campaign = tmp_path / "{{ spring }}.csv"
    pd.DataFrame(
        {
            "CustomerID": ["01", "02", "03", "04"],
            "Age Group": ["young", "old", "old", "young"],
            "Test Variant": ["No", "10% off", "No", "10% off"],
            "Past Spend": ["5,50", "0", "1", "2"],
            "Revenue (EUR)": ["0", "1.234,50", "0", "12"],
            "Bought?": ["no", "yes", "no", "yes"],
        }
    ).to_csv(campaign, sep=";", index=False)

    settings = init(tmp_path / "shop", "--campaign", campaign)["vars"]

    assert settings["targeting_columns"]["campaign"] == {
        "arm": "Test Variant",
        "converted": "Bought?",
        "value": "Revenue (EUR)",
        "unit_id": "CustomerID",
        "customer_id": "CustomerID",
    }
    assert settings["targeting_control_arm"] == "No"
    assert jinja2.Template(settings["targeting_campaign"]).render() == str(campaign)


def test_hillstrom_is_guessed(tmp_path):
    campaign = shared_data("hillstrom.csv")
    settings = init(tmp_path, "--campaign", campaign)["vars"]
    assert settings["targeting_columns"] == {
        "campaign": {"arm": "segment", "converted": "conversion", "value": "spend"}
    }
    assert settings["targeting_control_arm"] == "No E-Mail"
    assert settings["targeting_exclude_features"] == ["visit"]


def test_a_missing_campaign_leaves_no_project(tmp_path, capsys):
    assert main(["init", str(tmp_path / "shop"), "--campaign", "absent.csv"]) == 1
    assert "absent.csv" in capsys.readouterr().err
    assert not (tmp_path / "shop").exists()
