/* Spin, gradients and adjoints from C: against closed forms, glesp_polmap and <Ax, y> = <x, A'y>.
 */
#include "check.h"

enum { LMAX = 9 };

static double product_of_maps(const double *a, const double *b, int64_t count) {
    double sum = 0;
    for (int64_t i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

static double product_of_coefficients(sky s, const double *a, const double *b, int fields) {
    double sum = 0;
    for (int f = 0; f < fields; f++, a += 2 * s.nalm, b += 2 * s.nalm)
        for (int l = 0; l <= LMAX; l++)
            for (int m = 0; m <= l; m++)
                sum += (m ? 2 : 1) * product_of_maps(a + real_part(l, m), b + real_part(l, m), 2);
    return sum;
}

#define G_C(array) (array), (array) + 2 * s.nalm, s.nalm
#define RE_IM(array) (array), (array) + s.npix, s.npix

static void spin_2_is_polarization(sky s) {
    double *maps = filled(2 * s.npix, NAN), *pair = s.alm + 2 * s.nalm;
    round_trip(s);
    OK(glesp_spin_map(s.plan, 2, G_C(pair), RE_IM(maps)));
    NEAR(largest_difference(maps, s.maps + s.npix, 2 * s.npix), 0, 1e-14);
    OK(glesp_spin_map(s.plan, 1, G_C(pair), RE_IM(maps)));
    OK(glesp_spin_alm(s.plan, 1, RE_IM(maps), G_C(s.back)));
    NEAR(largest_difference(pair, s.back, 4 * s.nalm), 0, 1e-13);
    FAILS(glesp_spin_map(s.plan, LMAX + 1, G_C(pair), RE_IM(maps)), GLESP_ERROR_ARGUMENT, "spin");
    free(maps);
}

/* f = cos(theta), on the rings of grid N. */
static void gradient_of_the_dipole(sky s) {
    double x[2 * LMAX + 1];
    float *alm = calloc(2 * s.nalm, sizeof *alm), *maps = malloc(2 * s.npix * sizeof *maps);
    alm[real_part(1, 0)] = (float)sqrt(16 * atan(1) / 3);
    OK(glesp_grid_rings(s.grid, 2 * LMAX + 1, x, NULL, NULL));
    OK(glesp_gradient_f32(s.plan, alm, s.nalm, RE_IM(maps)));
    for (int64_t i = 0; i < s.npix; i++) {
        NEAR(maps[i], -sqrt(1 - pow(x[i / (4 * LMAX + 2)], 2)), 2e-7);
        NEAR(maps[s.npix + i], 0, 1e-15);
    }
    free(alm), free(maps);
}

static void adjoints(sky s) {
    double *y = filled(3 * s.npix, 0);
    for (int64_t i = 0; i < 3 * s.npix; i++) y[i] = sin((double)(i * i));
    int conventions[] = {0, GLESP_CONVENTION_IAU, GLESP_CONVENTION_APPENDIX + GLESP_CONVENTION_GC};
    for (int i = 0; i < 3; i++) {
        glesp_plan *plan;
        OK(glesp_plan_new_with(s.grid, LMAX, GLESP_ORDER_GLESP, 1, conventions[i], 0, &plan));
        OK(glesp_polmap(plan, ALM(s, s.alm), MAPS(s, s.maps)));
        OK(glesp_polmap_adjoint(plan, MAPS(s, y), ALM(s, s.back)));
        NEAR(product_of_maps(s.maps, y, 3 * s.npix), product_of_coefficients(s, s.alm, s.back, 3),
             1e-11);
        glesp_plan_free(plan);
    }
    OK(glesp_spin_map(s.plan, 5, G_C(s.alm), RE_IM(s.maps)));
    OK(glesp_spin_map_adjoint(s.plan, 5, RE_IM(y), G_C(s.back)));
    NEAR(product_of_maps(s.maps, y, 2 * s.npix), product_of_coefficients(s, s.alm, s.back, 2),
         1e-11);
    OK(glesp_gradient(s.plan, s.alm, s.nalm, RE_IM(s.maps)));
    OK(glesp_gradient_adjoint(s.plan, RE_IM(y), s.back, s.nalm));
    NEAR(product_of_maps(s.maps, y, 2 * s.npix), product_of_coefficients(s, s.alm, s.back, 1),
         1e-10);
    free(y);
}

int main(void) {
    sky s = sky_new(GLESP_GRID_N, LMAX, 2);
    spin_2_is_polarization(s);
    gradient_of_the_dipole(s);
    adjoints(s);
    sky_free(s);
    return finish();
}
