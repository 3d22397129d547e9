import json

import pandas as pd
import pytest

from tests.support.warehouse import Warehouse

LOG = "targeting__decision_log"


def erase(warehouse, customer_id):
    arguments = json.dumps({"customer_id": customer_id})
    return warehouse.attempt("run-operation", "targeting_erase_customer", "--args", arguments)


def rows_naming(warehouse, customer):
    """Per stored table, its rows and those in which any text column contains the id."""
    columns = warehouse.query(
        """select table_name, list(column_name) filter (data_type = 'VARCHAR') as texts
        from duckdb_columns() semi join duckdb_tables() using (table_oid) group by all"""
    ).dropna()
    counts = []
    for table, texts in columns.itertuples(index=False):
        names_it = " or ".join(f'contains("{text}", $1)' for text in texts)
        counts.append(
            f"""select '{table}' as name, count(*) as total,
            count(*) filter ({names_it}) as naming from {table}"""
        )
    return warehouse.query(" union all ".join(counts), [customer]).set_index("name").sort_index()


def test_no_table_of_the_demo_names_the_customer_and_no_other_row_goes(demo_build, tmp_path):
    warehouse = demo_build.copy(tmp_path)
    customer = warehouse.query(
        """select max(customer_id) as id from targeting__target_list
        where customer_id in (select customer_id from targeting__campaign_log where value > 0)"""
    ).id[0]
    before = rows_naming(warehouse, customer)

    run = erase(warehouse, customer)

    after = rows_naming(warehouse, customer)
    assert run.exit_code == 0, run.output
    assert before.naming[[LOG, "int_targeting__events", "targeting__scores"]].all()
    assert after[after.naming > 0].empty
    assert after.total.to_dict() == (before.total - before.naming).to_dict()


@pytest.mark.slow
def test_erasure_from_files_leaves_the_others_log_as_it_was(small_world, tmp_path):
    # Unit 5 is one customer's in the campaign, and another's among the candidates.
    customer = "O'Neil {{ 007 }}"
    tables = {}
    for name, own_unit in (("campaign", 5), ("candidates", 9)):
        table = pd.read_parquet(small_world / f"{name}.parquet").head(3000)
        table["unit_id"] = range(len(table))
        table["customer_id"] = [f"{name}-{unit}" for unit in table.unit_id]
        table.loc[own_unit, "customer_id"] = customer
        table.to_csv(tmp_path / f"{name}.csv", index=False)
        tables[name] = table
    warehouse = Warehouse(
        tmp_path,
        {
            "targeting_campaign": tmp_path / "campaign.csv",
            "targeting_candidates": tmp_path / "candidates.csv",
            "targeting_columns": {"campaign": {"arm": "treated"}},
            "targeting_learner": "constant",
            "targeting_margin_rate": 0.3,
            "targeting_run_date": "2026-03-02",
        },
    )
    warehouse.dbt("run")
    others = warehouse.query(f"from {LOG} where unit_id <> '9' order by all")
    assert list((tmp_path / "target").rglob("*.parquet"))

    run = erase(warehouse, customer)

    assert f"{LOG}: 1" in run.output, run.output
    assert not list((tmp_path / "target").rglob("*.parquet"))
    assert rows_naming(warehouse, "O'Neil").naming.sum() == 0
    for table, left in (("targeting__scores", "5"), ("int_targeting__out_of_fold", "9")):
        units = warehouse.query(f"select unit_id from {table} where unit_id in ('5', '9')")
        assert units.unit_id.tolist() == [left]

    for name, table in tables.items():
        table[table.customer_id != customer].to_csv(tmp_path / f"{name}.csv", index=False)
    warehouse.dbt("run")

    pd.testing.assert_frame_equal(warehouse.query(f"from {LOG} order by all"), others)
    for file in warehouse.exports.rglob("*.parquet"):
        assert customer not in set(pd.read_parquet(file).get("customer_id", [])), file


def test_an_unquoted_id_is_refused(prepared_build, tmp_path):
    run = erase(prepared_build.copy(tmp_path), 7)
    assert run.exit_code != 0
    assert "in quotes" in run.output
    assert "Traceback" not in run.output
