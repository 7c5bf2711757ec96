/* What the Fortran module binds to, once for each precision. */

int32_t NAME(glesp_mpi_f_polmap)(int32_t comm, plan_handle plan, IN at, IN ae, IN ab, int64_t nalm,
                                 OUT t, OUT q, OUT u, int64_t npix) {
    return NAME(glesp_mpi_polmap)(from_fortran(comm), plan, at, ae, ab, nalm, t, q, u, npix);
}

int32_t NAME(glesp_mpi_f_polalm)(int32_t comm, plan_handle plan, IN t, IN q, IN u, int64_t npix,
                                 OUT at, OUT ae, OUT ab, int64_t nalm) {
    return NAME(glesp_mpi_polalm)(from_fortran(comm), plan, t, q, u, npix, at, ae, ab, nalm);
}

int32_t NAME(glesp_mpi_f_spectra)(int32_t comm, plan_handle plan, IN at, IN ae, IN ab, int64_t nalm,
                                  OUT cl, int32_t nl, int32_t nspec) {
    return NAME(glesp_mpi_spectra)(from_fortran(comm), plan, at, ae, ab, nalm, cl, nl, nspec);
}

int32_t NAME(glesp_mpi_f_simulate)(int32_t comm, plan_handle plan, IN cl, int32_t nl, int32_t nspec,
                                   int64_t seed, OUT at, OUT ae, OUT ab, int64_t nalm) {
    return NAME(glesp_mpi_simulate)(from_fortran(comm), plan,
                                    cl, nl, nspec, seed, at, ae, ab, nalm);
}

int32_t NAME(glesp_mpi_f_scatter_map)(int32_t comm, plan_handle plan, int32_t root, IN whole,
                                      int64_t nwhole, OUT part, int64_t npix) {
    return NAME(glesp_mpi_scatter_map)(from_fortran(comm), plan, root, whole, nwhole, part, npix);
}

int32_t NAME(glesp_mpi_f_gather_map)(int32_t comm, plan_handle plan, int32_t root, IN part,
                                     int64_t npix, OUT whole, int64_t nwhole) {
    return NAME(glesp_mpi_gather_map)(from_fortran(comm), plan, root, part, npix, whole, nwhole);
}

int32_t NAME(glesp_mpi_f_scatter_alm)(int32_t comm, plan_handle plan, int32_t root, int32_t order,
                                      IN whole, int64_t nwhole, OUT part, int64_t nalm) {
    return NAME(glesp_mpi_scatter_alm)(from_fortran(comm), plan,
                                       root, order, whole, nwhole, part, nalm);
}

int32_t NAME(glesp_mpi_f_gather_alm)(int32_t comm, plan_handle plan, int32_t root, int32_t order,
                                     IN part, int64_t nalm, OUT whole, int64_t nwhole) {
    return NAME(glesp_mpi_gather_alm)(from_fortran(comm), plan,
                                      root, order, part, nalm, whole, nwhole);
}

int32_t NAME(glesp_mpi_f_read_maps)(int32_t comm, plan_handle plan, const char *path, int32_t flags,
                                    OUT t, OUT q, OUT u, int64_t npix) {
    return NAME(glesp_mpi_read_maps)(from_fortran(comm), plan, path, flags, t, q, u, npix);
}

int32_t NAME(glesp_mpi_f_read_alm)(int32_t comm, plan_handle plan, const char *path, OUT at, OUT ae,
                                   OUT ab, int64_t nalm) {
    return NAME(glesp_mpi_read_alm)(from_fortran(comm), plan, path, at, ae, ab, nalm);
}

int32_t NAME(glesp_mpi_f_write_maps)(int32_t comm, plan_handle plan, const char *path,
                                     int32_t flags, const char *unit, IN t, IN q, IN u,
                                     int64_t npix) {
    return NAME(glesp_mpi_write_maps)(from_fortran(comm), plan, path, flags, unit, t, q, u, npix);
}

int32_t NAME(glesp_mpi_f_write_alm)(int32_t comm, plan_handle plan, const char *path, int32_t flags,
                                    const char *unit, IN at, IN ae, IN ab, int64_t nalm) {
    return NAME(glesp_mpi_write_alm)(from_fortran(comm), plan, path, flags, unit, at, ae, ab, nalm);
}
