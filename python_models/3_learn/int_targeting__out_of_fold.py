from profit_targeting.scoring.step import score_out_of_fold


def model(dbt, session):
    in_use = dbt.ref("profit_targeting", "int_targeting__model_in_use")
    fit = dbt.ref("profit_targeting", "int_targeting__fit")
    campaign = dbt.ref("profit_targeting", "int_targeting__training_rows")
    untried = dbt.ref("profit_targeting", "int_targeting__untried_kinds")
    return score_out_of_fold(session, in_use, fit, campaign, untried)
