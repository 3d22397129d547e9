"""Builds that many tests share. A test that changes one works on `.copy(tmp_path)`."""

import dataclasses
import fcntl

import pytest
import worlds

from tests.support.warehouse import Warehouse


@pytest.fixture(scope="session")
def made_once(tmp_path_factory, worker_id):
    """Has `make` fill a folder once for all of pytest's workers, and returns that folder."""
    own = tmp_path_factory.getbasetemp()
    shared = own if worker_id == "master" else own.parent

    def folder_of(name, make):
        folder, done = shared / f"shared_{name}", shared / f"{name}.done"
        with (shared / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not done.exists():
                folder.mkdir(exist_ok=True)
                make(folder)
                done.touch()
        return folder

    return folder_of


@pytest.fixture(scope="session")
def shared_build(made_once, tmp_path_factory):
    """Each worker gets a copy, since one process at a time may open a DuckDB file."""

    def build(name, settings):
        folder = made_once(name, lambda folder: Warehouse(folder, settings).dbt("build"))
        return Warehouse(folder, settings).copy(tmp_path_factory.mktemp(name))

    return build


@pytest.fixture(scope="session")
def small_world(made_once):
    """A folder with a simulated campaign, candidates and the candidates' truth."""
    world = dataclasses.replace(worlds.WORLDS["paper"], rows=12_000, candidates=4_000, features=12)

    def write(folder):
        for name, table in worlds.make(world, seed=11).items():
            table.to_parquet(folder / f"{name}.parquet", index=False)

    return made_once("world", write)


@pytest.fixture(scope="session")
def prepared_build(small_world, shared_build):
    """A full build from prepared tables."""
    settings = {
        "targeting_campaign": small_world / "campaign.parquet",
        "targeting_candidates": small_world / "candidates.parquet",
        "targeting_columns": {"campaign": {"arm": "treated"}},
        "targeting_margin_rate": worlds.MARGIN_RATE,
        "targeting_discount_amount": worlds.COUPON,
        "targeting_run_date": "2026-03-02",
    }
    return shared_build("prepared", settings)


@pytest.fixture(scope="session")
def demo_build(shared_build):
    """A full build of the demo shop, from raw events."""
    return shared_build("demo", {"targeting_run_date": "2026-03-02"})
