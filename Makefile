PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
DBT := DBT_SEND_ANONYMOUS_USAGE_STATS=false $(BIN)/dbt

.PHONY: setup demo test lint clean

setup: .venv/installed

# pip compiles bytecode as it installs, which halves dbt's start-up.
.venv/installed: requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) --no-deps --requirement requirements.lock
	$(PIP) --no-deps --no-build-isolation --editable .
	touch $@
