! Grids, whose rings the module keeps at hand.

! Rings at x = cos(theta), from south to north, with nphi pixels.
subroutine glesp_grid_from_rings_wp(grid, x, nphi, status)
  type(glesp_grid), intent(out) :: grid
  real(wp), intent(in) :: x(:)
  integer, intent(in) :: nphi(:)
  integer, intent(out), optional :: status
  integer :: code
  code = same_size('x and nphi', [size(x, kind=i8), size(nphi, kind=i8)])
  if (code == 0) code = c_grid_from_rings(size(x), real(x, dp), narrow(nphi), grid%handle)
  call describe(grid, code, status)
end subroutine glesp_grid_from_rings_wp

! Rings at the colatitudes theta, in any order, which a map holds in that order.
subroutine glesp_grid_from_colatitudes_wp(grid, theta, nphi, phi0, area, status)
  type(glesp_grid), intent(out) :: grid
  real(wp), intent(in) :: theta(:)
  integer, intent(in) :: nphi(:)
  real(wp), intent(in), optional :: phi0(:), area(:)
  integer, intent(out), optional :: status
  real(dp) :: first(size(theta))
  integer :: code
  code = same_size('theta, nphi, phi0 and area', &
                   [size(theta, kind=i8), size(nphi, kind=i8), size_of_wp(phi0), size_of_wp(area)])
  first = 0
  if (code == 0 .and. present(phi0)) first = phi0
  if (code == 0 .and. present(area)) then
    code = c_grid_from_colatitudes(size(theta), real(theta, dp), narrow(nphi), first, &
                                   real(area, dp), grid%handle)
  else if (code == 0) then
    code = c_grid_from_colatitudes(size(theta), real(theta, dp), narrow(nphi), first, &
                                   out=grid%handle)
  end if
  call describe(grid, code, status)
end subroutine glesp_grid_from_colatitudes_wp

! Fills in a grid whose handle was just made, if that succeeded.
subroutine describe(grid, code, status)
  type(glesp_grid), intent(inout) :: grid
  integer, intent(inout) :: code
  integer, intent(out), optional :: status
  integer(i4), allocatable :: nphi(:)
  integer :: failed
  if (code == 0) then
    grid%nx = c_grid_nx(grid%handle)
    grid%npix = c_grid_npix(grid%handle)
    grid%nside = c_grid_nside(grid%handle)
    allocate (grid%x(grid%nx), grid%weight(grid%nx), grid%nphi(grid%nx), nphi(grid%nx), stat=failed)
    if (failed == 0) then
      code = c_grid_rings(grid%handle, grid%nx, grid%x, grid%weight, nphi)
      grid%nphi(:) = nphi
    else
      call glesp_set_last_error('cannot allocate memory for the rings')
      code = GLESP_ERROR_MEMORY
    end if
  end if
  if (code /= 0) call glesp_grid_free(grid)
  call finish(code, status)
end subroutine describe

! Leaves the grid empty, so a second call does nothing.
subroutine glesp_grid_free(grid)
  type(glesp_grid), intent(inout) :: grid
  call c_grid_free(grid%handle)
  call empty(grid)
end subroutine glesp_grid_free

! intent(out) frees the arrays, and gives the rest its initial values.
subroutine empty(grid)
  type(glesp_grid), intent(out) :: grid
  grid%handle = c_null_ptr
end subroutine empty

! 'avx512', 'avx2' or 'portable'.
function glesp_plan_instruction_set(plan) result(text)
  type(glesp_plan), intent(in) :: plan
  character(len=16) :: text
  call copy_string(c_plan_instruction_set(plan%handle), text)
end function glesp_plan_instruction_set

! The methods that a plan's transforms take.
function glesp_plan_route(plan) result(text)
  type(glesp_plan), intent(in) :: plan
  character(len=400) :: text
  call copy_string(c_plan_route(plan%handle), text)
end function glesp_plan_route
