/* A benchmark: T, Q, U to maps and back through the Fortran 77 calls, over the same through C. */
#define _DEFAULT_SOURCE
#include "../ctests/host/fortran77.h"
#include <time.h>

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(void) {
    puts("lmax  C, ms  Fortran 77, ms  ratio");
    for (int lmax = 15; lmax < 1024; lmax = 4 * lmax + 3) {
        sky s = sky_new(GLESP_GRID_N, lmax, 0);
        double c = INFINITY, fortran = INFINITY, end = seconds() + 2;
        for (int round = 0; round < 6 || seconds() < end; round++) {
            double start = seconds();
            OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, s.maps)));
            OK(glesp_polalm(s.plan, MAPS(s, s.maps), ALM(s, s.back)));
            double middle = seconds();
            OK(fortran_round_trip(s));
            fortran = fmin(fortran, seconds() - middle);
            c = fmin(c, middle - start);
        }
        NEAR(largest_difference(s.alm, s.back, 6 * s.nalm), 0, 1e-10);
        printf("%4d %7.3f %10.3f %10.3f\n", lmax, 1e3 * c, 1e3 * fortran, fortran / c);
        sky_free(s);
    }
    return 0;
}
