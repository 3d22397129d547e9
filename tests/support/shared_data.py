"""Real data that lies beside the repository. Its absence is the only excuse for a skipped test."""

import pytest

from tests.support.warehouse import ROOT

FOLDER = ROOT.parent / "shared" / "data"
EXCUSE = "../shared/data is absent"


def shared_data(name):
    if not FOLDER.exists():
        pytest.skip(EXCUSE)
    return FOLDER / name
