PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: demo setup test lint generate lock

demo: $(READY)
	$(BIN)/firmstress build

setup: $(READY)

# Builds spend most of their time in one thread, so two run side by side.
test: $(READY)
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/sqlfluff lint models tests/data

generate: $(READY)
	$(BIN)/python scripts/generate.py

# Resolves the newest versions that pyproject.toml allows.
lock:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	$(BIN)/pip freeze --exclude-editable > requirements.lock

# pip compiles bytecode as it installs, which halves the start-up of dbt and Great Expectations.
$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14) and "firmstress needs Python 3.11 to 3.13: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --compile --constraint requirements.lock --editable '.[dev]'
	touch $@
