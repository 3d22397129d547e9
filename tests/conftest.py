"""Builds that many tests share. A test that changes one works on `.copy(tmp_path)`."""

import dataclasses

import pytest
import worlds

from tests.support.warehouse import Warehouse


@pytest.fixture(scope="session")
def small_world(tmp_path_factory):
    """A folder with a simulated campaign, candidates and the candidates' truth."""
    folder = tmp_path_factory.mktemp("world")
    world = dataclasses.replace(worlds.WORLDS["paper"], rows=12_000, candidates=4_000, features=12)
    for name, table in worlds.make(world, seed=11).items():
        table.to_parquet(folder / f"{name}.parquet", index=False)
    return folder


@pytest.fixture(scope="session")
def prepared_build(small_world, tmp_path_factory):
    """A full build from prepared tables."""
    warehouse = Warehouse(
        tmp_path_factory.mktemp("prepared"),
        {
            "targeting_campaign": small_world / "campaign.parquet",
            "targeting_candidates": small_world / "candidates.parquet",
            "targeting_columns": {"campaign": {"arm": "treated"}},
            "targeting_margin_rate": worlds.MARGIN_RATE,
            "targeting_discount_amount": worlds.COUPON,
            "targeting_run_date": "2026-03-02",
        },
    )
    warehouse.dbt("build")
    return warehouse


@pytest.fixture(scope="session")
def demo_build(tmp_path_factory):
    """A full build of the demo shop, from raw events."""
    warehouse = Warehouse(tmp_path_factory.mktemp("demo"), {"targeting_run_date": "2026-03-02"})
    warehouse.dbt("build")
    return warehouse
