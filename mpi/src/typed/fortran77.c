/* The Fortran 77 subroutines, once for each precision. */

void SUBROUTINE(mpplan_)(integer comm, integer lmax, integer nx, IN x, integer nphi, int32_t *nm,
                         int32_t *nalm, int32_t *nring, int32_t *npix, int32_t *ierr) {
    call now = begin_without_plan(from_fortran(*comm), __func__);
    glesp_grid *grid = NULL;
    detach_plan(&now);
    if (!now.status && plan_key == MPI_KEYVAL_INVALID)
        note_mpi(&now, MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, forget_plan, &plan_key, NULL));
    const double *cosines = numbers_in_double(&now, (REAL *)x, larger(*nx, 0), IS_SINGLE, 0);
    if (!now.status) now.status = glesp_grid_from_rings(*nx, cosines, nphi, &grid);
    /* A launcher may pass the environment to some ranks only. */
    const char *sign = getenv("GLESP_EB_SIGN");
    must_share(&now, "the grid, lmax and GLESP_EB_SIGN", sign, sign ? strlen(sign) : 0);
    glesp_mpi_plan *plan = make_plan(&now, grid, *lmax, 0, GLESP_CONVENTION_ENVIRONMENT);
    glesp_grid_free(grid);
    if (plan) check_integer_sizes(&now, plan);
    if (!finish(&now)) note_mpi(&now, MPI_Comm_set_attr(now.comm, plan_key, plan));

    *ierr = now.status;
    *nm = *ierr ? 0 : plan->nm;
    *nalm = *ierr ? 0 : (int32_t)plan->nalm;
    *nring = *ierr ? 0 : plan->nrings;
    *npix = *ierr ? 0 : (int32_t)plan->npix;
    if (*ierr) glesp_mpi_plan_free(plan);
}

void SUBROUTINE(mpheld_)(integer comm, int32_t *ms, int32_t *iring, int32_t *ierr) {
    call now = with_plan(comm);
    for (int32_t i = 0; now.plan && i < now.plan->nm; i++) ms[i] = now.plan->ms[i];
    for (int32_t i = 0; now.plan && i < now.plan->nrings; i++) iring[i] = now.plan->rings[i] + 1;
    *ierr = now.status;
}

void SUBROUTINE(mpfree_)(integer comm, int32_t *ierr) {
    call now = begin_without_plan(from_fortran(*comm), __func__);
    detach_plan(&now);
    *ierr = now.status;
}

void SUBROUTINE(mppolmap_)(integer comm, integer nf, IN at, IN ae, IN ab, OUT t, OUT q, OUT u,
                           int32_t *ierr) {
    call now = with_fields(comm, nf);
    *ierr = FORWARD(now, NAME(glesp_mpi_polmap), SELECT(at, ae, ab), now.plan->nalm,
                    SELECT(t, q, u), now.plan->npix);
}

void SUBROUTINE(mppolalm_)(integer comm, integer nf, IN t, IN q, IN u, OUT at, OUT ae, OUT ab,
                           int32_t *ierr) {
    call now = with_fields(comm, nf);
    *ierr = FORWARD(now, NAME(glesp_mpi_polalm), SELECT(t, q, u), now.plan->npix,
                    SELECT(at, ae, ab), now.plan->nalm);
}

void SUBROUTINE(mpspec_)(integer comm, integer nf, IN at, IN ae, IN ab, integer nspec, OUT cl,
                         int32_t *ierr) {
    call now = with_fields(comm, nf);
    *ierr = FORWARD(now, NAME(glesp_mpi_spectra), SELECT(at, ae, ab), now.plan->nalm, cl,
                    rows_of_spectra(&now), *nspec);
}

void SUBROUTINE(mpsky_)(integer comm, integer nf, integer nspec, IN cl, integer iseed, OUT at,
                        OUT ae, OUT ab, int32_t *ierr) {
    call now = with_fields(comm, nf);
    *ierr = FORWARD(now, NAME(glesp_mpi_simulate), cl, rows_of_spectra(&now), *nspec, *iseed,
                    SELECT(at, ae, ab), now.plan->nalm);
}

void SUBROUTINE(mpscmap_)(integer comm, integer root, IN whole, OUT part, int32_t *ierr) {
    call now = with_plan(comm);
    *ierr = FORWARD(now, NAME(glesp_mpi_scatter_map), *root, whole,
                    now.plan->ring_starts[now.plan->nx], part, now.plan->npix);
}

void SUBROUTINE(mpgamap_)(integer comm, integer root, IN part, OUT whole, int32_t *ierr) {
    call now = with_plan(comm);
    *ierr = FORWARD(now, NAME(glesp_mpi_gather_map), *root, part, now.plan->npix, whole,
                    now.plan->ring_starts[now.plan->nx]);
}

void SUBROUTINE(mpscalm_)(integer comm, integer root, IN whole, OUT part, int32_t *ierr) {
    call now = with_plan(comm);
    *ierr = FORWARD(now, NAME(glesp_mpi_scatter_alm), *root, GLESP_ORDER_GLESP, whole,
                    below_multipole(now.plan->lmax + 1), part, now.plan->nalm);
}

void SUBROUTINE(mpgaalm_)(integer comm, integer root, IN part, OUT whole, int32_t *ierr) {
    call now = with_plan(comm);
    *ierr = FORWARD(now, NAME(glesp_mpi_gather_alm), *root, GLESP_ORDER_GLESP, part, now.plan->nalm,
                    whole, below_multipole(now.plan->lmax + 1));
}

void SUBROUTINE(mprmap_)(integer comm, const char *file, integer iflag, integer nf, OUT t, OUT q,
                         OUT u, int32_t *ierr, hidden_length file_length) {
    call now = with_fields(comm, nf);
    file = unpadded(&now, file, file_length);
    *ierr = FORWARD(now, NAME(glesp_mpi_read_maps), file, *iflag, SELECT(t, q, u), now.plan->npix);
    release(&now, 0);
}

void SUBROUTINE(mpralm_)(integer comm, const char *file, integer nf, OUT at, OUT ae, OUT ab,
                         int32_t *ierr, hidden_length file_length) {
    call now = with_fields(comm, nf);
    file = unpadded(&now, file, file_length);
    *ierr = FORWARD(now, NAME(glesp_mpi_read_alm), file, SELECT(at, ae, ab), now.plan->nalm);
    release(&now, 0);
}

void SUBROUTINE(mpwmap_)(integer comm, const char *file, integer iflag, const char *unit,
                         integer nf, IN t, IN q, IN u, int32_t *ierr, hidden_length file_length,
                         hidden_length unit_length) {
    call now = with_fields(comm, nf);
    file = unpadded(&now, file, file_length);
    unit = unpadded(&now, unit, unit_length);
    *ierr = FORWARD(now, NAME(glesp_mpi_write_maps), file, *iflag, unit, SELECT(t, q, u),
                    now.plan->npix);
    release(&now, 0);
}

void SUBROUTINE(mpwalm_)(integer comm, const char *file, integer iflag, const char *unit,
                         integer nf, IN at, IN ae, IN ab, int32_t *ierr, hidden_length file_length,
                         hidden_length unit_length) {
    call now = with_fields(comm, nf);
    file = unpadded(&now, file, file_length);
    unit = unpadded(&now, unit, unit_length);
    *ierr = FORWARD(now, NAME(glesp_mpi_write_alm), file, *iflag, unit, SELECT(at, ae, ab),
                    now.plan->nalm);
    release(&now, 0);
}
