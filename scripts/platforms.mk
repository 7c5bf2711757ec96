# Other systems than this one: macOS, ARM, an old C library and Open MPI. Their tools come from
# conda-forge, and without micromamba each step says that it is skipped.

.PHONY: cross-rust old-glibc old-python openmpi lint-macos test-arm test-arm-all test-openmpi

ARM := aarch64-unknown-linux-gnu
MACOS := aarch64-apple-darwin
CROSS_CARGO = CARGO='$(CARGO)' sh scripts/cross-cargo.sh $(BUILD)
WITH_CROSS_RUST = [ ! -d $(CONDA)/rust ] ||

cross-rust:
	@$(CONDA_ENV)/rust rust=1.90 rust-std-$(MACOS)=1.90 rust-std-$(ARM)=1.90

# Types only: linking would need Apple's SDK.
lint-macos: packages cross-rust
	$(WITH_CROSS_RUST) $(CROSS_CARGO) check --locked --no-default-features --target $(MACOS)

test-arm: packages cross-rust
	CARGO='$(CARGO)' sh scripts/test-arm.sh $(BUILD) quick

test-arm-all: packages cross-rust
	CARGO='$(CARGO)' sh scripts/test-arm.sh $(BUILD) all

# Once this is there, every release build links against it: see build.rs.
export GLESP_SYSROOT ?= $(shell ls -d $(CONDA)/glibc/*/sysroot 2>/dev/null)

old-glibc:
ifeq ($(shell uname),Linux)
	@$(CONDA_ENV)/glibc sysroot_linux-$(subst x86_64,64,$(shell uname -m))=2.28 libgcc
endif

# Unlike the system's Python, this one runs on the old C library.
old-python:
	@$(CONDA_ENV)/old-python python numpy

openmpi:
	@$(CONDA_ENV)/openmpi openmpi=5

test-openmpi: packages portable-build openmpi
	[ ! -d $(CONDA)/openmpi ] || OMPI_CC=gcc OMPI_FC=gfortran PATH="$(CONDA)/openmpi/bin:$$PATH" \
	    $(MAKE) -C mpi test GLESP_LIBDIR=$(RELEASE) BUILD=$(BUILD)/openmpi RANKS='2 3'
