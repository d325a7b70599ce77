# Each target makes the virtual environment that it needs. PYTHON is any Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
FLUFF := $(BIN)/sqlfluff lint --config sqlfluff.cfg --processes 0 --disable-progress-bar
GENERATE := $(BIN)/python -m pybid_codegen
PARALLEL := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal
YEAR := tests/db/test_whole_year.py
CLUSTER_ROUNDS ?= 50

.PHONY: demo test test-faults test-cluster test-year test-python lint generate bench clean

demo: .venv/product  ## A year from spreadsheet to notice, on SQLite
	@PATH="$(CURDIR)/$(BIN):$$PATH" sh examples/demo.sh

test: .venv/development  ## One suite, on SQLite, MariaDB and MySQL
	$(PARALLEL) $(ARGS)

test-faults: .venv/development  ## The kills and races, at their full counts
	PYBID_TEST_ROUNDS=100 $(PARALLEL) tests/faults $(ARGS)

test-cluster: .venv/development  ## Three Galera nodes on loopback
	PYBID_TEST_ROUNDS=$(CLUSTER_ROUNDS) $(BIN)/pytest -m cluster tests/cluster $(ARGS)

test-year: .venv/development  ## One large year on a default MySQL. PYBID_TEST_MYSQL_BIN says which
	$(BIN)/pytest $(YEAR) $(ARGS)

test-python:  ## That year, and TLS, on another PYTHON
	$(PYTHON) -m venv --clear build/python
	build/python/bin/pip install --quiet --disable-pip-version-check --editable . pytest hypothesis
	build/python/bin/pytest $(YEAR) tests/db/engines/test_settings.py -k 'year or certificates'

lint: .venv/development  ## Style, types, import direction and stale generated code
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(FLUFF) --dialect sqlite migrations/sqlite sql/*.sql sql/sqlite sql/admin/ledger.sql sql/admin/years.sql sql/admin/sqlite.sql docs/schema/sqlite.sql examples/service/sql
	$(FLUFF) --dialect mysql migrations/mysql sql/*.sql sql/mysql sql/admin/ledger.sql sql/admin/years.sql sql/admin/mysql.sql docs/schema/mysql.sql examples/service/sql
	$(GENERATE) --check

generate: .venv/development  ## Check the queries with sqlc, and write the typed code
	$(GENERATE)

bench: .venv/development  ## pybid beside bare SQL and an ORM
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf .venv build dist .*_cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else \
		"pybid needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/development: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[contract,dev]'
	@touch $@ .venv/product
