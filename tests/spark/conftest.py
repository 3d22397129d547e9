import pytest


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """A small session in this process, started as the adapter starts it."""
    from dbt.adapters.targeting_spark.connections import Credentials, start_spark

    credentials = Credentials(
        schema="default",
        master="local[1]",
        path=str(tmp_path_factory.mktemp("spark") / "a warehouse"),
        server_side_parameters={"spark.ui.enabled": "false", "spark.sql.shuffle.partitions": "2"},
    )
    session = start_spark(credentials)
    yield session
    session.stop()
