import pyarrow as pa

from profit_targeting import engine
from profit_targeting.demo import build_demo


def model(dbt, session):
    plan = engine.to_rows(dbt.ref("profit_targeting", "stg_targeting__demo_plan"))
    shop = build_demo(plan) if plan else pa.table({"first_day": pa.array([], pa.date32())})
    return engine.from_arrow(session, shop)
