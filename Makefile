# Each target does its own set-up, given Rust, Python 3.10 or later, and make.

PYTHON ?= python3
# What is shipped or timed uses the profile that runs fastest, and the rest one that builds sooner.
PROFILE ?= $(if $(filter build wheel hub bench,$(MAKECMDGOALS)),release,dev)
CARGO_TARGET_DIR ?= target

VENV := .venv
BIN := $(VENV)/bin
JS_TOOLS := scripts/javascript
TOOLS ?= $(abspath $(CARGO_TARGET_DIR))/tools
PROXY := class/proxy

export PETITPAS_BIN := $(abspath $(CARGO_TARGET_DIR))/$(PROFILE:dev=debug)/petitpas
# Node, Z3 and the hub's proxy come from the checkout too.
export PATH := $(abspath $(BIN)):$(abspath $(PROXY))/node_modules/.bin:$(PATH)

.PHONY: lab hub build wheel notebooks pages screenshots bench
.PHONY: test test-rust test-jupyter test-browser test-hub test-packages test-exports
.PHONY: test-quarto test-rocq9
.PHONY: lint lint-rust lint-python lint-javascript

lab: export JUPYTER_DATA_DIR := $(abspath $(VENV))/share/jupyter
lab: build $(VENV)/lab.installed
	"$(PETITPAS_BIN)" install --prefix $(VENV)
	$(BIN)/jupyter trust notebooks/*.ipynb
	$(BIN)/jupyter lab --allow-root --notebook-dir=notebooks $(LAB_OPTIONS) notebooks/00-tour.ipynb

# A trial of JupyterHub on the loopback address. It keeps its files in .hub.
hub: build $(PROXY)/node_modules/.package-lock.json
	"$(PETITPAS_BIN)" install --prefix $(VENV)
	mkdir -p .hub
	cd .hub && jupyterhub --config ../class/trial_config.py $(HUB_OPTIONS)

build:
	cargo build --locked --profile $(PROFILE)

wheel: $(VENV)/wheel.installed
	$(BIN)/maturin build --profile $(PROFILE) --out dist

pages: build $(VENV)/solver.installed
	"$(PETITPAS_BIN)" export notebooks -o pages

notebooks: build $(VENV)/test.installed
	$(BIN)/python -m scripts.notebooks notebooks/*.ipynb

screenshots: build $(VENV)/test.installed
	$(BIN)/python -m scripts.chromium
	$(BIN)/python -m scripts.readme_pictures

test: test-rust test-jupyter test-browser test-hub

test-rust: build $(VENV)/solver.installed
	cargo test --locked --profile $(PROFILE) --workspace --exclude xtask

test-jupyter: build $(VENV)/test.installed
	$(BIN)/pytest tests/jupyter

test-browser: build $(VENV)/test.installed
	$(BIN)/python -m scripts.chromium
	$(BIN)/pytest tests/browser

test-hub: build $(VENV)/test.installed $(PROXY)/node_modules/.package-lock.json
	$(BIN)/pytest tests/hub

# Apart from `test`, because it builds the program again, in each way that a user may install it.
test-packages: build $(VENV)/test.installed $(VENV)/wheel.installed
	$(BIN)/pytest tests/packages

# Apart from `test`, because it installs TeX, Rocq and OCaml.
test-exports: build $(VENV)/exports.installed
	$(BIN)/python -m scripts.tex
	$(BIN)/python -m scripts.judges
	$(BIN)/pytest tests/exports --ignore tests/exports/test_quarto.py

# Apart from CI, because it needs `quarto` on PATH, or else micromamba to install it.
test-quarto: build $(VENV)/exports.installed
	$(BIN)/python -m scripts.tex
	scripts/with-quarto $(TOOLS)/quarto $(BIN)/pytest tests/exports/test_quarto.py

# Apart from CI, because it needs root, to install Debian unstable in a folder.
test-rocq9: export ROCQ_ROOT := $(TOOLS)/rocq
test-rocq9: build $(VENV)/test.installed
	$(BIN)/python -m scripts.rocq9 "$(ROCQ_ROOT)"
	PETITPAS_COQC="$(abspath scripts/coqc9)" $(BIN)/pytest tests/exports/test_rocq.py

# `make bench ROWS="workloads memory"` runs only some of: workloads redex own memory scaling kernel class.
bench: build $(VENV)/bench.installed
	cargo build --locked --profile $(PROFILE) --example floor
	$(BIN)/python -m benches $(ROWS)

lint: lint-rust lint-python lint-javascript

lint-rust:
	@(cargo fmt --version && cargo clippy --version) >/dev/null || rustup component add rustfmt clippy
	cargo fmt --all --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	cargo clippy --locked --workspace --all-targets -- --deny warnings
	cargo test --locked --package xtask
	cargo xtask check

lint-python: $(VENV)/lint.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lint-javascript: $(JS_TOOLS)/node_modules/.package-lock.json
	$(JS_TOOLS)/node_modules/.bin/eslint --config $(JS_TOOLS)/eslint.config.mjs --max-warnings 0 crates
	$(JS_TOOLS)/node_modules/.bin/tsc --project $(JS_TOOLS)

$(JS_TOOLS)/node_modules/.package-lock.json: $(JS_TOOLS)/package-lock.json $(VENV)/lint.installed
	cd $(JS_TOOLS) && npm ci

$(PROXY)/node_modules/.package-lock.json: $(PROXY)/package-lock.json $(VENV)/hub.installed
	cd $(PROXY) && npm ci

# One dependency group of pyproject.toml.
$(VENV)/%.installed: pyproject.toml $(VENV)/created
	$(BIN)/python -m pip install --quiet --group $*
	@touch $@

$(VENV)/created:
	scripts/create-venv "$(PYTHON)" $(VENV)
	@touch $@

# Two pips must not write to the environment at once.
.NOTPARALLEL:
