PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PYO3_PYTHON := $(BIN)/python

.PHONY: demo test lint bench develop

demo: $(VENV)/.created
	$(BIN)/pip install --quiet .
	$(BIN)/python examples/demo.py
	$(BIN)/trilattice profiles 7 2

test: lint
	cargo test --locked -p trilattice
	$(BIN)/pytest -q

lint: develop
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy

bench: develop
	$(BIN)/pip install --quiet --group bench
	$(BIN)/python benches/run.py $(SECTIONS)

develop: $(VENV)/.created
	$(BIN)/pip install --quiet --group test --group lint --editable '.[plot,files,dask]'

$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet 'pip>=25.1'
	touch $@
