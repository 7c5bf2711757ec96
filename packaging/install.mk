# make install, uninstall and dist. docs/install.md explains the variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
TOOL_LINKS ?= all
LDCONFIG ?= ldconfig
MPI_BUILD ?= $(BUILD)/mpi

# Root seldom has cargo on its PATH, so `sudo make install` takes what `make` has built.
BUILD_IF_ABLE := $(if $(shell command -v $(firstword $(CARGO))),build)

PACKAGING = PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)' LIBDIR='$(LIBDIR)' TOOL_LINKS='$(TOOL_LINKS)' \
	LDCONFIG='$(LDCONFIG)' RELEASE='$(RELEASE)' MPI_BUILD='$(MPI_BUILD)'

.PHONY: install uninstall dist

install: $(BUILD_IF_ABLE)
	@$(PACKAGING) sh packaging/install.sh install

uninstall:
	@$(PACKAGING) sh packaging/install.sh uninstall

dist: portable-build
	@$(PACKAGING) sh packaging/dist.sh '$(BUILD)'
