"""One fresh virtual environment outside the checkout, filled by pip as a new user would."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.support.warehouse import ROOT

SOURCES = ["macros", "models", "python_models", "seeds", "src", "tests/data"]
TOP_FILES = ["LICENSE", "README.md", "dbt_project.yml", "pyproject.toml"]


@dataclass
class Machine:
    folder: Path

    @property
    def repository(self):
        return self.folder / "repository"

    def run(self, *command, cwd=None):
        """Run a command with the environment activated, expect success and return its output."""
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("DBT_", "TARGETING_", "PYTHON", "VIRTUAL_ENV"))
        }
        path = f"{self.folder / 'venv/bin'}{os.pathsep}{os.environ['PATH']}"
        result = subprocess.run(
            list(map(str, command)),
            cwd=cwd or self.folder,
            env={**inherited, "PATH": path, "NO_COLOR": "1", "DBT_USE_COLORS": "false"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert result.returncode == 0, result.stdout[-6000:]
        return result.stdout

    def install(self, *arguments):
        # Compiling all of SciPy and pandas would take longer than the tests.
        self.run("pip", "install", "--quiet", "--no-compile", *arguments)


@pytest.fixture(scope="session")
def machine(tmp_path_factory):
    """The working tree as a git repository, and its wheel installed with the duckdb extra."""
    machine = Machine(tmp_path_factory.mktemp("machine"))
    for name in SOURCES:
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, machine.repository / name, ignore=ignore)
    for name in TOP_FILES:
        shutil.copy(ROOT / name, machine.repository)
    git = ["git", "-C", machine.repository, "-c", "user.name=test", "-c", "user.email=test@invalid"]
    machine.run(*git, "init", "--initial-branch=main")
    machine.run(*git, "add", ".")
    machine.run(*git, "commit", "--no-gpg-sign", "--message=Release")
    machine.run(*git, "tag", "release")

    machine.run(sys.executable, "-m", "venv", "venv")
    machine.run("pip", "wheel", "--no-deps", "--wheel-dir=dist", machine.repository)
    [wheel] = machine.folder.glob("dist/*.whl")
    machine.install(f"{wheel}[duckdb]")
    yield machine
    shutil.rmtree(machine.folder / "venv")
