/* Each call on float arrays gives what its twin gives for the same values, rounded. */
#include "parts.h"

static float *rounded(double *values, int64_t count) {
    float *copy = room_for(count, sizeof *copy);
    for (int64_t i = 0; i < count; i++) values[i] = copy[i] = (float)values[i];
    return copy;
}

/* Checks `found`, spoils it for the next use, and rounds `expected`. */
static void take_same(float *found, double *expected, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        CHECK(found[i] == (float)expected[i]);
        expected[i] = found[i];
        found[i] = NAN;
    }
}

static void transforms(part p) {
    float *alm = rounded(p.alm, 6 * p.nalm), *maps = room_for(3 * p.npix, sizeof *maps);
    OK(glesp_mpi_polmap(WORLD, p.plan, ALM(p, p.alm), MAPS(p, p.maps)));
    OK(glesp_mpi_polmap_f32(WORLD, p.plan, ALM(p, alm), MAPS(p, maps)));
    take_same(maps, p.maps, 3 * p.npix);

    free(maps), maps = rounded(p.maps, 3 * p.npix);
    OK(glesp_mpi_polalm(WORLD, p.plan, MAPS(p, p.maps), ALM(p, p.alm)));
    OK(glesp_mpi_polalm_f32(WORLD, p.plan, MAPS(p, maps), ALM(p, alm)));
    take_same(alm, p.alm, 6 * p.nalm);
    free(alm), free(maps);
}

static void skies(part p, int nl) {
    double *cl = filled(6 * nl, 0);
    OK(glesp_lcdm(cl, nl, 6));
    float *narrow_cl = rounded(cl, 6 * nl), *alm = room_for(6 * p.nalm, sizeof *alm);
    OK(glesp_mpi_simulate(WORLD, p.plan, cl, nl, 6, 3, ALM(p, p.alm)));
    OK(glesp_mpi_simulate_f32(WORLD, p.plan, narrow_cl, nl, 6, 3, ALM(p, alm)));
    take_same(alm, p.alm, 6 * p.nalm);

    free(alm), alm = rounded(p.alm, 6 * p.nalm);
    OK(glesp_mpi_spectra(WORLD, p.plan, ALM(p, p.alm), cl, nl, 6));
    OK(glesp_mpi_spectra_f32(WORLD, p.plan, ALM(p, alm), narrow_cl, nl, 6));
    take_same(narrow_cl, cl, 6 * nl);
    FAILS(glesp_mpi_spectra_f32(WORLD, p.plan, ALM(p, alm), narrow_cl, -1, 6), GLESP_ERROR_ARGUMENT,
          "nl");
    free(cl), free(narrow_cl), free(alm);
}

static void moves(part p, sky s) {
    float *whole_alm = rounded(s.alm, 6 * s.nalm), *whole_maps = rounded(s.maps, 3 * s.npix);
    take_alm(p, s, s.alm);
    take_maps(p, s, s.maps);
    float *alm = rounded(p.alm, 6 * p.nalm), *maps = rounded(p.maps, 3 * p.npix);
    int root = ranks - 1, order = GLESP_ORDER_GLESP;

    OK(glesp_mpi_write_alm_f32(WORLD, p.plan, "alm.fit", 0, "K", ALM(p, alm)));
    OK(glesp_mpi_write_maps_f32(WORLD, p.plan, "maps.fit", 0, "K", MAPS(p, maps)));
    take_same(alm, p.alm, 6 * p.nalm), take_same(maps, p.maps, 3 * p.npix);
    OK(glesp_mpi_scatter_alm_f32(WORLD, p.plan, root, order, whole_alm, s.nalm, alm, p.nalm));
    OK(glesp_mpi_scatter_map_f32(WORLD, p.plan, root, whole_maps, s.npix, maps, p.npix));
    take_same(alm, p.alm, 2 * p.nalm), take_same(maps, p.maps, p.npix);

    OK(glesp_mpi_read_alm_f32(WORLD, p.plan, "alm.fit", ALM(p, alm)));
    OK(glesp_mpi_read_maps_f32(WORLD, p.plan, "maps.fit", 0, MAPS(p, maps)));
    take_same(whole_alm, s.alm, 2 * s.nalm), take_same(whole_maps, s.maps, s.npix);
    OK(glesp_mpi_gather_alm_f32(WORLD, p.plan, root, order, alm, p.nalm, whole_alm, s.nalm));
    OK(glesp_mpi_gather_map_f32(WORLD, p.plan, root, maps, p.npix, whole_maps, s.npix));
    if (rank == root)
        take_same(whole_alm, s.alm, 2 * s.nalm), take_same(whole_maps, s.maps, s.npix);
    take_same(alm, p.alm, 6 * p.nalm), take_same(maps, p.maps, 3 * p.npix);
    free(whole_alm), free(whole_maps), free(alm), free(maps);
}

static void ranks_of_different_precision(part p) {
    float *alm = rounded(p.alm, 6 * p.nalm), *maps = room_for(3 * p.npix, sizeof *maps);
    FAILS(rank ? glesp_mpi_polmap(WORLD, p.plan, ALM(p, p.alm), MAPS(p, p.maps))
               : glesp_mpi_polmap_f32(WORLD, p.plan, ALM(p, alm), MAPS(p, maps)),
          GLESP_ERROR_ARGUMENT, "different calls");
    free(alm), free(maps);
}

int main(void) {
    start_ranks();
    for (int lmax = 2; lmax < 100; lmax += 68) {
        sky s = sky_sized(GLESP_GRID_A, lmax, 2 * lmax + 1, 4 * lmax + 2);
        part p = part_of(s, WORLD, 1);
        moves(p, s);
        transforms(p);
        skies(p, lmax + 3);
        if (ranks > 1) ranks_of_different_precision(p);
        part_free(p);
        sky_free(s);
    }
    return finish_ranks();
}
