/* Lists whose length only the call can tell, and many fields. */
#include "check.h"

static void count_and_then_fill(const glesp_grid *grid) {
    int64_t count, pixels[13] = {0};
    OK(glesp_grid_query_disc(grid, 0, 0, 0.5, NULL, 0, &count));
    CHECK(count == 12);
    REFUSED(glesp_grid_query_disc(grid, 0, 0, 0.5, pixels, 11, &count), "there are 12 pixels");
    OK(glesp_grid_query_disc(grid, 0, 0, 0.5, pixels, -11, &count));
    CHECK(count == 12 && pixels[10] == 0);
    OK(glesp_grid_query_disc(grid, 0, 0, 0.5, pixels, -13, &count));
    CHECK(pixels[11] == 11 && pixels[12] == 0);
    OK(glesp_grid_neighbours(grid, 0, pixels, 8, &count));
    CHECK(count == 8 && pixels[0] == 4 && pixels[7] == 13);
}

static void maxima_alone(const glesp_grid *grid) {
    float map[192] = {0};
    int64_t maxima[2], nmax, nmin;
    map[7] = map[100] = 1, map[50] = -1;
    OK(glesp_grid_extrema_f32(grid, map, 192, 2, maxima, 2, &nmax, NULL, 0, &nmin));
    CHECK(nmax == 2 && maxima[0] == 7 && maxima[1] == 100 && nmin == 1);
}

static void the_matrix_has_l_last(void) {
    double cl[2][2][3] = {{{1, 1, 1}, {1, -2, 0}}, {{1, -2, 0}, {1, 4, 0}}}, alm[2][12];
    OK(glesp_simulate_fields(2, GLESP_ORDER_GLESP, **cl, 3, 2, 1, 1, *alm, 6));
    CHECK(alm[1][0] == alm[0][0] && alm[1][real_part(2, 1)] == 0);
    CHECK(alm[1][real_part(1, 1)] == -2 * alm[0][real_part(1, 1)] && alm[0][real_part(1, 1)] != 0);
}

int main(void) {
    glesp_grid *grid;
    OK(glesp_grid_healpix(4, GLESP_HEALPIX_RING, &grid));
    count_and_then_fill(grid);
    maxima_alone(grid);
    the_matrix_has_l_last();
    glesp_grid_free(grid);
    return finish();
}
