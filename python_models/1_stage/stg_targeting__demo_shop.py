from typing import Any

from profit_targeting import engine
from profit_targeting.demo import build_demo


def model(dbt: Any, session: Any) -> Any:
    plan = dbt.ref("profit_targeting", "stg_targeting__demo_plan")
    return engine.from_arrow(session, build_demo(engine.to_rows(plan)))
