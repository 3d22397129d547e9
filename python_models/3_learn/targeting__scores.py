from profit_targeting.scoring.step import score


def model(dbt, session):
    in_use = dbt.ref("profit_targeting", "int_targeting__model_in_use")
    candidates = dbt.ref("profit_targeting", "int_targeting__candidates")
    campaign = dbt.ref("profit_targeting", "int_targeting__training_rows")
    untried = dbt.ref("profit_targeting", "int_targeting__untried_kinds")
    return score(session, in_use, candidates, campaign, untried)
