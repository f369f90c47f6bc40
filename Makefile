PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo serve test lint benchmarks

demo: .venv/.product
	$(BIN)/grader demo --out reports
	@echo; echo "To use the grader command in this terminal, first run: . $(BIN)/activate"

serve: .venv/.product
	$(BIN)/grader serve

test: .venv/.tools
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/.tools
	$(BIN)/python -m benchmarks.diagnosis
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.server
	$(BIN)/python -m benchmarks.instructor_pages

.venv/.product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.tools: .venv/.product
	$(BIN)/python -m pip install -q -e ".[test,lint]"
	touch $@
