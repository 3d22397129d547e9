"""A spreadsheet that splits rows at semicolons must not find a formula inside an id."""

import pytest

from profit_targeting.exports import quoting


@pytest.mark.parametrize("chunk", [1, 2**20])
def test_only_cells_with_another_delimiter_gain_quotes(tmp_path, monkeypatch, chunk):
    monkeypatch.setattr(quoting, "CHUNK", chunk)
    path = tmp_path / "list.csv"
    path.write_bytes(b'id,arm\na;=1,b\tc\n"x,\ny;z,""q"";",\n"",;\n')
    quoting.quote_other_delimiters(path)
    assert path.read_bytes() == b'id,arm\n"a;=1","b\tc"\n"x,\ny;z,""q"";",\n"",";"\n'
