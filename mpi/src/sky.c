/* Transforms, spectra and Gaussian skies. */

static int32_t synthesize(call now, given coefficients, given maps) {
    if (agree_on_fields(&now, &coefficients, &maps)) return finish(&now);
    share alm = in_double(&now, &coefficients, COEFFICIENT);
    sweeper pass = prepare_sweeps(&now, NULL, now.plan->lmax, maps.is_single);
    if (!agree(&now)) sweep(&pass, &alm, &maps, NULL);
    return finish(&now);
}

static int32_t analyze(call now, given maps, given coefficients) {
    const glesp_mpi_plan *plan = now.plan;
    if (agree_on_fields(&now, &coefficients, &maps)) return finish(&now);

    share alm = in_double(&now, &coefficients, COEFFICIENT);
    int32_t *is_aliased = allocate(&now, plan->nx + 1, sizeof *is_aliased, "the rings");
    int32_t *mmax = is_aliased ? is_aliased + plan->nx : NULL;
    if (!now.status)
        now.status = glesp_stage_aliased_rings(plan->local, plan->nx, is_aliased, mmax);
    int kept = now.allocations;
    sweeper pass = prepare_sweeps(&now, NULL, plan->lmax, maps.is_single);
    if (agree(&now)) return finish(&now);

    /* The library rounds the rings up to its vectors, whose width may differ between machines. */
    note_mpi(&now,
             MPI_Allreduce(MPI_IN_PLACE, is_aliased, plan->nx + 1, MPI_INT32_T, MPI_MAX, now.comm));
    sweep(&pass, NULL, &maps, &alm);
    release(&now, kept);
    if (*mmax >= 0) correct_aliases(&now, is_aliased, *mmax, &alm);
    hand_back(&now, &coefficients, &alm, COEFFICIENT);
    return finish(&now);
}

/* A size that is wrong is left for the library to name. */
static int64_t spectra_length(int32_t nl, int32_t nspec) {
    return nl > 0 && nspec > 0 && nspec <= 6 ? (int64_t)nl * nspec : 0;
}

static int32_t find_spectra(call now, given coefficients, void *spectra, int32_t nl,
                            int32_t nspec) {
    const glesp_mpi_plan *plan = now.plan;
    must_share(&now, "nspec", &nspec, sizeof nspec);
    if (agree_on_fields(&now, &coefficients, NULL)) return finish(&now);

    size_t length = (size_t)plan->lmax + 1;
    int is_single = coefficients.is_single;
    share alm = in_double(&now, &coefficients, COEFFICIENT);
    double *cl = numbers_in_double(&now, spectra, spectra_length(nl, nspec), is_single, 1);
    if (!now.status)
        now.status = glesp_part_spectra(plan->local, plan->nm, plan->ms, EACH(alm.field),
                                        alm.length, cl, nl, nspec);
    double *sums = allocate(&now, nspec * (int64_t)length, sizeof *sums, "the spectra");
    if (agree(&now)) return finish(&now);

    for (size_t k = 0; k < (size_t)nspec; k++)
        memcpy(sums + k * length, cl + k * (size_t)nl, length * sizeof *sums);
    fenv_t hosts = enter_default_arithmetic();
    combine_everywhere(&now, sums, nspec * (int)length, MPI_SUM);
    fesetenv(&hosts);
    for (size_t k = 0; k < (size_t)nspec; k++)
        memcpy(cl + k * (size_t)nl, sums + k * length, length * sizeof *sums);
    if (is_single) narrow(&now, spectra, cl, spectra_length(nl, nspec));
    return finish(&now);
}

static int32_t simulate(call now, const void *spectra, int32_t nl, int32_t nspec, int64_t seed,
                        given coefficients) {
    const glesp_mpi_plan *plan = now.plan;
    if (agree_on_fields(&now, &coefficients, NULL)) return finish(&now);

    share alm = in_double(&now, &coefficients, COEFFICIENT);
    const double *cl = numbers_in_double(&now, (void *)spectra, spectra_length(nl, nspec),
                                         coefficients.is_single, 0);
    if (!now.status)
        now.status = glesp_part_simulate(plan->local, plan->nm, plan->ms, cl, nl, nspec, seed,
                                         EACH(alm.field), alm.length);
    hand_back(&now, &coefficients, &alm, COEFFICIENT);
    /* Only now is cl known to be sound. */
    must_share(&now, "cl, nspec and seed", &seed, sizeof seed);
    for (int64_t k = 0; k < nspec && !now.status; k++)
        must_share(&now, now.argument_names, cl + k * nl, ((size_t)plan->lmax + 1) * sizeof *cl);
    return finish(&now);
}
