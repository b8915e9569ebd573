PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test tours floors lint bench

run: .venv/installed-app
	$(BIN)/tsboot

# The slow browser tests come first, so that both workers end together.
test: .venv/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder -m "not tour"

# The long tests: every page and lesson step in a browser, and a small run of each slow benchmark.
tours: .venv/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 -m tour

# The core's tests on the oldest libraries that requirements.txt admits.
floors: .venv-floors/installed
	OMP_NUM_THREADS=1 .venv-floors/bin/pytest -n 2 tests/core

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks.speed

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed-%: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".$(if $(filter app,$*),,[$*])"
	touch $@

.venv-floors/installed: pyproject.toml requirements.txt
	$(PYTHON) -m venv --clear .venv-floors
	sed 's/>=\([^,]*\).*/==\1/' requirements.txt > .venv-floors/floors.txt
	.venv-floors/bin/python -m pip install --quiet --constraint .venv-floors/floors.txt --editable ".[test]"
	touch $@
