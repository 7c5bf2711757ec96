/* The whole layer as one translation unit, which exports nothing but its entry points. */

#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* for madvise */
#endif

#include "internal.h"

#include <fenv.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Each file uses only those before it. */
#include "call.c"

#include "exchange.c"
#include "layout.c"
#include "precision.c"

#include "arrays.c"

#include "multipoles.c"
#include "sweep.c"

#include "correction.c"

#include "files.c"
#include "plan.c"
#include "scatter.c"
#include "sky.c"

#include "module.c"

#include "fortran77.c"

#define IN const REAL *
#define OUT REAL *
#define IS_SINGLE (sizeof(REAL) == sizeof(float))
#define INPUTS(t, q, u, length) {{(REAL *)t, (REAL *)q, (REAL *)u}, length, 0, IS_SINGLE}
#define OUTPUTS(t, q, u, length) {{t, q, u}, length, 1, IS_SINGLE}

#define REAL double
#define NAME(name) name
#define SUBROUTINE(name) d##name
#include "typed/c.c"
#include "typed/fortran77.c"
#include "typed/module.c"

#undef REAL
#undef NAME
#undef SUBROUTINE

#define REAL float
#define NAME(name) name##_f32
#define SUBROUTINE(name) name
#include "typed/c.c"
#include "typed/fortran77.c"
#include "typed/module.c"
