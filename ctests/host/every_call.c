/* Each call of the header, with one argument after another made bad. None may crash, hang, print or
   end in an internal error. `make generate` writes calls.inc, in terms of these macros. */
#include "../check.h"

enum { LMAX = 3, ARRAYS = 24, ROOM = 1 << 12, VARIANTS = 6 };

static sky s;
static double arrays[ARRAYS][ROOM];
/* Which argument is bad, and in which way. */
static int spoiled, variant;
static long failures;

static int64_t integer(int place, int64_t usual) {
    int64_t bad[VARIANTS] = {-1, 0, 2, 7, -2, INT32_MIN};
    return place == spoiled ? bad[variant] : usual;
}

static double real(int place) {
    double bad[VARIANTS] = {NAN, INFINITY, -1, 0, 1e300, 1e-320};
    return place == spoiled ? bad[variant] : 0.5;
}

static const char *text(int place, const char *usual) {
    const char *bad[VARIANTS] = {NULL, "", ".", "no/such/folder", "\xff\n'", "1,2,3"};
    return place == spoiled ? bad[variant] : usual;
}

static void *handle(int place, void *usual) { return place == spoiled ? NULL : usual; }

/* NULL, misaligned, its neighbour, NaN or -1, huge, or hugely negative. */
static void *array(int place) {
    int fills[VARIANTS] = {0, 0, 0, 0xff, 0x7f, 0xfe};
    CHECK(place + 1 < ARRAYS);
    memset(arrays[place], place == spoiled ? fills[variant] : 0, sizeof arrays[place]);
    if (place != spoiled || variant > 2) return arrays[place];
    return variant == 0 ? NULL : variant == 1 ? (char *)arrays[place] + 1 : (char *)arrays[place + 1];
}

static void judge(const char *name, int code) {
    failures += code != GLESP_OK;
    if (code == GLESP_OK || (code > 0 && code < GLESP_ERROR_INTERNAL && *glesp_last_error())) return;
    printf("%s, argument %d, variant %d: %d: %s\n", name, spoiled, variant, code, glesp_last_error());
    exit(1);
}

#define EACH(name, count, arguments)                  \
    for (spoiled = 0; spoiled < count; spoiled++)     \
        for (variant = 0; variant < VARIANTS; variant++) { \
            OK(glesp_set_last_error(""));             \
            judge(#name, name arguments);             \
        }

#define EACH_WITHOUT_CODE(name, count, arguments) \
    for (spoiled = 0; spoiled < count; spoiled++) \
        for (variant = 0; variant < VARIANTS; variant++) (void)name arguments;

/* A handle for the calls that take one. It stays NULL if the usual arguments do not make it. */
#define MAKE(name, arguments) \
    spoiled = -1;             \
    judge(#name, name arguments);

int main(void) {
    double cl[LMAX + 1] = {1, 1, 1, 1};
    s = sky_new(GLESP_GRID_A, LMAX, 1);
    round_trip(s);
    OK(glesp_write_maps("maps", 0, NULL, s.grid, MAPS(s, s.maps)));
    OK(glesp_write_alm("alm", 0, NULL, LMAX, 0, ALM(s, s.alm)));
    OK(glesp_write_spectra("spectra", NULL, cl, LMAX + 1, 1));
#include "calls.inc"
    CHECK(failures > 1000);
    round_trip(s);
    return finish();
}
