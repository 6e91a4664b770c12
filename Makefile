PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
TYPED := src/fleetlife build/typing/fleetlife/flows build/typing/fleetlife/tasks

.PHONY: demo test lint lint-imports lint-js docs bench

demo: .venv/installed
	$(BIN)/fleetlife demo

# The tests start many processes, and each would compile the source again without its bytecode.
test: export PYTHONDONTWRITEBYTECODE =
test: .venv/installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 3 --dist loadgroup --no-loadscope-reorder

lint: .venv/installed-dev build/typing lint-imports lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy $(TYPED)
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/windows $(TYPED)
	$(BIN)/sqlfluff lint sql

# import-linter reads one folder, so it gets a copy of the package as a wheel lays it out.
lint-imports: .venv/installed-dev
	rm -rf build/imports && mkdir -p build/imports
	cp -R src/fleetlife build/imports && cp -R flows tasks build/imports/fleetlife
	PYTHONPATH=build/imports $(BIN)/lint-imports --no-cache

# Only this needs Node. biome.jsonc says why the scripts are joined.
lint-js:
	mkdir -p build && cat src/fleetlife/report/scripts/*.js > build/report.js
	npx --yes @biomejs/biome@2.6.11 lint --error-on-warnings

docs: .venv/installed
	$(BIN)/python -m docs.generate

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.whole_fleet

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e '.[dev]'
	touch $@ .venv/installed

# mypy finds the top-level folders under their import names through these links.
build/typing:
	mkdir -p $@/fleetlife
	ln -s ../../../flows ../../../tasks $@/fleetlife/
