/* The Fortran 77 subroutines that the C test programs call, as a Fortran compiler calls them. */
#ifndef FORTRAN77_H
#define FORTRAN77_H

#include "../check.h"

void dglgrid_(const char *gr, const int *nx, const int *np, const int *nmin, double *x, int *nphi,
              int *npix, int *ierr, size_t gr_length);
void dpolmap_(const int *lmax, const double *at, const double *ae, const double *ab, const int *nx,
              const double *x, const int *nphi, double *t, double *q, double *u, int *ierr);
void polmap_(const int *lmax, const float *at, const float *ae, const float *ab, const int *nx,
             const float *x, const int *nphi, float *t, float *q, float *u, int *ierr);
void dpolalm_(const int *nx, const double *x, const int *nphi, const double *t, const double *q,
              const double *u, const int *lmax, double *at, double *ae, double *ab, int *ierr);
void drsalm_(const int *lmax, double *a, const double *fwhm, int *ierr);
void glmsg_(char *text, size_t length);
void glfree_(void);

/* `round_trip` through the cache of plans. It gives the first IERR that is not 0. */
static inline int fortran_round_trip(sky s) {
    int nx = glesp_grid_nx(s.grid), nphi[nx], ierr;
    int64_t a = 2 * s.nalm, p = s.npix;
    double x[nx];
    if ((ierr = glesp_grid_rings(s.grid, nx, x, NULL, nphi))) return ierr;
    dpolmap_(&s.lmax, s.alm, s.alm + a, s.alm + 2 * a, &nx, x, nphi, s.maps, s.maps + p,
             s.maps + 2 * p, &ierr);
    if (ierr) return ierr;
    dpolalm_(&nx, x, nphi, s.maps, s.maps + p, s.maps + 2 * p, &s.lmax, s.back, s.back + a,
             s.back + 2 * a, &ierr);
    return ierr;
}

static inline void check_fortran_round_trip(sky s) {
    s.back[0] = NAN;
    OK(fortran_round_trip(s));
    NEAR(largest_difference(s.alm, s.back, 6 * s.nalm), 0, 1e-12);
}

#endif
