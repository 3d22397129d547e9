from profit_targeting.summaries import unpack


def model(dbt, session):
    in_use = dbt.ref("profit_targeting", "int_targeting__model")
    return unpack(session, in_use, "feature_importance")
