/* The caller's arrays in either precision. The layer itself computes in double. */

static size_t number_bytes(int is_single) { return is_single ? sizeof(float) : sizeof(double); }

static void widen(double *to, const float *from, int64_t count) {
    fenv_t hosts = enter_default_arithmetic();
    for (int64_t i = 0; i < count; i++) to[i] = from[i];
    fesetenv(&hosts);
}

static void narrow(call *now, float *to, const double *from, int64_t count) {
    fenv_t hosts = enter_default_arithmetic();
    int overflows = 0;
    for (int64_t i = 0; i < count; i++) {
        to[i] = (float)from[i];
        overflows |= isinf(to[i]) && !isinf(from[i]);
    }
    fesetenv(&hosts);
    if (overflows) fail(now, GLESP_ERROR_BAD_VALUE, "a value is too large for single precision");
}

/* The array itself if it is double or NULL. Otherwise a copy, which for an output is blank. */
static double *numbers_in_double(call *now, void *numbers, int64_t count, int is_single,
                                 int is_output) {
    if (!is_single || !numbers) return numbers;
    double *copy = allocate(now, count, sizeof *copy, "a copy in double precision");
    if (copy && !is_output) widen(copy, numbers, count);
    return copy;
}

/* The same for each field. A value is `width` numbers. */
static share in_double(call *now, const given *arrays, int width) {
    share wide = {.length = arrays->length};
    for (int f = 0; f < FIELDS; f++)
        wide.field[f] = numbers_in_double(now, arrays->field[f], width * arrays->length,
                                          arrays->is_single, arrays->is_output);
    return wide;
}

/* Stores what in_double() gave for an output. */
static void hand_back(call *now, const given *arrays, const share *wide, int width) {
    for (int f = 0; f < FIELDS && arrays->is_single && !now->status; f++)
        if (arrays->field[f]) narrow(now, arrays->field[f], wide->field[f], width * wide->length);
}
