PYTHON ?= python3
BIN := .venv/bin
PARALLEL := --numprocesses auto --maxprocesses 4 --dist loadfile
# Servers and workers start many times over, and would compile the source each time.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-newest lint bench screenshots

run: .venv/.app
	$(BIN)/python -m samplerlab.command $(if $(PORT),--port $(PORT)) $(if $(filter command line,$(origin HOST)),--host $(HOST))

test: .venv/.dev node_modules/.package-lock.json
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest $(PARALLEL)

# The library once more, on the newest Python here and the newest release of all that it uses.
test-newest:
	$$(.ci/newest-python) -m venv --clear .venv-newest
	.venv-newest/bin/python -m pip install --quiet --upgrade $$(sed -nE '/^(#|streamlit)/d; s/^([a-z-]+).*/\1/p' requirements.txt) \
		emcee hypothesis pytest pytest-xdist
	OMP_NUM_THREADS=1 .venv-newest/bin/python -m pytest $(PARALLEL) samplers tests/samplers

lint: .venv/.dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	npm run --silent lint

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ONLY)

screenshots: .venv/.dev
	$(BIN)/python -m benchmarks.screenshots $(ONLY)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Sampler Lab needs Python 3.11 or later. Name one with: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.app: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --requirement requirements.txt
	touch $@

.venv/.dev: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[dev]'
	touch $@ .venv/.app

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
