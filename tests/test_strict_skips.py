import os
import subprocess
import sys

import pytest

from tests.support.warehouse import ROOT


@pytest.mark.parametrize(
    ("body", "ci", "passes"),
    [
        ("def test_it(): pytest.skip('no browser')", "", True),
        ("def test_it(): pytest.skip('no browser')", "true", False),
        ("pytest.importorskip('no_such_module')", "true", False),
        ("def test_it(): pytest.skip('../shared/data is absent')", "true", True),
    ],
)
def test_ci_fails_on_a_skip_that_has_no_excuse(tmp_path, body, ci, passes):
    (tmp_path / "test_it.py").write_text(f"import pytest\n{body}\n")
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "tests.support.strict_skips"],
        cwd=tmp_path,
        env=os.environ | {"CI": ci, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert (run.returncode == 0) == passes, run.stdout
    assert ("No test may be skipped" in run.stdout) != passes
