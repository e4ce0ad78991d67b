PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: figures test lint benchmarks clean

# PDF needs the system's libcairo; without it the other formats are still built.
figures: $(VENV)/.runtime
	@if $(BIN)/python -c "from pipeline.render.cairo_canvas import load_cairo; load_cairo()" 2>/dev/null; \
	then formats=svg,pdf,html; else formats=svg,html; echo "libcairo is missing, so no PDF is written"; fi; \
	$(BIN)/figwright build specs -o output -f $$formats

test: $(VENV)/.development
	@$(BIN)/python -m compileall -q pipeline
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile -ra

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# PROBLEMS is Newclid's file of the 231 JGEX problems; without it that comparison is left out.
benchmarks: $(VENV)/.development
	$(BIN)/python benchmarks/run.py $(PROBLEMS)

clean:
	rm -rf $(VENV)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.development: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ $(VENV)/.runtime
