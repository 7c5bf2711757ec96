/* The stages and the glesp_part_* calls, without MPI. mpi/tests has them at work. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"
#include <sys/stat.h>
#include <unistd.h>

enum { LMAX = 6, WIDTH = LMAX + 1, NX = 2 * LMAX + 1, NP = 2 * NX };

#define THREE(array, length) (array), (array) + 2 * (length), (array) + 4 * (length), (length)

/* E_20 = 1 gives Q = -sqrt(15 / 32 pi) sin^2 theta, and T_11 = i gives T's mode -i sqrt(3 / 8 pi)
 * sin theta. */
static void analytic_modes(sky s) {
    const int32_t ms[] = {0, 1}, rings[] = {9, 2};
    enum { NALM = 2 * WIDTH - 1 };
    double alm[6 * NALM] = {0}, modes[6 * 4], x[NX];
    alm[2 * WIDTH + 1] = 1;
    alm[2 * NALM + 2 * 2] = 1;
    OK(glesp_grid_rings(s.grid, NX, x, NULL, NULL));
    OK(glesp_stage_alm_to_modes(s.plan, 2, ms, 2, rings, THREE(alm, NALM), THREE(modes, 4)));
    for (int i = 0; i < 2; i++) {
        double sine_squared = 1 - x[rings[i]] * x[rings[i]];
        NEAR(modes[4 * i + 3], -sqrt(3 / (8 * PI) * sine_squared), 1e-15);
        NEAR(modes[8 + 4 * i], -sqrt(15 / (32 * PI)) * sine_squared, 1e-15);
    }
}

/* T alone, one ring and one m at a time. */
static void piece_by_piece(sky s) {
    double columns[WIDTH][2 * WIDTH], back[WIDTH][2 * WIDTH] = {{0}}, row[2 * WIDTH], pixels[NP];
    for (int m = 0; m <= LMAX; m++)
        for (int l = m; l <= LMAX; l++)
            memcpy(&columns[m][2 * (l - m)], s.alm + real_part(l, m), 16);
    for (int32_t ring = 0; ring < NX; ring++) {
        for (int32_t m = 0; m <= LMAX; m++)
            OK(glesp_stage_alm_to_modes(s.plan, 1, &m, 1, &ring, columns[m], NULL, NULL, WIDTH - m,
                                        row + 2 * m, NULL, NULL, 1));
        OK(glesp_stage_modes_to_pixels(s.plan, 1, &ring, row, NULL, NULL, WIDTH, pixels, NULL, NULL,
                                       NP));
        NEAR(largest_difference(pixels, s.maps + ring * NP, NP), 0, 1e-13);
        OK(glesp_stage_pixels_to_modes(s.plan, 1, &ring, pixels, NULL, NULL, NP, row, NULL, NULL,
                                       WIDTH));
        for (int32_t m = 0; m <= LMAX; m++)
            OK(glesp_stage_modes_to_alm(s.plan, 1, &m, 1, &ring, row + 2 * m, NULL, NULL, 1,
                                        back[m], NULL, NULL, WIDTH - m));
    }
    for (int m = 0; m <= LMAX; m++)
        NEAR(largest_difference(back[m], columns[m], 2 * (WIDTH - m)), 0, 1e-13);
}

static void aliased_rings(sky s) {
    int32_t flags[401], mmax;
    sky a = sky_new(GLESP_GRID_A, 200, 1);
    OK(glesp_stage_aliased_rings(s.plan, NX, flags, &mmax));
    CHECK(mmax == -1 && flags[0] == 0);
    OK(glesp_stage_aliased_rings(a.plan, 401, flags, &mmax));
    CHECK(0 < mmax && mmax < 200 && flags[0] == 1 && flags[200] == 0 && flags[400] == 1);
    REFUSED(glesp_stage_aliased_rings(a.plan, 400, flags, &mmax), "nx is 400");
    REFUSED(glesp_stage_aliased_rings(a.plan, 401, flags, NULL), "mmax is NULL");
    sky_free(a);
}

/* R multiplies coefficient k of three by 1 + k / 4. The context is the code to return. */
static int32_t stretch(void *context, const double *const *from, double *const *to) {
    for (int at = 0; at < 6; at++) to[0][at] = from[0][at] * (1 + at / 2 / 4.0);
    return *(int32_t *)context;
}

static int32_t sum_of_one(void *context, double *values) {
    (void)context, (void)values;
    return 0;
}

static void solver(sky s) {
    double b[] = {1, 0, 5, -10, 3, 6};
    const double a[] = {1, 0, 4, -8, 2, 4};
    int32_t code = GLESP_ERROR_FILE;
    CHECK(glesp_stage_solve(s.plan, 1, b, NULL, NULL, 3, stretch, sum_of_one, &code) == code);
    code = GLESP_OK;
    OK(glesp_stage_solve(s.plan, 1, b, NULL, NULL, 3, stretch, sum_of_one, &code));
    NEAR(largest_difference(a, b, 6), 0, 1e-14);
    REFUSED(glesp_stage_solve(s.plan, 4, b, NULL, NULL, 3, stretch, sum_of_one, &code), "nzonal");
    REFUSED(glesp_stage_solve(s.plan, 1, b, NULL, NULL, 3, stretch, NULL, &code), "sum is NULL");
    REFUSED(glesp_stage_solve(NULL, 1, b, NULL, NULL, 3, stretch, sum_of_one, &code), "plan");
}

static int32_t to_modes(const glesp_plan *plan, int32_t m0, int32_t m1, int32_t ring0,
                        int32_t ring1, int64_t nalm, int64_t nmodes) {
    const int32_t ms[] = {m0, m1}, rings[] = {ring0, ring1};
    double alm[4 * WIDTH] = {0}, modes[8];
    return glesp_stage_alm_to_modes(plan, 2, ms, 2, rings, alm, NULL, NULL, nalm, modes, NULL, NULL,
                                    nmodes);
}

static void bad_subsets(sky s) {
    glesp_plan *iau;
    OK(to_modes(s.plan, 5, 6, 0, 1, 3, 4));
    REFUSED(to_modes(NULL, 5, 6, 0, 1, 3, 4), "plan is NULL");
    REFUSED(to_modes(s.plan, 6, 5, 0, 1, 3, 4), "ms must increase");
    REFUSED(to_modes(s.plan, 5, 7, 0, 1, 3, 4), "ms holds 7, outside 0 to 6");
    REFUSED(to_modes(s.plan, 5, 6, -1, 1, 3, 4), "rings holds -1");
    REFUSED(to_modes(s.plan, 5, 6, 1, 1, 3, 4), "rings holds 1 twice");
    REFUSED(to_modes(s.plan, 5, 6, 0, 1, 4, 4), "nalm is 4");
    REFUSED(to_modes(s.plan, 5, 6, 0, 1, 3, 3), "nmodes is 3");
    OK(glesp_plan_new_with(s.grid, LMAX, 0, 1, GLESP_CONVENTION_IAU, 0, &iau));
    REFUSED(to_modes(iau, 5, 6, 0, 1, 3, 4), "GLESP_CONVENTION_STANDARD");
    glesp_plan_free(iau);
    REFUSED(glesp_part_read_multipoles(s.plan, "x", 5, 3, s.back, NULL, NULL, 21),
            "lfirst + nl is 8");
}

/* The last multipoles go first. The file is reached through a link, and keeps its permissions. */
static void drafts(sky s) {
    char draft[4096];
    struct stat entry;
    OK(glesp_write_alm("old.fit", 0, NULL, 0, 0, s.alm, NULL, NULL, 1));
    CHECK(chmod("old.fit", 0640) == 0 && symlink("old.fit", "link.fit") == 0);
    REFUSED(glesp_part_create_draft("link.fit", draft, 3), "ndraft is 3");
    OK(glesp_part_create_draft("link.fit", draft, sizeof draft));
    OK(glesp_part_write_multipoles(s.plan, draft, GLESP_FILE_DOUBLE, NULL, 2, LMAX - 1,
                                   s.alm + real_part(2, 0), NULL, NULL, s.nalm - 3));
    OK(glesp_part_write_multipoles(s.plan, draft, GLESP_FILE_DOUBLE, NULL, 0, 2, s.alm, NULL, NULL,
                                   3));
    OK(glesp_part_commit_draft(draft, "link.fit"));
    OK(glesp_read_alm("old.fit", LMAX, GLESP_ORDER_GLESP, s.back, NULL, NULL, s.nalm));
    CHECK(largest_difference(s.back, s.alm, 2 * s.nalm) == 0);
    CHECK(stat("old.fit", &entry) == 0 && (entry.st_mode & 0777) == 0640 &&
          access(draft, F_OK) != 0);
}

int main(void) {
    sky s = sky_new(GLESP_GRID_N, LMAX, 2);
    round_trip(s);
    analytic_modes(s);
    piece_by_piece(s);
    aliased_rings(s);
    solver(s);
    bad_subsets(s);
    drafts(s);
    sky_free(s);
    return finish();
}
