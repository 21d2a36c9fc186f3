PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint expected constraints

demo: .venv/.product
	$(BIN)/caparse parse fixtures/demo/circular.pdf
	$(BIN)/caparse adjust fixtures/demo/circular.pdf --close "EUR 48.60" --series fixtures/demo/series.csv

test: .venv/.test
	$(BIN)/pytest -n auto

expected: .venv/.test
	$(BIN)/python -m tests.support.expected

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

constraints:
	$(PYTHON) -m venv --clear build/newest
	build/newest/bin/pip install --quiet --disable-pip-version-check --editable ".[test,lint]" hatchling
	build/newest/bin/pip freeze --exclude-editable >.ci/constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
