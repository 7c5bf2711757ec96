/*
 * glesp over MPI: transforms of a sky that is spread over the ranks of a communicator.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Link with -lglesp_mpi -lglesp. The conventions of glesp.h hold, and these:
 *
 * Collective    A call that takes comm is made by all of its ranks. It returns 0 on all, or the
 *               same code and the same glesp_last_error() on all. After a failure the outputs are
 *               undefined. Only an unusable comm cannot be reported to the other ranks.
 * Coefficients  A rank holds nalm complex values of each field: for each of its m, l = m..lmax.
 * Maps          A rank holds npix values of each field: its rings, one after another.
 * Fields        All ranks give the same fields. Where nalm or npix is 0, the pointers are ignored.
 * Threads       Only the calling thread uses MPI, so MPI_THREAD_FUNNELED is enough.
 */
#ifndef GLESP_MPI_H
#define GLESP_MPI_H

#include <glesp.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One rank's share of the transforms between a grid and the coefficients up to one lmax. */
typedef struct glesp_mpi_plan glesp_mpi_plan;

/* Makes a plan for a GLESP grid. It serves any communicator with the same ranks. nthreads is this
 * rank's; 0 means GLESP_NUM_THREADS, else OMP_NUM_THREADS, else 1. The grid may be freed once the
 * plan exists. On failure *out is NULL on all ranks. */
int32_t glesp_mpi_plan_new(MPI_Comm comm, const glesp_grid *grid, int32_t lmax, int32_t nthreads,
                           glesp_mpi_plan **out);

/* Not collective. NULL is ignored. */
void glesp_mpi_plan_free(glesp_mpi_plan *plan);

/* How much this rank holds. Any of it may be 0. An output that is NULL is left out. */
int32_t glesp_mpi_plan_sizes(const glesp_mpi_plan *plan, int32_t *nm, int64_t *nalm,
                             int32_t *nrings, int64_t *npix);

/* This rank's values of m, which increase. (l, ms[i]) is its coefficient starts[i] + l - ms[i].
 * An array that is NULL is left out. */
int32_t glesp_mpi_plan_ms(const glesp_mpi_plan *plan, int32_t nm, int32_t *ms, int64_t *starts);

/* This rank's rings, counted from 0 in the south, in the order in which it holds them. Pixel k of
 * rings[i] is its pixel starts[i] + k. An array that is NULL is left out. */
int32_t glesp_mpi_plan_rings(const glesp_mpi_plan *plan, int32_t nrings, int32_t *rings,
                             int64_t *starts);

/* T, E, B to T, Q, U. */
int32_t glesp_mpi_polmap(MPI_Comm comm, const glesp_mpi_plan *plan, const double *alm_t,
                         const double *alm_e, const double *alm_b, int64_t nalm, double *t,
                         double *q, double *u, int64_t npix);

/* T, Q, U to T, E, B, exactly. The rings must lie at the Gauss nodes, as on grids N, A and S. */
int32_t glesp_mpi_polalm(MPI_Comm comm, const glesp_mpi_plan *plan, const double *t,
                         const double *q, const double *u, int64_t npix, double *alm_t,
                         double *alm_e, double *alm_b, int64_t nalm);

/* Gives every rank the spectra of the whole sky, as glesp_spectra does. */
int32_t glesp_mpi_spectra(MPI_Comm comm, const glesp_mpi_plan *plan, const double *alm_t,
                          const double *alm_e, const double *alm_b, int64_t nalm, double *cl,
                          int32_t nl, int32_t nspec);

/* Draws the sky of glesp_simulate, bit for bit. All ranks give the same spectra and seed. */
int32_t glesp_mpi_simulate(MPI_Comm comm, const glesp_mpi_plan *plan, const double *cl, int32_t nl,
                           int32_t nspec, int64_t seed, double *alm_t, double *alm_e, double *alm_b,
                           int64_t nalm);

/* One field between the ranks' parts and a whole map of nwhole pixels. whole and nwhole count only
 * on the root. */
int32_t glesp_mpi_scatter_map(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                              const double *whole, int64_t nwhole, double *part, int64_t npix);
int32_t glesp_mpi_gather_map(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                             const double *part, int64_t npix, double *whole, int64_t nwhole);

/* The same for nwhole coefficients in a GLESP_ORDER_*. */
int32_t glesp_mpi_scatter_alm(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                              int32_t order, const double *whole, int64_t nwhole, double *part,
                              int64_t nalm);
int32_t glesp_mpi_gather_alm(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root, int32_t order,
                             const double *part, int64_t nalm, double *whole, int64_t nwhole);

/* As glesp_read_maps, for a GLESP file on the plan's grid. Each rank reads its own rings. */
int32_t glesp_mpi_read_maps(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                            int32_t flags, double *t, double *q, double *u, int64_t npix);

/* As glesp_read_alm, cut or padded to the plan's lmax. Each rank reads a range of l. */
int32_t glesp_mpi_read_alm(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                           double *alm_t, double *alm_e, double *alm_b, int64_t nalm);

/* These write the bytes that glesp_write_maps and glesp_write_alm do, each rank its own part, and
 * replace an old file only when all have succeeded. path must be a regular file on a file system
 * that all ranks share. There is no text and no .gz. */
int32_t glesp_mpi_write_maps(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                             int32_t flags, const char *unit, const double *t, const double *q,
                             const double *u, int64_t npix);
int32_t glesp_mpi_write_alm(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                            int32_t flags, const char *unit, const double *alm_t,
                            const double *alm_e, const double *alm_b, int64_t nalm);

/* The same calls on float arrays. They still compute in double, and all ranks use one precision. */
int32_t glesp_mpi_polmap_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const float *alm_t,
                             const float *alm_e, const float *alm_b, int64_t nalm, float *t,
                             float *q, float *u, int64_t npix);
int32_t glesp_mpi_polalm_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const float *t,
                             const float *q, const float *u, int64_t npix, float *alm_t,
                             float *alm_e, float *alm_b, int64_t nalm);
int32_t glesp_mpi_spectra_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const float *alm_t,
                              const float *alm_e, const float *alm_b, int64_t nalm, float *cl,
                              int32_t nl, int32_t nspec);
int32_t glesp_mpi_simulate_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const float *cl,
                               int32_t nl, int32_t nspec, int64_t seed, float *alm_t, float *alm_e,
                               float *alm_b, int64_t nalm);
int32_t glesp_mpi_scatter_map_f32(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                  const float *whole, int64_t nwhole, float *part, int64_t npix);
int32_t glesp_mpi_gather_map_f32(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                 const float *part, int64_t npix, float *whole, int64_t nwhole);
int32_t glesp_mpi_scatter_alm_f32(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                  int32_t order, const float *whole, int64_t nwhole, float *part,
                                  int64_t nalm);
int32_t glesp_mpi_gather_alm_f32(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                 int32_t order, const float *part, int64_t nalm, float *whole,
                                 int64_t nwhole);
int32_t glesp_mpi_read_maps_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                int32_t flags, float *t, float *q, float *u, int64_t npix);
int32_t glesp_mpi_read_alm_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                               float *alm_t, float *alm_e, float *alm_b, int64_t nalm);
int32_t glesp_mpi_write_maps_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                 int32_t flags, const char *unit, const float *t, const float *q,
                                 const float *u, int64_t npix);
int32_t glesp_mpi_write_alm_f32(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                int32_t flags, const char *unit, const float *alm_t,
                                const float *alm_e, const float *alm_b, int64_t nalm);

#ifdef __cplusplus
}
#endif

#endif
