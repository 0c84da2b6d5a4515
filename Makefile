PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PYO3_PYTHON := $(BIN)/python

.PHONY: demo test test-rust lint lint-rust lint-python docs
.PHONY: bench dist check-dist mutants error-sweep valgrind develop

demo: $(VENV)/.created
	$(BIN)/pip install --quiet .
	$(BIN)/python examples/demo.py

# The extension is mostly compiled on one core, so the Rust checks run beside it. They are built
# once, which is quicker without incremental compilation.
test:
	CARGO_INCREMENTAL=0 $(MAKE) --no-print-directory --jobs test-rust lint-python docs
	$(BIN)/pytest -q --numprocesses=auto --maxprocesses=4 --dist=worksteal

test-rust: lint-rust
	cargo test --locked -p trilattice

lint: lint-rust lint-python

lint-rust: $(VENV)/.created
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps -p trilattice

lint-python: develop
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/python .ci/check-rust-layers.py
	$(BIN)/mypy
	$(BIN)/stubtest --mypy-config-file pyproject.toml trilattice._native

# Open site/index.html. The site is built afresh, since Sphinx warns only of what it reads.
docs: develop
	rm -rf site
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/site docs site

bench: develop
	$(BIN)/pip install --quiet --group bench
	$(BIN)/python benches/run.py $(SECTIONS)

# The wheel is built from the sdist, which shows that the sdist is whole. Zig links it against
# an old glibc.
dist: $(VENV)/.created
	$(BIN)/pip install --quiet --group dist
	rm -rf dist
	PATH="$(BIN):$$PATH" maturin build --release --sdist --zig --compatibility manylinux2014 \
		--interpreter $(BIN)/python --out dist

check-dist: dist
	.ci/check-install dist/*.whl
	.ci/check-install dist/*.tar.gz
	.ci/check-install git+file://$(CURDIR)
	cargo package --locked -p trilattice

# Needs `cargo install cargo-mutants`. What it covers is in .cargo/mutants.toml. A mutant that
# never ends can fill the memory.
mutants:
	ulimit -v 8000000; cargo mutants -p trilattice $(OPTIONS)

# Prices SIZE contracts of each family, and fails if a true error reaches its `.error`.
SIZE ?= 25
error-sweep: develop
	PYTHONPATH=tests $(BIN)/python -m pricing.sweep --size $(SIZE)

# The script reaches every `unsafe` block. CPython 3.11 reads an unset digit of the int 0, which
# would bury any report of undefined values.
valgrind: develop
	PYTHONMALLOC=malloc valgrind --quiet --error-exitcode=1 --undef-value-errors=no \
		--suppressions=tests/memcheck.supp $(BIN)/python tests/memcheck.py

develop: $(VENV)/.created
	$(BIN)/pip install --quiet --group test --group lint --group docs \
		--editable '.[plot,files,dask]'

$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet 'pip>=25.1'
	touch $@
