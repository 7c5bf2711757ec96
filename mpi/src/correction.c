/* From one pass of quadrature to the exact coefficients.
 *
 * Quadrature gives b = (1 + D) a, where D is what short rings alias. It involves only those rings
 * and low m, and the library solves for a. A rank that has failed there goes on to agree(), so both
 * of the solver's functions begin with that. */

static int32_t round_trip(void *context, const double *const *from, double *const *to) {
    sweeper *pass = context;
    int64_t length = pass->now->plan->column_starts[pass->nm];
    share given = {{(double *)from[0], (double *)from[1], (double *)from[2]}, length};
    share found = {{EACH(to)}, length};
    if (agree(pass->now)) return pass->now->status;
    sweep(pass, &given, NULL, &found);
    for (int f = 0; f < FIELDS; f++)
        for (int64_t i = 0; to[f] && i < 2 * length; i++) to[f][i] += from[f][i];
    return pass->now->status;
}

static int32_t sum_over_ranks(void *context, double *values) {
    call *now = ((sweeper *)context)->now;
    if (!agree(now)) combine_everywhere(now, values, 2, MPI_SUM);
    return now->status;
}

/* Corrects `alm` for the rings that are flagged in `is_aliased`, and m up to mmax. */
static void correct_aliases(call *now, const int32_t *is_aliased, int32_t mmax, const share *alm) {
    sweeper pass = prepare_sweeps(now, is_aliased, mmax, 0);
    if (agree(now)) return;
    const glesp_mpi_plan *plan = now->plan;
    /* Rank 0 holds m = 0. */
    now->status =
        glesp_stage_solve(plan->local, now->rank == 0 ? plan->lmax + 1 : 0, EACH(alm->field),
                          plan->column_starts[pass.nm], round_trip, sum_over_ranks, &pass);
}
