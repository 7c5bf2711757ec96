! The module as it is written: without a status, and with sections and tables.
program habits
  use checks
  implicit none
  type(glesp_grid) :: grid
  type(glesp_plan) :: plan
  type(glesp_reader) :: reader
  complex(wp) :: alm(45, 3), g(45), c(45), low(15)
  real(wp) :: beam(12), cl(0:30, 4), maps(192, 3), re(192), im(192)
  integer :: status

  beam = 0.5
  alm = 1
  call glesp_convolve(beam(:8), alm(:, 1), status=status)
  call check(status /= 0 .and. all(near(real(alm), 1.0_wp)), 'with a status nothing is lost')
  call glesp_convolve(beam(:8), alm(:, 1))
  call check(.not. any(abs(alm(:, 1)) >= 0), 'without one, what was to change is NaN')
  alm = 1
  call glesp_convolve(beam, alm(:, 1), alm(:, 2), alm(:, 3), beam(:9) / 2)
  call check(all(near(real(alm(45, :)), [0.5_wp, 0.25_wp, 0.25_wp])), 'beams of two lengths')

  call glesp_lcdm(cl)
  call glesp_simulate(cl(2:, :), 1, alm(:, 1), status=status)
  call check(index(glesp_note(1), 'start at l = 2') > 0, 'a section from 2')
  call glesp_simulate(cl(1:, :), 1, alm(:, 1), status=status)
  call check(index(glesp_note(1), 'start at l = 1') > 0, 'a section from 1')
  call glesp_simulate(cl, 1, alm(:, 1), alm(:, 2), alm(:, 3))
  call check(glesp_note_count() == 0, 'the whole table')

  call glesp_grid_healpix(grid, 4)
  call glesp_plan_new(plan, grid, 8)
  call glesp_polmap(plan, alm, maps)
  call check(index(glesp_note(1), 'three skies of T') > 0, 'T, E and B in one table')
  call glesp_polalm(plan, maps, alm)
  call check(index(glesp_note(1), 'three skies of T') > 0, 'T, Q and U in one table')

  ! The coefficients up to 4 are the first of those up to 8.
  low = some_alm(4, 1)
  call glesp_spin_map(plan, 1, low, re=re, im=im)
  call glesp_spin_alm(plan, 1, re, im, g, c, niter=30)
  call check(all(abs(g(:15) - low) < tolerance) .and. all(abs(c) < tolerance), 'no curl')

  call glesp_write_alm('alm.fit', low, flags=GLESP_COORDSYS_EQUATORIAL, unit='K')
  call glesp_reader_new(reader, 'alm.fit', GLESP_CONTENT_ALM)
  call check(glesp_reader_lmax(reader) == 4, 'the lmax of a file')
  call check(glesp_reader_frame(reader) == GLESP_COORDSYS_EQUATORIAL, 'its frame')
  call check(glesp_reader_unit(reader) == 'K', 'its unit')
  call glesp_reader_alm(reader, g)
  call check(all(abs(g(:15) - low) < tolerance), 'its coefficients')
  call glesp_reader_free(reader)
  call glesp_plan_free(plan)
  call glesp_grid_free(grid)
  print '(a)', 'ok'
end program habits
