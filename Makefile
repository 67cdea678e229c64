# Each target makes the environment that it needs in .venv, from the pins in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
PYODIDE := .venv/pyodide

.PHONY: book pdf test refresh pins clean

book: $(READY)
	$(BIN)/reltest build

pdf: $(READY)
	$(BIN)/reltest build --pdf

test: $(READY) $(PYODIDE)
	$(BIN)/python -m compileall -q reltest
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --num-workers 2
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
	$(BIN)/reltest audit --formulas
	$(BIN)/reltest check

refresh: $(READY)
	$(BIN)/reltest refresh

# Keeps each pin that still fits pyproject.toml. To renew one, delete its line first.
pins:
	$(BIN)/uv pip compile --quiet pyproject.toml --all-extras --universal --python-version 3.15 \
		--no-annotate --custom-compile-command "make pins" --output-file constraints.txt

clean:
	rm -rf _build dist

# The tests of chapters in a browser serve this copy in the place of Pyodide's own distribution.
$(PYODIDE): reltest/kit/browser/runtime.json | $(READY)
	$(BIN)/python tools/fetch_pyodide.py $@

# uv installs in seconds what takes pip minutes. Bytecode is compiled once, not by every kernel.
$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 15) or sys.exit("reltest needs Python 3.15 or later: make PYTHON=python3.15")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --constraint constraints.txt --editable ".[dev,pdf]"
	touch $@
