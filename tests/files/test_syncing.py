"""The converted copies follow the user's files, and only changed files are read again."""

import pandas as pd
import pytest

from profit_targeting.errors import InputError
from tests.support.files import read_inputs, sync_inputs


def parts(work):
    return {path: path.stat().st_mtime_ns for path in work.rglob("*.parquet")}


def test_only_new_and_changed_event_files_are_converted(tmp_path):
    work, inputs = tmp_path / "work", {"events": tmp_path / "day*.csv"}
    (tmp_path / "day1.csv").write_text("customer_id,value\na,1\n")
    read_inputs(work, inputs)
    first = parts(work)

    (tmp_path / "day2.csv").write_text("Value;Customer ID\n2,5;b\n")
    assert sorted(read_inputs(work, inputs)["events"]["value"]) == [1, 2.5]
    assert first.items() <= parts(work).items()

    (tmp_path / "day1.csv").write_text("customer_id,value\na,30\n")
    (tmp_path / "day2.csv").unlink()
    assert read_inputs(work, inputs)["events"] == {"customer_id": ["a"], "value": [30]}


def test_a_campaigns_files_keep_their_order_and_share_their_types(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/b.csv").write_text("arm,shop,day\nb,north,03/04/2026\n")
    (tmp_path / "in/a.csv").write_text("arm,shop,day\na,12,13/04/2026\n")
    campaign = read_inputs(tmp_path / "work", {"campaign": tmp_path / "in"})["campaign"]
    assert campaign["shop"] == ["12", "north"]
    assert [str(day) for day in campaign["day"]] == ["2026-04-13", "2026-04-03"]


def test_one_suppression_file_without_ids_stops_the_build(tmp_path):
    (tmp_path / "s1.csv").write_text("customer_id\n1\n")
    pd.DataFrame({"email": ["a@example.com"]}).to_parquet(tmp_path / "s2.parquet")
    with pytest.raises(InputError, match=r"s2\.parquet.*no column 'customer_id'.*email"):
        read_inputs(tmp_path / "work", {"suppressions": tmp_path / "s*"})


def test_a_glob_that_matches_nothing_stops_the_build(tmp_path):
    with pytest.raises(InputError, match=r"targeting_suppressions is .*s\*\.csv.*no such file"):
        read_inputs(tmp_path / "work", {"suppressions": tmp_path / "s*.csv"})


def test_the_copy_of_an_input_that_is_no_longer_set_is_removed(tmp_path):
    (tmp_path / "a.csv").write_text("customer_id\n1\n")
    read_inputs(tmp_path / "work", {"suppressions": tmp_path / "a.csv"})
    read_inputs(tmp_path / "work", {})
    assert not parts(tmp_path / "work")


def test_notes_are_given_again_when_nothing_is_converted(tmp_path):
    work, inputs = tmp_path / "work", {"orders": tmp_path / "*.csv"}
    (tmp_path / "a.csv").write_text("Our orders\ncustomer_id,value\nZoë,1\n", encoding="cp1252")
    (tmp_path / "b.csv").write_text("Our orders\ncustomer_id,value\nAnn,1\n")
    sync_inputs(work, inputs)
    first = parts(work)
    encoding, title = sync_inputs(work, inputs)["orders"].notes
    assert parts(work) == first
    assert encoding.startswith("'a.csv': read as Windows-1252")
    assert title.startswith("'a.csv' and 1 more: the header is on line 2")
