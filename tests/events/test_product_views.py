"""A product view counts as a page view, as long as the feed has no other."""

import pandas as pd
import pytest

from tests.support.warehouse import Warehouse

BUILD = ["build", "-s", "+targeting__sessions", "+targeting__session_features"]
START = pd.Timestamp("2026-03-01 12:00")
VIEWS = "select page_views, cart_adds, decided_at from targeting__sessions where customer_id = 'a'"


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    folder = tmp_path_factory.mktemp("product_views")
    names = ["view", "view", "cart", "view", "view", "view", "view"]
    times = pd.date_range(START, periods=len(names), freq="min")
    visit = pd.DataFrame({"customer_id": "a", "event_at": times, "event_type": names})
    later = {"customer_id": "b", "event_at": pd.to_datetime(["2026-03-09", "2026-03-11"])}
    others = pd.DataFrame(later | {"event_type": ["view", "page_view"]})
    pd.concat([visit, others]).to_parquet(folder / "events.parquet", index=False)
    warehouse = Warehouse(folder, {"targeting_events": folder / "events.parquet"})
    warehouse.dbt(*BUILD, targeting_run_date="2026-03-11")
    return warehouse


def test_sessions_and_features_count_the_product_views(shop):
    assert shop.query(VIEWS).to_numpy().tolist() == [[6, 1, START + pd.Timedelta(minutes=5)]]
    features = shop.table("targeting__session_features")
    counts = features[["visit_page_views", "visit_product_views", "visit_item_views"]]
    assert counts.to_numpy().tolist() == [[5, 5, 5]]


@pytest.mark.slow
def test_the_first_page_view_changes_the_days_already_built(shop, tmp_path):
    shop = shop.copy(tmp_path)
    shop.dbt(*BUILD, targeting_run_date="2026-03-12")
    assert shop.query(VIEWS).page_views.tolist() == [0]
    assert shop.table("targeting__session_features").empty
