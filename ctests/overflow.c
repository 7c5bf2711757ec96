/* A result that does not fit a float is an error, on whichever thread it arises. */
#include "check.h"

#define TOO_LARGE(call) REFUSED(call, "too large for a float32")

static float *floats(int64_t length, float value) {
    float *values = malloc(length * sizeof *values);
    CHECK(values);
    for (int64_t i = 0; i < length; i++) values[i] = value;
    return values;
}

static void on(int lmax, int nthreads) {
    sky s = sky_new(GLESP_GRID_A, lmax, nthreads);
    float *huge = floats(2 * s.npix, 3e38f), *ones = floats(2 * s.npix, 1);
    float *first = floats(2 * s.npix, 0), *second = floats(2 * s.npix, 0), theta = 0.1f;
    TOO_LARGE(glesp_polmap_f32(s.plan, huge, NULL, NULL, s.nalm, first, NULL, NULL, s.npix));
    TOO_LARGE(glesp_polmap_f32(s.plan, NULL, huge, huge, s.nalm, NULL, first, second, s.npix));
    TOO_LARGE(glesp_polalm_f32(s.plan, huge, NULL, NULL, s.npix, first, NULL, NULL, s.nalm));
    TOO_LARGE(glesp_polmap_adjoint_f32(s.plan, huge, NULL, NULL, s.npix, first, NULL, NULL, s.nalm));
    TOO_LARGE(glesp_spin_map_f32(s.plan, 1, huge, huge, s.nalm, first, second, s.npix));
    TOO_LARGE(glesp_gradient_f32(s.plan, huge, s.nalm, first, second, s.npix));
    TOO_LARGE(glesp_evaluate_f32(lmax, 0, huge, NULL, NULL, s.nalm, &theta, &theta, 1e-6, nthreads, first,
                                 NULL, NULL, 1));
    TOO_LARGE(glesp_spectra_f32(lmax, 0, huge, NULL, NULL, s.nalm, first, lmax + 1, 1));
    TOO_LARGE(glesp_rotate_f32(lmax, 0, 1, 1, 1, nthreads, huge, NULL, NULL, s.nalm));

    /* The next call is not blamed, nor one that only passes an infinity on. */
    OK(glesp_polmap_f32(s.plan, ones, NULL, NULL, s.nalm, first, NULL, NULL, s.npix));
    ones[0] = INFINITY;
    OK(glesp_copy_alm_f32(lmax, 0, ones, s.nalm, lmax, 1, first, s.nalm));
    CHECK(isinf(first[0]));
}

int main(void) {
    on(8, 1);
    on(150, 2);
    return finish();
}
