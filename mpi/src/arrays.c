/* Arrays of fields, and checks of the caller's. */

/* `length` complex values for each field that is present. */
static share allocate_fields(call *now, int64_t length, const char *what) {
    share made = {.length = length};
    for (int f = 0; f < FIELDS; f++)
        if (now->present[f]) made.field[f] = allocate(now, length, COMPLEX_BYTES, what);
    return made;
}

/* One of the caller's arrays. */
typedef struct {
    const char *name;
    const void *start;
    int64_t bytes;
    int field, is_output;
} array;

static void check_held(call *now, const char *name, int64_t stated, int64_t held) {
    if (stated != held)
        fail(now, GLESP_ERROR_ARGUMENT, "%s is %" PRId64 ", but this rank holds %" PRId64, name,
             stated, held);
}

static void check_not_null(call *now, const char *name, const void *pointer) {
    if (!pointer) fail(now, GLESP_ERROR_ARGUMENT, "%s is NULL", name);
}

static void check_apart(call *now, array a, array b) {
    uintptr_t first = (uintptr_t)a.start, second = (uintptr_t)b.start;
    if (first && second && a.bytes && b.bytes && first < second + (uintptr_t)b.bytes &&
        second < first + (uintptr_t)a.bytes)
        fail(now, GLESP_ERROR_ARGUMENT, "%s overlaps %s", a.name, b.name);
}

/* Lists the arrays of a share, unless it is empty: then its pointers mean nothing. */
static int list_arrays(const given *part, const char *const names[FIELDS], int width, array *list) {
    if (!part || part->length == 0) return 0;
    int64_t bytes = part->length * width * (int64_t)number_bytes(part->is_single);
    for (int f = 0; f < FIELDS; f++)
        list[f] = (array){names[f], part->field[f], bytes, f, part->is_output};
    return FIELDS;
}

static void check_fields(call *now, const given *alm, const given *maps) {
    static const char *const alm_names[] = {"alm_t", "alm_e", "alm_b"};
    static const char *const map_names[] = {"t", "q", "u"};
    array arrays[2 * FIELDS];
    if (alm) check_held(now, "nalm", alm->length, now->plan->nalm);
    if (maps) check_held(now, "npix", maps->length, now->plan->npix);
    if (now->status) return;

    int count = list_arrays(alm, alm_names, COEFFICIENT, arrays);
    count += list_arrays(maps, map_names, PIXEL, arrays + count);
    for (const array *a = arrays; a < arrays + count; a++) {
        (a->start ? now->given : now->left_out)[a->field] = 1;
        for (const array *b = arrays; b < arrays + count; b++) {
            int belong_together = (a->field == 0) == (b->field == 0);
            if (belong_together && a->start && !b->start)
                fail(now, GLESP_ERROR_ARGUMENT, "%s is NULL, but %s is not", b->name, a->name);
            if (a != b && a->is_output) check_apart(now, *a, *b);
        }
    }
}

/* The library takes NULL for an absent field, so an empty field that is present needs an address.
 */
static void settle_fields(const call *now, given *part) {
    static double nothing;
    for (int f = 0; part && part->length == 0 && f < FIELDS; f++)
        part->field[f] = now->present[f] ? &nothing : NULL;
}

/* Checks the coefficients and the maps of a call, either of which may be NULL, and learns which
 * fields are present. Returns as agree() does. */
static int32_t agree_on_fields(call *now, given *alm, given *maps) {
    if (!now->status) check_fields(now, alm, maps);
    if (agree(now)) return now->status;
    if (!now->present[0] && !now->present[1]) {
        fail(now, GLESP_ERROR_ARGUMENT, "all fields are NULL");
        now->has_ended = 1;
    }
    settle_fields(now, alm);
    settle_fields(now, maps);
    return now->status;
}
