# libglesp_mpi, built by your own MPI's compiler. See docs/mpi.md.

MPICC ?= mpicc
MPIFC ?= mpifort
MPIEXEC ?= mpiexec
CFLAGS ?= -O2
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
GLESP_LIBDIR ?= ../target/release
BUILD ?= ../build/mpi
# The numbers of ranks that the tests run with.
RANKS ?= 1 2 3 5

OUT := $(abspath $(BUILD))
GLESP := $(abspath $(GLESP_LIBDIR))
MAJOR := $(shell sed -n 's/^.define GLESP_VERSION_MAJOR //p' ../include/glesp.h)
HEADERS := include/glesp_mpi.h ../include/glesp.h
COMPILE := $(MPICC) -std=c99 -Wall -Wextra -Iinclude -I../include $(CPPFLAGS) $(CFLAGS)

ifeq ($(shell uname),Darwin)
LINK_NAME := libglesp_mpi.dylib
SONAME := libglesp_mpi.$(MAJOR).dylib
SHARED := -dynamiclib -Wl,-install_name,@rpath/$(SONAME) -Wl,-rpath,@loader_path
else
LINK_NAME := libglesp_mpi.so
SONAME := $(LINK_NAME).$(MAJOR)
SHARED := -shared -Wl,-soname,$(SONAME) -Wl,-rpath,'$$ORIGIN'
endif

.PHONY: all test bench install uninstall clean
.DELETE_ON_ERROR:

all: $(OUT)/libglesp_mpi.a $(OUT)/$(LINK_NAME)

$(OUT)/glesp_mpi.o: $(wildcard src/*.[ch] src/typed/*) $(HEADERS)
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -c src/glesp_mpi.c -o $@

$(OUT)/libglesp_mpi.a: $(OUT)/glesp_mpi.o
	$(AR) rcs $@ $<

# `make install` takes the shared library as the sign that both are built.
$(OUT)/$(LINK_NAME): $(OUT)/glesp_mpi.o | $(OUT)/libglesp_mpi.a
	$(MPICC) $(SHARED) $(LDFLAGS) $< -L$(GLESP) -lglesp -lm -o $(OUT)/$(SONAME)
	ln -sf $(SONAME) $@

# What is built is not rebuilt: root's PATH may hold another MPI, or none.
install: $(if $(wildcard $(OUT)/$(SONAME)),,all)
	install -d "$(DESTDIR)$(LIBDIR)" "$(DESTDIR)$(PREFIX)/include"
	install -m 644 include/glesp_mpi.h fortran/glesp_mpi.f90 "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(OUT)/libglesp_mpi.a "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(OUT)/$(SONAME) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(LINK_NAME)"

uninstall:
	for file in glesp_mpi.h glesp_mpi.f90; do rm -f "$(DESTDIR)$(PREFIX)/include/$$file"; done
	for file in libglesp_mpi.a $(SONAME) $(LINK_NAME); do rm -f "$(DESTDIR)$(LIBDIR)/$$file"; done

clean:
	rm -rf $(addprefix $(OUT)/,glesp_mpi.o libglesp_mpi.a $(SONAME) $(LINK_NAME) tests)

# Tests and the benchmark, for GCC and gfortran on Linux.

TESTS := $(OUT)/tests
PROGRAMS := $(addprefix $(TESTS)/,transforms moves single errors fortran77 single77 module)
EXAMPLES := $(TESTS)/example
STRICT_C := $(COMPILE) -pedantic -Werror -I../ctests
STRICT_FORTRAN := $(MPIFC) -Wall -Wextra -Werror -fcheck=bounds,pointer -J$(TESTS) \
	-ffpe-trap=invalid,zero,overflow,underflow
LIBRARIES := -L$(OUT) -L$(GLESP) -Wl,-rpath,$(OUT):$(GLESP) -Wl,--disable-new-dtags -lglesp -lm
YIELD := $(TESTS)/yield.o -ldl
# Either MPI stays on this machine, whatever job or host list the environment describes.
MPICH_LOCALLY = env HYDRA_RMK=user HYDRA_LAUNCHER=fork HYDRA_IFACE=lo UCX_TLS=self,sm \
	$(MPIEXEC) -hosts localhost
OPEN_MPI_LOCALLY = env OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,$(if $(IS_OPEN_MPI_4),vader,sm) \
	$(MPIEXEC) $(if $(filter 0,$(shell id -u)),--allow-run-as-root) --host localhost:8 \
	--oversubscribe --bind-to none --mca mpi_yield_when_idle 1
LAUNCHER_VERSION = $(shell $(MPIEXEC) --version 2>&1)
IS_OPEN_MPI_4 = $(findstring OpenRTE,$(LAUNCHER_VERSION))
IS_OPEN_MPI = $(IS_OPEN_MPI_4)$(findstring Open MPI,$(LAUNCHER_VERSION))
LOCALLY ?= $(if $(IS_OPEN_MPI),$(OPEN_MPI_LOCALLY),$(MPICH_LOCALLY))

$(TESTS)/yield.o: tests/yield.c
	@mkdir -p $(@D)
	$(STRICT_C) -c $< -o $@

C_TEST := tests/parts.h ../ctests/check.h $(TESTS)/yield.o $(OUT)/$(LINK_NAME)

$(TESTS)/transforms $(TESTS)/moves $(TESTS)/single: $(TESTS)/%: tests/%.c $(C_TEST)
	$(STRICT_C) $< $(YIELD) -lglesp_mpi $(LIBRARIES) -o $@

$(TESTS)/errors: tests/errors.c $(C_TEST) $(OUT)/libglesp_mpi.a
	$(STRICT_C) -fsyntax-only src/glesp_mpi.c
	$(STRICT_C) $< $(YIELD) -Wl,--wrap=malloc,--wrap=free $(OUT)/libglesp_mpi.a $(LIBRARIES) -o $@

$(TESTS)/bench $(TESTS)/example: $(TESTS)/%: %.c $(TESTS)/yield.o $(OUT)/$(LINK_NAME)
	$(STRICT_C) $< $(YIELD) -lglesp_mpi $(LIBRARIES) -o $@

# mpif.h has constants that go unused.
$(TESTS)/fortran77 $(TESTS)/single77: $(TESTS)/%: tests/%.f $(TESTS)/yield.o $(OUT)/$(LINK_NAME)
	$(STRICT_FORTRAN) -Wno-unused-parameter $< $(YIELD) -lglesp_mpi $(LIBRARIES) -o $@

# A folder in which the module glesp is compiled already.
GLESP_MODULE ?= $(TESTS)

$(TESTS)/glesp.o: ../fortran/glesp.f90
	@mkdir -p $(@D)
	$(STRICT_FORTRAN) -std=f2018 -c $< -o $@

$(TESTS)/module: fortran/glesp_mpi.f90 tests/module.f90 $(GLESP_MODULE)/glesp.o $(TESTS)/yield.o \
		$(OUT)/$(LINK_NAME)
	$(STRICT_FORTRAN) -std=f2018 -I$(GLESP_MODULE) $(filter %.f90 %/glesp.o,$^) $(YIELD) \
		-lglesp_mpi $(LIBRARIES) -o $@

test: all $(PROGRAMS) $(EXAMPLES)
	@LAUNCH='$(LOCALLY)' RANKS='$(RANKS)' MPICC='$(MPICC)' MAKE='$(MAKE)' \
		sh tests/run.sh $(OUT) $(GLESP) $(PROGRAMS)

bench: $(TESTS)/bench
	@LAUNCH='$(LOCALLY)' sh bench.sh $<
