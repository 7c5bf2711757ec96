CARGO ?= cargo
PYTHON ?= python3
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET)/release
BUILD := $(CURDIR)/build
VENV := $(BUILD)/venv
CONDA := $(BUILD)/conda
# Followed by /NAME and packages, it installs them in $(CONDA)/NAME.
CONDA_ENV := sh scripts/conda-env.sh $(CONDA)

export GLESP_TEST_PYTHON := $(VENV)/bin/python
export GLESP_TEST_JULIA ?= $(CONDA)/julia/bin/julia:$(CONDA)/julia-oldest/bin/julia

# Cargo counts the cores itself, and `make -j` only runs whole targets side by side.
unexport MAKEFLAGS MFLAGS

.PHONY: build portable-build demo generate lint bench clean packages julia namaster
.PHONY: test test-tools test-programs test-cargo test-release test-mpi

build:
	$(CARGO) build --release --locked

# The old C library must be there before the build starts: see scripts/platforms.mk.
portable-build: old-glibc
	$(CARGO) build --release --locked

demo: build
	sh scripts/demo.sh $(RELEASE)/glesp $(BUILD)/demo

generate:
	$(CARGO) run --quiet --locked --package xtask -- generate

test: test-arm test-cargo test-install test-release test-mpi test-openmpi

# One by one, since the installers share a cache.
test-tools: packages
	$(MAKE) --no-print-directory $(VENV)/tests julia namaster old-glibc old-python cross-rust openmpi

test-programs: packages
	$(CARGO) test --locked --workspace --no-run

test-cargo: packages julia namaster $(VENV)/tests
	$(CARGO) test --locked --workspace --no-fail-fast

# Optimization changes the instructions and the allocations that a host sees.
test-release: packages portable-build
	GLESP_TEST_LIBRARY=$(RELEASE) $(CARGO) test --locked --test ffi host::

test-mpi: packages portable-build
	$(MAKE) -C mpi test GLESP_LIBDIR=$(RELEASE)

lint: packages $(VENV)/tests lint-macos
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET) --no-default-features \
	    -- -D warnings
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy scripts benches \
	    bindings/python/glesp bindings/python/build_hook.py examples/sky.py

# PARTS names some of benches/compare.py, and then runs those alone.
bench: build $(VENV)/bench
	mkdir -p $(BUILD)/bench
	$(CC) -O2 -march=native -ffp-contract=fast -Wall -Wextra -Werror benches/fma_peak.c \
	    -o $(BUILD)/bench/fma_peak
	cd $(BUILD)/bench && GLESP_LIBRARY=$(RELEASE)/libglesp.so \
	    $(VENV)/bin/python -B $(CURDIR)/benches/compare.py $(PARTS)
	$(if $(PARTS),,$(CARGO) bench --locked --bench ring_fft --bench files)

packages:
	@sh scripts/test-packages.sh

julia:
	@$(CONDA_ENV)/julia julia
	@$(CONDA_ENV)/julia-oldest julia=1.6

namaster:
	@$(CONDA_ENV)/namaster 'namaster>=2.4'

$(VENV)/tests: scripts/requirements.txt
$(VENV)/bench: benches/requirements.txt
$(VENV)/tests $(VENV)/bench: | packages
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $^
	@touch $@

clean:
	$(CARGO) clean
	rm -rf $(BUILD)

-include packaging/install.mk
-include scripts/platforms.mk
