# `make run` and `make test` need only Python 3.11 or later. The playground and `make vscode` also need Node.js.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
READY = $(VENV)/.ready
EXAMPLE ?= examples/aurora/fibonacci.ar

.PHONY: run test lint bench playground test-playground vscode

run: $(READY)
	@mkdir -p build
	$(BIN)/aurorapy compile $(EXAMPLE) -o build/example.py
	@echo; sed -n '/^# ---- Program ----$$/,$$p' build/example.py; echo
	$(BIN)/python build/example.py

test: $(READY)
	$(BIN)/python -m pytest -q -n auto --maxprocesses 8

lint: $(READY)
	$(BIN)/ruff check . tests/conformance/check
	$(BIN)/ruff format --check . tests/conformance/check
	$(BIN)/mypy
	$(BIN)/aurorapy fmt --check examples

bench: $(READY)
	@$(BIN)/python -m compileall -q aurorapy
	$(BIN)/python -m benchmarks $(ONLY)

playground: $(READY)
	$(MAKE) -C playground serve PYTHON="$(abspath $(BIN))/python"

test-playground: $(READY)
	$(MAKE) -C playground test PYTHON="$(abspath $(BIN))/python"

vscode: $(READY)
	$(MAKE) -C editors/vscode PYTHON="$(abspath $(BIN))/python"
	@echo "To install it: code --install-extension build/aurorapy.vsix"

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("aurorapy needs Python 3.11 or later: try `make PYTHON=python3.12`")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[test,lint]'
	@$(BIN)/python -m compileall -q aurorapy
	@touch $@
