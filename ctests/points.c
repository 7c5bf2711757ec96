/* Values at any directions, lensing and exact sampling. */
#include "check.h"

enum { LMAX = 12, NL = LMAX + 1, ORDER = GLESP_ORDER_GLESP, N = 300 };

static double theta[N], phi[N], values[3][N];

#define VALUES(array) array[0], array[1], array[2], N

/* With T_10 = E_20 = 1: T = sqrt(3 / 4 pi) cos(theta), Q = -sqrt(15 / 32 pi) sin^2(theta), U = 0. */
static void values_are_the_closed_forms(void) {
    float alm[3][12] = {{0}}, angles[2][N], found[3][N];
    alm[0][real_part(1, 0)] = alm[1][real_part(2, 0)] = 1;
    for (int i = 0; i < N; i++) angles[0][i] = theta[i], angles[1][i] = phi[i];
    OK(glesp_evaluate_f32(2, ORDER, alm[0], alm[1], alm[2], 6, angles[0], angles[1], 1e-7, 2, VALUES(found)));
    for (int i = 0; i < N; i++) {
        NEAR(found[0][i], sqrt(0.75 / PI) * cos(theta[i]), 2e-7);
        NEAR(found[1][i], -sqrt(15 / (32 * PI)) * pow(sin(theta[i]), 2), 2e-7);
        NEAR(found[2][i], 0, 2e-7);
    }
}

static void the_adjoint_is_the_transpose(sky s) {
    double left = 0, right = 0;
    OK(glesp_evaluate(LMAX, ORDER, ALM(s, s.alm), theta, phi, 1e-9, 2, VALUES(values)));
    OK(glesp_evaluate_adjoint(LMAX, ORDER, VALUES(values), theta, phi, 1e-9, 2, ALM(s, s.back)));
    for (int field = 0; field < 3; field++) {
        const double *a = s.alm + 2 * field * s.nalm, *b = s.back + 2 * field * s.nalm;
        for (int i = 0; i < N; i++) left += values[field][i] * values[field][i];
        for (int i = 0; i < 2 * s.nalm; i++) right += 2 * a[i] * b[i];
        for (int l = 0; l <= LMAX; l++) right -= a[real_part(l, 0)] * b[real_part(l, 0)];
    }
    NEAR(left / right, 1, 1e-13);
}

static void exact_sampling_gives_the_sums(sky s) {
    double sampled[3][N];
    OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, s.maps)));
    OK(glesp_evaluate(LMAX, ORDER, ALM(s, s.alm), theta, phi, 1e-13, 1, VALUES(values)));
    OK(glesp_interpolate(s.grid, MAPS(s, s.maps), GLESP_SAMPLING_EXACT, theta, phi, VALUES(sampled)));
    NEAR(largest_difference((double *)sampled, (double *)values, 3 * N), 0, 1e-10);
}

static void bad_directions_change_nothing(sky s) {
    double kept = theta[17], before = values[0][0] = 42;
    theta[17] = 3.2;
    REFUSED(glesp_evaluate(LMAX, ORDER, ALM(s, s.alm), theta, phi, 1e-9, 1, VALUES(values)), "theta at index 17");
    theta[17] = kept;
    REFUSED(glesp_evaluate(LMAX, ORDER, ALM(s, s.alm), theta, phi, 0, 1, VALUES(values)), "tolerance");
    CHECK(values[0][0] == before);
    OK(glesp_evaluate(LMAX, ORDER, ALM(s, s.alm), NULL, NULL, 1e-9, 1, values[0], values[1], values[2], 0));
}

/* A plan with the IAU's sign gives -U, lensed as unlensed. */
static void lensing_follows_the_plan(sky s) {
    double cl_phi[NL], *potential = filled(2 * s.nalm, 0), *lensed = filled(3 * s.npix, NAN);
    double *t = s.alm, *e = t + 2 * s.nalm, *b = e + 2 * s.nalm;
    glesp_plan *iau;
    OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, s.maps)));
    OK(glesp_lens(s.plan, t, e, b, potential, s.nalm, 1e-12, MAPS(s, lensed)));
    NEAR(largest_difference(lensed, s.maps, 3 * s.npix), 0, 1e-10);

    OK(glesp_lcdm_potential(cl_phi, NL));
    NEAR(cl_phi[2] * 36 / (2 * PI), 5.03e-8, 1e-10);
    OK(glesp_simulate_potential(LMAX, ORDER, cl_phi, NL, 1, 1, potential, s.nalm));
    OK(glesp_lens(s.plan, t, e, b, potential, s.nalm, 1e-12, MAPS(s, lensed)));
    NEAR(log10(largest_difference(lensed, s.maps, 3 * s.npix)), -1.5, 1);
    OK(glesp_plan_new_with(s.grid, LMAX, ORDER, 1, GLESP_CONVENTION_IAU, 0, &iau));
    OK(glesp_lens(iau, t, e, b, potential, s.nalm, 1e-12, MAPS(s, s.maps)));
    for (int i = 0; i < 3 * s.npix; i++) CHECK(s.maps[i] == (i < 2 * s.npix ? lensed[i] : -lensed[i]));
    glesp_plan_free(iau);
    free(potential);
    free(lensed);
}

static void the_unlensed_model_has_no_b(void) {
    double cl[4][NL], cl_phi[4];
    OK(glesp_lcdm_unlensed((double *)cl, NL, 4));
    CHECK(cl[1][5] > 0 && cl[2][5] == 0);
    REFUSED(glesp_lcdm_potential(cl_phi, 10002), "nl is 10002");
}

int main(void) {
    sky s = sky_new(GLESP_GRID_A, LMAX, 2);
    for (int i = 0; i < N; i++) theta[i] = PI * (i / (N - 1.0)), phi[i] = 7 * sin(i * i);
    values_are_the_closed_forms();
    the_adjoint_is_the_transpose(s);
    exact_sampling_gives_the_sums(s);
    bad_directions_change_nothing(s);
    lensing_follows_the_plan(s);
    the_unlensed_model_has_no_b();
    sky_free(s);
    return finish();
}
