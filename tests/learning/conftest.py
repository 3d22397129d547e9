import pytest

from profit_targeting import engine


@pytest.fixture(autouse=True)
def console(monkeypatch):
    """What the library logs, which outside dbt would go nowhere."""
    lines = []
    monkeypatch.setattr(engine, "log", lines.append)
    return lines
