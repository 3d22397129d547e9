from profit_targeting.periods.step import periods


def model(dbt, session):
    sends = dbt.ref("profit_targeting", "int_targeting__sends")
    return periods(session, sends)
