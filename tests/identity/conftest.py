import json

import pytest

from tests.identity.shop import settings, write_inputs
from tests.support.rerun import Rerun
from tests.support.warehouse import Warehouse


@pytest.fixture(scope="session")
def shop_folder(made_once):
    def build(folder):
        write_inputs(folder / "inputs")
        Warehouse(folder, settings(folder)).dbt("build")

    return made_once("logins", build)


@pytest.fixture
def shop(shop_folder, tmp_path):
    return Warehouse(shop_folder, settings(shop_folder)).copy(tmp_path / "shop")


@pytest.fixture
def rerun(shop_folder, tmp_path):
    """The shop's compiled models on other inputs."""

    def on(kept=(), **inputs):
        write_inputs(tmp_path / "inputs", **inputs)
        return Rerun(Warehouse(shop_folder), tmp_path / "inputs", kept)

    return on


@pytest.fixture
def erase(shop):
    def run(customer_id):
        arguments = json.dumps({"customer_id": customer_id})
        shop.dbt("run-operation", "targeting_erase_customer", "--args", arguments)

    return run
