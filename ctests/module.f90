! The module's grids, transforms, operations on coefficients, files and pictures.
program module_caller
  use checks
  implicit none

  integer, parameter :: lmax = 6, nalm = 28
  type(glesp_grid) :: grid
  type(glesp_plan) :: plan
  complex(wp) :: alm(nalm, 3), back(nalm, 3)
  real(wp), allocatable :: maps(:, :), other(:, :)
  integer :: status

  call check(glesp_last_error() == '', 'no error yet')
  call glesp_grid_new(grid, GLESP_GRID_A, 13, 26)
  call glesp_plan_new(plan, grid, lmax)
  allocate (maps(grid%npix, 3), other(grid%npix, 3))
  alm = reshape([some_alm(lmax, 1), some_alm(lmax, 2), some_alm(lmax, 3)], shape(alm))

  call library_and_grids()
  call signs()
  call transforms()
  call healpix()
  call beams_and_arithmetic()
  call rotations()
  call spectra()
  call files()
  call pictures()
  call check(glesp_last_error() == '', 'no call without a status failed')
  call handles_and_notes()
  call failures()

  call glesp_plan_free(plan)
  call glesp_grid_free(grid)
  call glesp_grid_free(grid)
  deallocate (maps, other)
  print '(a)', 'ok'

contains

  subroutine library_and_grids()
    type(glesp_grid) :: again
    character(len=8), parameter :: known_sets(4) = ['avx512  ', 'avx2    ', 'neon    ', 'portable']
    character(len=32) :: version
    write (version, '(i0, 2(".", i0))') GLESP_VERSION_MAJOR, GLESP_VERSION_MINOR, GLESP_VERSION_PATCH
    call check(glesp_version() == version, 'the version')
    call check(any(glesp_plan_instruction_set(plan) == known_sets), 'the instruction set')
    call check(glesp_nalm(65536) == 2147581953_i8, 'a size beyond 32 bits')
    call check(glesp_index(2, 1) == 5 .and. glesp_index(2, 1, healpix_lmax=3) == 6, 'positions')
    call check(grid%nx == 13 .and. grid%nphi(7) == 26 .and. sum(grid%nphi) == grid%npix, 'counts')
    call check(abs(sum(grid%weight * grid%x**2) * 1.5 - 1) < 1e-14, 'the rule integrates x^2')
    call glesp_grid_from_rings(again, real(grid%x, wp), grid%nphi)
    call check(all(abs(again%x - grid%x) < 1e-30), 'exact nodes come back')
    call glesp_grid_free(again)
    call glesp_grid_from_colatitudes(again, acos(real([1, 0, -1], wp)), [1, 4, 2], &
                                     phi0=real([0, 1, 2], wp))
    call check(all(again%nphi == [2, 4, 1]), 'rings from colatitudes are listed from the south')
    call check(all(abs(3 * again%weight - [1, 4, 1]) < 1e-14), 'the weights of Clenshaw and Curtis')
    call glesp_grid_free(again)
    call check(index(glesp_plan_route(plan), 'exact analysis') > 0, 'the route')
  end subroutine library_and_grids

  ! E_20 = 1 and B_20 = 2.
  subroutine signs()
    type(glesp_plan) :: iau
    real(wp) :: q
    back = 0
    back(glesp_index(2, 0), 2:) = [1, 2]
    q = real(-sqrt(15 / (32 * pi)) * (1 - grid%x(1)**2), wp)
    call glesp_polmap(plan, back(:, 2), back(:, 3), maps(:, 2), maps(:, 3))
    call check(all(near(maps(1, 2:), [q, 2 * q])), 'Q and U of E_20 and B_20')
    call glesp_plan_new(iau, grid, lmax, nthreads=1, convention=GLESP_CONVENTION_IAU)
    call glesp_polmap(iau, back(:, 2), back(:, 3), maps(:, 2), maps(:, 3))
    call check(all(near(maps(1, 2:), [q, -2 * q])), 'the IAU has the other U')
    call glesp_plan_free(iau)
  end subroutine signs

  subroutine transforms()
    real(wp) :: rows(3, grid%npix), many(grid%npix, 2, 3), residual
    complex(wp) :: skies(nalm, 2, 3), again(nalm, 2, 3)
    integer :: steps
    call glesp_polmap(plan, alm(:, 1), alm(:, 2), alm(:, 3), maps(:, 1), maps(:, 2), maps(:, 3))
    ! Rows are not contiguous.
    call glesp_polmap(plan, alm(:, 1), rows(1, :))
    call glesp_polmap(plan, alm(:, 2), alm(:, 3), rows(2, :), rows(3, :))
    call check(all(near(transpose(rows), maps)), 'fields one by one')
    call glesp_polalm(plan, rows(1, :), rows(2, :), rows(3, :), back(:, 1), back(:, 2), back(:, 3))
    call check(all(abs(back - alm) < tolerance), 'the round trip')
    back = 9
    call glesp_polalm(plan, maps(:, 1), back(:, 1), niter=8, steps=steps, residual=residual)
    call check(steps == 8 .and. residual < 0, 'the report of a fixed number of steps')
    call glesp_polalm(plan, maps(:, 2), maps(:, 3), back(:, 2), back(:, 3), residual=residual)
    call check(all(abs(back - alm) < tolerance) .and. near(residual, 0.0_wp), 'the parts come back')

    skies(:, 1, :) = -2 * alm
    skies(:, 2, :) = alm
    call glesp_polmap(plan, skies(:, :, 1), skies(:, :, 2), skies(:, :, 3), &
                      many(:, :, 1), many(:, :, 2), many(:, :, 3))
    call check(all(near(many(:, 1, :), -2 * maps) .and. near(many(:, 2, :), maps)), 'a batch')
    call glesp_polalm(plan, many(:, :, 1), again(:, :, 1))
    call glesp_polalm(plan, many(:, :, 2), many(:, :, 3), again(:, :, 2), again(:, :, 3))
    call check(all(abs(again - skies) < tolerance), 'a batch comes back')
  end subroutine transforms

  subroutine healpix()
    type(glesp_grid) :: nested
    real(wp) :: t(192), q(192), u(192)
    call glesp_grid_healpix(nested, 4, GLESP_HEALPIX_NESTED)
    call glesp_regrid(grid, maps(:, 1), nested, t, maps(:, 2), maps(:, 3), q, u, lmax=lmax)
    call glesp_regrid(nested, t, grid, other(:, 1), q, u, other(:, 2), other(:, 3), lmax, 30)
    call check(nested%nside == 4 .and. all(near(other, maps)), 'to HEALPix and back')
    call glesp_grid_free(nested)
  end subroutine healpix

  subroutine beams_and_arithmetic()
    real(wp) :: t(0:lmax), p(0:lmax), amplitude(nalm), phase(nalm), variance
    complex(wp) :: short(10)
    variance = (pi / 18)**2 / (8 * log(2.0_wp))
    call glesp_gaussian_beam(600.0_wp, t, p)
    call check(near(t(4), exp(-10 * variance)) .and. near(p(4), exp(-8 * variance)), 'a beam')
    back = alm
    call glesp_smooth(600.0_wp, back(:, 1), back(:, 2), back(:, 3))
    call check(all(abs(back(12, :) - alm(12, :) * [t(4), p(4), p(4)]) < tolerance), 'smoothing')
    call glesp_deconvolve(t, back(:, 1), back(:, 2), back(:, 3), beam_p=p)
    call glesp_convolve(p, back(:, 1))
    call check(all(abs(back(12, :) - alm(12, :) * [p(4), 1.0_wp, 1.0_wp]) < tolerance), 'tables')

    call glesp_copy_alm(alm(:, 1), short, new_order=GLESP_ORDER_HEALPIX)
    call glesp_keep_multipoles(3, 3, short, order=GLESP_ORDER_HEALPIX)
    call check(abs(short(7) - alm(8, 1)) + abs(short(6)) < tolerance, 'l = 3 in HEALPix order')
    back = alm
    call glesp_combine_alm(2.0_wp, back(:, 1), -3.0_wp, alm(:, 2))
    call check(all(abs(back(:, 1) - 2 * alm(:, 1) + 3 * alm(:, 2)) < tolerance), 'a combination')
    back(5, 1) = (0, -2)
    call glesp_amplitudes_phases(back(:, 1), amplitude, phase)
    call check(near(amplitude(5), 2.0_wp) .and. near(phase(5), 1.5 * pi), 'amplitude and phase')
  end subroutine beams_and_arithmetic

  subroutine rotations()
    real(wp) :: psi, theta, phi, colatitude(1), longitude(1)
    complex(wp) :: dipole(3)
    call glesp_frame_angles(GLESP_FRAME_GALACTIC, GLESP_FRAME_EQUATORIAL, psi, theta, phi)
    colatitude = 0
    longitude = 0
    call glesp_rotate_directions(psi, theta, phi, colatitude, longitude)
    call check(all(abs([longitude, colatitude] * 180 / pi - [192.859, 62.872]) < 1e-3), 'the pole')
    dipole = [0, 1, 0]
    call glesp_change_frame(GLESP_FRAME_GALACTIC, GLESP_FRAME_EQUATORIAL, dipole)
    call check(abs(dipole(3) + sin(theta) / sqrt(2.0_wp) * cmplx(cos(phi), -sin(phi), wp)) &
               < tolerance, 'a dipole along the Galactic axis')
    back = alm
    call glesp_rotate(0.0_wp, 0.0_wp, pi / 2, back(:, 1), back(:, 2), back(:, 3))
    call check(all(abs(back(5, :) - alm(5, :) * (0, -1)) < tolerance), 'a quarter turn about z')
  end subroutine rotations

  subroutine spectra()
    real(wp) :: cl(0:220, 6), cross(0:lmax), dl(0:lmax)
    back = 0
    back(glesp_index(2, 1), :) = [1, 2, 3]
    call glesp_spectra(cl, back(:, 1), back(:, 2), back(:, 3))
    call check(all(near(cl(2, :), 0.4_wp * [1, 4, 9, 2, 3, 6])), 'the six spectra')
    call glesp_cross_spectrum(cross, back(:, 2), back(:, 3), dl)
    call check(near(cross(2), 2.4_wp) .and. near(dl(2), 7.2_wp / pi / 2.726_wp**2), 'C_l and D_l')
    call glesp_lcdm(cl)
    call check(abs(cl(220, 1) * 220 * 221 / (2 * pi) - 5730) < 30, 'the first peak')
    ! Fully correlated: E = 2 T.
    cl = spread([1, 4, 0, 2, 0, 0], 1, 221)
    call glesp_simulate(cl, 42, back(:, 1), back(:, 2), back(:, 3))
    call check(all(abs(back(4:, 2) - 2 * back(4:, 1)) < tolerance .and. abs(back(4:, 1)) > 0), 'sky')
  end subroutine spectra

  subroutine files()
    type(glesp_grid) :: stored
    real(wp) :: cl(0:3, 2), again(0:3, 2)
    character(len=20) :: name, unit
    integer :: nfield, nx, nside, last
    integer(i8) :: npix
    name = 'maps.fit'
    call glesp_write_maps(name, grid, maps(:, 1), maps(:, 2), maps(:, 3), GLESP_FILE_DOUBLE, 'uK')
    call glesp_map_file_sizes(name, nfield, nx, npix, nside)
    call glesp_file_unit(name, unit)
    call check(all([nfield, nx, nside] == [3, 13, 0]) .and. npix == grid%npix, 'sizes of maps')
    call glesp_read_grid(name, stored)
    other = 0
    call glesp_read_maps(name, other(:, 1), other(:, 2), other(:, 3))
    call check(all(stored%nphi == grid%nphi) .and. all(near(other, maps)) .and. unit == 'uK', 'maps')
    call glesp_grid_free(stored)

    call glesp_write_alm('alm.fit', alm(:, 1), alm(:, 2), alm(:, 3), flags=GLESP_FILE_DOUBLE)
    call glesp_alm_file_sizes('alm.fit', nfield, last)
    call glesp_read_alm('alm.fit', back(:, 1), back(:, 2), back(:, 3))
    call check(nfield == 3 .and. last == lmax .and. all(abs(back - alm) < tolerance), 'alm')

    cl = reshape([1, 2, 3, 4, 5, 6, 7, 8], shape(cl))
    call glesp_write_spectra('cl.txt', cl, unit='uK^2')
    call glesp_spectra_file_sizes('cl.txt', last, nfield)
    call glesp_read_spectra('cl.txt', again)
    call check(last == 3 .and. nfield == 2 .and. all(near(again, cl)), 'spectra')

    open (11, file='table.txt')
    write (11, '(a)') '0 1', '1 1', '2 0.5', '3 0.25'
    close (11)
    call glesp_read_spectra('table.txt', again, form=GLESP_FORM_DL, columns='l,EE')
    call check(all(near(again(2, :), [0.0_wp, pi / 6])), 'D_l of EE')
    call glesp_beam_file_size('table.txt', last)
    call glesp_read_beam('table.txt', again(:, 1), again(:, 2))
    call check(last == 3 .and. all(near(again(3, :), 0.25_wp)), 'a beam from a file')
  end subroutine files

  subroutine pictures()
    real(wp) :: cl(0:50, 1)
    call glesp_lcdm(cl)
    call glesp_draw_maps('map.gif', grid, maps(:, 1), width=200, title='T')
    call glesp_draw_images('image.gif', maps, width=300, style=GLESP_PALETTE_GREY)
    call glesp_draw_spectra('cl.gif', cl, logarithmic=.true.)
    call check(gif_width('map.gif') == 200, 'the picture of a map')
    call check(gif_width('image.gif') == 300, 'the picture of an image')
    call check(gif_width('cl.gif') == 800, 'the picture of a spectrum')
  end subroutine pictures

  function gif_width(path) result(width)
    character(len=*), intent(in) :: path
    integer :: width
    character(len=8) :: start
    open (11, file=path, access='stream', status='old')
    read (11) start
    close (11)
    width = merge(ichar(start(7:7)) + 256 * ichar(start(8:8)), -1, start(:3) == 'GIF')
  end function gif_width

  ! C_2 is 1/5, so the bin of l = 2 and 3 holds 1/10.
  subroutine handles_and_notes()
    use, intrinsic :: iso_c_binding, only: c_int32_t
    type(glesp_estimator) :: estimator
    type(glesp_grid) :: even
    integer(c_int32_t) :: edges(3)
    real(wp) :: bands(2, 6), coupling(6, 6), covariance(2, 6, 2, 6)
    back = 0
    back(glesp_index(2, 0), 1) = 1
    other(:, 2) = 1
    call glesp_polmap(plan, back(:, 1), other(:, 1))
    call glesp_bin_edges(5, 2, edges)
    call glesp_estimator_new(estimator, grid, 5, edges, other(:, 2), mask_p=other(:, 2), status=status)
    call check(status == 0 .and. glesp_estimator_nbin(estimator) == 2, 'an estimator')
    call glesp_estimate(estimator, other(:, 1), bands)
    call check(all(near(bands(:, 1), [0.1_wp, 0.0_wp])), 'band powers')
    call glesp_estimate(estimator, other(:, 1), bands(:, :5), status=status)
    call check_refused(status, 'must have one size, but have 5 and 6')
    call glesp_estimator_free(estimator)
    call glesp_estimator_free(estimator)

    ! On grid N a constant mask couples nothing at all, so the variance is 2 / (2l + 1) at each l.
    call glesp_grid_new(even, GLESP_GRID_N, 11, 22)
    call glesp_estimator_new(estimator, even, 5, edges, spread(1.0_wp, 1, 11 * 22))
    call glesp_estimator_covariance(estimator, reshape(other(:6, 2), [6, 1]), covariance)
    call check(near(covariance(2, 1, 2, 1), (2.0_wp / 9 + 2.0_wp / 11) / 4), 'a covariance')
    call glesp_estimator_free(estimator)
    call glesp_grid_free(even)

    call glesp_coupling(5, [4 * pi], m00=coupling, status=status)
    call check(status == 0 .and. near(coupling(3, 3), 1.0_wp), 'the whole sky couples nothing')
    call glesp_coupling(6, [4 * pi], m00=coupling, status=status)
    call check_refused(status, 'lmax + 1 must have one size')

    other(7, 1) = -1.6375e30_wp
    call glesp_masked_spectra(grid, 5, 2, other(:, 1), bands)
    call check(glesp_note_count() == 1 .and. index(glesp_note(1), 'missing') > 0, 'a note')
    call check(glesp_note(0) == '' .and. glesp_note(2) == '', 'no other note')
  end subroutine handles_and_notes

  subroutine failures()
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    type(glesp_grid) :: none
    type(glesp_plan) :: never_made
    call glesp_grid_new(none, GLESP_GRID_N, -3, 4, status=status)
    call check_refused(status, 'nx is -3')
    call check(none%npix == 0 .and. .not. allocated(none%x), 'a failed grid is empty')
    ! With 8-byte integers, the low half of this is 5.
    call glesp_grid_new(none, GLESP_GRID_N, ibset(5, bit_size(1) - 2), 4, status=status)
    call check_refused(status, 'nx is')
    call glesp_polmap(never_made, alm(:, 1), maps(:, 1), status)
    call check_refused(status, 'plan is NULL')
    call glesp_polmap(plan, alm(:, 2), alm(:, 3), maps(:, 2), maps(2:, 3), status)
    call check_refused(status, 't, q and u must have one size')
    call glesp_polmap(plan, alm, maps(:, :2), status)
    call check_refused(status, 'second dimensions must have one size, but have 2 and 3')
    call glesp_smooth(1.0_wp, back(:27, 1), status=status)
    call check_refused(status, 'nalm is 27')
    call glesp_smooth(1.0_wp, back(:, 1), back(:, 2), status=status)
    call check_refused(status, 'alm_b is NULL')

    other = 0
    call glesp_polmap(plan, alm(:, 2), alm(:, 3), other(2:, 2), other(3:, 3))
    call check(count(ieee_is_nan(other)) == 2 * grid%npix - 3, 'a failure without status gives NaN')
    call glesp_set_last_error('')
    call check(glesp_last_error() == '', 'the message is cleared')
  end subroutine failures
end program module_caller
