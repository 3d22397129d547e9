from profit_targeting.overlap.step import untried_kinds


def model(dbt, session):
    arms = dbt.ref("profit_targeting", "int_targeting__arms")
    sample = dbt.ref("profit_targeting", "int_targeting__training_sample")
    return untried_kinds(session, arms, sample)
