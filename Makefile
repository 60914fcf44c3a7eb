PYTHON ?= python3
CORES ?= all
REPORT := results/report.html
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: install figures test lint bench

install: $(INSTALLED)

$(INSTALLED): envs/requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement envs/requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

figures: install
	$(BIN)/snakemake --cores $(CORES) --report $(REPORT) --report-after-run $(ARGS)
	@echo "The report is $(REPORT)"

test: install
	$(BIN)/pytest --numprocesses 2

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint

bench: install
	$(BIN)/python -m benchmarks
