"""Tables that are stored with a model version as JSON."""

import json

import pyarrow as pa

from profit_targeting import engine
from profit_targeting.engine import Relation, Session

TEXT, NUMBER = pa.string(), pa.float64()
COLUMNS = {
    "basket_quantiles": {"arm": TEXT, "ratio": NUMBER},
    "feature_importance": {"arm": TEXT, "driver_of": TEXT, "feature": TEXT, "importance": NUMBER},
    "blend_weights": {"stage": TEXT, "component": TEXT, "weight": NUMBER},
}


def unpack(session: Session, model: Relation, name: str) -> Relation:
    rows = [
        row | {"model_version": version["model_version"]}
        for version in engine.to_rows(model)
        for row in json.loads(version[name])
    ]
    schema = pa.schema({"model_version": TEXT} | COLUMNS[name])
    return engine.from_arrow(session, pa.Table.from_pylist(rows, schema))
