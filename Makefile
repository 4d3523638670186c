PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test lint faults proofs notebooks

report: .venv/product
	$(BIN)/ssx-verify check --effort $(or $(EFFORT),quick)

test: .venv/tests
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/linters
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

faults: .venv/product
	$(BIN)/python -m tests.faults

proofs: .venv/product
	$(BIN)/python -m ssx_verify.judge.formal

notebooks: .venv/tests
	$(BIN)/python notebooks/build.py

.venv/product: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/tests: .venv/product
	$(BIN)/pip install --quiet --editable '.[test]'
	$(BIN)/pip install --quiet --only-binary stormpy --editable '.[storm]' \
		|| echo "Storm has no wheel for this platform, so its tests will be skipped."
	@touch $@

.venv/linters: .venv/tests
	$(BIN)/pip install --quiet --editable '.[lint]'
	@touch $@
