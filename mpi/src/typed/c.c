/* The C calls that take arrays. This file is included once for each precision. */

int32_t NAME(glesp_mpi_polmap)(MPI_Comm comm, const glesp_mpi_plan *plan, const REAL *alm_t,
                               const REAL *alm_e, const REAL *alm_b, int64_t nalm, REAL *t, REAL *q,
                               REAL *u, int64_t npix) {
    given alm = INPUTS(alm_t, alm_e, alm_b, nalm);
    given maps = OUTPUTS(t, q, u, npix);
    return synthesize(begin(comm, plan, __func__), alm, maps);
}

int32_t NAME(glesp_mpi_polalm)(MPI_Comm comm, const glesp_mpi_plan *plan, const REAL *t,
                               const REAL *q, const REAL *u, int64_t npix, REAL *alm_t, REAL *alm_e,
                               REAL *alm_b, int64_t nalm) {
    given maps = INPUTS(t, q, u, npix);
    given alm = OUTPUTS(alm_t, alm_e, alm_b, nalm);
    return analyze(begin(comm, plan, __func__), maps, alm);
}

int32_t NAME(glesp_mpi_spectra)(MPI_Comm comm, const glesp_mpi_plan *plan, const REAL *alm_t,
                                const REAL *alm_e, const REAL *alm_b, int64_t nalm, REAL *cl,
                                int32_t nl, int32_t nspec) {
    given alm = INPUTS(alm_t, alm_e, alm_b, nalm);
    return find_spectra(begin(comm, plan, __func__), alm, cl, nl, nspec);
}

int32_t NAME(glesp_mpi_simulate)(MPI_Comm comm, const glesp_mpi_plan *plan, const REAL *cl,
                                 int32_t nl, int32_t nspec, int64_t seed, REAL *alm_t, REAL *alm_e,
                                 REAL *alm_b, int64_t nalm) {
    given alm = OUTPUTS(alm_t, alm_e, alm_b, nalm);
    return simulate(begin(comm, plan, __func__), cl, nl, nspec, seed, alm);
}

int32_t NAME(glesp_mpi_scatter_map)(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                    const REAL *whole, int64_t nwhole, REAL *part, int64_t npix) {
    transfer arrays = {root, (REAL *)whole, nwhole, part, npix, 0, IS_SINGLE};
    return transfer_map(begin(comm, plan, __func__), arrays);
}

int32_t NAME(glesp_mpi_gather_map)(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                   const REAL *part, int64_t npix, REAL *whole, int64_t nwhole) {
    transfer arrays = {root, whole, nwhole, (REAL *)part, npix, 1, IS_SINGLE};
    return transfer_map(begin(comm, plan, __func__), arrays);
}

int32_t NAME(glesp_mpi_scatter_alm)(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                    int32_t order, const REAL *whole, int64_t nwhole, REAL *part,
                                    int64_t nalm) {
    transfer arrays = {root, (REAL *)whole, nwhole, part, nalm, 0, IS_SINGLE};
    return transfer_alm(begin(comm, plan, __func__), arrays, order);
}

int32_t NAME(glesp_mpi_gather_alm)(MPI_Comm comm, const glesp_mpi_plan *plan, int32_t root,
                                   int32_t order, const REAL *part, int64_t nalm, REAL *whole,
                                   int64_t nwhole) {
    transfer arrays = {root, whole, nwhole, (REAL *)part, nalm, 1, IS_SINGLE};
    return transfer_alm(begin(comm, plan, __func__), arrays, order);
}

int32_t NAME(glesp_mpi_read_maps)(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                  int32_t flags, REAL *t, REAL *q, REAL *u, int64_t npix) {
    given maps = OUTPUTS(t, q, u, npix);
    return read_maps(begin(comm, plan, __func__), path, flags, maps);
}

int32_t NAME(glesp_mpi_read_alm)(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                 REAL *alm_t, REAL *alm_e, REAL *alm_b, int64_t nalm) {
    given alm = OUTPUTS(alm_t, alm_e, alm_b, nalm);
    return read_alm(begin(comm, plan, __func__), path, alm);
}

int32_t NAME(glesp_mpi_write_maps)(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                   int32_t flags, const char *unit, const REAL *t, const REAL *q,
                                   const REAL *u, int64_t npix) {
    given maps = INPUTS(t, q, u, npix);
    return write_maps(begin(comm, plan, __func__), path, flags, unit, maps);
}

int32_t NAME(glesp_mpi_write_alm)(MPI_Comm comm, const glesp_mpi_plan *plan, const char *path,
                                  int32_t flags, const char *unit, const REAL *alm_t,
                                  const REAL *alm_e, const REAL *alm_b, int64_t nalm) {
    given alm = INPUTS(alm_t, alm_e, alm_b, nalm);
    return write_alm(begin(comm, plan, __func__), path, flags, unit, alm);
}
