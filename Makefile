CARGO ?= cargo
PYTHON ?= python3
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET)/release
BUILD := $(CURDIR)/build
VENV := $(BUILD)/venv
SELF = $(MAKE) --no-print-directory BUILD=$(BUILD)
TALLY = sh scripts/tally.sh $(SELF) --keep-going

export GLESP_TEST_BUILD := $(abspath $(BUILD))

# Cargo counts the cores itself, and `make -j` only runs whole targets side by side.
unexport MAKEFLAGS MFLAGS

.PHONY: build portable-build demo generate bench clean
.PHONY: test test-all test-setup test-tools test-builds test-run

build:
	$(WITH_SYSROOT) $(CARGO) build --release --locked

portable-build: old-glibc
	$(SELF) build

demo: build
	sh scripts/demo.sh $(RELEASE)/glesp $(BUILD)/demo

generate:
	$(CARGO) run --quiet --locked --package xtask -- generate
	CARGO='$(CARGO)' sh packaging/notices.sh >LICENSE-dependencies

test: test-setup
	@$(TALLY) test-run

test-all: test-setup
	$(SELF) wider-setup
	@$(TALLY) test-run wider-run

# Downloads leave the cores idle, so they run beside the compiler. A failure to install is no
# error here: the tests that lack something will say so.
test-setup:
	-$(SELF) -j2 --keep-going test-tools test-builds

test-tools:
	@sh scripts/test-packages.sh tests
	@$(SELF) $(VENV)/tests

test-builds:
	$(CARGO) test --locked --workspace --no-run

test-run:
	$(CARGO) test --locked --workspace --no-fail-fast

# PARTS names some of benches/compare.py, and then runs those alone.
bench: build
	@sh scripts/test-packages.sh bench
	@$(SELF) $(VENV)/bench
	mkdir -p $(BUILD)/bench
	$(CC) -O2 -march=native -ffp-contract=fast -Wall -Wextra -Werror benches/fma_peak.c \
	    -o $(BUILD)/bench/fma_peak
	$(CC) -O2 -Wall -Wextra -Werror -Iinclude benches/fortran77_overhead.c -L$(RELEASE) \
	    -Wl,-rpath,$(RELEASE) -lglesp -lm -o $(BUILD)/bench/fortran77_overhead
	cd $(BUILD)/bench && GLESP_LIBRARY=$(RELEASE)/libglesp.so \
	    $(VENV)/bin/python -B $(CURDIR)/benches/compare.py $(PARTS)
	$(if $(PARTS),,$(BUILD)/bench/fortran77_overhead)
	$(if $(PARTS),,$(WITH_SYSROOT) $(CARGO) bench --locked --bench ring_fft --bench files)

$(VENV)/tests: scripts/requirements.txt
$(VENV)/wider: scripts/requirements-wider.txt
$(VENV)/bench: benches/requirements.txt
$(VENV)/tests $(VENV)/wider $(VENV)/bench:
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	@touch $@

clean:
	$(CARGO) clean
	rm -rf $(BUILD)

include packaging/install.mk scripts/wider.mk
