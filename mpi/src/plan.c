/* Plans, and what they tell a rank. */

/* A round has one longest run for each thread, so that it stays in the cache. With this bound and
 * the library's on lmax, 65536, no count or offset of an exchange reaches 2^30. */
enum { MOST_ROUND_PAIRS = 4096 };

/* Unlike the library, not all CPUs: several ranks may be allowed on the same ones. */
static int32_t default_threads(void) {
    static const char *const names[] = {"GLESP_NUM_THREADS", "OMP_NUM_THREADS"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *text = getenv(names[i]);
        long count = text ? strtol(text, NULL, 10) : 0;
        if (count > 0) return (int32_t)smaller(count, INT32_MAX);
    }
    return 1;
}

static void describe_grid(call *now, const glesp_grid *grid, glesp_mpi_plan *plan) {
    const char *what = "the rings", *names = now->argument_names;
    size_t nx = (size_t)(plan->nx = glesp_grid_nx(grid));
    double *x = allocate(now, plan->nx, sizeof *x, what);
    plan->weights = allocate_to_keep(now, plan->nx, sizeof *plan->weights, what);
    plan->nphi = allocate_to_keep(now, plan->nx, sizeof *plan->nphi, what);
    plan->ring_starts = allocate_to_keep(now, plan->nx + 1, sizeof *plan->ring_starts, what);
    if (!now->status) now->status = glesp_grid_rings(grid, plan->nx, x, plan->weights, plan->nphi);
    if (now->status) return;

    plan->ring_starts[0] = 0;
    for (size_t j = 0; j < nx; j++) plan->ring_starts[j + 1] = plan->ring_starts[j] + plan->nphi[j];
    must_share(now, names, &plan->lmax, sizeof plan->lmax);
    must_share(now, names, x, nx * sizeof *x);
    must_share(now, names, plan->nphi, nx * sizeof *plan->nphi);
}

static void take_share(call *now, glesp_mpi_plan *plan) {
    const char *what = "a plan";
    plan->run_pairs = choose_run_pairs(plan);
    plan->nm = items_below(plan->lmax + 1, plan->rank, plan->ranks);
    plan->ms = allocate_to_keep(now, plan->nm, sizeof *plan->ms, what);
    plan->column_starts = allocate_to_keep(now, plan->nm + 1, sizeof *plan->column_starts, what);
    plan->rings = allocate_to_keep(now, 2 * most_pairs(plan), sizeof *plan->rings, what);
    if (now->status) return;

    for (int32_t n = 0; n < plan->nm; n++) {
        plan->ms[n] = nth_item(n, plan->rank, plan->ranks);
        plan->column_starts[n] = plan->nalm;
        plan->nalm += plan->lmax + 1 - plan->ms[n];
    }
    plan->column_starts[plan->nm] = plan->nalm;
    plan->nrings = list_rings(plan, plan->rank, 0, plan->nx, NULL, plan->rings);
    plan->npix = pixels_in(plan, plan->rings, plan->nrings);
}

/* The plan on all ranks, or NULL on all. */
static glesp_mpi_plan *make_plan(call *now, const glesp_grid *grid, int32_t lmax,
                                 int32_t nthreads, int32_t convention) {
    glesp_mpi_plan *plan = allocate_to_keep(now, 1, sizeof *plan, "a plan");
    now->threads = nthreads ? nthreads : default_threads();
    if (plan) {
        *plan = (glesp_mpi_plan){.rank = now->rank, .ranks = now->ranks, .lmax = lmax};
        now->status = glesp_plan_new_with(grid, lmax, GLESP_ORDER_HEALPIX, now->threads, convention,
                                          0, &plan->local);
    }
    if (!now->status && glesp_grid_nside(grid) > 0)
        fail(now, GLESP_ERROR_ARGUMENT, "grid is HEALPix, but MPI transforms need a GLESP grid");
    int32_t is_plain = 1;
    if (!now->status)
        now->status =
            glesp_grid_colatitudes(grid, glesp_grid_nx(grid), NULL, NULL, NULL, NULL, &is_plain);
    if (!is_plain)
        fail(now, GLESP_ERROR_ARGUMENT,
             "grid is from colatitudes, but MPI transforms need one from glesp_grid_from_rings");
    if (!now->status) describe_grid(now, grid, plan);
    if (!now->status) take_share(now, plan);
    if (agree(now)) {
        glesp_mpi_plan_free(plan);
        return NULL;
    }
    plan->round_pairs = (int32_t)smaller((int64_t)LONGEST_RUN * now->threads, MOST_ROUND_PAIRS);
    plan->identity = digest(now->arguments, &plan->round_pairs, sizeof plan->round_pairs);
    return plan;
}

int32_t glesp_mpi_plan_new(MPI_Comm comm, const glesp_grid *grid, int32_t lmax, int32_t nthreads,
                           glesp_mpi_plan **out) {
    call now = begin_without_plan(comm, __func__);
    check_not_null(&now, "out", out);
    now.argument_names = "the grid and lmax";
    glesp_mpi_plan *plan = make_plan(&now, grid, lmax, nthreads, GLESP_CONVENTION_STANDARD);
    if (out) *out = plan;
    release(&now, 0);
    return now.status;
}

void glesp_mpi_plan_free(glesp_mpi_plan *plan) {
    if (!plan) return;
    glesp_plan_free(plan->local);
    free(plan->nphi);
    free(plan->weights);
    free(plan->ring_starts);
    free(plan->ms);
    free(plan->column_starts);
    free(plan->rings);
    free(plan);
}

int32_t glesp_mpi_plan_sizes(const glesp_mpi_plan *plan, int32_t *nm, int64_t *nalm,
                             int32_t *nrings, int64_t *npix) {
    call alone = {0};
    check_not_null(&alone, "plan", plan);
    if (plan && nm) *nm = plan->nm;
    if (plan && nalm) *nalm = plan->nalm;
    if (plan && nrings) *nrings = plan->nrings;
    if (plan && npix) *npix = plan->npix;
    return alone.status;
}

int32_t glesp_mpi_plan_ms(const glesp_mpi_plan *plan, int32_t nm, int32_t *ms, int64_t *starts) {
    call alone = {0};
    check_not_null(&alone, "plan", plan);
    if (plan) check_held(&alone, "nm", nm, plan->nm);
    if (alone.status) return alone.status;
    if (ms) memcpy(ms, plan->ms, (size_t)nm * sizeof *ms);
    if (starts) memcpy(starts, plan->column_starts, (size_t)nm * sizeof *starts);
    return GLESP_OK;
}

int32_t glesp_mpi_plan_rings(const glesp_mpi_plan *plan, int32_t nrings, int32_t *rings,
                             int64_t *starts) {
    call alone = {0};
    check_not_null(&alone, "plan", plan);
    if (plan) check_held(&alone, "nrings", nrings, plan->nrings);
    if (alone.status) return alone.status;
    if (rings) memcpy(rings, plan->rings, (size_t)nrings * sizeof *rings);
    for (int64_t i = 0, start = 0; starts && i < nrings; start += plan->nphi[plan->rings[i++]])
        memcpy(starts + i, &start, sizeof start);
    return GLESP_OK;
}
