/* GLESP files. Each rank reads and writes its own rings. Coefficients are stored by l, so each rank
 * takes a range of l, and exchanges it with the ranks that hold the m. */

enum { NAME_BYTES = 8192 };

/* A file that all ranks write, under a name of its own until all have succeeded. */
typedef struct {
    const char *path;
    char name[NAME_BYTES];
} draft;

static void check_output(call *now, const char *path, int32_t flags, const char *unit) {
    const char *names = "path, flags and unit";
    check_not_null(now, "path", path);
    must_share(now, names, &flags, sizeof flags);
    must_share(now, names, path, path ? strlen(path) : 0);
    must_share(now, names, unit, unit ? strlen(unit) : 0);
}

/* Returns 0 on all ranks, or on none. */
static int32_t open_draft(call *now, draft *file) {
    if (now->rank == 0 && !now->status)
        now->status = glesp_part_create_draft(file->path, file->name, NAME_BYTES);
    if (!agree(now)) note_mpi(now, MPI_Bcast(file->name, NAME_BYTES, MPI_CHAR, 0, now->comm));
    return now->has_ended ? now->status : 0;
}

/* The library names the draft in its messages, but the caller knows only the path. */
static void note_writing(call *now, const draft *file, int32_t code) {
    const char *message = glesp_last_error();
    size_t length = strlen(file->name);
    if (code && strncmp(message, file->name, length) == 0)
        fail(now, code, "%s%s", file->path, message + length);
    now->status = code;
}

static int32_t close_draft(call *now, const draft *file) {
    int is_mine = now->rank == 0 && file->name[0];
    if (!agree(now) && is_mine) now->status = glesp_part_commit_draft(file->name, file->path);
    if (now->status && is_mine) remove(file->name);
    return finish(now);
}

static int32_t read_maps(call now, const char *path, int32_t flags, given pixels) {
    const glesp_mpi_plan *plan = now.plan;
    must_share(&now, "flags", &flags, sizeof flags);
    if (agree_on_fields(&now, NULL, &pixels)) return finish(&now);
    share maps = in_double(&now, &pixels, PIXEL);
    if (!now.status)
        now.status = glesp_part_read_rings(plan->local, path, flags, plan->nrings, plan->rings,
                                           EACH(maps.field), maps.length);
    hand_back(&now, &pixels, &maps, PIXEL);
    return finish(&now);
}

static int32_t write_maps(call now, const char *path, int32_t flags, const char *unit,
                          given pixels) {
    const glesp_mpi_plan *plan = now.plan;
    draft file = {.path = path};
    check_output(&now, path, flags, unit);
    if (agree_on_fields(&now, NULL, &pixels)) return finish(&now);
    share maps = in_double(&now, &pixels, PIXEL);
    if (!open_draft(&now, &file) && !now.status)
        note_writing(&now, &file,
                     glesp_part_write_rings(plan->local, file.name, flags, unit, plan->nrings,
                                            plan->rings, EACH(maps.field), maps.length));
    return close_draft(&now, &file);
}

/* This rank's range of l, with about as many coefficients as any other. */
typedef struct {
    mover moves;
    int32_t lfirst, nl;
    share alm;
} file_rows;

static file_rows prepare_rows(call *now) {
    file_rows rows = {.moves = prepare_moves(now, GLESP_ORDER_GLESP)};
    int64_t total = below_multipole(now->plan->lmax + 1);
    if (now->status) return rows;
    for (int32_t rank = 0, l = 0; rank <= now->ranks; rank++) {
        while (below_multipole(l) < total * rank / now->ranks) l++;
        rows.moves.bounds[rank] = l;
    }
    rows.lfirst = rows.moves.bounds[now->rank];
    rows.nl = rows.moves.bounds[now->rank + 1] - rows.lfirst;
    rows.alm =
        allocate_fields(now, below_multipole(rows.lfirst + rows.nl) - below_multipole(rows.lfirst),
                        "the rows of a file");
    return rows;
}

static void move_rows(const file_rows *rows, const share *columns, direction way) {
    for (int f = 0; f < FIELDS; f++)
        if (columns->field[f])
            move_multipoles(&rows->moves, columns->field[f], rows->alm.field[f], way);
}

static int32_t read_alm(call now, const char *path, given coefficients) {
    const glesp_mpi_plan *plan = now.plan;
    if (agree_on_fields(&now, &coefficients, NULL)) return finish(&now);
    share alm = in_double(&now, &coefficients, COEFFICIENT);
    file_rows rows = prepare_rows(&now);
    if (!now.status)
        now.status = glesp_part_read_multipoles(plan->local, path, rows.lfirst, rows.nl,
                                                EACH(rows.alm.field), rows.alm.length);
    if (!agree(&now)) move_rows(&rows, &alm, TO_COLUMNS);
    hand_back(&now, &coefficients, &alm, COEFFICIENT);
    return finish(&now);
}

static int32_t write_alm(call now, const char *path, int32_t flags, const char *unit,
                         given coefficients) {
    const glesp_mpi_plan *plan = now.plan;
    draft file = {.path = path};
    check_output(&now, path, flags, unit);
    if (agree_on_fields(&now, &coefficients, NULL)) return finish(&now);
    share alm = in_double(&now, &coefficients, COEFFICIENT);
    file_rows rows = prepare_rows(&now);
    if (!open_draft(&now, &file)) move_rows(&rows, &alm, FROM_COLUMNS);
    if (!now.status)
        note_writing(&now, &file,
                     glesp_part_write_multipoles(plan->local, file.name, flags, unit, rows.lfirst,
                                                 rows.nl, EACH(rows.alm.field), rows.alm.length));
    return close_draft(&now, &file);
}
