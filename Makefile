# make quick [orlib_dir=DIR] [cores=N]   every table and figure at the quick scale
# make audit [orlib_dir=DIR] [cores=N]   check the committed results in results/archive
# make test                              the tests
# make lint                              format, lint and type checks
# Each first sets up .venv if it is missing or out of date. PYTHON names the Python to make it from.

PYTHON ?= python3
cores ?= all
BIN := .venv/bin

.PHONY: quick audit test lint setup kernels rulegraph

# Through the environment, so that the shell reads no character of the path.
quick audit: export MINREGRET_ORLIB_DIR := $(or $(orlib_dir),$(MINREGRET_ORLIB_DIR))
quick: setup
	$(BIN)/python -m snakemake --cores $(cores) --config scale=quick
	@echo "Open results/quick/report.html. Tables and figures are beside it."

audit: kernels
	$(BIN)/python -m snakemake --cores $(cores) audit

test: kernels .venv/testable
	$(BIN)/python -m pytest -n 2 --dist loadfile

lint: .venv/installed
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/python -m snakemake --lint --config scale=smoke

# Needs Graphviz.
rulegraph: setup
	$(BIN)/python -m snakemake --rulegraph --config scale=quick | dot -Grankdir=LR -Gnodesep=0.08 -Tsvg > docs/rulegraph.svg

setup: .venv/installed
	@$(BIN)/python -m compileall -q src

# Once, and not in each process of the tests or the audit. The workflow has a rule of its own for it.
kernels: setup
	@$(BIN)/python -m minregret.kinds.program.scenario.kernels
	@$(BIN)/python -m minregret.kinds.tree.worst_case.loading

# The libraries that only tests use, of which gurobipy is not open.
.venv/testable: requirements-test.txt .venv/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements-test.txt
	touch $@

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and \
		'minregret needs Python 3.11 or newer: try make PYTHON=python3.11')"
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -r requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps -e .
	@# Quicker than pip: on all cores, and without the libraries' own tests.
	@$(BIN)/python -m compileall -qq -j0 -x /tests/ .venv/lib || true
	touch $@
