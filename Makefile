# Every target sets up what it needs in .venv. Only Python 3.11 or later and make are required.
PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable

.PHONY: demo test docs benchmark

demo: .venv/demo-ready
	$(BIN)/python examples/quickstart.py

test: .venv/test-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto --maxprocesses 4

docs: .venv/docs-ready
	$(BIN)/python docs/build.py

benchmark: .venv/benchmark-ready
	$(BIN)/python -m benchmarks

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/demo-ready: EXTRAS = draw
.venv/test-ready: EXTRAS = test,lint
.venv/docs-ready: EXTRAS = docs
.venv/benchmark-ready: EXTRAS = benchmark

.venv/%-ready: pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[$(EXTRAS)]"
	touch $@
