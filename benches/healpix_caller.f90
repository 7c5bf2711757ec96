! Times HEALPix's alm2map and map2alm for T, Q, U in its usual single precision.
! Arguments: nside and the number of calls. Each line has the seconds of both, and a checksum.
program healpix_caller
  use alm_tools, only: alm2map, map2alm
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64
  implicit none
  complex(real32), allocatable :: alm(:, :, :), back(:, :, :)
  real(real32), allocatable :: maps(:, :)
  real(real64), allocatable :: weights(:, :)
  real(real64) :: start, middle
  integer :: nside, lmax, field, l, m, repetition

  nside = argument(1)
  lmax = 2 * nside
  allocate (alm(3, 0:lmax, 0:lmax), back(3, 0:lmax, 0:lmax), source=(0.0, 0.0))
  allocate (maps(0:12 * nside**2 - 1, 3), source=1.0)
  allocate (weights(2 * nside, 3), source=1.0_real64)
  do concurrent(m=0:lmax, l=2:lmax, field=1:3, m <= l)
    alm(field, l, m) = cmplx(sin(7.0 * l + m + field), min(m, 1) * cos(5.0 * l - 3 * m + field))
  end do
  back = alm
  do repetition = 1, argument(2)
    start = now()
    call alm2map(nside, lmax, lmax, alm, maps)
    middle = now()
    call map2alm(nside, lmax, lmax, maps, back, [-1.0_real64, 1.0_real64], weights)
    print *, middle - start, now() - middle, sum(real(back(:, :, 3), real64)**2)
  end do

contains

  integer function argument(position)
    integer, intent(in) :: position
    character(20) :: text
    call get_command_argument(position, text)
    read (text, *) argument
  end function

  real(real64) function now()
    integer(int64) :: count, rate
    call system_clock(count, rate)
    now = real(count, real64) / rate
  end function

end program
