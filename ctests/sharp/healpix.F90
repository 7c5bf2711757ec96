! Uses HEALPix's Fortran as its users do, in the precision WP, and prints each result as a row.
program healpix
  use alm_tools, only: alm2map, alm2map_spin, map2alm, map2alm_iterative, map2alm_spin
  implicit none
  integer, parameter :: wp = WP, dp = 8, nside = 32, lmax = 70, mmax = 50, npix = 12 * nside**2
  complex(wp) :: alm(3, 0:lmax, 0:mmax), back(3, 0:lmax, 0:mmax), scalar(1, 0:lmax, 0:mmax)
  complex(wp) :: pair(2, 0:lmax, 0:mmax)
  real(wp) :: maps(0:npix - 1, 3)
  real(dp) :: weights(2 * nside, 3)
  integer :: field, l, m

  alm = 0
  back = 0
  scalar = 0
  do concurrent(field=1:3, l=2:lmax, m=0:mmax, m <= l)
    alm(field, l, m) = cmplx(sin(7.0_dp * l + m * m + field), min(m, 1) * cos(5.0_dp * l * m + field), wp)
  end do
  weights = reshape([(1 + 0.1_dp * sin(real(mod(l, 2 * nside), dp)), l=1, 6 * nside)], shape(weights))

  call alm2map(nside, lmax, mmax, alm, maps)
  call show(pack(maps, .true.))
  call map2alm(nside, lmax, mmax, maps, back, [-1.0_dp, 1.0_dp], weights)
  call show_complex(pack(back, .true.))
  ! A band, and then all but a band.
  call map2alm(nside, lmax, mmax, maps, back, [-0.2_dp, 0.7_dp], weights)
  call show_complex(pack(back, .true.))
  call map2alm(nside, lmax, mmax, maps(:, 1), scalar, [0.3_dp, -0.3_dp], weights(:, 1:1))
  call show_complex(pack(scalar, .true.))
  call map2alm_iterative(nside, lmax, mmax, 2, maps, back)
  call show_complex(pack(back, .true.))
  call alm2map(nside, lmax, mmax, alm(1:1, :, :), maps(:, 1))
  call show(maps(:, 1))
  pair = alm(2:3, :, :)
  pair(:, 0:2, :) = 0
  call alm2map_spin(nside, lmax, mmax, 3, pair, maps(:, 2:3))
  call show(pack(maps(:, 2:3), .true.))
  call map2alm_spin(nside, lmax, mmax, 1, maps(:, 2:3), pair)
  call show_complex(pack(pair, .true.))

contains

  subroutine show(values)
    real(wp), intent(in) :: values(:)
    write (*, '("=", *(es26.17e3))') values
  end subroutine

  subroutine show_complex(values)
    complex(wp), intent(in) :: values(:)
    call show([real(values), aimag(values)])
  end subroutine

end program
