PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# Public benchmark instances: docs/performance.md says where to get them.
INSTANCES ?= instances

.PHONY: run test compile test-bounds lint bench bench-quick

run: $(VENV)/.run
	$(BIN)/mdgvrp app

test: compile
	$(BIN)/pytest -n 2 --dist loadfile

# Fills the compile cache, so that the test processes do not each compile the default search.
compile: $(VENV)/.dev
	$(BIN)/python -c 'from mdgvrp_core.methods.ruin_recreate import METHOD; METHOD.compile()'

test-bounds: $(VENV)/.dev
	NUMBA_BOUNDSCHECK=1 $(BIN)/pytest tests/engine tests/methods --deselect tests/methods/test_exact.py

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks.versus_pyvrp $(INSTANCES) $(ARGS)

bench-quick: $(VENV)/.bench
	$(BIN)/python -m benchmarks.versus_pyvrp $(INSTANCES) --quick $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -e .
	touch $@

# One stamp for each optional group of pyproject.toml.
$(VENV)/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -e '.[$*]'
	touch $@
