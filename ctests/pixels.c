/* The operations on pixels give the values of a sky that is known in closed form. */
#include "check.h"

#define DEGREES (PI / 180)
#define FIELDS(s, array) (array), (array) + (s).npix, (array) + 2 * (s).npix

typedef struct {
    glesp_grid *grid;
    int64_t npix, *pixels;
    double *theta, *phi;
} sphere;

static const double V[3] = {0.48, -0.64, 0.6};

static sphere sphere_of(glesp_grid *grid) {
    int64_t npix = glesp_grid_npix(grid);
    sphere s = {grid, npix, calloc(npix, sizeof(int64_t)), filled(npix, NAN), filled(npix, NAN)};
    for (int64_t i = 0; i < npix; i++) s.pixels[i] = i;
    OK(glesp_pixels_to_angles(grid, s.pixels, s.theta, s.phi, npix));
    return s;
}

static void sphere_free(sphere s) {
    glesp_grid_free(s.grid);
    free(s.pixels);
    free(s.theta);
    free(s.phi);
}

/* T = v.n, and polarization along v. To move this sky is to move v. */
static void vector_sky(const double v[3], double theta, double phi, double *at, int64_t stride) {
    double outward = v[0] * cos(phi) + v[1] * sin(phi), east = v[1] * cos(phi) - v[0] * sin(phi);
    double south = outward * cos(theta) - v[2] * sin(theta);
    at[0] = outward * sin(theta) + v[2] * cos(theta);
    at[stride] = south * south - east * east;
    at[2 * stride] = 2 * south * east;
}

static double *maps_of(sphere s, double x, double y, double z) {
    double v[3] = {x, y, z}, *maps = filled(3 * s.npix, NAN);
    for (int64_t i = 0; i < s.npix; i++) vector_sky(v, s.theta[i], s.phi[i], maps + i, s.npix);
    return maps;
}

static double distance_from(sphere s, const double *maps, double x, double y, double z) {
    double *expected = maps_of(s, x, y, z);
    double largest = largest_difference(maps, expected, 3 * s.npix);
    free(expected);
    return largest;
}

static void arithmetic_masks_and_polarization(void) {
    double a[3] = {1, NAN, 3}, b[3] = {10, 20, -30}, mask[3] = {0.5, 1, 0};
    float q[2] = {-3, 0}, u[2] = {3, -2}, angle[2], intensity[2];
    int64_t count;
    OK(glesp_combine_maps(2, a, -1, b, 3));
    OK(glesp_scale_map(0.5, a, 3));
    CHECK(a[0] == -4 && isnan(a[1]) && a[2] == 18);
    OK(glesp_apply_mask(a, mask, 3, 9, &count));
    CHECK(a[0] == -2 && a[2] == 9 && count == 2);
    OK(glesp_replace_missing(a, 3, 7, &count));
    CHECK(a[1] == 7 && count == 1);
    OK(glesp_angle_intensity_f32(q, u, angle, intensity, 2));
    NEAR(angle[0], 3 * PI / 8, 1e-7);
    NEAR(angle[1], -PI / 4, 1e-7);
    NEAR(intensity[0], sqrt(18), 3e-7);
    REFUSED(glesp_combine_maps(1, a, 1, a, 3), "overlaps");
    REFUSED(glesp_scale_map_f32(1e60, q, 2), "overflows float32");
    CHECK(q[0] == -3);
}

static void pixels_and_areas(sphere s) {
    int64_t *found = calloc(s.npix, sizeof *found);
    double *areas = filled(s.npix, NAN), sum = 0, degrees = 45;
    OK(glesp_angles_to_pixels(s.grid, s.theta, s.phi, found, s.npix));
    CHECK(!memcmp(found, s.pixels, s.npix * sizeof *found));
    OK(glesp_pixel_areas(s.grid, s.pixels, areas, s.npix));
    for (int64_t i = 0; i < s.npix; i++) sum += areas[i];
    NEAR(sum, 4 * PI, 1e-10);
    REFUSED(glesp_angles_to_pixels(s.grid, &degrees, &degrees, found, 1), "1 of 1: theta is 45");
    REFUSED(glesp_pixel_areas(s.grid, &s.npix, areas, 1), "must be from 0 to");
    free(found);
    free(areas);
}

static void zones_and_statistics(sphere s) {
    double *x = maps_of(s, 0, 0, 1), *cap = filled(s.npix, 1), stats[GLESP_STAT_LENGTH];
    double centres[4], areas[4], area, mean;
    int64_t counts[4], inside, again, expected = 0;
    OK(glesp_map_statistics(s.grid, x, NULL, s.npix, stats, counts));
    NEAR(stats[GLESP_STAT_SIGMA], sqrt(1.0 / 3), 1e-3);
    NEAR(stats[GLESP_STAT_KURTOSIS], -1.2, 2e-3);
    CHECK(counts[0] == s.npix && x[counts[3]] == stats[GLESP_STAT_MAX] && x[counts[2]] < -0.99);

    for (int64_t i = 0; i < s.npix; i++) expected += s.theta[i] < 61 * DEGREES;
    OK(glesp_fill_circle(s.grid, PI / 2, 0, 61 * DEGREES, GLESP_ZONE_OUTSIDE, 0, cap, s.npix,
        &inside));
    OK(glesp_fill_box(s.grid, PI / 2, 0, 29 * DEGREES, 2 * PI, GLESP_ZONE_INSIDE, 2, cap, s.npix,
        &again));
    CHECK(inside == expected && again == expected);
    OK(glesp_count_level(s.grid, cap, NULL, s.npix, 2, 0.5, &again, &area));
    CHECK(again == expected);
    NEAR(area, 2 * PI * (1 - cos(61 * DEGREES)), 0.1);
    OK(glesp_map_histogram(s.grid, x, cap, s.npix, -1, 1, centres, counts, areas, 4));
    CHECK(centres[0] == -0.75 && counts[1] == 0 && counts[2] + counts[3] == expected);
    NEAR(areas[3], PI, 0.1);
    OK(glesp_remove_mean(s.grid, x, cap, s.npix, &mean));
    NEAR(mean, (1 + cos(61 * DEGREES)) / 2, 0.01);
    OK(glesp_fill_zone(s.grid, "90d,0d,61d", GLESP_ZONE_INSIDE, NAN, cap, s.npix, NULL));
    OK(glesp_map_statistics(s.grid, cap, NULL, s.npix, stats, counts));
    CHECK(counts[1] == expected && stats[GLESP_STAT_RMS] == 0);
    REFUSED(glesp_fill_zone(s.grid, "1,2", 0, 0, cap, s.npix, NULL), "zone '1,2'");
    REFUSED(glesp_map_statistics(s.grid, x, NULL, s.npix - 1, stats, NULL), "npix is");
    REFUSED(glesp_map_histogram(s.grid, x, NULL, s.npix, 0, 0, NULL, counts, NULL, -4), "nbin");
    free(x);
    free(cap);
}

static void correlation(sphere s) {
    double *a = maps_of(s, V[0], V[1], V[2]), *b = maps_of(s, -V[0], -V[1], -V[2]);
    double *found = filled(s.npix, NAN), *opposite = filled(s.npix, -1);
    OK(glesp_local_correlation(s.grid, a, b, NULL, 1200, 2, found, s.npix));
    NEAR(largest_difference(found, opposite, s.npix), 0, 1e-12);
    REFUSED(glesp_local_correlation(s.grid, a, b, NULL, 10, 0, found, s.npix), "larger than");
    free(a);
    free(b);
    free(found);
    free(opposite);
}

static void sources(sphere s) {
    /* The Crab nebula twice, and a place that does not exist. */
    double theta[3] = {67.9855 * DEGREES, 67.9855 * DEGREES, 4};
    double phi[3] = {83.6332 * DEGREES, 83.6332 * DEGREES, 0}, amplitude[3] = {1, 2, 4};
    double galactic[2] = {95.7843 * DEGREES, 184.5575 * DEGREES}, axes[2] = {1200, 2400}, north = 0;
    double *map = filled(s.npix, 0), stats[GLESP_STAT_LENGTH];
    int32_t g = GLESP_FRAME_GALACTIC, c = GLESP_FRAME_EQUATORIAL;
    int64_t crab;
    REFUSED(glesp_add_sources(s.grid, g, map, s.npix, c, theta, phi, amplitude, NULL, NULL, NULL,
        3, 0), "source 3 of 3");
    OK(glesp_add_sources(s.grid, g, map, s.npix, c, theta, phi, amplitude, NULL, NULL, NULL, 2, 0));
    OK(glesp_angles_to_pixels(s.grid, galactic, galactic + 1, &crab, 1));
    CHECK(map[crab] == 3);
    map[crab] = 0;
    OK(glesp_add_sources(s.grid, g, map, s.npix, g, theta, phi, amplitude, axes, axes + 1, &north,
        1, GLESP_PROFILE_FLAT));
    OK(glesp_map_statistics(s.grid, map, NULL, s.npix, stats, NULL));
    NEAR(4 * stats[GLESP_STAT_MEAN] / (10 * DEGREES * 20 * DEGREES), 1, 0.05);
    free(map);
}

static void sampling_and_motions(sphere s, sphere other) {
    double *maps = maps_of(s, V[0], V[1], V[2]), *moved = filled(3 * s.npix, NAN);
    double *resampled = filled(3 * other.npix, NAN), pole = 0.001, phi = 2, found[3], expected[3];
    int32_t linear = GLESP_SAMPLING_BILINEAR;
    OK(glesp_interpolate(s.grid, FIELDS(s, maps), s.npix, linear, &pole, &phi, found, found + 1,
        found + 2, 1));
    vector_sky(V, pole, phi, expected, 1);
    NEAR(largest_difference(found, expected, 3), 0, 2e-3);
    OK(glesp_resample(s.grid, FIELDS(s, maps), s.npix, linear, 2, other.grid, FIELDS(other,
        resampled), other.npix));
    NEAR(distance_from(other, resampled, V[0], V[1], V[2]), 0, 0.01);
    OK(glesp_average(s.grid, FIELDS(s, maps), s.npix, 2, other.grid, FIELDS(other, resampled),
        other.npix));
    NEAR(distance_from(other, resampled, V[0], V[1], V[2]), 0, 0.06);
    OK(glesp_reflect_maps(s.grid, FIELDS(s, maps), GLESP_MIRROR_NORTH_SOUTH, linear, 1, FIELDS(s,
        moved), s.npix));
    NEAR(distance_from(s, moved, V[0], V[1], -V[2]), 0, 1e-12);
    OK(glesp_rotate_maps(s.grid, FIELDS(s, maps), PI / 2, PI / 2, 0, linear, 0, FIELDS(s, moved),
        s.npix));
    NEAR(distance_from(s, moved, V[2], V[0], V[1]), 0, 0.01);
    REFUSED(glesp_reflect_maps(s.grid, FIELDS(s, maps), 0, linear, 1, FIELDS(s, maps), s.npix),
        "overlaps");
    REFUSED(glesp_reflect_maps(s.grid, FIELDS(s, maps), 0, linear, 1, moved, NULL, NULL, s.npix),
        "same fields");
    REFUSED(glesp_reflect_maps(s.grid, FIELDS(s, maps), 4, linear, 1, FIELDS(s, moved), s.npix),
        "mirror is 4");
    free(maps);
    free(moved);
    free(resampled);
}

static void patch(sphere s) {
    double *maps = maps_of(s, V[0], V[1], V[2]), image[3][9], expected[3], step = 0.1;
    char header[2881] = {0};
    int32_t g = GLESP_FRAME_GALACTIC;
    OK(glesp_cut_patch(s.grid, FIELDS(s, maps), s.npix, g, GLESP_SAMPLING_BILINEAR, 1, g, 1, 0,
        3 * step, image[0], image[1], image[2], 3));
    /* Left of the centre is east along the equator, where the axes do not turn. */
    vector_sky(V, PI / 2, 1 + atan(step), expected, 1);
    for (int field = 0; field < 3; field++) NEAR(image[field][3], expected[field], 2e-3);
    vector_sky(V, PI / 2 - atan(step), 1, expected, 1);
    NEAR(image[0][7], expected[0], 2e-3);
    OK(glesp_write_patch("patch.fts", g, 1, 0, 3 * step, image[0], image[1], image[2], 3));
    FILE *file = fopen("patch.fts", "rb");
    CHECK(file && fread(header, 1, 2880, file) == 2880 && !fclose(file));
    CHECK(strstr(header, "GLON-TAN") && strstr(header, "5.729577951") && strstr(header, "-64"));
    FAILS(glesp_write_patch("no/folder", g, 1, 0, 1, image[0], NULL, NULL, 3), GLESP_ERROR_FILE,
        "no/folder");
    free(maps);
}

int main(void) {
    glesp_grid *grid;
    OK(glesp_grid_healpix(32, GLESP_HEALPIX_NESTED, &grid));
    sphere healpix = sphere_of(grid);
    arithmetic_masks_and_polarization();
    for (int32_t kind = GLESP_GRID_N; kind <= GLESP_GRID_S; kind++) {
        OK(glesp_grid_new(kind, 101, 202, 0, &grid));
        sphere s = sphere_of(grid);
        pixels_and_areas(s);
        zones_and_statistics(s);
        correlation(s);
        sources(s);
        sampling_and_motions(s, healpix);
        patch(s);
        sphere_free(s);
    }
    pixels_and_areas(healpix);
    zones_and_statistics(healpix);
    sphere_free(healpix);
    return finish();
}
