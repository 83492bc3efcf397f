# Every target sets up what it needs in .venv. Only Python 3.11 or later and make are required.
PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable
# pip compiles nothing, so Python must keep what it compiles, or each process would do that again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test docs benchmark lowest newest

demo: .venv/demo-ready
	$(BIN)/python examples/quickstart.py

test: .venv/test-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto --maxprocesses 4

docs: .venv/docs-ready
	$(BIN)/python docs/build.py $(SPHINXOPTS)

benchmark: .venv/benchmark-ready
	$(BIN)/python -m benchmarks --chart performance.png

# The tests again, each in a fresh environment: on the lowest versions that pyproject.toml allows, and the newest.
# pip picks the newest that the Python can have, so also run: make newest PYTHON=/path/to/the/newest/python
lowest: PINS = sed -E 's/\[.*\]//; s/>=/==/'
newest: PINS = sed -E 's/\[.*\]//'
lowest newest:
	$(PYTHON) -m venv --clear build/$@
	grep -oE '[a-z][][a-z-]*>=[a-z0-9.]+' pyproject.toml | $(PINS) > build/$@/pins.txt
	build/$@/bin/pip install --quiet --disable-pip-version-check --constraint build/$@/pins.txt --editable ".[test]"
	build/$@/bin/pytest -q -n auto --maxprocesses 4

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/demo-ready: EXTRAS = draw
.venv/test-ready: EXTRAS = test,lint
.venv/docs-ready: EXTRAS = docs
.venv/benchmark-ready: EXTRAS = benchmark

.venv/%-ready: pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[$(EXTRAS)]"
	touch $@
