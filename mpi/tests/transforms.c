/* Transforms, spectra and Gaussian skies equal those of one process. */
#define _POSIX_C_SOURCE 200809L
#include "parts.h"

#define CLOSE(error) CHECK((error) <= 1e-13)

static void both_ways(sky s, MPI_Comm comm, int nthreads) {
    part p = part_of(s, comm, nthreads);
    take_alm(p, s, s.alm);
    OK(glesp_mpi_polmap(comm, p.plan, ALM(p, p.alm), MAPS(p, p.maps)));
    EACH_FIELD CLOSE(map_error(p, s, s.maps, f));
    for (int64_t i = 0; i < 6 * p.nalm; i++) p.alm[i] = NAN;
    OK(glesp_mpi_polalm(comm, p.plan, MAPS(p, p.maps), ALM(p, p.alm)));
    EACH_FIELD CLOSE(alm_error(p, s, s.alm, f));

    /* A map that is not band-limited. */
    for (int64_t i = 0; i < 3 * s.npix; i++) s.maps[i] = sin(0.7 * (double)i * (double)i);
    OK(glesp_polalm(s.plan, MAPS(s, s.maps), ALM(s, s.back)));
    take_maps(p, s, s.maps);
    OK(glesp_mpi_polalm(comm, p.plan, MAPS(p, p.maps), ALM(p, p.alm)));
    EACH_FIELD CLOSE(alm_error(p, s, s.back, f));
    part_free(p);
    sky_free(s);
}

static void some_fields(sky s) {
    part p = part_of(s, WORLD, 1);
    double *e = p.alm + 2 * p.nalm, *b = e + 2 * p.nalm, *q = p.maps + p.npix, *u = q + p.npix;
    take_alm(p, s, s.alm);
    OK(glesp_mpi_polmap(WORLD, p.plan, p.alm, NULL, NULL, p.nalm, p.maps, NULL, NULL, p.npix));
    OK(glesp_mpi_polmap(WORLD, p.plan, NULL, e, b, p.nalm, NULL, q, u, p.npix));
    EACH_FIELD CLOSE(map_error(p, s, s.maps, f));
    spoil(p);
    take_maps(p, s, s.maps);
    OK(glesp_mpi_polalm(WORLD, p.plan, p.maps, NULL, NULL, p.npix, p.alm, NULL, NULL, p.nalm));
    OK(glesp_mpi_polalm(WORLD, p.plan, NULL, q, u, p.npix, NULL, e, b, p.nalm));
    EACH_FIELD CLOSE(alm_error(p, s, s.alm, f));
    part_free(p);
    sky_free(s);
}

/* The correction must not depend on the unit, nor on how small polarization is beside T. */
static void scaled_fields(sky s, double t_scale, double pol_scale) {
    part p = part_of(s, WORLD, 1);
    for (int64_t i = 0; i < 6 * s.nalm; i++) s.alm[i] *= i < 2 * s.nalm ? t_scale : pol_scale;
    take_alm(p, s, s.alm);
    OK(glesp_mpi_polmap(WORLD, p.plan, ALM(p, p.alm), MAPS(p, p.maps)));
    OK(glesp_mpi_polalm(WORLD, p.plan, MAPS(p, p.maps), ALM(p, p.alm)));
    EACH_FIELD CLOSE(alm_error(p, s, s.alm, f));
    part_free(p);
    sky_free(s);
}

static void skies_and_spectra(sky s) {
    part p = part_of(s, WORLD, 2);
    int nl = s.lmax + 3;
    double *model = filled(6 * nl, NAN), *whole = filled(6 * nl, NAN),
           *shared = filled(6 * nl, NAN);
    OK(glesp_lcdm(model, nl, 6));
    OK(glesp_simulate(s.lmax, GLESP_ORDER_GLESP, model, nl, 6, -7, 1, ALM(s, s.back)));
    OK(glesp_mpi_simulate(WORLD, p.plan, model, nl, 6, -7, ALM(p, p.alm)));
    EACH_FIELD CHECK(alm_error(p, s, s.back, f) == 0);

    take_alm(p, s, s.alm);
    OK(glesp_spectra(s.lmax, GLESP_ORDER_GLESP, ALM(s, s.alm), whole, nl, 6));
    OK(glesp_mpi_spectra(WORLD, p.plan, ALM(p, p.alm), shared, nl, 6));
    CLOSE(largest_difference(whole, shared, 6 * nl));
    free(model), free(whole), free(shared);
    part_free(p);
    sky_free(s);
}

/* Every value has one owner, and no rank has much more than another. */
static void even_shares(int kind, int lmax) {
    glesp_grid *grid;
    glesp_mpi_plan *plan;
    int64_t mine[2], total[2];
    OK(glesp_grid_new(kind, 2 * lmax + 1, 4 * lmax + 2, 0, &grid));
    OK(glesp_mpi_plan_new(WORLD, grid, lmax, 1, &plan));
    OK(glesp_mpi_plan_sizes(plan, NULL, &mine[0], NULL, &mine[1]));
    MPI_Allreduce(mine, total, 2, MPI_INT64_T, MPI_SUM, WORLD);
    CHECK(total[0] == alm_count(lmax) && total[1] == glesp_grid_npix(grid));
    NEAR((double)mine[0] * ranks / (double)total[0], 1, 0.001);
    NEAR((double)mine[1] * ranks / (double)total[1], 1, 0.05);
    glesp_mpi_plan_free(plan);
    glesp_grid_free(grid);
}

/* Synthesis takes any rings: here uneven ones, and one that is empty. */
static void given_rings(void) {
    const double x[] = {-0.9, -0.2, 0.1, 0.15, 0.8};
    const int32_t nphi[] = {3, 0, 25, 8, 1};
    glesp_grid *grid;
    OK(glesp_grid_from_rings(5, x, nphi, &grid));
    sky s = sky_on(grid, 9, 1);
    part p = part_of(s, WORLD, 1);
    OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, s.maps)));
    take_alm(p, s, s.alm);
    OK(glesp_mpi_polmap(WORLD, p.plan, ALM(p, p.alm), MAPS(p, p.maps)));
    EACH_FIELD CLOSE(map_error(p, s, s.maps, f));
    REFUSED(glesp_mpi_polalm(WORLD, p.plan, MAPS(p, p.maps), ALM(p, p.alm)), "Gauss");
    part_free(p);
    sky_free(s);
}

/* Short rings of Fejer's rule need the library's solver. Rings in another order are refused. */
static void equiangular_rings(void) {
    enum { LMAX = 12, NX = 2 * LMAX + 1 };
    double x[NX], theta[NX];
    int32_t nphi[NX];
    glesp_grid *grid;
    glesp_mpi_plan *plan;
    for (int j = 0; j < NX; j++) {
        theta[j] = acos(-1) * (j + 0.5) / NX;
        x[j] = -cos(theta[j]);
        nphi[j] = 7 + (int32_t)(2 * NX * sin(theta[j]));
    }
    OK(glesp_grid_from_rings(NX, x, nphi, &grid));
    sky s = sky_on(grid, LMAX, 1);
    part p = part_of(s, WORLD, 1);
    OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, s.maps)));
    take_maps(p, s, s.maps);
    OK(glesp_mpi_polalm(WORLD, p.plan, MAPS(p, p.maps), ALM(p, p.alm)));
    EACH_FIELD CLOSE(alm_error(p, s, s.alm, f));
    part_free(p);
    sky_free(s);

    OK(glesp_grid_from_colatitudes(NX, theta, nphi, NULL, NULL, &grid));
    REFUSED(glesp_mpi_plan_new(WORLD, grid, LMAX, 1, &plan), "from colatitudes");
    glesp_grid_free(grid);
}

int main(void) {
    MPI_Comm half;
    start_ranks();
    for (int kind = GLESP_GRID_N; kind <= GLESP_GRID_S; kind++) {
        /* At first there are more ranks than values of m, and than rings. */
        for (int lmax = 0; lmax <= 3; lmax++)
            both_ways(sky_sized(kind, lmax, 2 * lmax + 1, 4 * lmax + 2), WORLD, 1);
        both_ways(sky_sized(kind, 130, 261, 522), WORLD, 1);
        both_ways(sky_sized(kind, 40, 90, 173), WORLD, 1 + rank % 3);
        even_shares(kind, 2047);
    }
    both_ways(sky_sized(GLESP_GRID_N, 63, 64, 127), WORLD, 2);
    /* Many blocks of rings, and a grid that needs many steps of correction. */
    both_ways(sky_sized(GLESP_GRID_A, 12, 4301, 40), WORLD, 1);
    both_ways(sky_sized(GLESP_GRID_A, 40, 45, 90), WORLD, 1);

    MPI_Comm_split(WORLD, rank % 2, -rank, &half);
    both_ways(sky_sized(GLESP_GRID_S, 10 + rank % 2, 25, 50), half, 1);
    MPI_Comm_free(&half);

    some_fields(sky_sized(GLESP_GRID_A, 33, 67, 134));
    some_fields(sky_sized(GLESP_GRID_N, 2, 3, 5));
    scaled_fields(sky_sized(GLESP_GRID_A, 33, 67, 134), 1e20, 1e-200);
    scaled_fields(sky_sized(GLESP_GRID_A, 33, 67, 134), 0, 1);
    skies_and_spectra(sky_sized(GLESP_GRID_N, 50, 51, 101));
    skies_and_spectra(sky_sized(GLESP_GRID_N, 2, 3, 5));
    given_rings();
    equiangular_rings();

    /* Machines of different ages. */
    if (rank % 2) setenv("GLESP_SIMD", "portable", 1);
    for (int lmax = 90; lmax < 100; lmax += 3)
        both_ways(sky_sized(GLESP_GRID_S, lmax, 2 * lmax + 1, 4 * lmax + 2), WORLD, 1);
    return finish_ranks();
}
