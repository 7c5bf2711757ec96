# What `make test-all` adds to `make test`, and `make lint`. Some of their programs come from
# conda-forge, and without micromamba the tests that need those are skipped.

.PHONY: test-wider wider-setup wider-tools wider-builds wider-run lint lint-tools
.PHONY: old-glibc test-mpi test-arm-all

CONDA := $(BUILD)/conda
# Followed by /NAME and packages, it installs them in $(CONDA)/NAME.
CONDA_ENV := sh scripts/conda-env.sh $(CONDA)
ARM := aarch64-unknown-linux-gnu
MACOS := aarch64-apple-darwin

# Once it is there, every release build links against it: see build.rs.
SYSROOT = $(or $(GLESP_SYSROOT),$(shell ls -d $(CONDA)/glibc/*/sysroot 2>/dev/null))
WITH_SYSROOT = $(if $(SYSROOT),GLESP_SYSROOT='$(SYSROOT)')

test-wider: wider-setup
	@$(TALLY) wider-run

# Downloads leave the cores idle, so they run beside the compilers.
wider-setup: old-glibc
	$(SELF) -j2 wider-tools wider-builds

# One by one, since the installers share a cache.
wider-tools: lint-tools
	@sh scripts/test-packages.sh wider
	@$(CONDA_ENV)/julia julia
	@$(CONDA_ENV)/julia-oldest julia=1.6
	@$(CONDA_ENV)/namaster 'namaster>=2.4'
	@$(CONDA_ENV)/openmpi openmpi=5
	@$(CONDA_ENV)/llvm-openmp llvm-openmp
	@$(CONDA_ENV)/old-python python numpy

wider-builds: build
	$(CARGO) test --locked --test product --test wider --no-run

# Optimization changes the instructions and the allocations that a host sees.
wider-run:
	$(WITH_SYSROOT) $(CARGO) test --locked --test wider; status=$$?; \
	GLESP_TEST_LIBRARY=$(RELEASE) $(CARGO) test --locked --test product ffi::host:: && exit $$status

test-mpi: build
	$(MAKE) -C mpi test GLESP_LIBDIR=$(RELEASE)

test-arm-all: wider-tools
	[ ! -d $(CONDA)/rust ] || CARGO='$(CARGO)' sh scripts/test-arm.sh $(BUILD) all

# For macOS only the types are checked: linking would need Apple's SDK.
lint: lint-tools
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets --features glesp-fuzz/targets -- -D warnings
	$(CARGO) clippy --locked --test wider -- -D warnings
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy scripts benches \
	    bindings/python/glesp bindings/python/build_hook.py examples/sky.py
	[ ! -d $(CONDA)/rust ] || CARGO='$(CARGO)' sh scripts/cross-cargo.sh $(BUILD) \
	    check --locked --no-default-features --target $(MACOS)

lint-tools: test-tools
	@sh scripts/test-packages.sh lint
	@$(SELF) $(VENV)/wider
	@$(CONDA_ENV)/rust rust=1.90 rust-std-$(MACOS)=1.90 rust-std-$(ARM)=1.90

old-glibc:
ifeq ($(shell uname),Linux)
	@$(CONDA_ENV)/glibc sysroot_linux-$(subst x86_64,64,$(shell uname -m))=2.28 libgcc
endif
