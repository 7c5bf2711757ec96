/* The calls that tune a plan, and the variables that do so for Fortran 77. */
#define _DEFAULT_SOURCE
#include "fortran77.h"
#include "process.h"
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Tables pay at a small lmax if the rings are many. */
enum { LMAX = 150, NX = 1001, SUFFICED = 10, FAILED = 11 };

static sky s;
static double x[NX], *direct, *tabled;
static int nphi[NX];

static int same(const double *a, const double *b) { return !memcmp(a, b, 3 * s.npix * sizeof *a); }

static void bad_arguments(void) {
    glesp_plan *tuned = s.plan;
    REFUSED(glesp_plan_tune(s.plan, -1, &tuned), "max_bytes");
    CHECK(!tuned);
    REFUSED(glesp_plan_tune_single(s.plan, -1, &tuned), "max_bytes");
    REFUSED(glesp_plan_tune(NULL, 0, &tuned), "plan");
    REFUSED(glesp_plan_tune(s.plan, 0, NULL), "out");
    CHECK(glesp_plan_bytes(NULL) == -1 && glesp_plan_bytes(s.plan) == 0);
}

/* Each cap is tried in a child, which must get a plan or an error code. */
static int outcome_with_room(long kilobytes) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        struct rlimit cap = {1024 * (process_status("VmSize:") + kilobytes), RLIM_INFINITY};
        glesp_plan *tuned = s.plan;
        CHECK(!setrlimit(RLIMIT_AS, &cap));
        int code = glesp_plan_tune(s.plan, 1 << 30, &tuned);
        if (code) CHECK(code == GLESP_ERROR_MEMORY && !tuned);
        if (!code) CHECK(glesp_plan_bytes(tuned) > 0);
        _exit(code ? FAILED : SUFFICED);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) >= SUFFICED);
    return WEXITSTATUS(status);
}

static void lack_of_memory(void) {
    long kilobytes = 0;
    while (outcome_with_room(kilobytes) == FAILED) CHECK((kilobytes += 200) < 100000);
    CHECK(kilobytes > 0);
}

/* The tuned plan keeps the first one's convention, and outlives it. */
static void convention(void) {
    glesp_plan *plain, *tuned;
    OK(glesp_plan_new_with(s.grid, LMAX, GLESP_ORDER_GLESP, 2, GLESP_CONVENTION_IAU, 0, &plain));
    OK(glesp_plan_tune(plain, 0, &tuned));
    glesp_plan_free(plain);
    OK(glesp_polmap(tuned, ALM(s, s.alm), MAPS(s, s.maps)));
    for (int64_t i = 2 * s.npix; i < 3 * s.npix; i++) s.maps[i] = -s.maps[i];
    NEAR(largest_difference(s.maps, direct, 3 * s.npix), 0, 1e-10);
    glesp_plan_free(tuned);
}

static int fortran_map(const char *megabytes) {
    int nx = NX, ierr;
    int64_t a = 2 * s.nalm, p = s.npix;
    CHECK(!setenv("GLESP_TUNE_MB", megabytes, 1));
    glfree_();
    dpolmap_(&s.lmax, s.alm, s.alm + a, s.alm + 2 * a, &nx, x, nphi, s.maps, s.maps + p,
             s.maps + 2 * p, &ierr);
    return ierr;
}

/* The last bits tell which plan a subroutine has used. */
static void fortran(void) {
    glesp_plan *tuned;
    OK(glesp_plan_tune(s.plan, 1000000, &tuned));
    CHECK(glesp_plan_bytes(tuned) > 0 && glesp_plan_bytes(tuned) <= 1000000);
    OK(glesp_polmap(tuned, ALM(s, s.alm), MAPS(s, tabled)));
    glesp_plan_free(tuned);
    CHECK(!same(tabled, direct));
    CHECK(!fortran_map("1") && same(s.maps, tabled));
    CHECK(!fortran_map("0") && same(s.maps, direct));
    CHECK(!fortran_map("") && same(s.maps, direct));
    REFUSED(fortran_map("2 GB"), "GLESP_TUNE_MB");
    REFUSED(fortran_map("-1"), "GLESP_TUNE_MB");
}

/* An unchanged POLMAP has the bits of a plan for single precision, and DPOLMAP those of a plain one. */
static void single_precision(void) {
    int64_t a = 2 * s.nalm, p = s.npix;
    float *alm = malloc(3 * a * sizeof *alm), *maps = malloc(6 * p * sizeof *maps), *own = maps + 3 * p;
    int nx = NX, ierr;
    float single_x[NX];
    glesp_plan *tuned;
    for (int j = 0; j < NX; j++) single_x[j] = (float)x[j];
    for (int64_t i = 0; i < 3 * a; i++) alm[i] = (float)s.alm[i];
    OK(glesp_plan_tune_single(s.plan, 1000000, &tuned));
    OK(glesp_polmap_f32(tuned, alm, alm + a, alm + 2 * a, s.nalm, maps, maps + p, maps + 2 * p, p));
    glesp_plan_free(tuned);
    for (int64_t i = 0; i < 3 * p; i++) tabled[i] = maps[i];
    NEAR(largest_difference(tabled, direct, 3 * p), 0, 1e-3);
    for (int is_single = 0; is_single < 2; is_single++) {
        CHECK(!setenv("GLESP_TUNE_SINGLE", is_single ? "1" : "0", 1));
        CHECK(!fortran_map("1") && same(s.maps, direct) == is_single);
        polmap_(&s.lmax, alm, alm + a, alm + 2 * a, &nx, single_x, nphi, own, own + p, own + 2 * p, &ierr);
        CHECK(!ierr && (memcmp(own, maps, 3 * p * sizeof *maps) == 0) == is_single);
    }
    CHECK(!setenv("GLESP_TUNE_SINGLE", "yes", 1));
    REFUSED(fortran_map("1"), "GLESP_TUNE_SINGLE");
    free(alm), free(maps);
}

int main(void) {
    glesp_grid *grid;
    for (int j = 0; j < NX; j++) x[j] = sin(PI * (j - NX / 2) / NX), nphi[j] = 16;
    OK(glesp_grid_from_rings(NX, x, nphi, &grid));
    s = sky_on(grid, LMAX, 1);
    direct = filled(3 * s.npix, NAN), tabled = filled(3 * s.npix, NAN);
    lack_of_memory();
    OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, direct)));
    bad_arguments();
    convention();
    fortran();
    single_precision();
    return finish();
}
