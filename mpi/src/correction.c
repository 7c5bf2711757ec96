/* From one pass of quadrature to the exact coefficients.
 *
 * Quadrature gives b = (1 + D) a, where D is what short rings alias. It involves only those rings
 * and low m, and 1 + D is symmetric and positive, so conjugate gradients on just those find a. On
 * grids A and S of the default size, each step gains four digits or more.
 *
 * Temperature and polarization do not mix and may differ much in size. So they are two systems with
 * their own step lengths, which share the sweeps. */

enum { SYSTEMS = 2, MOST_STEPS = 1000 };

typedef struct {
    sweeper pass;
    int64_t length; /* doubles in each field of a vector */
    share solution, residual, search, image;
} solver;

static int system_of(int field) { return field > 0; }

/* The inner product of two skies, in which each m > 0 stands for -m too. Rank 0 holds m = 0. */
static void inner_products(const solver *work, const share *a, const share *b,
                           double sums[SYSTEMS]) {
    call *now = work->pass.now;
    int64_t counted_once = now->rank == 0 ? 2 * (now->plan->lmax + 1) : 0;
    sums[0] = sums[1] = 0;
    for (int f = 0; f < FIELDS; f++)
        for (int64_t i = 0; a->field[f] && i < work->length; i++)
            sums[system_of(f)] += (i < counted_once ? 1 : 2) * a->field[f][i] * b->field[f][i];
    combine_everywhere(now, sums, SYSTEMS, MPI_SUM);
}

/* y = keep y + add x */
static void mix(const solver *work, const double keep[SYSTEMS], const share *y,
                const double add[SYSTEMS], const share *x) {
    for (int f = 0; f < FIELDS; f++)
        for (int64_t i = 0; y->field[f] && i < work->length; i++)
            y->field[f][i] =
                keep[system_of(f)] * y->field[f][i] + add[system_of(f)] * x->field[f][i];
}

static void copy_vector(const solver *work, const share *to, const share *from) {
    for (int f = 0; f < FIELDS; f++)
        if (to->field[f])
            memcpy(to->field[f], from->field[f], (size_t)work->length * sizeof(double));
}

/* Powers of 2 that bring the solution near 1, so that no square overflows or underflows. */
static void find_scales(const solver *work, double scales[SYSTEMS]) {
    scales[0] = scales[1] = DBL_MIN;
    for (int f = 0; f < FIELDS; f++)
        for (int64_t i = 0; work->solution.field[f] && i < work->length; i++)
            scales[system_of(f)] = fmax(scales[system_of(f)], fabs(work->solution.field[f][i]));
    combine_everywhere(work->pass.now, scales, SYSTEMS, MPI_MAX);
    for (int s = 0; s < SYSTEMS; s++) scales[s] = ldexp(1, -ilogb(fmin(scales[s], DBL_MAX)));
}

/* Improves a solution that starts as b. */
static void conjugate_gradients(solver *work) {
    static const double one[] = {1, 1}, zero[] = {0, 0}, minus_one[] = {-1, -1};
    call *now = work->pass.now;
    double size[SYSTEMS], left[SYSTEMS], before[SYSTEMS], step[SYSTEMS], factor[SYSTEMS];

    sweep(&work->pass, &work->solution, NULL, &work->residual);
    if (agree(now)) return;
    mix(work, minus_one, &work->residual, zero, &work->solution);
    copy_vector(work, &work->search, &work->residual);
    inner_products(work, &work->solution, &work->solution, size);
    inner_products(work, &work->residual, &work->residual, left);

    for (int steps = 0;; steps++) {
        int is_open[SYSTEMS];
        for (int s = 0; s < SYSTEMS; s++)
            is_open[s] = left[s] > size[s] * DBL_EPSILON * DBL_EPSILON / 4;
        if (!is_open[0] && !is_open[1]) return;
        if (steps == MOST_STEPS)
            fail(now, GLESP_ERROR_UNDETERMINED,
                 "the analysis does not converge, since the rings are too short for lmax %d: "
                 "take nx = %d and np = %d",
                 now->plan->lmax, 2 * now->plan->lmax + 1, 4 * now->plan->lmax + 2);
        sweep(&work->pass, &work->search, NULL, &work->image);
        if (agree(now)) return;
        mix(work, one, &work->image, one, &work->search);
        inner_products(work, &work->search, &work->image, step);
        for (int s = 0; s < SYSTEMS; s++) {
            step[s] = is_open[s] && step[s] > 0 ? left[s] / step[s] : 0;
            factor[s] = -step[s];
            before[s] = left[s];
        }
        mix(work, one, &work->solution, step, &work->search);
        mix(work, one, &work->residual, factor, &work->image);
        inner_products(work, &work->residual, &work->residual, left);
        for (int s = 0; s < SYSTEMS; s++) factor[s] = is_open[s] ? left[s] / before[s] : 0;
        mix(work, factor, &work->search, one, &work->residual);
    }
}

/* Corrects `alm` for the rings that are flagged in `is_aliased`, and m up to mmax. */
static void correct_aliases(call *now, const int32_t *is_aliased, int32_t mmax, const share *alm) {
    static const double zero[] = {0, 0};
    const char *what = "the polar correction";
    solver work = {.pass = prepare_sweeps(now, is_aliased, mmax, 0)};
    double scales[SYSTEMS];
    work.length = 2 * now->plan->column_starts[work.pass.nm];
    work.solution = allocate_fields(now, work.length / 2, what);
    work.residual = allocate_fields(now, work.length / 2, what);
    work.search = allocate_fields(now, work.length / 2, what);
    work.image = allocate_fields(now, work.length / 2, what);
    if (agree(now)) return;

    fenv_t hosts = enter_default_arithmetic();
    copy_vector(&work, &work.solution, alm);
    find_scales(&work, scales);
    mix(&work, scales, &work.solution, zero, &work.solution);
    conjugate_gradients(&work);
    for (int s = 0; s < SYSTEMS; s++) scales[s] = 1 / scales[s];
    mix(&work, scales, &work.solution, zero, &work.solution);
    copy_vector(&work, alm, &work.solution);
    fesetenv(&hosts);
}
