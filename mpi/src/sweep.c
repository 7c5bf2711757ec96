/* One pass over the sphere: sums over l where m is local, FFTs where the ring is, and the exchange
 * of ring modes between the two.
 *
 * The sums take a block of many rings, since each call prepares its recursions anew. The exchange
 * and the FFTs take that block in rounds, which keeps their buffers and counts small. A round, and
 * so a block, is a band of latitudes with its mirror image. */

/* At lmax 2047, half as many cost a tenth more time, and twice as many gain nothing. */
enum { BLOCK_PAIRS = 512 };

static const double TWO_PI = 6.283185307179586476925;

typedef struct {
    call *now;
    int32_t mmax, nm; /* nm counts this rank's values of m up to mmax */
    int32_t rounds, block_rounds;
    int32_t *rings, *starts; /* rank r's rings in round k begin at starts[k * ranks + r] */

    double *by_m[FIELDS];    /* a block: [ring][this rank's m] */
    double *transit;         /* a round: [other rank][this rank's ring][that rank's m] */
    double *by_ring[FIELDS]; /* a round: [this rank's ring][m] */
    double *pixels, *echo;   /* one field of a round, for keep_aliases() */
    double *wide[FIELDS];    /* the pixels of a round, for maps in single precision */
} sweeper;

static const int32_t *round_starts(const sweeper *pass, int32_t round) {
    return pass->starts + smaller(round, pass->rounds) * pass->now->ranks;
}

static void schedule_rings(sweeper *pass, const int32_t *chosen) {
    const glesp_mpi_plan *plan = pass->now->plan;
    int32_t *start = pass->starts, pairs = plan->round_pairs;
    *start = 0;
    for (int32_t first = 0; first < pass->rounds * pairs; first += pairs)
        for (int rank = 0; rank < plan->ranks; rank++, start++)
            start[1] =
                *start + list_rings(plan, rank, first, first + pairs, chosen, pass->rings + *start);
}

static void reserve_modes(sweeper *pass, int for_aliases, int is_single) {
    call *now = pass->now;
    const char *what = "the ring modes";
    int64_t block_rings = 0, round_rings = 0, round_pixels = 0;
    for (int32_t round = 0; round < pass->rounds; round++) {
        const int32_t *all = round_starts(pass, round), *mine = all + now->rank;
        if (round % pass->block_rounds == 0)
            block_rings =
                larger(block_rings, *round_starts(pass, round + pass->block_rounds) - *all);
        round_rings = larger(round_rings, mine[1] - *mine);
        round_pixels =
            larger(round_pixels, pixels_in(now->plan, pass->rings + *mine, mine[1] - *mine));
    }
    int64_t round_modes = round_rings * (now->plan->lmax + 1);
    pass->transit = allocate(now, round_rings * (pass->mmax + 1 - pass->nm), COMPLEX_BYTES, what);
    for (int f = 0; f < FIELDS; f++) {
        if (!now->present[f]) continue;
        pass->by_m[f] = allocate(now, block_rings * pass->nm, COMPLEX_BYTES, what);
        pass->by_ring[f] = allocate(now, round_modes, COMPLEX_BYTES, what);
        if (is_single) pass->wide[f] = allocate(now, round_pixels, sizeof(double), what);
    }
    if (!for_aliases) return;
    pass->pixels = allocate(now, round_pixels, sizeof(double), what);
    pass->echo = allocate(now, round_modes, COMPLEX_BYTES, what);
}

/* Prepares passes over all rings, or over the `chosen` ones for their aliases. The ranks must agree
 * before they sweep. */
static sweeper prepare_sweeps(call *now, const int32_t *chosen, int32_t mmax, int is_single) {
    const glesp_mpi_plan *plan = now->plan;
    const char *what = "the order of the rings";
    sweeper pass = {.now = now, .mmax = mmax, .nm = items_below(mmax + 1, now->rank, now->ranks)};
    pass.rounds = (int32_t)divide_up(most_pairs(plan), plan->round_pairs);
    pass.block_rounds = (int32_t)divide_up(BLOCK_PAIRS, (int64_t)plan->round_pairs * now->ranks);
    pass.rings = allocate(now, plan->nx, sizeof *pass.rings, what);
    pass.starts = allocate(now, (int64_t)pass.rounds * now->ranks + 1, sizeof *pass.starts, what);
    reserve_counts(now);
    if (now->status) return pass;
    schedule_rings(&pass, chosen);
    reserve_modes(&pass, chosen != NULL, is_single);
    return pass;
}

/* Copies between the modes of one rank's m and a whole row. A turn of the deal gives it two. */
static inline void interleave(double *packed, double *row, int64_t nm, int rank, int ranks,
                              direction way) {
    double *forth = row + 2 * nth_item(0, rank, ranks), *back = row + 2 * nth_item(1, rank, ranks);
    int64_t n = 0;
    for (; n + 1 < nm; n += 2) {
        copy_complex(packed + 2 * n, forth + 2 * n * ranks, way);
        copy_complex(packed + 2 * n + 2, back + 2 * n * ranks, way);
    }
    if (n < nm) copy_complex(packed + 2 * n, forth + 2 * n * ranks, way);
}

/* Copies between whole rows and the transit buffer, or `own` for this rank's m. A row stays in the
 * cache while it is done. */
static inline void reorder(const sweeper *pass, int32_t nrings, double *rows, double *own,
                           direction way) {
    const call *now = pass->now;
    int64_t width = now->plan->lmax + 1, used = pass->mmax + 1;
    for (int64_t ring = 0; ring < nrings; ring++) {
        double *row = rows + 2 * ring * width;
        if (way == FROM_COLUMNS) memset(row + 2 * used, 0, (size_t)(width - used) * COMPLEX_BYTES);
        for (int rank = 0; rank < now->ranks; rank++) {
            int64_t nm = items_below(pass->mmax + 1, rank, now->ranks);
            double *section =
                rank == now->rank ? own : pass->transit + 2 * (int64_t)now->offsets[OTHER][rank];
            if (nm) interleave(section + 2 * ring * nm, row, nm, rank, now->ranks, way);
        }
    }
}

/* Moves one round's modes from the owners of m to the owners of the rings, or back. */
static void exchange_modes(sweeper *pass, const int32_t *starts, int32_t rings_before,
                           direction way) {
    call *now = pass->now;
    int32_t nrings = starts[now->rank + 1] - starts[now->rank];
    for (int rank = 0; rank < now->ranks; rank++) {
        int is_other = rank != now->rank;
        now->counts[BY_M][rank] = is_other * (starts[rank + 1] - starts[rank]) * pass->nm;
        now->offsets[BY_M][rank] = (starts[rank] - starts[0]) * pass->nm;
        now->counts[OTHER][rank] =
            is_other * nrings * items_below(pass->mmax + 1, rank, now->ranks);
    }
    add_up_counts(now, OTHER);
    for (int f = 0; f < FIELDS; f++) {
        if (!pass->by_m[f]) continue;
        double *by_m = pass->by_m[f] + 2 * (int64_t)rings_before * pass->nm;
        double *own = by_m + 2 * (int64_t)now->offsets[BY_M][now->rank];
        if (way == TO_COLUMNS) reorder(pass, nrings, pass->by_ring[f], own, TO_COLUMNS);
        all_to_all(now, by_m, pass->transit, way);
        if (way == FROM_COLUMNS) reorder(pass, nrings, pass->by_ring[f], own, FROM_COLUMNS);
    }
}

/* Modes come back from the pixels of a long ring times 2 pi weight. This leaves what a short ring
 * adds to that. Rings are transformed alike for all fields, so each can go as T. */
static void keep_aliases(sweeper *pass, const int32_t *rings, int32_t nrings, double *modes) {
    call *now = pass->now;
    const glesp_mpi_plan *plan = now->plan;
    int64_t width = plan->lmax + 1, nmodes = nrings * width, npix = pixels_in(plan, rings, nrings);
    if (!now->status)
        now->status = glesp_stage_modes_to_pixels(plan->local, nrings, rings, modes, NULL, NULL,
                                                  nmodes, pass->pixels, NULL, NULL, npix);
    if (!now->status)
        now->status = glesp_stage_pixels_to_modes(plan->local, nrings, rings, pass->pixels, NULL,
                                                  NULL, npix, pass->echo, NULL, NULL, nmodes);
    for (int32_t ring = 0; ring < nrings && !now->status; ring++) {
        double factor = TWO_PI * plan->weights[rings[ring]];
        for (int64_t i = 2 * ring * width; i < 2 * (ring * width + pass->mmax + 1); i++)
            modes[i] = pass->echo[i] - factor * modes[i];
    }
}

/* Between modes and pixels, for some of this rank's rings. Moves `maps` on to the next ones. */
static void transform_rings(sweeper *pass, const int32_t *rings, int32_t nrings, given *maps) {
    call *now = pass->now;
    const glesp_mpi_plan *plan = now->plan;
    int64_t nmodes = (int64_t)nrings * (plan->lmax + 1), npix = pixels_in(plan, rings, nrings);
    given round = *maps;
    share wide = {.length = npix};
    for (int f = 0; f < FIELDS; f++) {
        if (!pass->by_ring[f]) continue;
        wide.field[f] = maps->is_single ? pass->wide[f] : maps->field[f];
        if (maps->is_single && !maps->is_output) widen(wide.field[f], maps->field[f], npix);
        maps->field[f] = (char *)maps->field[f] + (size_t)npix * number_bytes(maps->is_single);
    }
    if (maps->is_output) {
        now->status = glesp_stage_modes_to_pixels(plan->local, nrings, rings, EACH(pass->by_ring),
                                                  nmodes, EACH(wide.field), npix);
        hand_back(now, &round, &wide, PIXEL);
    } else {
        now->status = glesp_stage_pixels_to_modes(plan->local, nrings, rings, EACH(wide.field),
                                                  npix, EACH(pass->by_ring), nmodes);
    }
}

static void work_on_rings(sweeper *pass, const int32_t *starts, given *maps) {
    call *now = pass->now;
    const int32_t *rings = pass->rings + starts[now->rank];
    int32_t nrings = starts[now->rank + 1] - starts[now->rank];
    if (now->status || nrings == 0) return;
    if (maps) transform_rings(pass, rings, nrings, maps);
    for (int f = 0; f < FIELDS && !maps; f++)
        if (pass->by_ring[f]) keep_aliases(pass, rings, nrings, pass->by_ring[f]);
}

static void sweep_block(sweeper *pass, int32_t first_round, const share *from, given *maps,
                        const share *to) {
    call *now = pass->now;
    const glesp_mpi_plan *plan = now->plan;
    int32_t end_round = (int32_t)smaller(first_round + pass->block_rounds, pass->rounds);
    int32_t first = *round_starts(pass, first_round),
            nrings = *round_starts(pass, end_round) - first;
    int64_t nalm = plan->column_starts[pass->nm], nmodes = (int64_t)nrings * pass->nm;

    if (from && nmodes && !now->status)
        now->status =
            glesp_stage_alm_to_modes(plan->local, pass->nm, plan->ms, nrings, pass->rings + first,
                                     EACH(from->field), nalm, EACH(pass->by_m), nmodes);
    for (int32_t round = first_round; round < end_round; round++) {
        const int32_t *starts = round_starts(pass, round);
        if (starts[0] == starts[now->ranks]) continue;
        if (from) exchange_modes(pass, starts, starts[0] - first, FROM_COLUMNS);
        work_on_rings(pass, starts, maps);
        if (to) exchange_modes(pass, starts, starts[0] - first, TO_COLUMNS);
    }
    if (to && nmodes && !now->status)
        now->status =
            glesp_stage_modes_to_alm(plan->local, pass->nm, plan->ms, nrings, pass->rings + first,
                                     EACH(pass->by_m), nmodes, EACH(to->field), nalm);
}

/* One of the three is NULL. Without `to` this is a synthesis, and without `from` a quadrature.
 * Without `maps`, `to` gets the aliases of `from`. */
static void sweep(sweeper *pass, const share *from, given *maps, const share *to) {
    size_t bytes = (size_t)pass->now->plan->column_starts[pass->nm] * COMPLEX_BYTES;
    for (int f = 0; to && f < FIELDS; f++)
        if (to->field[f]) memset(to->field[f], 0, bytes);
    for (int32_t round = 0; round < pass->rounds; round += pass->block_rounds)
        sweep_block(pass, round, from, maps, to);
}
