PYTHON ?= python3
CORES ?= all
REPORT := results/report.html
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: install figures test test-quick lint bench numerics check-numerics docs examples

install: $(INSTALLED)
	$(BIN)/python -m compileall -q workflow/scripts/lib
	@echo "Compiling the kernels, which takes a minute or two the first time"
	$(BIN)/python -m fadeout.studies.engine.jobs.warm_up

$(INSTALLED): envs/requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement envs/requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

figures: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) --report $(REPORT) --report-after-run $(ARGS)
	@echo "Open results/index.html. The same in one file, to send, is $(REPORT)"

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2

test-quick: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --quiet -m "not slow"

lint: $(INSTALLED)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/Snakefile workflow/rules examples
	$(BIN)/snakemake --lint

.venv/docs-installed: envs/docs.txt $(INSTALLED)
	$(BIN)/pip install --quiet --no-deps --requirement $<
	touch $@

# ARGS=--check refuses reference pages that are out of date, in place of writing them again.
docs: .venv/docs-installed
	$(BIN)/python -m manual.reference $(ARGS)
	rm -rf site
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir manual \
		--doctree-dir .cache/doctrees . site
	@echo "Open site/index.html"

examples: $(INSTALLED)
	$(BIN)/python -m manual.outputs $(ARGS)

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks

numerics: $(INSTALLED)
	$(BIN)/python -m tests.numerics.seal $(ARGS)

check-numerics: $(INSTALLED)
	$(BIN)/python -m tests.numerics.seal --check

# Snakemake copies this file alone when it builds the environment, so it holds the pins itself.
envs/environment.yaml: envs/requirements.txt
	sed '/^  - pip:$$/q' $@ >$@.new
	sed -e '/^#/d' -e 's/^/      - /' $< >>$@.new
	mv $@.new $@
