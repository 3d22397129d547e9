from profit_targeting.fitting.step import fit


def model(dbt, session):
    request = dbt.ref("profit_targeting", "int_targeting__fit_request")
    arms = dbt.ref("profit_targeting", "int_targeting__arms")
    earlier = dbt.ref("profit_targeting", "int_targeting__earlier_fits")
    sample = dbt.ref("profit_targeting", "int_targeting__training_sample")
    return fit(session, request, arms, earlier, sample)
