from profit_targeting.scoring.summaries import unpack


def model(dbt, session):
    in_use = dbt.ref("profit_targeting", "int_targeting__model_in_use")
    return unpack(session, in_use, "feature_importance")
