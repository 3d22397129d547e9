"""A file that cannot be read for certain gets one message: the cause, a value and the cure."""

import gzip

import pytest

from profit_targeting.errors import InputError
from tests.support.files import read

MANY = "arm,age\n" + "a,41\n" * 110_000
REFUSALS = {
    "ambiguous number": ('arm,x\na,"1,234"\n', ["'x'", "'1,234'", "targeting_decimal_mark"]),
    "ambiguous beside points": ('value,x\n1.5,"1,234"\n', ["'x'", "targeting_decimal_mark"]),
    "ambiguous with semicolons": ("arm;x\na;1.234\n", ["'1.234'", "targeting_decimal_mark"]),
    "ambiguous date": ("arm,x\na,03/04/2026\n", ["'x'", "'03/04/2026'", "targeting_date_order"]),
    "mixed marks": ("arm;x\na;1.5\nb;2,5\n", ["'1.5'", "'2,5'"]),
    "mixed orders": ("arm,x\na,13/04/2026\nb,04/13/2026\n", ["'13/04/2026'", "'04/13/2026'"]),
    "mixed currencies": ("arm,spent\na,1 JPY\nb,€2\n", ["'spent'", "EUR and JPY"]),
    "two currencies in a row": ("value,discount\n$9,€2\n", ["$ and EUR", "'discount'"]),
    "three decimals of money": ("x,value\n0.5,1.234 €\n1,80 €\n", ["'1.234 €'", "decimal_mark"]),
    "three after a comma": ("x;value\n0,5;1,234 €\n1;80 €\n", ["'1,234 €'", "decimal_mark"]),
    "late word": (MANY + "a,unknown\n", ["'age'", "'unknown'", "targeting_text_columns"]),
    "late short row": (MANY + "a\n", ["Line 110002", "fewer"]),
    "word among dates": ("arm,x\n" + "a,2026-01-01\n" * 9 + "a,2026-02-30\n", ["'2026-02-30'"]),
    "word for a value": ("arm,value\na,lots\n", ["'value'", "'lots'"]),
    "long row": ("Title\narm,value\na,1,5\n", ["Line 3", "a,1,5", "more"]),
    "open quote": ('arm,value\n"a,1\nb,2\n', ["quote"]),
    "totals": ("unit_id,x\na,1\nb,2\nTotal,3\n", ["'Total'", "Remove it"]),
    "sorted header": ("unit_id\n".join(["007\n", "zed\n"]), ["Line 1 ('007')", "to the top"]),
    "repeated name": ("arm,x, X\na,1,2\n", ["'x' 2 times"]),
    "rounded id": ("unit_id,x\n1.23457E+15,1\n", ["'1.23457E+15'", "as text"]),
    "empty": ("\n", ["empty"]),
    "other code page": ("arm,x\na,Москва\n".encode("cp1251"), ["targeting_encoding"]),
    "mixed encodings": ("arm,x\na,Köln\n".encode() + b"b,K\xf6ln\n", ["targeting_encoding"]),
    "cut gzip": (gzip.compress(MANY.encode())[:-20], ["cut short"]),
    "cut parquet": (b"PAR1 and no more", ["Parquet"]),
    "old workbook": (b"\xd0\xcf\x11\xe0\xa1\xb1", [".xlsx"]),
    "long line": ("arm,x\na,1\nb," + "x" * 2**20 + "\n", ["Line 3", "1 MB"]),
    "long cell of many lines": ('arm,x\nb,"' + "line\n" * 300_000 + '"\n', ["'b'", "1 MB"]),
    "far longer cell": ('arm,x\na,1\nb,"' + "line\n" * 4_000_000 + '"\nc,2\n', ["1 MB"]),
    "json array": ('[\n {"arm": "a"}\n]', ["single JSON document", "newline-delimited"]),
    "json without fields": ('  {"arm": "a"}\n["b"]\n', ['["b"]', "no JSON object"]),
    "cut json": ('{"arm": "a"}\n{"arm": "b', ["cannot be read as JSON"]),
    "too wide": (",".join(f"x{i}" for i in range(3000)), ["3000 columns", "2000 features"]),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_names_the_cause(tmp_path, case):
    content, parts = REFUSALS[case]
    path = tmp_path / "past.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError) as refusal:
        read(path)
    for part in ["targeting_campaign", "past.csv", *parts]:
        assert part in str(refusal.value)


def test_a_line_just_under_the_limit_is_read(tmp_path):
    note = "é" * (2**20 - 10)
    (tmp_path / "a.csv").write_text(f"arm,note\na,{note}\n", encoding="utf-8")
    assert read(tmp_path / "a.csv")["note"] == [note]
