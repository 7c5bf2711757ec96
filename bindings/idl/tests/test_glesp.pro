; The tests of the IDL routines. Each test_* prints "ok" at its end, or stops at the first failure.
; They write files into the current folder.

pro check, condition, what
  compile_opt idl2
  if ~condition then message, 'FAILED: ' + what
end

; The largest difference, relative to the largest expected value. NaN fails every comparison.
function relative_error, found, expected
  compile_opt idl2
  if n_elements(found) ne n_elements(expected) || min(finite(abs(found))) eq 0 then return, 1d99
  return, max(abs(found - expected)) / max(abs(expected))
end

; GDL's CATCH misses the errors of nested calls, so the statement runs under EXECUTE.
pro refuses, statement, cause, map=map, alm=alm
  compile_opt idl2
  message, /reset
  check, ~execute(statement, 1), statement + ' was accepted'
  check, strpos(!error_state.msg, cause) ge 0, statement + ' gave: ' + !error_state.msg
end

pro test_grids
  compile_opt idl2
  check, stregex(glesp_version(), '^[0-9]+\.[0-9]+\.[0-9]+$', /boolean), 'version'

  ; 16-bit integers, as a user's literals are.
  map = glesp_grid(3S, 5S, weight=weight)
  check, array_equal(tag_names(map), ['T_SKY', 'X_SKY', 'Y_SKY', 'NX', 'NP']), 'tags'
  check, map.nx eq 3 && map.np eq 5 && n_elements(map.t_sky) eq 15, 'sizes'
  check, relative_error(map.x_sky, [-1, 0, 1] * sqrt(0.6d)) lt 1d-15, 'nodes'
  check, relative_error(weight, [5, 8, 5] / 9d) lt 1d-15, 'weights'

  check, n_elements((glesp_grid(201S, 402S)).t_sky) eq 80802, 'more pixels than 16 bits count'
  check, (glesp_grid(33.0, 66d, kind='a')).y_sky[0] eq 9, 'grid A'
  check, array_equal((glesp_grid(33B, 66ULL, kind='S', nmin=6)).y_sky[0:2], [6, 10, 14]), 'grid S'
  check, glesp_alm_index(300S, 2S) eq 45152, 'an index past 16 bits'

  theta = !dpi * dindgen(6) / 5
  map = glesp_grid_from_colatitudes(theta, replicate(10, 6), phi0=replicate(0.1d, 6))
  map.t_sky = sin(theta[lindgen(60) / 10]) * cos(0.1d + !dpi * lindgen(60) / 5)
  alm = glesp_polalm(map, 4)
  check, relative_error(alm[2], -sqrt(2 * !dpi / 3)) lt 1d-13, 'rings from colatitudes'
  check, relative_error((glesp_polmap(alm, map)).t_sky, map.t_sky) lt 1d-13, 'their synthesis'
  glesp_write_maps, 'car.fits', map, /double
  check, relative_error(glesp_polalm(glesp_read_maps('car.fits'), 4), alm) lt 1d-13, 'a CAR file'
  print, 'ok'
end

pro test_transforms
  compile_opt idl2
  grid = glesp_grid(9, 18)
  x = reform(rebin(reform(grid.x_sky, 1, 9), 18, 9, /sample), 162)
  phi = 2 * !dpi * (lindgen(162) mod 18) / 18

  alm = complex(glesp_alm(4, 3))
  alm[glesp_alm_index(1, 1), 0] = complex(1, 2)
  alm[glesp_alm_index(2, 0), 1] = 1
  alm[glesp_alm_index(2, 0), 2] = 3
  t = -sqrt(1.5d / !dpi * (1 - x^2)) * (cos(phi) - 2 * sin(phi))
  q = -sqrt(15 / (32 * !dpi)) * (1 - x^2)
  maps = glesp_polmap(alm, grid)
  check, n_elements(maps) eq 3 && size(alm, /type) eq 6, 'three maps, and the input unchanged'
  check, relative_error(maps.t_sky, [[t], [q], [3 * q]]) lt 1d-14, 'analytic T, Q, U'
  check, relative_error((glesp_polmap(alm[*, 0], grid)).t_sky, t) lt 1d-14, 'T alone'
  pair = glesp_polmap(alm[*, 1:2], grid, /iau)
  check, relative_error(pair.t_sky, [[q], [-3 * q]]) lt 1d-14, 'polarization alone, IAU'
  check, relative_error(glesp_polalm(pair, 4, /iau), alm[*, 1:2]) lt 1d-14, 'and back'
  flipped = glesp_polalm(maps, 4, /appendix, /gc)
  check, relative_error(flipped[*, 1:2], -alm[*, 1:2] / sqrt(2d)) lt 1d-14, 'appendix, G and C'

  ; A structure as iSAP makes it: FLOAT, INT, and here without nx and np.
  single = {t_sky: float(t), x_sky: float(grid.x_sky), y_sky: fix(grid.y_sky)}
  check, relative_error(glesp_polalm(single, 4.0), alm[*, 0]) lt 1d-6, 'single precision'

  sky = glesp_simulate(glesp_lcdm(24), 5)
  foreach kind, ['N', 'A', 'S'] do begin
    maps = glesp_polmap(sky, glesp_grid(49, 98, kind=kind))
    check, relative_error(glesp_polalm(maps, 24), sky) lt 1d-13, 'round trip on grid ' + kind
  endforeach
  maps = glesp_polmap(sky, glesp_grid(49, 98, kind='A', nmin=3))
  check, relative_error(glesp_polalm(maps, 24, iterations=0), sky) gt 1d-10, 'one pass is not exact'
  print, 'ok'
end

pro test_spectra
  compile_opt idl2
  alm = glesp_alm(2, 3)
  alm[glesp_alm_index(2, 1), *] = [2, 3, 5]
  cl = glesp_spectra(alm)
  check, relative_error(reform(cl[2, *]), 0.4d * [4, 9, 25, 6, 10, 15]) lt 1d-15, 'six spectra'
  check, array_equal(size(glesp_spectra(alm[*, 0]), /dimensions), [3]), 'TT alone'

  sigma = 600 / 60d * !dpi / 180 / sqrt(8 * alog(2d))
  beam = exp(-[6, 2, 2] * sigma^2 / 2)
  smoothed = (glesp_smooth(alm, 600))[glesp_alm_index(2, 1), *]
  check, relative_error(reform(smoothed), [2, 3, 5] * beam) lt 1d-14, 'beam'
  check, alm[glesp_alm_index(2, 1), 0] eq 2, 'the beam leaves its input alone'

  model = glesp_lcdm(220)
  check, abs(model[220, 0] * 220 * 221 / (2 * !dpi) / 5730 - 1) lt 0.01, 'the first peak'
  sky = glesp_simulate(model, 7)
  check, abs(mean((glesp_spectra(sky))[100:*, 1] / model[100:*, 1]) - 1) lt 0.03, 'EE of a sky'
  check, array_equal(glesp_simulate(model[*, 0], 7.0, lmax=9), sky[0:54, 0]), 'one seed, one T'
  check, ~array_equal(glesp_simulate(model, 7 + 2LL^32), sky), 'seeds have 64 bits'
  print, 'ok'
end

pro test_files
  compile_opt idl2
  alm = glesp_simulate(glesp_lcdm(8), 1)
  maps = glesp_polmap(alm, glesp_grid(17, 34, kind='A'))

  glesp_write_maps, 'a [1].fit', maps, /double, unit='uK'
  back = glesp_read_maps('a [1].fit', unit=unit)
  check, array_equal(back.t_sky, maps.t_sky) && unit eq 'uK', 'maps in float64'
  check, array_equal(back[2].y_sky, maps[0].y_sky) && back[2].np eq 34, 'their rings'
  g_read_fits_map, 'a [1].fit', t, x, nphi
  check, size(t, /type) eq 5 && array_equal(t, maps[0].t_sky), 'g_read_fits_map keeps float64'
  glesp_write_maps, 'qu.fit', maps[1:2]
  back = glesp_read_maps('qu.fit', unit=unit)
  check, array_equal(back.t_sky, float(maps[1:2].t_sky)) && unit eq '', 'Q and U in float32'

  glesp_write_alm, 'alm.fit', alm, /double, unit='uK'
  check, array_equal(glesp_read_alm('alm.fit', unit=unit), alm) && unit eq 'uK', 'coefficients'
  check, array_equal(glesp_read_alm('alm.fit', lmax=3), alm[0:9, *]), 'cut at lmax'

  cl = glesp_spectra(alm)
  foreach file, ['cl.txt', 'cl.fits'] do begin
    glesp_write_spectra, file, cl, unit='uK^2'
    check, array_equal(glesp_read_spectra(file), cl), 'spectra in ' + file
  endforeach
  openw, sink, 'bare.txt', /get_lun
  printf, sink, '2 6 12'
  free_lun, sink
  cl = glesp_read_spectra('bare.txt', /dl, columns='l,EE,TT')
  check, relative_error(reform(cl[2, *]), [4, 2] * !dpi) lt 1d-15, 'D_l in named columns'
  print, 'ok'
end

; Needs the original's alm.fit and map.fit, and HEALPix's map.fits, in the current folder.
pro test_real_files
  compile_opt idl2
  g_read_fits_map, 'map.fit', t, x, nphi
  check, size(t, /type) eq 4 && size(x, /type) eq 4 && size(nphi, /type) eq 3, 'types'
  check, array_equal(size(t, /dimensions), [20402]) && (size(x))[1] eq 101, 'sizes'
  map = {t_sky: t, x_sky: x, y_sky: nphi, nx: (size(x))[1], np: max(nphi)}

  alm = glesp_read_alm('alm.fit', lmax=10)
  alm[0] = 0
  check, array_equal(float((glesp_polmap(alm, map)).t_sky), t), "the original's map, bit for bit"
  check, (glesp_read_maps('map.fits'))[0].nside gt 0, "HEALPix's map"
  refuses, "g_read_fits_map, 'map.fits', t, x, nphi", 'convert it with cmap'
  print, 'ok'
end

pro test_rotation
  compile_opt idl2
  dipole = glesp_alm(1)
  dipole[glesp_alm_index(1, 0)] = 1
  expected = [0, cos(0.3d), -sin(0.3d) / sqrt(2d) * exp(dcomplex(0, -0.5d))]
  check, relative_error(glesp_rotate(dipole, 0, 0.3d, 0.5d), expected) lt 1d-14, 'a dipole'
  pole = (glesp_change_frame(dipole, 'galactic', 'Equatorial'))[1]
  check, abs(asin(real_part(pole)) * 180 / !dpi - 27.128) lt 1d-3, 'the galactic pole'
  moved = glesp_rotate_directions(0, 0, 0, 0.25d, 1)
  check, relative_error([moved.colatitude, moved.longitude], [0.25d, 1]) lt 1d-15, 'the pole'
  print, 'ok'
end

pro test_pixels
  compile_opt idl2
  map = glesp_grid(8, 16)
  centres = glesp_pixels_to_angles(map, indgen(128))
  z = cos(centres.theta)
  check, relative_error(z[0:*:16], map.x_sky) lt 1d-15, 'centres'
  check, array_equal(glesp_angles_to_pixels(map, centres.theta, centres.phi), indgen(128)), 'back'
  map.t_sky = z + 2
  found = glesp_map_statistics(map)
  sigma = sqrt(total(glesp_pixel_areas(map, indgen(128)) * z^2) / (4 * !dpi))
  check, relative_error([found.mean, found.sigma], [2, sigma]) lt 1d-14, 'moments'
  check, abs((glesp_map_statistics(map, mask=z gt 0)).area - 2 * !dpi) lt 1d-13, 'under a mask'
  check, total((glesp_map_histogram(map, 2)).counts eq 64) eq 2, 'histogram'
  rest = glesp_remove_mean(map, mean=mean)
  check, relative_error([rest.t_sky, mean], [z, 2]) lt 1d-14, 'the mean taken off'
  check, array_equal(map.t_sky, z + 2), 'the input is unchanged'
  north = glesp_fill_zone(map, '0d,0d,90d,360d', /outside, fill=-1, ninside=ninside)
  check, array_equal(north.t_sky eq -1, z lt 0) && ninside eq 64, 'a zone'
  check, array_equal(glesp_apply_mask([3, 4], [0, 0.5], fill=9), [9, 2]), 'plain arrays'
  pair = glesp_reflect_maps([map, map], 'north_south')
  check, relative_error(pair.t_sky, [[2 - z], [z - 2]]) lt 1d-15, 'Q and U in a mirror'

  glesp_draw_maps, 'map.png', map, width=300, palette='planck', /graticule, title='z'
  openr, source, 'map.png', /get_lun
  start = bytarr(20)
  readu, source, start
  free_lun, source
  check, array_equal(start[16:19], [0, 0, 1, 44]), "a picture's width"
  print, 'ok'
end

pro test_healpix
  compile_opt idl2
  alm = glesp_alm(4)
  alm[glesp_alm_index(1, 0)] = sqrt(4 * !dpi / 3)
  map = glesp_polmap(alm, glesp_grid_healpix(4, numbering='nested'))
  check, map.nside eq 4 && map.nested && abs(map.t_sky[15] - 47d / 48) lt 1d-14, 'NESTED'
  glesp_write_maps, 'map.fits', map, /double, unit='K'
  back = glesp_read_maps('map.fits', unit=unit)
  check, ~back.nested && abs(back.t_sky[0] - 47d / 48) lt 1d-14 && unit eq 'K', 'RING, from a file'
  check, (glesp_read_chosen_maps('map.fits', columns='1')).nside eq 4, 'a chosen column'
  check, relative_error(glesp_polalm(back, 4), alm) lt 1d-12, 'analysis'
  gauss = glesp_regrid(back, glesp_grid(5, 10), lmax=4)
  check, relative_error(gauss.t_sky[0:*:10], gauss.x_sky) lt 1d-12, 'on Gauss rings'

  coarse = glesp_resample(glesp_grid(32, 64), back)
  check, strpos((glesp_notes(count=count))[0], 'coarser') ge 0 && count eq 1, 'a note'
  cl = glesp_lcdm(2)
  check, glesp_notes(count=count) eq '' && count eq 0, 'no note'
  print, 'ok'
end

pro test_topology
  compile_opt idl2
  map = glesp_grid_healpix(4)
  check, array_equal(glesp_grid_neighbours(map, 0), [4, 11, 3, 2, 1, 6, 5, 13]), 'neighbours'
  check, array_equal(glesp_grid_query_disc(map, 0, 0, 0.5), lindgen(12)), 'a disc'
  check, glesp_grid_query_disc(map, 0, 0, 0.01, nfound=n) eq -1 && n eq 0, 'none, as from WHERE'
  check, array_equal(glesp_grid_query_polygon(map, [0, 0.3, 0.3], [0, 0.1, 1.5]), 0), 'a polygon'
  refuses, 'p = glesp_grid_neighbours(map, 192)', 'pixel is 192', map=map
  map.t_sky = dindgen(192)
  found = glesp_grid_extrema(map)
  check, array_equal(found.maxima, 191) && array_equal(found.minima, 0), 'extrema'
  flat = glesp_grid_project(map, projection='cartesian', ncolumn=4)
  check, flat.image[0, 1] eq 16, 'the north-east is at the top left'
  glesp_write_fields, 'fields.fits', replicate(map, 4), ['a', 'b', 'c', 'Dust']
  maps = glesp_reader_fields(glesp_reader('fields.fits', 'fields'), names=names)
  check, names[3] eq 'Dust' && array_equal(maps[3].t_sky, map.t_sky), 'named maps'

  alm = glesp_simulate_fields(rebin(reform([1d, 2, 2, 4], 1, 2, 2), 5, 2, 2), 1)
  check, relative_error(alm[*, 1], 2 * alm[*, 0]) lt 1d-15, 'a singular matrix'
  cl = glesp_field_spectra(alm)
  sum = 2.5d * total([1, 3, 5, 7, 9] * cl[*, 0, 1])
  check, relative_error(glesp_scalar_product(alm, alm), sum) lt 1d-14, 'spectra and their sum'
  ; IDL drops the last dimensions of one field's matrix.
  check, array_equal(glesp_simulate_fields(replicate(1d, 5, 1, 1), 1), alm[*, 0]), 'one field'
  theta = dindgen(5) * !dpi / 4
  xi = glesp_cl_to_correlation([0, 4 * !dpi / 3], theta)
  check, relative_error(xi, cos(theta)) lt 1d-14, 'a dipole'
  check, relative_error(glesp_correlation_to_cl(xi, theta, 1), [0, 4 * !dpi / 3]) lt 1d-14, 'back'
  print, 'ok'
end

pro test_plans
  compile_opt idl2
  grid = glesp_grid(9, 18)
  alm = glesp_simulate(glesp_lcdm(4), 1)
  plan = glesp_plan(grid, 4, /iau)
  check, glesp_plan_nalm(plan) eq 15 && glesp_plan_order(plan) eq 'glesp', 'properties'
  maps = glesp_polmap(alm, plan)
  check, array_equal(maps.t_sky, (glesp_polmap(alm, grid, /iau)).t_sky), 'as without a plan'
  check, relative_error(glesp_polalm(maps, plan), alm) lt 1d-13, 'and back'
  batch = glesp_polmap_batch(plan, [[alm[*, 0]], [2 * alm[*, 0]]])
  check, relative_error(batch[1].t_sky, 2 * maps[0].t_sky) lt 1d-14, 'two skies'

  number = strtrim(glesp_number_of(plan), 2)
  obj_destroy, plan
  refuses, 'n = glesp_plan_lmax(map)', 'destroyed', map=plan
  refuses, "glesp_call, 'c_plan_lmax', " + number + 'LL, [0L]', 'there is no plan'
  found = glesp_map_statistics(grid)
  check, ~obj_valid((obj_valid())[0]), 'no object is left behind'
  print, 'ok'
end

pro test_points
  compile_opt idl2
  grid = glesp_grid(5, 10)
  plan = glesp_plan(grid, 2)
  z = glesp_alm(2)
  z[glesp_alm_index(1, 0)] = sqrt(4 * !dpi / 3)
  theta = (glesp_pixels_to_angles(grid, indgen(50))).theta
  check, relative_error((glesp_gradient(plan, z)).d_theta.t_sky, -sin(theta)) lt 1d-14, 'gradient'
  check, relative_error(glesp_evaluate(z, [1, 2], [1, 4]), cos([1d, 2d])) lt 1d-9, 'at points'
  check, relative_error((glesp_polmap(z, glesp_plan_tune(plan))).t_sky, cos(theta)) lt 1d-14, 'tuned'
  lensed = glesp_lens(plan, z, 0.1d * z)
  check, relative_error(lensed.t_sky, cos(theta - 0.1d * sin(theta))) lt 1d-7, 'lensing'
  print, 'ok'
end

pro test_cut_sky
  compile_opt idl2
  m00 = (glesp_coupling(2, [0, 1])).m00
  check, relative_error([m00[1, 0], m00[0, 1]], [3, 1] / (4 * !dpi)) lt 1d-14, 'coupling'
  mask = glesp_grid(19, 38)
  mask.t_sky = 1
  alm = glesp_simulate(replicate(1, 10), 1)
  cl = glesp_spectra(alm)
  estimator = glesp_estimator(9, glesp_bin_edges(9, 4), mask, beam2_t=replicate(1, 10))
  bands = (glesp_estimate(estimator, glesp_polmap(alm, mask))).bands
  check, relative_error(bands[*, 0], [mean(cl[2:5]), mean(cl[6:9])]) lt 1d-12, 'band powers'
  noisy = glesp_estimator(9, [2, 6, 10], mask, noise=replicate(0.5, 10), mask_p=mask, mask2=mask)
  less = glesp_estimator_decouple(noisy, cl)
  check, relative_error(less[*, 0], bands[*, 0] - 0.5) lt 1d-12, 'own pseudo-spectra'
  covariance = glesp_estimator_covariance(noisy, replicate(0.5, 10))
  check, abs(covariance[1, 0, 1, 0] - total(2d / [13, 15, 17, 19]) / 16) lt 1d-12, 'a covariance'
  glesp_estimator_draw, noisy, 'bands.png', bands, panels='TT'
  check, file_test('bands.png'), 'a plot of band powers'
  rest = glesp_remove_multipoles(mask, 0, alm=fit)
  check, abs(fit - sqrt(4 * !dpi)) lt 1d-14 && max(abs(rest.t_sky)) lt 1d-14, 'a fit'
  print, 'ok'
end

; The entry points that take rings and sizes of their own, as programs may call them directly.
pro test_entry_points
  compile_opt idl2
  cl = dblarr(5, 4)
  code = call_external(glesp_library(), 'glesp_idl_lcdm', long64([3, 1, 5, 20]), 5L, cl)
  check, code eq 0 && array_equal(cl, glesp_lcdm(4)), 'lcdm'
  alm = glesp_alm(4, 3)
  glesp_call, 'simulate', 5L, cl, 7LL, 4L, alm
  glesp_call, 'smooth', 4L, 600d, alm
  check, array_equal(alm, glesp_smooth(glesp_simulate(cl, 7), 600)), 'simulate and smooth'
  glesp_call, 'spectra', 4L, alm, cl
  check, array_equal(cl, glesp_spectra(alm, nspec=4)), 'spectra'

  file = byte('a.fit')
  glesp_call, 'write_alm', file, 4L, alm, 1L, byte('K')
  sizes = lon64arr(2)
  unit = bytarr(8)
  glesp_call, 'alm_sizes', file, sizes, unit
  back = glesp_alm(4, 3)
  glesp_call, 'read_alm', file, 4L, back
  check, array_equal(sizes, [3, 4]) && string(unit) eq 'K' && array_equal(back, alm), 'alm files'
  glesp_call, 'write_spectra', file, 5L, cl, [0B]
  glesp_call, 'spectra_sizes', file, 0L, [0B], sizes
  table = dblarr(5, 4)
  glesp_call, 'read_spectra', file, 0L, [0B], 5L, table
  check, sizes[0] eq 5 && array_equal(table, cl), 'files of spectra'
  glesp_call, 'write_maps', file, [0d], [2L], [3d, 4d], 0L, [0B]
  check, array_equal((glesp_read_maps('a.fit')).t_sky, [3, 4]), 'map files'
  glesp_call, 'version', unit
  check, string(unit) eq glesp_version(), 'version'
  print, 'ok'
end

; Needs calls.txt, with the name of a C function on each line. The routines must all compile.
pro test_habits
  compile_opt idl2
  alm = glesp_simulate(glesp_lcdm(8), 1)
  ring = glesp_polmap(alm, glesp_grid_healpix(4))
  nested = glesp_reorder(ring, 'nested')
  check, relative_error(glesp_polalm(nested, 8), alm) lt 1d-10, 'reordered maps know it'
  check, array_equal((glesp_reorder(nested, 'ring')).t_sky, ring.t_sky), 'and come back'

  ; A map's own grid must be that of what it meets, but for HEALPix's numbering.
  check, relative_error(glesp_polalm(nested, glesp_plan(ring, 8)), alm) lt 1d-10, 'a RING plan'
  found = glesp_spin_alm(glesp_plan(nested, 8), 2, ring[1], nested[2])
  check, relative_error(found.alm_g, alm[*, 1]) lt 1d-10, 'a NESTED plan'
  mask = ring[0]
  mask.t_sky = lindgen(192) ge 10
  masked = glesp_reorder(glesp_apply_mask(nested[0], mask), 'ring')
  check, array_equal(masked.t_sky, ring[0].t_sky * mask.t_sky), 'a RING mask'
  estimator = glesp_estimator(8, [2, 9], mask)
  bands = (glesp_estimate(estimator, ring)).bands
  check, array_equal((glesp_estimate(estimator, nested)).bands, bands), 'a RING estimator'
  refuses, 'a = glesp_estimate(alm, glesp_grid(12, 16))', 'than the estimator', alm=estimator
  refuses, 'a = glesp_apply_mask(map, glesp_grid(12, 16))', 'mask is on another grid', map=ring
  plan = 'glesp_plan(glesp_grid_healpix(4), 8)'
  refuses, 'a = glesp_polalm(glesp_grid(12, 16), ' + plan + ')', 'another grid than the plan'
  north = glesp_grid_from_colatitudes(acos(reverse((glesp_grid(3, 5)).x_sky)), [5, 5, 5])
  refuses, 'a = glesp_polalm(map, glesp_plan(glesp_grid(3, 5), 2))', 'another grid', map=north
  check, relative_error(glesp_polalm(ring.t_sky, glesp_plan(ring, 8)), alm) lt 1d-10, 'plain arrays'

  ; Y_l0 is (-1)^l sqrt((2l + 1) / 4 pi) at the south pole.
  l = lindgen(9)
  south = total(double(alm[glesp_alm_index(l, 0), 0]) * (-1d)^l * sqrt((2 * l + 1) / (4 * !dpi)))
  check, relative_error((glesp_evaluate(alm, !pi, 0.))[0], south) lt 1d-9, '!pi is the pole'

  masked = glesp_apply_mask(ring, mask, nkept=nkept)
  check, array_equal(masked[2].t_sky, ring[2].t_sky * mask.t_sky), 'a mask for three fields'
  check, array_equal(nkept, [182, 182, 182]), 'and their counts'
  check, array_equal(glesp_copy_alm(alm, new_lmax=3), alm[0:9, *]), 'three fields to another lmax'
  plan = glesp_plan(ring, 8)
  found = glesp_spin_map(plan, 0, alm[*, 0])
  check, relative_error(found.re.t_sky, -ring[0].t_sky) lt 1d-13, 'spin 0'
  found = glesp_spin_alm(plan, 2, ring[1], ring[2], iterations=30)
  check, relative_error(found.alm_g, alm[*, 1]) lt 1d-8, 'iterations'
  beam = 0.5d^dindgen(20)
  check, array_equal(glesp_convolve(alm, beam, beam_p=beam[0:8]), glesp_convolve(alm, beam)), 'beams'
  check, array_equal(glesp_simulate([1, 1], not 0ULL), glesp_simulate([1, 1], -1)), 'unsigned seeds'

  glesp_write_maps, 'map.fits', ring, frame='C', unit='K', /double
  ; More than a process may keep open.
  for k = 1, 1100 do pair = glesp_read_maps('map.fits', columns=[2, 3], frame=frame, unit=unit)
  check, array_equal(pair.t_sky, ring[1:2].t_sky) && frame eq 'equatorial' && unit eq 'K', 'files'
  print, 'ok'
end

pro test_every_call
  compile_opt idl2
  names = strarr(file_lines('calls.txt'))
  openr, source, 'calls.txt', /get_lun
  readf, source, names
  free_lun, source
  foreach name, names do resolve_routine, name, /either
  print, 'ok'
end

pro test_errors
  compile_opt idl2
  map = glesp_grid(5, 10)
  alm = glesp_alm(2)
  refuses, "m = glesp_grid(5, 10, kind='X')", "kind is 'X'"
  refuses, 'm = glesp_grid(5, -1)', 'np is -1'
  refuses, "m = glesp_grid('5', 10)", 'nx is STRING'
  refuses, 'm = glesp_grid(5)', 'np is UNDEFINED'
  refuses, 'm = glesp_grid(5, 2d^32 + 10)', 'np does not fit'
  refuses, 'a = glesp_alm(2000000)', 'lmax'
  refuses, 'm = glesp_polmap(alm[0:4], map)', 'alm must be', map=map, alm=alm
  refuses, 'm = glesp_polmap(dblarr(6, 2), map)', 'must be COMPLEX', map=map
  refuses, 'm = glesp_polmap(alm, 5)', 'must be a structure', alm=alm
  refuses, 'a = glesp_polalm(map, 20)', 'nx', map=map
  refuses, 'a = glesp_polalm(replicate(map, 4), 2)', 'give T', map=map
  refuses, "glesp_write_maps, 'x.fit', replicate(map, 4)", 'give T', map=map
  refuses, 'a = glesp_polalm({t_sky: [1, 2], x_sky: [0], y_sky: [3]}, 0)', 't_sky has 2 pixels'
  refuses, 'a = glesp_polalm({t_sky: [1, 2], x_sky: [0], y_sky: [1, 1]}, 0)', 'length of y_sky'
  refuses, 'a = glesp_simulate([1, 1, -1], 1)', 'TT'
  refuses, 'a = glesp_simulate([1, 1, 1], 1.5)', 'whole number'
  refuses, "m = glesp_read_maps('absent.fit')", 'absent.fit'
  refuses, "glesp_write_maps, 'absent/x.fit', map", 'absent/x.fit', map=map

  refuses, 'm = glesp_apply_mask(map, [1, 0])', 'mask has the dimensions [2]', map=map
  refuses, 'm = glesp_scale_map([map, map], 2)', 'more than 1 dimensions', map=map
  refuses, 'a = glesp_pixel_areas(map, 1.5)', 'must hold integers', map=map
  refuses, "a = glesp_change_frame(alm, 'galactic', 'x')", "to_frame is 'x'", alm=alm
  refuses, 'n = glesp_plan_lmax(map)', 'must be a plan', map=map

  pair = [map, map]
  pair[1].x_sky[0] = -0.99
  refuses, 'a = glesp_polalm(map, 2)', 'different grids', map=pair
  blank = map
  blank.t_sky[7] = !values.d_nan
  refuses, 'a = glesp_polalm(map, 2)', 'NaN', map=blank

  ; The entry points themselves, past the wrappers.
  refuses, "glesp_call, 'nalm', 2L", 'got 2 arguments, but takes 3'
  refuses, "glesp_call, 'nalm', 2S, [0LL]", 'lmax has type 2, but needs 3 (LONG)'
  refuses, "glesp_call, 'nalm', [2L, 3L], [0LL]", 'lmax must be one number'
  refuses, "glesp_call, 'smooth', 3L, 1d, alm", 'alm has 6 values', alm=alm
  refuses, "glesp_call, 'c_lcdm', dblarr(7), 2L, 4L", 'cl has 7 values, but needs 8'
  refuses, "glesp_call, 'c_plan_lmax', 12345LL, [0L]", 'there is no plan 12345'
  check, call_external(glesp_library(), 'glesp_idl_polmap') eq 1, 'no arguments at all'

  check, max(abs(glesp_polalm(map, 2))) eq 0, 'the next call works'
  print, 'ok'
end
