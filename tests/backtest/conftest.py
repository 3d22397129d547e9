import pytest

from tests.support.compiled_models import compile_models

NO_DRAW = {"targeting_holdout_rate": 0, "targeting_explore_rate": 0}


@pytest.fixture(scope="session")
def sql(tmp_path_factory):
    return compile_models(tmp_path_factory.mktemp("backtest"), **NO_DRAW)


@pytest.fixture(scope="session")
def capped_sql(tmp_path_factory):
    caps = {"targeting_budget": 1e9, "targeting_max_contacts": 10**9}
    return compile_models(tmp_path_factory.mktemp("capped"), **NO_DRAW, **caps)
