"""What dbt does not document is used in one file, so that a new dbt can break only that one."""

import re

from tests.support.warehouse import ROOT

UNDOCUMENTED = re.compile(
    r"""
    adapter\.config
    | \bmodel\W+(compiled|raw)_(code|sql)
    | \b(model|graph)(\.\w+|\[.*?\])*\.(setdefault|update|pop|clear|append)\(
    """,
    re.VERBOSE,
)


def test_only_one_file_uses_dbts_undocumented_objects():
    users = [
        path.relative_to(ROOT).as_posix()
        for folder in ["macros", "models", "src/dbt", "tests/data"]
        for path in (ROOT / folder).rglob("*.sql")
        if UNDOCUMENTED.search(path.read_text())
    ]
    assert users == ["macros/plumbing/engine/dbt_internals.sql"]
