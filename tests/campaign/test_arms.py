import numpy as np
import pandas as pd
import pytest

from tests.support.warehouse import Warehouse

CAMPAIGN_LOG = ("run", "--select", "+targeting__campaign_log")


def warehouse_for(folder, rows_by_arm, **columns):
    """Every fourth row is a buyer who paid 90."""
    arms = np.repeat(list(rows_by_arm), list(rows_by_arm.values()))
    row = np.arange(len(arms))
    campaign = pd.DataFrame({"arm": arms, "value": 90.0 * (row % 4 == 0), "x": row % 7, **columns})
    campaign.to_parquet(folder / "campaign.parquet")
    return Warehouse(folder, {"targeting_campaign": folder / "campaign.parquet"})


@pytest.mark.parametrize(
    ("rows_by_arm", "settings", "message"),
    [
        ({"mail": 200}, {}, "has only one arm, 'mail'"),
        ({"mail": 200, "none": 100}, {}, "Its arms are 'mail', 'none'. Set targeting_control_arm"),
        (
            {"control": 200, "mail": 12},
            {},
            "each need 50 rows and 10 buyers, but 'mail' has 12 rows and 3 buyers",
        ),
        (
            {"control": 200, "mail": 200},
            {"targeting_offers": {"email": {"contact_cost": 1}}},
            "targeting_offers names 'email', which is no offer of the campaign",
        ),
    ],
)
def test_arms_that_teach_nothing_stop_the_build(tmp_path, rows_by_arm, settings, message):
    assert message in warehouse_for(tmp_path, rows_by_arm).refusal(*CAMPAIGN_LOG, **settings)


def test_arms_in_any_case_with_net_values_and_a_control_that_yaml_reads_as_false(tmp_path):
    warehouse = warehouse_for(tmp_path, {"No": 200, "Ten's": 400, " TEN'S": 200, "Pct": 200})
    warehouse.dbt(
        *CAMPAIGN_LOG,
        targeting_control_arm=False,
        targeting_value_is_net=True,
        targeting_offers={"ten's": {"discount_amount": 10}, "pct": {"discount_rate": 0.5}},
        targeting_tested_offers={"pct": {"discount_rate": 0.25}},
    )
    by_arm = warehouse.query(
        "select distinct arm, is_control, propensity, value from targeting__campaign_log"
        " where converted = 1 order by arm"
    )
    assert by_arm.to_numpy().tolist() == [
        ["No", True, 0.2, 90],
        ["Pct", False, 0.2, 90 / 0.75],
        ["Ten's", False, 0.6, 90 + 10],
    ]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [({}, {90 + 0.5 * 10}), ({"discount": np.where(np.arange(400) % 8, np.nan, 7)}, {90, 90 + 7})],
    ids=["by the redemption rate", "as recorded, where a blank is none"],
)
def test_a_net_value_gets_its_discount_back(tmp_path, columns, expected):
    warehouse = warehouse_for(tmp_path, {"control": 200, "ten": 200}, **columns)
    warehouse.dbt(
        *CAMPAIGN_LOG,
        targeting_value_is_net=True,
        targeting_offers={"ten": {"discount_amount": 12, "redemption_rate": 0.5}},
        targeting_tested_offers={"ten": {"discount_amount": 10}},
    )
    buyers = warehouse.query("from targeting__campaign_log where converted = 1 and arm = 'ten'")
    assert set(buyers.value) == expected
