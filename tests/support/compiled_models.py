"""The SQL models as dbt compiles them, run in memory on tables that the caller supplies."""

import re

import duckdb
import numpy as np
import pandas as pd

from tests.support.warehouse import Warehouse

SELECTION = [
    "tag:targeting_what_if",
    "int_targeting__backtest_effects+,package:profit_targeting,resource_type:model",
    "int_targeting__clear_harm",
    "int_targeting__measured_discounts",
    "targeting__effect_decomposition",
    "targeting__effect_summary",
]
EMPTY_TABLES = {
    "stg_targeting__truth": "unit_id text, arm text, p0 double, p1 double, v0 double, v1 double",
    "int_targeting__suppressed": "customer_id text",
    "int_targeting__basket_quantiles": "arm text, ratio double",
    "int_targeting__model_in_use": "model_version text, discount_ratios text",
}
CONTROL = "control"


def compile_models(folder, **settings):
    """Each model's SQL by name, at a margin rate of 0.3 and a coupon of 10."""
    folder.mkdir(parents=True, exist_ok=True)
    pd.DataFrame({"unit_id": ["1"], "arm": CONTROL, "value": 0.0, "x": 1.0}).to_parquet(
        folder / "campaign.parquet"
    )
    warehouse = Warehouse(
        folder,
        {
            "targeting_campaign": folder / "campaign.parquet",
            "targeting_margin_rate": 0.3,
            "targeting_discount_amount": 10,
            "targeting_run_date": "2026-03-02",
            **settings,
        },
    )
    warehouse.dbt("compile", "--select", *SELECTION, "--exclude", "resource_type:test")
    return {path.stem: path.read_text() for path in (folder / "target/compiled").rglob("*.sql")}


class Models:
    """Builds a model, and those that it reads, when it is first asked for."""

    def __init__(self, sql, campaign, predictions):
        self.sql = sql
        self.built = set()
        self.engine = duckdb.connect(config={"threads": 1})
        self.engine.execute("attach ':memory:' as targeting; use targeting")
        for name, columns in EMPTY_TABLES.items():
            self.engine.execute(f"create table {name} ({columns})")
            self.built.add(name)

        optional = dict.fromkeys(["margin_rate", "known_value", "redeemed_if_qualified"], np.nan)
        optional |= dict.fromkeys(["recorded_discount", "redeemed"], np.nan)
        optional |= dict.fromkeys(["excess_share", "pending_refund_share", "tested_discount"], 0.0)
        campaign = with_defaults(campaign, customer_id=campaign.unit_id, **optional)
        campaign = campaign.assign(
            revenue=(campaign.converted * campaign.known_value).fillna(campaign.value),
            customer_key=campaign.customer_id.fillna(campaign.unit_id),
        )
        flags = dict.fromkeys(["is_in_use", "is_tried", "had_chance"], True)
        predictions = with_defaults(predictions, learner="mine", redemption=np.nan, **flags)
        if "propensity" not in predictions:
            predictions = predictions.merge(campaign[["unit_id", "propensity"]])
        arms = pd.Series(sorted({CONTROL, *campaign.arm, *predictions.arm}))
        self.supply("int_targeting__campaign", campaign.assign(is_control=campaign.arm == CONTROL))
        self.supply("int_targeting__out_of_fold", predictions)
        self.supply(
            "int_targeting__arms",
            pd.DataFrame({"arm": arms, "arm_key": arms.str.lower(), "is_control": arms == CONTROL}),
        )

    def supply(self, name, frame):
        texts = [c for c in ["unit_id", "customer_id", "arm", "learner"] if c in frame]
        replaced = f"replace ({', '.join(f'{c}::text as {c}' for c in texts)})" if texts else ""
        self.engine.register("frame", frame)
        self.engine.execute(f"create or replace table {name} as select * {replaced} from frame")
        self.built.add(name)

    def supply_candidates(self, scores):
        units = scores[["unit_id"]].drop_duplicates()
        self.supply(
            "int_targeting__candidate_ids",
            units.assign(
                customer_id=units.unit_id, margin_rate=np.nan, known_value=np.nan, is_waiting=False
            ),
        )
        self.supply("targeting__scores", with_defaults(scores, redemption=np.nan, is_tried=True))
        self.engine.execute("insert into int_targeting__model_in_use values ('1', null)")

    def change(self, name, assignments):
        """Change a setting or an offer's terms, before anything that reads them is built."""
        self.build(name)
        self.engine.execute(f"update {name} set {assignments}")

    def build(self, name):
        if name not in self.built:
            for parent in re.findall(r'"main"\."(\w+)"', self.sql[name]):
                self.build(parent)
            self.engine.execute(f"create table {name} as {self.sql[name]}")
            self.built.add(name)

    def table(self, name):
        self.build(name)
        return self.engine.execute(f"select * from {name} order by all").df()


def with_defaults(frame, **defaults):
    return frame.assign(**{name: value for name, value in defaults.items() if name not in frame})
