/* What every_call.c cannot learn from the calls' descriptions. Each list holds shell patterns, with
   blanks between them. A call is written without glesp_, and stands for its _f32 twin too. */
#ifndef VALID_VALUES_H
#define VALID_VALUES_H

/* A call must take a VALID value. With a LARGE one it may instead report that a result overflows. */
typedef enum { REFUSE, VALID, LARGE } verdict;

#define ANY_INTEGER "-1 0 2 7 -2 -2147483648"
#define ANY_FINITE "-1 0 1e300 1e-320"
#define ANY_TEXT "a_folder no/such/folder odd 1,2,3"
#define MAPS_IN "[tqu] [tqu]2 image_? map maps mask mask2 *mask_p a b re im d_theta d_phi"
#define ALM_IN "alm alm_* other_alm modes_?"

/* The first row that matches counts. Without one a value must be refused, unless it is an unaligned
   address, or NULL for an argument that is optional. A row that no call needs is a failure. */
static const struct {
    const char *calls, *arguments, *values;
    verdict verdict;
} VERDICTS[] = {
    /* Optional, but only together with others. */
    {"add_sources", "minor_axis major_axis angle", "NULL", REFUSE},
    {"estimator_new*", "beam_t beam2_t", "NULL", REFUSE},
    {"spin_alm*", "im", "NULL", REFUSE},
    {"reader_new", "form", "2", REFUSE},
    {"reader_fields", "capacity", "2", REFUSE},
    {"simulate_fields", "nfield", "2 7", REFUSE},
    {"estimator_decouple", "nspec", "2", REFUSE},

    {"*_free", "*", "NULL", VALID},
    {"beam_file_size", "nl", "NULL", VALID},
    {"estimate_cross", "t t2", "NULL", VALID},

    /* Codes, and sums of flags. */
    {"*", "kind mirror sampling spin from to band_spectrum sky_spectrum", "0 2", VALID},
    {"*", "form map_frame patch_frame source_frame style projection", "2", VALID},
    {"write_maps part_write_rings masked_spectra estimator_new*", "flags", "2", VALID},
    {"plan_new_with", "convention", "2 7", VALID},
    {"reorder", "*_numbering", "0", VALID},
    {"*", "seed logarithmic index", ANY_INTEGER, VALID},
    {"*", "spin[12]", "-2 -1 2 7", VALID},

    /* Sizes that nothing else fixes. An array may be empty, and a table longer than lmax needs. */
    {"*coupling band_windows", "n", "0 2 7", REFUSE},
    {"*", "nthreads niter n nsky skies pixel", "0 2 7", VALID},
    {"*", "capacity max_bytes np nmin nside ncolumn nrow nsize", "2 7", VALID},
    {"*", "nspec", "2", VALID},
    {"*", "*room", "0 -1 -2 -2147483648", VALID},
    {"grid_query_polygon", "room nvertex", "7", VALID},
    {"grid_query_polygon", "room", "2", VALID},
    {"field_spectra scalar_product correlation_to_cl", "nfield nangle", "2 7", VALID},
    {"grid_new grid_from_rings", "nx", "2 7", VALID},
    {"grid_from_colatitudes", "nring", "2 7", VALID},
    {"plan_new plan_new_with", "lmax", "0 2 7", VALID},
    {"regrid", "lmax", "-1 0 2 7", VALID},
    {"keep_multipoles", "low high", "0 2 7", VALID},
    {"combine_alm amplitudes_phases", "nalm", "0 2 7", VALID},
    {"mask_missing scale_map combine_maps angle_intensity apply_mask replace_missing", "npix", "0 2 7", VALID},
    {"map_histogram", "nbin", "2 7", VALID},
    {"estimator_new*", "nedge", "2", VALID},
    {"estimator_new*", "nbeam", "7", VALID},
    {"draw_maps draw_images", "width", "0", VALID},
    {"read*", "nl", "2", VALID},
    {"gaussian_beam pixel_window *coupling write_spectra draw_spectra lcdm* *correlation*", "nl", "2 7", VALID},
    {"*simulate* spectra field_spectra part_spectra cross_spectrum estimator_new* expected_bands *convolve estimator_[cd]*", "nl", "7", VALID},

    /* Real numbers. */
    {"scale_map combine_* fill_* map_histogram", "factor x y fill high", "1e300", LARGE},
    {"scale_map combine_* count_level", "factor x y level", ANY_FINITE, VALID},
    {"rotate rotate_directions rotate_maps", "psi theta phi", ANY_FINITE, VALID},
    {"*", "lon lon[12] phi", ANY_FINITE, VALID},
    {"grid_query_disc", "theta", "0 1e-320", VALID},
    {"*", "lat lat[12]", "-1 0 1e-320", VALID},
    {"*", "fill", "nan inf " ANY_FINITE, VALID},
    {"*", "fwhm radius", "0 1e-320", VALID},
    {"*", "cutoff side", "1e-320", VALID},
    {"*", "alpha", "1e300 1e-320", VALID},
    {"fill_circle local_correlation", "radius window", "1e300", VALID},
    {"count_level", "tolerance", "0 inf 1e300 1e-320", VALID},
    {"map_histogram draw_maps draw_images", "low", "-1", VALID},
    {"map_histogram draw_maps draw_images", "high", "1e300 1e-320", VALID},

    /* Texts. "1,2,3" is a circle, and the first three extensions or columns. */
    {"*", "message title unit", ANY_TEXT, VALID},
    {"write_* *draw* part_*_draft", "path", "odd 1,2,3", VALID},
    {"*", "zone", "1,2,3", VALID},
    {"write_fields", "columns", "a_folder", VALID},
    {"draw_maps", "zone", "empty", VALID},
    {"*chosen_map* *chosen_grid *chosen_alm* read_mask reader_new", "extension", "1,2,3", VALID},
    {"*chosen_alm* *chosen_spectra*", "columns", "1,2,3", VALID},

    /* To the calls on pixels NaN is a missing value, and others only pass it on. */
    {"average apply_mask mask_missing apodize scale_map *_maps angle_intensity replace_missing remove_mean "
     "fill_* map_* count_level local_correlation add_sources draw_images interpolate resample *_patch "
     "part_write_rings reorder write_fields grid_*", "[tqu] image_? map maps mask a b", "nan", VALID},
    {"copy_alm keep_multipoles combine_alm amplitudes_phases convolve write_alm part_write_multipoles "
     "stage_modes_to_*", ALM_IN, "nan", VALID},
    {"smooth", "alm_t", "nan", VALID},
    {"write_spectra draw_spectra", "cl", "nan", VALID},
    {"estimator_draw", "bands errors", "nan", VALID},
    {"rotate_directions", "colatitude longitude", "nan huge -huge", VALID},

    /* Arrays of the largest finite values. */
    {"*simulate*", "cl cl_phi", "-huge", REFUSE},
    {"*", "own_noise? variance_?", "-huge", REFUSE},
    {"*", "own_noise? variance_? bands errors", "huge -huge", LARGE},
    {"*", MAPS_IN " " ALM_IN " beam* cl cl_phi mask_cl amplitude angle phi xi", "huge -huge", LARGE},
};

/* Words that name an argument as well as its own name does. */
static const struct {
    const char *arguments, *words;
} SYNONYMS[] = {
    {"path", "file name"},
    {"extension", "extensions"},
    {"columns", "column"},
    {"content", "coefficients"},
    {"content", "spectrum"},
    {"nfield", "symmetric"},
    {"nvertex", "vertices"},
    {"alm", "field"},
    {"cutoff", "cut-off"},
    {"fwhm", "FWHM"},
    {"nyquist", "Nyquist"},
    {"t0", "T0"},
    {"lat", "latitude"},
    {"lon", "longitude"},
    {"minor_axis", "minor axis"},
    {"major_axis", "major axis"},
    {"pixels", "pixel"},
    {"low high", "colour limits"},
    {"nsize", "number of pixels along the side"},
    {"nbin", "number of bins"},
    {"edges", "an edge"},
    {"nedge", "two edges"},
    {"nedge", "the last bin"},
    {"flags", "pure B"},
    {"mask2 second_mask_p", "second mask"},
    {"mask_p", "mask of Q and U"},
    {"variance_?", "variance"},
    {"own_noise?", "noise"},
    {"panels", "panel"},
    {"nspec", "give both"},
    {"cl cl_phi mask_cl", "spectrum"},
    {"[tqu]", "the map must not be missing"},
    {"alm_t", "TT"},
    {"alm_e", "EE"},
    {"alm_b", "BB"},
};

#endif
