PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow test-wheel lint kernels install

run: install
	@exec $(BIN)/termplan serve --demo $(if $(PORT),--port $(PORT))

test: kernels
	$(BIN)/pytest --numprocesses 2 -m "not slow"

test-slow: kernels
	$(BIN)/pytest --numprocesses 2 -m slow

test-wheel:
	$(PYTHON) -m tests.wheel

kernels: install
	$(BIN)/python -m tests.kernels

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Termplan needs Python 3.11 or newer. Name one with: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.[dev]'
	touch $@
