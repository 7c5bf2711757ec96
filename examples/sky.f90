program sky
  use glesp
  implicit none
  integer, parameter :: wp = glesp_dp, lmax = 32
  type(glesp_grid) :: grid
  type(glesp_plan) :: plan
  real(wp) :: cl(0:lmax, 4)
  real(wp), allocatable :: t(:), q(:), u(:)
  complex(wp), allocatable :: at(:), ae(:), ab(:)
  integer :: status

  call glesp_grid_new(grid, GLESP_GRID_N, 65, 130, status=status)
  allocate (t(grid%npix), q(grid%npix), u(grid%npix))
  allocate (at(glesp_nalm(lmax)), ae(glesp_nalm(lmax)), ab(glesp_nalm(lmax)))
  if (status == 0) call glesp_plan_new(plan, grid, lmax, status=status)
  if (status == 0) call glesp_lcdm(cl, status=status)
  if (status == 0) call glesp_simulate(cl, 42, at, ae, ab, status=status)
  if (status == 0) call glesp_polmap(plan, at, ae, ab, t, q, u, status=status)
  if (status == 0) call glesp_write_maps('sky.fit', grid, t, q, u, unit='uK', status=status)
  if (status == 0) call glesp_polalm(plan, t, q, u, at, ae, ab, status=status)
  if (status == 0) call glesp_spectra(cl, at, ae, ab, status=status)
  if (status /= 0) then
    print *, trim(glesp_last_error())
    stop 1
  end if
  print '(i2, 3es13.5)', 10, cl(10, 1:3)
  call glesp_plan_free(plan)
  call glesp_grid_free(grid)
end program sky
