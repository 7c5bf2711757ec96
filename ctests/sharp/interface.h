/* The part of libsharp's interface that our callers use. */
#ifndef INTERFACE_H
#define INTERFACE_H

#include <stddef.h>

enum { ANALYSIS, SYNTHESIS, TRANSPOSE };
enum { DOUBLE = 16, ADD = 32 };

void sharp_execute(int job, int spin, void *alm, void *maps, void *geometry, void *layout,
                   int flags, double *seconds, unsigned long long *operations);
int sharp_execute_mpi_maybe(void *communicator, int job, int spin, void *alm, void *maps,
                            void *geometry, void *layout, int flags, double *seconds,
                            unsigned long long *operations);
void sharp_make_geom_info(int rings, const int *pixels, const ptrdiff_t *offset, const int *stride,
                          const double *phi, const double *theta, const double *weight, void **out);
void sharp_make_weighted_healpix_geom_info(int nside, int stride, const double *weights, void **out);
void sharp_make_subset_healpix_geom_info(int nside, int stride, int rings, const int *numbers,
                                         const double *weights, void **out);
void sharp_make_gauss_geom_info(int rings, int pixels, double phi, int stride, int distance,
                                void **out);
void sharp_make_cc_geom_info(int rings, int pixels, double phi, int stride, int distance,
                             void **out);
void sharp_make_triangular_alm_info(int lmax, int mmax, int stride, void **out);
void sharp_make_mmajor_real_packed_alm_info(int lmax, int stride, int count, const int *ms,
                                            void **out);
ptrdiff_t sharp_alm_index(void *layout, int l, int number);
ptrdiff_t sharp_alm_count(void *layout);
ptrdiff_t sharp_map_size(void *geometry);
void sharp_destroy_alm_info(void *layout);
void sharp_destroy_geom_info(void *geometry);
void sharp_set_chunksize_min(int hint);
void sharp_set_nchunks_max(int hint);
int sharp_veclen(void);
const char *sharp_architecture(void);
void *util_malloc_(size_t size);
void util_free_(void *start);
void util_fail_(const char *file, int line, const char *function, const char *message);

#endif
