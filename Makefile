# Every target sets up what it needs in .venv, which takes Python 3.11 or later.
#
# make reports   a report of each file in scenarios/, in reports/; options go in FLAGS, as in FLAGS=--force
# make test      the tests, on every core; options go in FLAGS, as in FLAGS="tests/traffic -n0"
# make lint      ruff and deptry on all code; mypy and import-linter on the source; with Node, tsc and Biome on the script
# make bench     the solver beside the baseline
#                The others: bench-counts, bench-live, bench-map, bench-report, bench-repository, bench-schedule, bench-simulation, bench-simulation-speed, bench-utdf

PYTHON ?= python3
VENV ?= .venv
VENV_PYTHON := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)/python
INSTALL := $(VENV_PYTHON) -m pip install --quiet --disable-pip-version-check --editable
# A file's tests stay together, since they share costly fixtures.
IN_PARALLEL := --numprocesses logical --dist loadfile
BENCHMARKS := bench-counts bench-live bench-map bench-report bench-repository bench-schedule bench-simulation bench-simulation-speed bench-utdf

.PHONY: reports test lint lint-script bench $(BENCHMARKS)

reports: $(VENV)/has-maxband
	$(VENV_PYTHON) -m maxband build scenarios --out reports $(FLAGS)

test: $(VENV)/has-dev $(VENV)/has-sumo
	$(VENV_PYTHON) -m pytest $(IN_PARALLEL) $(FLAGS)

lint: $(VENV)/has-dev $(VENV)/has-sumo lint-script
	$(VENV_PYTHON) -m ruff check .
	$(VENV_PYTHON) -m ruff format --check .
	$(VENV_PYTHON) -m mypy
	$(dir $(VENV_PYTHON))lint-imports --no-cache
	$(VENV_PYTHON) -m deptry .

ifeq ($(shell command -v npm)$(CI),)
lint-script:
	@echo "Skipped the checks of the live diagram's script: they need Node and npm."
else
lint-script: node_modules/has-tools
	npm run --silent lint
endif

node_modules/has-tools: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@

bench: $(VENV)/has-bench
	$(VENV_PYTHON) -m benchmarks.solver $(FLAGS)

bench-simulation bench-simulation-speed: $(VENV)/has-sumo
bench-live: $(VENV)/has-dev
$(BENCHMARKS): bench-%: $(VENV)/has-maxband
	$(VENV_PYTHON) -m benchmarks.$(subst -,_,$*) $(FLAGS)

$(VENV)/has-maxband: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "maxband needs Python 3.11 or later. Name one, as in: make reports PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) .
	@$(VENV_PYTHON) -m compileall -q maxband
	@touch $@

$(VENV)/has-dev $(VENV)/has-sumo $(VENV)/has-bench: $(VENV)/has-%: $(VENV)/has-maxband
	$(INSTALL) '.[$*]'
	@touch $@

# Two runs of pip at once would spoil the environment.
.NOTPARALLEL:
