from profit_targeting import exports


def model(dbt, session):
    plan = dbt.ref("profit_targeting", "int_targeting__export_plan")
    return exports.run(session, plan)
