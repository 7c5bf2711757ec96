! Neighbours, regions, extrema, many fields and projections. Pixels count from 1.
program topology
  use checks
  implicit none
  type(glesp_grid) :: grid
  type(glesp_reader) :: reader
  integer(i8) :: pixels(9), minima(9), none(0), n, m
  real(wp) :: maps(192, 2), back(192, 2), image(4, 2), cl(0:4, 2, 2), theta(5), xi(5), total
  complex(wp) :: alm(15, 2)
  character(len=20) :: names
  integer :: i, status

  call glesp_grid_healpix(grid, 4)
  call glesp_grid_neighbours(grid, 1_i8, pixels, n)
  call check(n == 8 .and. all(pixels(:8) == [5, 12, 4, 3, 2, 7, 6, 14]), 'neighbours')
  call glesp_grid_query_disc(grid, 0.0_glesp_dp, 0.0_glesp_dp, 0.5_glesp_dp, none, n)
  call check(n == 12, 'a count alone')
  call glesp_grid_query_disc(grid, 0.0_glesp_dp, 0.0_glesp_dp, 0.5_glesp_dp, pixels, n, status)
  call check_refused(status, 'there are 12 pixels')
  call glesp_grid_query_polygon(grid, [0.0, 0.3, 0.3], [0.0, 0.1, 1.5], pixels, n)
  call check(n == 1 .and. pixels(1) == 1, 'a polygon')

  maps = reshape([(real(i, wp), i=1, 384)], shape(maps))
  call glesp_grid_extrema(grid, maps(:, 1), pixels, n, minima, m)
  call check(all([n, m, pixels(1), minima(1)] == [1, 1, 192, 1]), 'extrema')
  call glesp_grid_project(grid, maps(:, 1), image, projection=GLESP_PROJECTION_CARTESIAN)
  call check(near(image(1, 2), 17.0), 'the north-east is at the top left')
  call glesp_write_fields('a.fits', grid, maps, 'Dust,Gas')
  call glesp_reader_new(reader, 'a.fits', GLESP_CONTENT_FIELDS)
  call glesp_reader_fields(reader, back, names)
  call check(all(near(back, maps)) .and. names == 'Dust,Gas', 'named maps')

  cl = spread(reshape([0.01, 0.02, 0.02, 0.04], [2, 2]), 1, 5)
  call glesp_simulate_fields(cl, 1, alm)
  call check(all(near(abs(alm(:, 2) - 2 * alm(:, 1)), 0.0)), 'a singular matrix')
  call glesp_field_spectra(alm, cl)
  call glesp_scalar_product(alm, alm, total=total)
  call check(near(total / sum([1, 3, 5, 7, 9] * cl(:, 1, 2)), 2.5), 'spectra and their sum')

  theta = [0, 1, 2, 3, 4] * pi / 4
  call glesp_cl_to_correlation([0.0, 4 * pi / 3], theta, xi)
  call check(all(near(xi, cos(theta))), 'a dipole')
  call glesp_correlation_to_cl(xi, theta, cl(:2, 1, 1))
  call check(all(near(cl(:2, 1, 1), [0.0, 4 * pi / 3, 0.0])), 'and back')
  call glesp_reader_free(reader)
  call glesp_grid_free(grid)
  print '(a)', 'ok'
end program topology
