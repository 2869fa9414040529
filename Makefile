PYTHON ?= $(shell for p in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: install demo test test-slow test-manual test-install test-all docs lint promises catalogues benchmarks

install: $(VENV)/.runtime

demo: $(VENV)/.runtime
	@$(BIN)/towerwatch demo $(ARGS)

# Several processes share the cores, and arrays come and go too fast to hand their memory back.
TESTS := test test-slow test-manual test-install
$(TESTS): export OPENBLAS_NUM_THREADS = 1
$(TESTS): export MALLOC_TOP_PAD_ = 67108864
PYTEST := $(BIN)/python -m compileall -q towerwatch acquisition service benchmarks && \
	$(BIN)/python -m pytest

test: $(VENV)/.dev
	$(PYTEST) --numprocesses auto --dist loadfile -m 'not slow' $(ARGS)

test-slow: $(VENV)/.dev
	$(PYTEST) --numprocesses auto --dist loadfile --no-loadscope-reorder -m slow $(ARGS)

test-manual: $(VENV)/.dev
	$(PYTEST) --numprocesses auto tests/manual $(ARGS)

test-install: $(VENV)/.dev
	$(PYTEST) tests/install $(ARGS)

test-all: $(TESTS)

docs: $(VENV)/.dev
	$(BIN)/python -m manual

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

promises: $(VENV)/.dev
	$(BIN)/python -m tests.promises.surface

catalogues: $(VENV)/.dev
	$(BIN)/python -m tests.support.sentences

benchmarks: $(VENV)/.dev
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.files
	$(BIN)/python -m benchmarks.fuzz
	$(BIN)/python -m benchmarks.clocks
	$(BIN)/python -m benchmarks.typos
	$(BIN)/python -m benchmarks.service
	$(BIN)/python -m benchmarks.idle
	$(BIN)/python -m benchmarks.history
	$(BIN)/python -m benchmarks.api
	$(BIN)/python -m benchmarks.fleet
	$(BIN)/python -m benchmarks.standing
	$(BIN)/python -m benchmarks.daemon
	$(BIN)/python -m benchmarks.accuracy --healthy 20
	$(BIN)/python -m benchmarks.field
	$(BIN)/python -m benchmarks.stages
	$(BIN)/python -m benchmarks.cracks
	$(BIN)/python -m benchmarks.demand
	$(BIN)/python -m benchmarks.weather
	$(BIN)/python -m benchmarks.modes
	$(BIN)/python -m benchmarks.drift
	$(BIN)/python -m benchmarks.rocking
	$(BIN)/python -m benchmarks.nonlinear
	$(BIN)/python -m benchmarks.updating
	$(BIN)/python -m benchmarks.faults
	$(BIN)/python -m benchmarks.stations
	$(BIN)/python -m benchmarks.strain

$(VENV)/pyvenv.cfg:
	$(if $(PYTHON),,$(error Python 3.11 or later is needed; name yours with PYTHON=...))
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: $(VENV)/pyvenv.cfg pyproject.toml constraints.txt
	$(INSTALL) --editable '.[all]'
	@touch $@

$(VENV)/.dev: $(VENV)/pyvenv.cfg pyproject.toml constraints.txt
	$(INSTALL) --editable '.[all,dev]'
	@touch $@ $(VENV)/.runtime
