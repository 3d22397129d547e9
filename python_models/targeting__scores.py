from profit_targeting.scoring import score


def model(dbt, session):
    in_use = dbt.ref("profit_targeting", "int_targeting__model")
    candidates = dbt.ref("profit_targeting", "int_targeting__candidates")
    campaign = dbt.ref("profit_targeting", "int_targeting__training_rows")
    return score(session, in_use, candidates, campaign)
