/*
 * The Fortran 77 subroutines of glesp, for a program built with flags that change how they are
 * called. Each passes its arguments on, untouched, to the one in libglesp that takes them.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 *   REAL8           REAL has 8 bytes, so POLMAP becomes DPOLMAP.
 *   INTEGER8        INTEGER has 8 bytes, which the symbols glesp_i8_* take.
 *   NO_UNDERSCORE   The program's symbols have no underscore at the end.
 */
#include <stddef.h>

typedef void *ADDRESS;

/* Weak, so that a program's own subroutine of the same name wins, as it does over libglesp. */
#define FORWARD(own, target, parameters, arguments) \
    void target parameters;                         \
    __attribute__((weak)) void own parameters { target arguments; }

#ifdef NO_UNDERSCORE
#define OWN(name) name
#define WITHOUT_NUMBERS(name, parameters, arguments) FORWARD(name, name##_, parameters, arguments)
#else
#define OWN(name) name##_
#define WITHOUT_NUMBERS(name, parameters, arguments)
#endif

#ifdef INTEGER8
#define TARGET(name) glesp_i8_##name
#else
#define TARGET(name) name##_
#endif

#ifdef REAL8
#define DEFAULT_REAL(name) TARGET(d##name)
#else
#define DEFAULT_REAL(name) TARGET(name)
#endif

#if defined(INTEGER8) || defined(NO_UNDERSCORE)
#define WITH_NUMBERS(name, parameters, arguments)                 \
    FORWARD(OWN(name), DEFAULT_REAL(name), parameters, arguments) \
    FORWARD(OWN(d##name), TARGET(d##name), parameters, arguments)
#else
#define WITH_NUMBERS(name, parameters, arguments) \
    FORWARD(OWN(name), DEFAULT_REAL(name), parameters, arguments)
#endif

#include "subroutines.inc"
