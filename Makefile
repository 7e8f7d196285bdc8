PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test lint format bench bench-quality lock

run: $(READY)  ## Run the sample study.
	$(BIN)/snakemake

test: $(READY)  ## Run the tests.
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(READY)  ## Check style and types.
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules

format: $(READY)  ## Mend what can be mended of style.
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/snakefmt Snakefile workflow/rules

bench: $(READY)  ## Measure speed. One thread, since idle BLAS threads would count against NumPy.
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/speed.py

bench-quality: $(READY)  ## Compare the methods on the benchmark's ten ODPs.
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/quality.py

lock:  ## Pin the newest versions that pyproject.toml allows.
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(BIN)/pip freeze --exclude-editable > envs/requirements.txt

$(READY): pyproject.toml envs/requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint envs/requirements.txt --editable ".[dev]"
	touch $@
