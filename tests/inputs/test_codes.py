"""Postcodes that are text in the campaign match numbers among the candidates."""

import duckdb
import pytest

from tests.support.macros import Macros

CAMPAIGN = "(select unnest(['01234', '98765', '0800', '800', 'sw1']) as feature__zip)"


@pytest.mark.parametrize(
    ("values", "kind", "expected"),
    [
        ("[1234, 98765, 800, 5]", "integer", ["01234", "98765", "800", "5"]),
        ("[1234::double, 98765, null]", "number", ["01234", "98765", None]),
        ("['1234.0', '98765.0', '0800', 'SW1']", "text", ["01234", "98765", "0800", "sw1"]),
    ],
)
def test_candidates_take_the_campaigns_spelling(values, kind, expected):
    macros = Macros()
    macros.is_building = lambda: True
    feature = {"sql": "zip", "kind": kind, "read_as": "category", "alias": "feature__zip"}
    features = [feature | {"staged": "feature__zip"}]
    macros.mark_code_features(CAMPAIGN, features)
    rows = duckdb.sql(f"""
        select place {macros.select_features(features)}
        from unnest({values}) with ordinality as candidates (zip, place)
        {macros.join_codes(CAMPAIGN, features)}
        order by place
    """)
    assert [code for _, code in rows.fetchall()] == expected
