/* One field between the ranks' shares and a whole array on a root. */

/* A step of a map has no more pixels than this, which is also the limit for one ring. */
enum { STEP_PIXELS = 1 << 20 };

/* The two arrays of a scatter or gather. */
typedef struct {
    int32_t root;
    void *whole;
    int64_t nwhole;
    void *part;
    int64_t npart;
    int is_gather, is_single;
} transfer;

static void check_transfer(call *now, transfer arrays, int64_t total, int width) {
    int64_t value_bytes = width * (int64_t)number_bytes(arrays.is_single);
    if (arrays.root < 0 || arrays.root >= now->ranks)
        fail(now, GLESP_ERROR_ARGUMENT, "root is %d, but must be from 0 to %d", arrays.root,
             now->ranks - 1);
    if (arrays.npart) check_not_null(now, "part", arrays.part);
    if (now->rank != arrays.root) return;
    check_not_null(now, "whole", arrays.whole);
    if (arrays.nwhole != total)
        fail(now, GLESP_ERROR_ARGUMENT, "nwhole is %" PRId64 ", but the plan has %" PRId64,
             arrays.nwhole, total);
    if (now->status) return;
    check_apart(now, (array){.name = "whole", .start = arrays.whole, .bytes = total * value_bytes},
                (array){.name = "part", .start = arrays.part, .bytes = arrays.npart * value_bytes});
}

static int32_t transfer_alm(call now, transfer arrays, int32_t order) {
    int32_t shared[] = {arrays.root, order};
    must_share(&now, "root and order", shared, sizeof shared);
    if (order != GLESP_ORDER_GLESP && order != GLESP_ORDER_HEALPIX)
        fail(&now, GLESP_ERROR_ARGUMENT, "order is %d, but must be from 0 to 1", order);
    if (now.status) return finish(&now);
    check_held(&now, "nalm", arrays.npart, now.plan->nalm);
    int64_t total = below_multipole(now.plan->lmax + 1);
    check_transfer(&now, arrays, total, COEFFICIENT);
    int64_t in_part = 2 * now.plan->nalm, in_whole = now.rank == arrays.root ? 2 * total : 0;
    int is_single = arrays.is_single, is_gather = arrays.is_gather;
    double *part = numbers_in_double(&now, arrays.part, in_part, is_single, !is_gather);
    double *whole = numbers_in_double(&now, arrays.whole, in_whole, is_single, is_gather);
    mover moves = prepare_moves(&now, order);
    if (agree(&now)) return finish(&now);

    for (int rank = 0; rank <= now.ranks; rank++)
        moves.bounds[rank] = rank <= arrays.root ? 0 : now.plan->lmax + 1;
    move_multipoles(&moves, part, whole, is_gather ? FROM_COLUMNS : TO_COLUMNS);
    if (is_single && is_gather) narrow(&now, arrays.whole, whole, in_whole);
    if (is_single && !is_gather) narrow(&now, arrays.part, part, in_part);
    return finish(&now);
}

static void copy_rings(const glesp_mpi_plan *plan, const int32_t *rings, int32_t nrings,
                       char *packed, transfer arrays) {
    size_t size = number_bytes(arrays.is_single);
    for (int32_t i = 0; i < nrings; packed += size * (size_t)plan->nphi[rings[i++]]) {
        char *ring = (char *)arrays.whole + size * (size_t)plan->ring_starts[rings[i]];
        memcpy(arrays.is_gather ? ring : packed, arrays.is_gather ? packed : ring,
               (size_t)plan->nphi[rings[i]] * size);
    }
}

/* Moves the rings whose pixels now->counts[OTHER] gives for each rank. */
static void transfer_step(call *now, const int32_t *rings, int32_t nrings, char *packed,
                          transfer *arrays) {
    int *counts = now->counts[OTHER], *offsets = now->offsets[OTHER], mine = counts[now->rank];
    int is_root = now->rank == arrays->root;
    MPI_Datatype type = arrays->is_single ? MPI_FLOAT : MPI_DOUBLE;
    add_up_counts(now, OTHER);
    if (arrays->is_gather)
        note_mpi(now, MPI_Gatherv(arrays->part, mine, type, packed, counts, offsets,
                                  type, arrays->root, now->comm));
    if (is_root) copy_rings(now->plan, rings, nrings, packed, *arrays);
    if (!arrays->is_gather)
        note_mpi(now, MPI_Scatterv(packed, counts, offsets, type, arrays->part, mine,
                                   type, arrays->root, now->comm));
    if (mine) arrays->part = (char *)arrays->part + (size_t)mine * number_bytes(arrays->is_single);
}

static int32_t transfer_map(call now, transfer arrays) {
    const glesp_mpi_plan *plan = now.plan;
    const char *what = "an exchange of rings";
    must_share(&now, "root", &arrays.root, sizeof arrays.root);
    if (now.status) return finish(&now);
    int64_t total = plan->ring_starts[plan->nx], room = smaller(total, STEP_PIXELS);
    check_held(&now, "npix", arrays.npart, plan->npix);
    check_transfer(&now, arrays, total, PIXEL);
    int32_t *rings = allocate(&now, plan->nx, sizeof *rings, what);
    int32_t *owners = allocate(&now, plan->nx, sizeof *owners, what);
    char *packed =
        allocate(&now, now.rank == arrays.root ? room : 0, number_bytes(arrays.is_single), what);
    reserve_counts(&now);
    if (agree(&now)) return finish(&now);

    for (int32_t rank = 0, listed = 0; rank < now.ranks; rank++)
        for (int32_t count = list_rings(plan, rank, 0, plan->nx, NULL, rings + listed); count;
             count--)
            owners[listed++] = rank;
    for (int32_t first = 0, end = 0; first < plan->nx; first = end) {
        memset(now.counts[OTHER], 0, (size_t)now.ranks * sizeof(int));
        for (int64_t used = 0; end < plan->nx && (used += plan->nphi[rings[end]]) <= room; end++)
            now.counts[OTHER][owners[end]] += plan->nphi[rings[end]];
        transfer_step(&now, rings + first, end - first, packed, &arrays);
    }
    return finish(&now);
}
