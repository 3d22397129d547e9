"""The real GA4 export, with a simulated experiment on its sessions."""

import duckdb
import numpy as np
import pytest

from tests.support.warehouse import SHARED, Warehouse

EXPORT = SHARED / "data" / "ga4" / "*.parquet"
pytestmark = pytest.mark.skipif(not EXPORT.parent.exists(), reason="needs ../shared/data/ga4")

REACHED = """
with events as (
    select
        user_pseudo_id as customer_id,
        list_filter(event_params, lambda p: p.key = 'ga_session_id')[1].value.int_value
            as session_id,
        make_timestamp(event_timestamp) as event_at,
        event_name
    from read_parquet(?, union_by_name = true)
)
select
    customer_id,
    session_id,
    (list(event_at order by event_at) filter (event_name = 'page_view'))[5] as assigned_at,
    coalesce(max(event_at) filter (event_name = 'purchase') > assigned_at, false) as buys_later
from events
group by customer_id, session_id
having assigned_at is not null
order by customer_id, session_id
"""


@pytest.fixture(scope="module")
def experiment():
    sessions = duckdb.execute(REACHED, [str(EXPORT)]).df()
    return sessions.assign(arm=np.random.default_rng(0).choice(["control", "ten"], len(sessions)))


@pytest.fixture(scope="module")
def store(experiment, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ga4")
    experiment.to_parquet(folder / "assignments.parquet")
    warehouse = Warehouse(
        folder,
        {
            "targeting_events": EXPORT,
            "targeting_events_format": "ga4",
            "targeting_assignments": folder / "assignments.parquet",
            "targeting_grain": "session",
            "targeting_margin_rate": 0.3,
            "targeting_discount_amount": 1,
        },
    )
    marts = ["+targeting__sessions", "+targeting__session_features", "+targeting__campaign_log"]
    warehouse.dbt("build", "-s", *marts)
    return warehouse


def test_the_export_has_its_known_sessions_and_orders(store):
    sessions = store.table("targeting__sessions")
    assert (len(sessions), sessions.session_id.nunique()) == (56_688, 56_688)
    assert sessions.events.sum() == 559_239
    assert len(store.table("targeting__session_features")) == 8_463
    assert len(store.table("stg_targeting__orders")) == 411 + 32


def test_a_session_converts_if_it_buys_after_its_fifth_page_view(store, experiment):
    log = store.table("targeting__campaign_log").merge(
        experiment, left_on=["customer_id", "decided_at"], right_on=["customer_id", "assigned_at"]
    )
    # The last half hour's sessions may go on.
    assert 8_400 < len(log) < 8_463
    assert (log.arm_x == log.arm_y).all()
    assert log.converted.sum() > 380
    assert (log.converted == log.buys_later).all()


@pytest.mark.slow
def test_the_sessions_are_carried_through_to_a_list(store, tmp_path):
    store = store.copy(tmp_path)
    store.dbt("build", targeting_run_date="2021-01-20")
    listed = store.query(
        "select session_date from targeting__target_list"
        " left join targeting__sessions on unit_id = session_id"
    )
    assert set(listed.session_date.astype(str)) == {"2021-01-19"}
