/* The calls for a cut sky, against closed forms and against one another. */
#include "check.h"

enum { LMAX = 17, NL = LMAX + 1, WIDTH = 4, NBIN = 4 };

/* For the mask 1 + cos(theta), W_0 = 4 pi and W_1 = 4 pi / 9. Each l then couples to l + 1 by
   (l + 1) / (3 (2l + 1)), and with spin 2 EE gets 4 / (3 l (l + 1)) of the same l's BB. */
static void coupling(void) {
    double mask_cl[2] = {4 * PI, 4 * PI / 9}, m00[NL * NL], mmm[NL * NL], binned[NBIN * NL];
    float mask_single[2] = {4 * PI, 4 * PI / 9}, single[NL * NL];
    int32_t edges[NBIN + 1];
    OK(glesp_coupling(LMAX, mask_cl, 2, 2, m00, NULL, NULL, mmm, NL * NL));
    OK(glesp_coupling_f32(LMAX, mask_single, 2, 1, single, NULL, NULL, NULL, NL * NL));
    for (int l = 2; l < LMAX; l++) {
        NEAR(m00[l * NL + l], 1, 1e-13);
        NEAR(m00[l * NL + l + 1], (l + 1.0) / (3 * (2 * l + 1)), 1e-13);
        NEAR(single[l * NL + l + 1], m00[l * NL + l + 1], 1e-7);
        NEAR(mmm[l * NL + l], 4.0 / (3 * l * (l + 1)), 1e-13);
    }
    OK(glesp_bin_edges(LMAX, WIDTH, edges, NBIN + 1));
    CHECK(edges[0] == 2 && edges[NBIN] == 18);
    OK(glesp_binned_coupling(LMAX, mask_cl, 2, edges, NBIN + 1, 1, binned, NULL, NULL, NULL, NBIN * NL));
    NEAR(binned[1 * NL + 10], m00[9 * NL + 10] / WIDTH, 1e-13);
    REFUSED(glesp_coupling(LMAX, mask_cl, 2, 1, m00, NULL, NULL, NULL, NL), "n is 18");
    REFUSED(glesp_coupling(LMAX, mask_cl, 2, 1, m00, m00, NULL, NULL, NL * NL), "overlaps");
    REFUSED(glesp_bin_edges(LMAX, WIDTH, edges, NBIN), "nedge is 4");
}

static void pixels(void) {
    glesp_grid *grid;
    double map[48], mask[48], fit[6], window_t[4], window_p[4];
    int64_t dropped;
    OK(glesp_grid_healpix(2, GLESP_HEALPIX_RING, &grid));
    /* The first ring is at z = 11/12, and the second at 2/3, with eight pixels. */
    for (int i = 0; i < 48; i++) map[i] = i == 0 ? NAN : 5, mask[i] = 1;
    OK(glesp_mask_missing(map, NULL, NULL, mask, 48, &dropped));
    CHECK(dropped == 1 && mask[0] == 0);
    OK(glesp_apodize(grid, GLESP_APODIZE_C2, PI / 3, 1, mask, 48));
    NEAR(mask[2], (1 - cos(PI * 2 * sqrt(23.0) / 12)) / 2, 1e-14);
    CHECK(mask[0] == 0 && mask[47] == 1);
    REFUSED(glesp_apodize(grid, 0, 0.1, 1, mask, 48), "shape is 0");
    REFUSED(glesp_remove_multipoles(grid, 1, map, mask, 48, fit, 2), "nalm is 2");
    OK(glesp_remove_multipoles(grid, 1, map, mask, 48, fit, 3));
    NEAR(fit[0], 5 * sqrt(4 * PI), 1e-13);
    CHECK(isnan(map[0]) && fabs(map[1]) < 1e-14);
    OK(glesp_remove_multipoles(grid, 0, map, NULL, 48, NULL, 0));
    OK(glesp_pixel_window(grid, window_t, window_p, 4));
    CHECK(window_t[0] == 1 && window_p[1] == 0 && window_t[3] < window_p[3] && window_p[3] < 1);
    glesp_grid_free(grid);
}

static void band_powers(void) {
    sky s = sky_new(GLESP_GRID_N, LMAX, 1);
    double cl[6 * NL], bands[6 * NBIN], kept[6 * NBIN], errors[6 * NBIN], windows[NBIN * NL];
    double *mask = filled(s.npix, 1), *half = filled(NL, 0.5), *noise = filled(NL, 0.25);
    int32_t edges[NBIN + 1] = {2, 6, 10, 14, 18};
    glesp_estimator *estimator;
    round_trip(s);
    OK(glesp_spectra(LMAX, GLESP_ORDER_GLESP, ALM(s, s.alm), cl, NL, 6));
    OK(glesp_masked_spectra(s.grid, LMAX, WIDTH, 0, 1, s.maps, s.maps + s.npix, s.maps + 2 * s.npix,
                            NULL, s.npix, bands, errors, NBIN));
    for (int i = 0; i < 6 * NBIN; i++) {
        const double *bin = cl + i / NBIN * NL + edges[i % NBIN];
        NEAR(bands[i], (bin[0] + bin[1] + bin[2] + bin[3]) / WIDTH, 1e-12);
    }
    /* The last bin of TT has 128 modes. */
    NEAR(errors[3] / bands[3], sqrt(2.0 / 128), 0.01);

    /* Only the second map's polarization has a beam, and only TT has noise. */
    OK(glesp_estimator_new(s.grid, LMAX, edges, NBIN + 1, mask, NULL, s.npix, NULL, NULL, mask, half,
                           NL, noise, NL, 1, 0, -1, 2, &estimator));
    CHECK(glesp_estimator_nbin(estimator) == NBIN && glesp_estimator_lmax(estimator) == LMAX);
    OK(glesp_estimate_cross(estimator, s.maps, s.maps + s.npix, s.maps + 2 * s.npix, MAPS(s, s.maps),
                            kept, NULL, NBIN));
    for (int i = 0; i < 6 * NBIN; i++) NEAR(kept[i], i < NBIN ? bands[i] - 0.25 : 2 * bands[i], 1e-12);
    OK(glesp_expected_bands(estimator, cl, NL, 6, kept, NBIN));
    NEAR(largest_difference(kept, bands, 6 * NBIN), 0, 1e-12);
    OK(glesp_band_windows(estimator, GLESP_SPECTRUM_EE, GLESP_SPECTRUM_EE, windows, NBIN * NL));
    NEAR(windows[1 * NL + 6], 1.0 / WIDTH, 1e-12);
    s.maps[7] = NAN;
    FAILS(glesp_estimate(estimator, MAPS(s, s.maps), kept, NULL, NBIN), GLESP_ERROR_BAD_VALUE, "pixel 7");
    REFUSED(glesp_estimate(estimator, MAPS(s, s.maps), kept, NULL, 3), "nbin is 3");
    glesp_estimator_free(estimator);

    /* A missing pixel is the same as a masked one. */
    mask[7] = 0;
    OK(glesp_masked_spectra(s.grid, LMAX, WIDTH, GLESP_ESTIMATE_DL, 1, s.maps, NULL, NULL, NULL,
                            s.npix, bands, NULL, NBIN));
    CHECK(glesp_note_count() == 1);
    OK(glesp_estimator_new(s.grid, LMAX, edges, NBIN + 1, mask, NULL, s.npix, NULL, NULL, NULL, NULL,
                           0, NULL, 0, 0, GLESP_ESTIMATE_DL | GLESP_ESTIMATE_T_ONLY, -1, 1, &estimator));
    OK(glesp_estimate(estimator, s.maps, NULL, NULL, s.npix, kept, NULL, NBIN));
    CHECK(largest_difference(kept, bands, 6 * NBIN) == 0 && kept[0] > 0 && kept[NBIN] == 0);
    glesp_estimator_free(estimator);
    free(mask), free(half), free(noise);
    sky_free(s);
}

int main(void) {
    coupling();
    pixels();
    band_powers();
    return finish();
}
