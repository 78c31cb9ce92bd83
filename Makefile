PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet
IS_RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
# A .venv that is half made, or whose Python is too old or gone, is made afresh.
VENV := $(shell ($(BIN)/python $(IS_RECENT) && $(BIN)/python -m pip -V) >/dev/null 2>&1 || echo venv)
# Browser tests spend part of their time waiting, so there is one worker more than there are cores.
WORKERS ?= $(shell $(PYTHON) -c 'import os; print(min(os.cpu_count() + 1, 5))')
PYTEST := $(BIN)/pytest --numprocesses $(WORKERS) --dist worksteal

.PHONY: run quick test lint bench lock venv

run: .venv/.app
	$(BIN)/csa app

quick: lint
	$(PYTEST) -m "not slow"

test: lint
	$(PYTEST)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ONLY)

# Keeps the versions that still fit. `make lock UPGRADE=1` moves all to the newest.
lock: $(VENV)
	$(INSTALL) uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --quiet \
		--no-annotate --custom-compile-command "make lock" --output-file requirements.lock \
		$(if $(UPGRADE),--upgrade)

venv:
	@$(PYTHON) $(IS_RECENT) 2>/dev/null || { \
		echo "Python 3.11 or later is needed, but $(PYTHON) is: $$($(PYTHON) -V 2>&1)"; \
		echo "Install a newer Python and name it, as in: make run PYTHON=python3.13"; \
		exit 1; } >&2
	$(PYTHON) -m venv --clear .venv

.venv/.app: pyproject.toml requirements.txt $(VENV)
	$(INSTALL) --editable .
	touch $@

.venv/.dev: pyproject.toml requirements.txt requirements.lock $(VENV)
	$(INSTALL) --requirement requirements.lock --editable .
	touch $@ .venv/.app

.venv/.bench: pyproject.toml requirements.txt $(VENV)
	$(INSTALL) --editable ".[bench]"
	touch $@ .venv/.app
