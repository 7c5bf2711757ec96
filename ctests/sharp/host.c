/* What a host expects of libglesp_sharp. The argument names a check, or a call that must abort. */
#define _GNU_SOURCE
#include "interface.h"

#include <dirent.h>
#include <fenv.h>
#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (printf("line %d: failed: %s\n", __LINE__, #condition), exit(1)))

/* The sky of a_11 = 1 + 2i. */
static double dipole(double theta, double phi) {
    return -sqrt(3 / (2 * M_PI)) * sin(theta) * (cos(phi) - 2 * sin(phi));
}

/* Takes that sky to Gauss rings and back with new handles, as HEALPix does. */
static void round_trip(int lmax) {
    void *geometry, *layout;
    sharp_make_gauss_geom_info(lmax + 1, 2 * lmax + 2, 0, 1, 2 * lmax + 2, &geometry);
    sharp_make_triangular_alm_info(lmax, lmax, 1, &layout);
    double *alm = calloc(2 * sharp_alm_count(layout), 8), *map = malloc(8 * sharp_map_size(geometry));
    double *a_11 = alm + 2 * sharp_alm_index(layout, 1, 1), seconds = -1;
    a_11[0] = 1, a_11[1] = 2;
    sharp_execute(SYNTHESIS, 0, &alm, &map, geometry, layout, DOUBLE, &seconds, NULL);
    sharp_execute(ANALYSIS, 0, &alm, &map, geometry, layout, DOUBLE | ADD, NULL, NULL);
    CHECK(fabs(a_11[0] - 2) + fabs(a_11[1] - 4) < 1e-12 && seconds > 0);
    free(alm), free(map), sharp_destroy_geom_info(geometry), sharp_destroy_alm_info(layout);
}

static int thread_count(void) {
    int count = -2;
    DIR *tasks = opendir("/proc/self/task");
    while (readdir(tasks)) count++;
    closedir(tasks);
    return count;
}

static double megabytes_in_use(void) { return 1e-6 * (mallinfo2().uordblks + mallinfo2().hblkhd); }

/* Where libsharp is no reference, since it aborts or errs. */
static void beyond_libsharp(void) {
    void *geometry, *layout;
    double g[6] = {0, 0, 0, 0, 1, 2}, c[6] = {0}, first[24], second[24];
    double *alm[] = {g, c}, *maps[] = {first, second};
    sharp_make_triangular_alm_info(1, 1, 1, &layout);

    const int one = 1;
    const ptrdiff_t zero = 0;
    const double phi = 0.4, theta = 2.1;
    sharp_make_geom_info(1, &one, &zero, &one, &phi, &theta, NULL, &geometry);
    sharp_execute(SYNTHESIS, 0, alm, maps, geometry, layout, DOUBLE, NULL, NULL);
    CHECK(fabs(first[0] - dipole(theta, phi)) < 1e-15);

    sharp_make_weighted_healpix_geom_info(1, 2, NULL, &geometry);
    for (int i = 0; i < 24; i++) first[i] = second[i] = 7;
    sharp_execute(SYNTHESIS, 0, alm, maps, geometry, layout, DOUBLE, NULL, NULL);
    for (int i = 0; i < 12; i++) {
        double expected = dipole(acos((1 - i / 4) * 2. / 3), M_PI / 2 * (i % 4 + (i / 4 != 1) * .5));
        CHECK(fabs(first[2 * i] - expected) < 1e-15 && first[2 * i + 1] == 7);
    }

    for (int spin = 2; spin < 2000000; spin *= 3) {
        g[4] = first[6] = second[6] = 1;
        sharp_execute(SYNTHESIS, spin, alm, maps, geometry, layout, DOUBLE, NULL, NULL);
        CHECK(first[6] == 0 && second[6] == 0);
        first[6] = 1;
        sharp_execute(ANALYSIS, spin, alm, maps, geometry, layout, DOUBLE, NULL, NULL);
        CHECK(g[4] == 0 && c[4] == 0);
    }

    sharp_make_subset_healpix_geom_info(1, 1, 0, NULL, NULL, &geometry);
    g[4] = first[0] = 7;
    sharp_execute(SYNTHESIS, 0, alm, maps, geometry, layout, DOUBLE, NULL, NULL);
    sharp_execute(ANALYSIS, 0, alm, maps, geometry, layout, DOUBLE, NULL, NULL);
    CHECK(first[0] == 7 && g[4] == 0);

    sharp_make_mmajor_real_packed_alm_info(3, 1, 4, NULL, &layout);
    CHECK(sharp_alm_index(layout, 3, 0) == 3 && sharp_alm_index(layout, 2, 1) == 6);
}

static void missing_values(void) {
    void *geometry, *layout;
    double alm_values[12], map_values[12], *alm = alm_values, *map = map_values;
    sharp_make_weighted_healpix_geom_info(1, 1, NULL, &geometry);
    sharp_make_triangular_alm_info(2, 2, 1, &layout);
    feenableexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
    for (int call = 0; call < 4; call++) {
        for (int i = 0; i < 12; i++) map[i] = -1.6375e30;
        sharp_execute(ANALYSIS, 0, &alm, &map, geometry, layout, DOUBLE, NULL, NULL);
        CHECK(fabs(alm[0] / -1.6375e30 - sqrt(4 * M_PI)) < 1e-14);
        map[5] = NAN;
        sharp_execute(ANALYSIS, 0, &alm, &map, geometry, layout, DOUBLE, NULL, NULL);
        CHECK(isnan(alm[0]) && alm[1] == 0);
        sharp_execute(SYNTHESIS, 0, &alm, &map, geometry, layout, DOUBLE, NULL, NULL);
        CHECK(isnan(map[0]) && isnan(map[11]));
    }
    CHECK(fegetexcept() == (FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO));
}

static void small_calls(void) {
    void *memory = util_malloc_(100);
    CHECK(memory && (size_t)memory % 64 == 0 && !util_malloc_(0));
    util_free_(memory), util_free_(NULL), sharp_destroy_alm_info(NULL);
    sharp_set_chunksize_min(5), sharp_set_nchunks_max(5);
    CHECK(sharp_veclen() >= 2 && sharp_veclen() <= 8 && strlen(sharp_architecture()) >= 4);
    CHECK(sharp_execute_mpi_maybe(NULL, SYNTHESIS, 0, NULL, NULL, NULL, NULL, 0, NULL, NULL) == 1);
}

/* With OMP_NUM_THREADS=3. A plan's workers last as long as it does. */
static void threads(void) {
    omp_set_num_threads(1);
    round_trip(100);
    CHECK(thread_count() == 1);
    omp_set_num_threads(3);
#pragma omp parallel for
    for (int call = 0; call < 12; call++) round_trip(100 + call % 2);
    CHECK(thread_count() == 3);
    round_trip(100);
    CHECK(thread_count() == 5);
    round_trip(100);
    CHECK(thread_count() == 5);
    pid_t child = fork();
    if (child == 0) alarm(60), round_trip(100), round_trip(90), _exit(0);
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    round_trip(100);
}

/* With OMP_NUM_THREADS=2, so that each kept plan shows as one worker. */
static void many_plans(void) {
    for (int lmax = 40; lmax < 70; lmax++) round_trip(lmax);
    /* A thread that was joined may be listed for a moment longer. */
    for (int wait = 0; wait < 500 && thread_count() > 9; wait++) usleep(10000);
    CHECK(thread_count() == 9);
}

static void refused(const char *name) {
    void *geometry, *layout;
    double values[200] = {0}, *alm[] = {values, values + 50}, *maps[] = {values + 100, values + 150};
    int job = SYNTHESIS, spin = 2, flags = DOUBLE, ms[] = {0, 2}, ring = 4, one = 1;
    const ptrdiff_t zero = 0;
    const double degrees = 45;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    sharp_make_gauss_geom_info(3, 6, 0, 1, strcmp(name, "overlap") ? 6 : 5, &geometry);
    sharp_make_triangular_alm_info(2, strcmp(name, "mmax") ? 2 : 3, 1, &layout);
    if (!strcmp(name, "job")) job = 5;
    if (!strcmp(name, "spin")) spin = -2;
    if (!strcmp(name, "flags")) flags = 1;
    if (!strcmp(name, "modes")) flags = 128;
    if (!strcmp(name, "null")) alm[1] = NULL;
    if (!strcmp(name, "same")) maps[1] = maps[0];
    if (!strcmp(name, "handle")) layout = NULL;
    if (!strcmp(name, "orders")) sharp_make_mmajor_real_packed_alm_info(2, 1, 2, ms, &layout);
    if (!strcmp(name, "ring")) sharp_make_subset_healpix_geom_info(1, 1, 1, &ring, NULL, &geometry);
    if (!strcmp(name, "poles")) sharp_make_cc_geom_info(1, 6, 0, 1, 6, &geometry);
    if (!strcmp(name, "theta"))
        sharp_make_geom_info(1, &one, &zero, &one, values, &degrees, NULL, &geometry);
    if (!strcmp(name, "index")) sharp_alm_index(layout, 2, 3);
    if (!strcmp(name, "own")) util_fail_("host.c", 7, "main", "no sky");
    sharp_execute(job, spin, alm, maps, geometry, layout, flags, NULL, NULL);
}

int main(int count, char **words) {
    const char *name = count > 1 ? words[1] : "";
    if (!strcmp(name, "values")) {
        beyond_libsharp(), missing_values(), small_calls();
    } else if (!strcmp(name, "threads")) {
        threads();
    } else if (!strcmp(name, "plans")) {
        many_plans();
    } else if (!strcmp(name, "megabytes")) {
        round_trip(1023);
        return printf("%f\n", megabytes_in_use()) < 0;
    } else {
        refused(name);
    }
    puts("ok");
    return 0;
}
