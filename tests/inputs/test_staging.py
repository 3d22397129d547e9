"""Prepared inputs through dbt. The vars stay the same and the files change, so dbt parses once."""

import numpy as np
import pandas as pd
import pytest

from tests.support.warehouse import Warehouse

ODD_NAME = 'Size, "cm" {{ x }} it\'s'
STAGING = ["+int_targeting__input_checks", "+int_targeting__suppressed"]
ROWS = 60


def campaign():
    place = np.arange(ROWS)
    return pd.DataFrame(
        {
            "Customer ID": [f"{i:03}" for i in place],
            "Segment": np.where(place % 2, "Coupon", "control"),
            "converted": np.where(place % 3 == 0, "yes", "no"),
            "spend": np.where(place % 3 == 0, 20.5, 0),
            "decided_at": "2026-01-15",
            "propensity": 0.5,
            "margin": 0.3,
            ODD_NAME: place * 1.5,
            "value": place,
            "shop": np.where(place % 2, "Web", " web"),
            "visit": place % 2,
        }
    )


def candidates():
    features = {ODD_NAME.upper(): ["1.5", None], "value": [3, 4], "shop": [12.0, None]}
    return pd.DataFrame({**features, "margin": 0.4, "customer_id": [7, 8]})


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("staging")
    (folder / "day=1").mkdir()
    mapping = {"arm": "segment", "value": "spend", "margin_rate": "margin"}
    return Warehouse(
        folder,
        {
            "targeting_campaign": folder / "it's past.csv",
            "targeting_candidates": folder / "day=1/next*.parquet",
            "targeting_suppressions": folder / "never.csv",
            "targeting_columns": {"campaign": mapping},
            "targeting_exclude_features": ["Visit"],
            "targeting_margin_rate": 0.3,
            "targeting_run_date": "2026-03-02",
        },
    )


def write(warehouse, past=None, upcoming=None, never="customer_id\n007\n8.0\n"):
    past = campaign() if past is None else past
    upcoming = candidates() if upcoming is None else upcoming
    past.to_csv(warehouse.vars["targeting_campaign"], sep=";", decimal=",", index=False)
    upcoming[:1].to_parquet(warehouse.folder / "day=1/next1.parquet")
    upcoming[1:].to_parquet(warehouse.folder / "day=1/next2.parquet")
    warehouse.vars["targeting_suppressions"].write_text(never)


def checks(warehouse):
    return warehouse.table("int_targeting__input_checks").set_index("check_name")


def suppressed(warehouse):
    return sorted(warehouse.table("int_targeting__suppressed").customer_id)


def test_inputs_are_staged_under_our_names_and_types(warehouse):
    write(warehouse)
    warehouse.dbt("run", "-s", *STAGING)

    staged = warehouse.table("stg_targeting__campaign")
    assert staged.unit_id.tolist() == [str(row + 1) for row in range(ROWS)]
    assert staged.customer_id.tolist() == campaign()["Customer ID"].tolist()
    assert staged.value.tolist() == campaign().spend.tolist()
    assert staged.converted.sum() == ROWS / 3
    assert set(staged.feature__shop) == {"web"}

    upcoming = warehouse.query("select * from stg_targeting__candidates order by unit_id")
    assert upcoming.unit_id.tolist() == ["1", "2"]
    assert upcoming.iloc[0].to_dict() == {
        "unit_id": "1",
        "customer_id": "7",
        "margin_rate": 0.4,
        "known_value": pytest.approx(np.nan, nan_ok=True),
        "is_waiting": False,
        "feature__shop": "12",
        f"feature__{ODD_NAME.lower()}": 1.5,
        "feature__value": 3,
    }
    assert suppressed(warehouse) == ["7", "8"]
    assert set(checks(warehouse).drop("ids_near_miss").status) == {"ok"}
    assert "[customer 007] against [customer 7]" in checks(warehouse).message["ids_near_miss"]

    # A what-if runs no Python, and must still see the changed file.
    warehouse.vars["targeting_suppressions"].write_text("Customer ID;note\n7;x\n")
    warehouse.dbt("run", "-s", "stg_targeting__suppressions", "int_targeting__suppressed")
    assert suppressed(warehouse) == ["7"]

    warehouse.vars["targeting_suppressions"].write_text("customer_id\n8\n", encoding="utf-16")
    assert "whole dbt build" in warehouse.refusal("run", "-s", "stg_targeting__suppressions")
    assert suppressed(warehouse) == ["7"]


def test_doubtful_rows_and_columns_are_handled_and_counted(warehouse):
    past = campaign().assign(email=[f"u{i}@example.com" for i in range(ROWS)])
    past = past.drop(columns="propensity").assign(propensity_control=0.7, propensity_coupon=0.3)
    past.loc[0, "spend"] = -5
    past.loc[[1, 2], "spend"] = 9
    past.loc[57:, ["decided_at", "converted"]] = ["2026-03-02", None]
    write(warehouse, past, candidates()[:0], never="customer_id,note\n,by post\n")
    warehouse.dbt("run", "-s", *STAGING)

    staged = warehouse.table("stg_targeting__campaign")
    assert len(staged) == 57
    assert staged.value[:4].tolist() == [0, 0, 0, 20.5]
    assert staged.propensity[:2].tolist() == [0.7, 0.3]
    assert set(staged.propensity__coupon) == {0.3}
    assert staged.filter(regex="^feature__(email|propensity)").empty
    assert warehouse.table("stg_targeting__candidates").empty
    messages = checks(warehouse).message
    assert messages["refunds"].startswith("1 rows")
    assert messages["value_without_conversion"].startswith("2 rows")
    assert messages["campaign_after_run_date"].startswith("3 rows")
    assert "'email'" in messages["unusable_columns"]


def with_bad_values():
    past = campaign()
    past.loc[1, "Segment"] = None
    past.loc[2, "spend"] = None
    past.loc[3, "spend"] = np.inf
    past.loc[4, "converted"] = "maybe"
    past.loc[5, "propensity"] = 1
    past.loc[6, "margin"] = 30
    past.loc[7, "Customer ID"] = None
    past.loc[8, "decided_at"] = "spring"
    return past


REFUSALS = {
    "bad values": (
        {"past": with_bad_values()},
        [
            "'segment' of targeting_campaign is missing in 1 row: null (row 2)",
            "'spend' of targeting_campaign is missing in 1 row: null (row 3)",
            "is not a finite number in 1 row: 'inf' (row 4)",
            "'maybe' (row 5)",
            "outside (0, 1) in 1 row: '1.0' (row 6)",
            "'30.0' (row 7). A margin rate is a share: write 0.3",
            "'customer_id' of targeting_campaign is missing",
            "'spring' (row 9)",
        ],
    ),
    "missing column": (
        {"past": campaign().drop(columns="Segment")},
        ["no column 'segment' (for arm)", "Columns found: customer_id, converted, spend"],
    ),
    "misspelt exclusion": (
        {"past": campaign().rename(columns={"visit": "visits"})},
        ["targeting_exclude_features names 'Visit'", "visits"],
    ),
    "duplicate ids": (
        {"past": campaign().assign(unit_id=["007", *(f"{i:03}" for i in range(1, ROWS))])},
        ["duplicate ids: '007' stands in 2 rows"],
    ),
    "no buyers": ({"past": campaign().assign(converted="no")}, ["no buyers", "'converted'"]),
    "too many offers": ({"past": campaign().assign(Segment=range(ROWS))}, ["more than 50 offers"]),
    "lacking feature": (
        {"upcoming": candidates().drop(columns="shop")},
        ["targeting_candidates lacks the feature 'shop'", "Columns found"],
    ),
    "feature of another type": (
        {"upcoming": candidates().assign(value=["3", "many"])},
        ["'value' of targeting_candidates is not a finite number", "'many'"],
    ),
    "row numbers with suppressions": (
        {"upcoming": candidates().drop(columns="customer_id")},
        ["targeting_suppressions is set, but targeting_candidates has only row numbers"],
    ),
    "rounded ids": (
        {"upcoming": candidates().assign(customer_id=[7.0, 1e17])},
        ["'customer_id' of targeting_candidates has the id '1e+17'", "lost digits"],
    ),
    "unreadable suppressions": ({"never": ""}, ["targeting_suppressions", "never.csv", "empty"]),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_bad_input_stops_with_the_cause(warehouse, case):
    files, parts = REFUSALS[case]
    write(warehouse, **files)
    output = warehouse.refusal("run", "-s", *STAGING)
    for part in parts:
        assert part in output


def test_a_table_with_known_values_needs_no_value_column(tmp_path):
    warehouse = Warehouse(
        tmp_path,
        {
            "targeting_campaign": "crm.Past",
            "targeting_columns": {"campaign": {"known_value": "lifetime"}},
            "targeting_margin_rate": 0.3,
        },
    )
    warehouse.query("""
        create schema crm;
        create table crm.past as
        select
            i + 7.0 as unit_id, i % 2 = 0 as arm, 1 - i % 2 as converted, 80 - i as lifetime,
            [i] as tags, if(i = 9, 'unknown', '41') as age
        from range(10) as rows (i)
    """)
    warehouse.dbt("run", "-s", "+int_targeting__input_checks")

    staged = warehouse.query("select unit_id, arm, value, known_value from stg_targeting__campaign")
    assert staged[:2].to_numpy().tolist() == [["7", "true", 80, 80], ["8", "false", 0, 79]]
    assert "'tags' is of the type BIGINT[]" in checks(warehouse).message["unusable_columns"]
    assert "categories: 'age'." in checks(warehouse).message["numbers_as_text"]


def test_every_mistake_in_the_mapping_is_reported(tmp_path):
    mapping = {"arm": "segment", "campaign": {"spend": "value", "arm": False}}
    output = Warehouse(tmp_path).refusal(
        "run",
        targeting_campaign="past.csv",
        targeting_columns=mapping,
        targeting_margin_rate=0.3,
    )
    assert "names 'arm', which is no input" in output
    assert "has 'spend' under campaign. Write our name first" in output
    assert "gives False for arm" in output


def test_a_placeholder_is_no_candidate_where_opt_outs_must_be_checked(warehouse):
    upcoming = candidates().assign(unit_id=["a", "b"], customer_id=["undefined", "8"])
    write(warehouse, campaign(), upcoming)
    warehouse.dbt("run", "-s", "+stg_targeting__candidates")
    assert warehouse.table("stg_targeting__candidates").unit_id.tolist() == ["b"]
