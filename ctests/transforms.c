/* Grids, plans and transforms give the values that the formulas do. */
#include "check.h"

static void version_is_that_of_the_header(void) {
    char joined[64];
    sprintf(joined, "%d.%d.%d", GLESP_VERSION_MAJOR, GLESP_VERSION_MINOR, GLESP_VERSION_PATCH);
    CHECK(!strcmp(glesp_version(), GLESP_VERSION) && !strcmp(joined, GLESP_VERSION));
}

static void three_rings_are_the_known_rule(void) {
    glesp_grid *grid, *again;
    double x[3], weight[3];
    int32_t nphi[3];
    OK(glesp_grid_new(GLESP_GRID_A, 3, 20, 0, &grid));
    OK(glesp_grid_rings(grid, 3, x, weight, nphi));
    NEAR(x[0], -sqrt(0.6), 2e-16);
    NEAR(weight[1], 8.0 / 9, 2e-16);
    CHECK(nphi[0] == 13 && nphi[1] == 20 && glesp_grid_npix(grid) == 46);

    /* Nodes that went through a float come back exact. */
    x[0] = (float)x[0];
    OK(glesp_grid_from_rings(3, x, nphi, &again));
    OK(glesp_grid_rings(again, glesp_grid_nx(again), x, NULL, NULL));
    NEAR(x[0], -sqrt(0.6), 2e-16);
    glesp_grid_free(grid);
    glesp_grid_free(again);
}

/* Clenshaw-Curtis rings from the north, which start at phi = 1, hold sin(theta) cos(phi). */
static void rings_from_colatitudes(void) {
    enum { NRING = 3, NP = 4 };
    const double pi = acos(-1), theta[] = {0, pi / 2, pi}, phi0[] = {1, 1, 1};
    const int32_t nphi[] = {NP, NP, NP};
    double t[NRING * NP], alm[6], area[NRING];
    int32_t is_plain;
    glesp_grid *grid;
    glesp_plan *plan;
    OK(glesp_grid_from_colatitudes(NRING, theta, nphi, phi0, NULL, &grid));
    OK(glesp_grid_colatitudes(grid, NRING, NULL, NULL, NULL, area, &is_plain));
    CHECK(!is_plain);
    NEAR(area[0], 2 * pi / 3 / NP, 1e-15);
    for (int i = 0; i < NRING * NP; i++) t[i] = sin(theta[i / NP]) * cos(1 + 2 * pi * i / NP);
    OK(glesp_plan_new(grid, 1, GLESP_ORDER_GLESP, 1, &plan));
    CHECK(strstr(glesp_plan_route(plan), "exact analysis: one pass"));
    OK(glesp_polalm(plan, t, NULL, NULL, NRING * NP, alm, NULL, NULL, 3));
    NEAR(alm[4], -sqrt(2 * pi / 3), 1e-14);
    NEAR(alm[5], 0, 1e-14);
    glesp_plan_free(plan);
    glesp_grid_free(grid);
}

/* T_11 = i, E_20 = 1 and B_20 = 2. */
static void single_modes_have_the_right_sign(int kind, int order) {
    enum { LMAX = 3, NX = 7, NALM = 10 };
    glesp_grid *grid;
    glesp_plan *plan;
    double x[NX], alm[3][2 * NALM] = {{0}}, maps[3][NX * 14];
    int32_t nphi[NX];
    OK(glesp_grid_new(kind, NX, 14, 0, &grid));
    OK(glesp_grid_rings(grid, NX, x, NULL, nphi));
    OK(glesp_plan_new(grid, LMAX, order, 1, &plan));
    int64_t npix = glesp_grid_npix(grid), at = 0;
    glesp_grid_free(grid);
    int at_11 = order == GLESP_ORDER_GLESP ? 2 : 4, at_20 = order == GLESP_ORDER_GLESP ? 3 : 2;
    alm[0][2 * at_11 + 1] = 1;
    alm[1][2 * at_20] = 1;
    alm[2][2 * at_20] = 2;
    OK(glesp_polmap(plan, alm[0], NULL, NULL, NALM, maps[0], NULL, NULL, npix));
    OK(glesp_polmap(plan, NULL, alm[1], alm[2], NALM, NULL, maps[1], maps[2], npix));
    for (int j = 0; j < NX; j++)
        for (int k = 0; k < nphi[j]; k++, at++) {
            double sin2 = 1 - x[j] * x[j];
            NEAR(maps[0][at], sqrt(1.5 / PI * sin2) * sin(2 * PI * k / nphi[j]), 1e-14);
            NEAR(maps[1][at], -sqrt(15 / (32 * PI)) * sin2, 1e-14);
            NEAR(maps[2][at], -2 * sqrt(15 / (32 * PI)) * sin2, 1e-14);
        }
    glesp_plan_free(plan);
}

static void floats_are_the_rounded_doubles(void) {
    sky s = sky_new(GLESP_GRID_A, 9, 1);
    float *alm = malloc(6 * s.nalm * sizeof *alm), *maps = malloc(3 * s.npix * sizeof *maps);
    for (int64_t i = 0; i < 6 * s.nalm; i++) s.alm[i] = alm[i] = (float)s.alm[i];
    round_trip(s);
    OK(glesp_polmap_f32(s.plan, ALM(s, alm), MAPS(s, maps)));
    for (int64_t i = 0; i < 3 * s.npix; i++) NEAR(maps[i], s.maps[i], 6e-8 * fabs(s.maps[i]) + 1e-14);
    memset(alm, 0xff, 6 * s.nalm * sizeof *alm);
    OK(glesp_polalm_f32(s.plan, MAPS(s, maps), ALM(s, alm)));
    for (int64_t i = 0; i < 6 * s.nalm; i++) NEAR(alm[i], s.alm[i], 1e-6);
    free(alm);
    free(maps);
    sky_free(s);
}

/* Each shift from 1 to 7 bytes leaves the arrays unaligned even to a double. */
static void misaligned_arrays_give_the_same_bits(int shift) {
    sky s = sky_new(GLESP_GRID_S, 6, 2);
    size_t alm_bytes = 6 * s.nalm * sizeof(double), map_bytes = 3 * s.npix * sizeof(double);
    char *room = calloc(shift + alm_bytes + map_bytes, 1);
    double *alm = (void *)(room + shift), *maps = (void *)(room + shift + alm_bytes);
    round_trip(s);
    memcpy(room + shift, s.alm, alm_bytes);
    OK(glesp_polmap(s.plan, ALM(s, alm), MAPS(s, maps)));
    CHECK(!memcmp(room + shift + alm_bytes, s.maps, map_bytes));
    OK(glesp_polalm(s.plan, MAPS(s, maps), ALM(s, alm)));
    CHECK(!memcmp(room + shift, s.back, alm_bytes));
    free(room);
    sky_free(s);
}

int main(void) {
    version_is_that_of_the_header();
    three_rings_are_the_known_rule();
    rings_from_colatitudes();
    for (int kind = GLESP_GRID_N; kind <= GLESP_GRID_S; kind++) {
        single_modes_have_the_right_sign(kind, GLESP_ORDER_GLESP);
        single_modes_have_the_right_sign(kind, GLESP_ORDER_HEALPIX);
        sky s = sky_new(kind, 20, 0);
        round_trip(s);
        sky_free(s);
    }
    floats_are_the_rounded_doubles();
    for (int shift = 1; shift <= 8; shift++) misaligned_arrays_give_the_same_bits(shift);
    return finish();
}
