"""Ids that were rounded as numbers stop the build. The reader and the macros agree on which."""

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import pytest

from profit_targeting.errors import InputError
from profit_targeting.files.ids import PERSON_IDS
from tests.support.files import read
from tests.support.macros import Macros

MACROS = Macros()
LOST = [
    ["2E+11"],
    ["7", "1,23457E+11"],
    ["'2e+11"],
    ["1.23457E11", "1.2345678E7"],
    ["1.2345678901234568e+17"],
    ["1.234567890123457E9"],
    ["9007199254740992.0"],
    ["123456789012345000", "987654321098765000"],
]
WHOLE = [
    ["1.2345678E7", "1.234567E7", "1.0E7"],
    ["1.234567800000000000e+07"],
    ["12e45678", "2e11", "1e345678", "5E3"],
    ["1234567890.1234567890", "1234567.1700000000"],
    ["9007199254740991.0", "9007199254740993"],
    ["123456789012345000", "123456789012345678"],
    ["100000000000000000", "200000000000000000"],
]


def found_by_sql(values, type_):
    listed = ", ".join(MACROS.sql_text(value) for value in values)
    rows = f"(select cast(unnest([{listed}]) as {type_}) as x)"
    [column] = MACROS.describe_columns(rows)
    query = MACROS.lost_digits(column, rows, is_thorough=True)
    return bool(query and duckdb.sql(query).fetchall())


def write_csv(tmp_path, ids):
    pd.DataFrame({"customer_id": ids}).to_csv(tmp_path / "a.csv", index=False)
    return tmp_path / "a.csv"


def test_both_sides_guard_the_same_roles():
    assert MACROS.person_id_roles() == list(PERSON_IDS)


@pytest.mark.parametrize("ids", LOST, ids=str)
def test_rounded_text_is_refused(tmp_path, ids):
    assert found_by_sql(ids, "varchar")
    with pytest.raises(InputError, match=r"targeting_suppressions .* lost digits"):
        read(write_csv(tmp_path, ids), "suppressions")


@pytest.mark.parametrize("ids", WHOLE, ids=str)
def test_text_that_has_lost_nothing_passes_as_written(tmp_path, ids):
    assert not found_by_sql(ids, "varchar")
    assert read(write_csv(tmp_path, ids), "suppressions")["customer_id"] == ids


@pytest.mark.parametrize(
    ("value", "type_", "is_lost"),
    [
        (2**53 + 1, "double", True),
        (2**53 - 1, "double", False),
        (2**24 + 1, "float", True),
        (2**24 - 1, "float", False),
        ("1234567.1234567891", "double", True),
        ("7.5", "double", False),
        ("nan", "double", False),
        (2**62 + 1, "bigint", False),
        (10**30 + 1, "decimal(38, 0)", False),
    ],
)
def test_a_typed_number_is_refused_beyond_its_precision(value, type_, is_lost):
    assert found_by_sql([str(value)], type_) == is_lost


def test_customers_that_were_taken_for_numbers_read_as_whole_numbers(tmp_path):
    def customers(*ids):
        return read(write_csv(tmp_path, ids), "orders")["customer_id"]

    assert customers("1.2345678E7", "1.0E7", "42.0") == ["12345678", "10000000", "42"]
    assert customers("1.2345678E7", "12e45678") == ["1.2345678E7", "12e45678"]


@pytest.mark.parametrize("name", ["orders", "suppressions"])
def test_a_spreadsheet_keeps_fifteen_digits(tmp_path, name):
    def customers(*ids):
        workbook = openpyxl.Workbook()
        for cell in ["customer_id", *ids]:
            workbook.active.append([cell])
        workbook.save(tmp_path / "a.xlsx")
        return read(tmp_path / "a.xlsx", name)["customer_id"]

    assert customers(10**15 - 1, str(10**17 + 1)) == [str(10**15 - 1), str(10**17 + 1)]
    for number in [10**15 + 1, 1234567.1234567891]:
        with pytest.raises(InputError, match="lost digits"):
            customers(number)


def test_short_floats_are_found_beside_a_file_of_doubles(tmp_path):
    for type_ in [np.float32, np.float64]:
        ids = pd.DataFrame({"customer_id": [2**24 + 1]}, dtype=type_)
        ids.to_parquet(tmp_path / f"{type_.__name__}.parquet")
    with pytest.raises(InputError, match=r"float32\.parquet.*lost digits"):
        read(tmp_path / "*.parquet", "suppressions")
