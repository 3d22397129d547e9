from profit_targeting.checks.step import check


def model(dbt, session):
    in_use = dbt.ref("profit_targeting", "int_targeting__model_in_use")
    arms = dbt.ref("profit_targeting", "int_targeting__arms")
    sample = dbt.ref("profit_targeting", "int_targeting__training_sample")
    candidates = dbt.ref("profit_targeting", "int_targeting__candidate_sample")
    return check(session, in_use, arms, sample, candidates)
