! Every procedure of the module, against those of one process.
program test
  use, intrinsic :: iso_fortran_env, only: sp => real32, dp => real64, int64
  use mpi, only: MPI_COMM_WORLD, mpi_comm_rank, mpi_finalize, mpi_init
  use glesp
  use glesp_mpi
  implicit none
  integer, parameter :: comm = MPI_COMM_WORLD
  integer :: me, status

  call mpi_init(status)
  call mpi_comm_rank(comm, me, status)
  call run(GLESP_GRID_N, 2)
  call run(GLESP_GRID_A, 30)
  call run(GLESP_GRID_S, 30)
  call in_single_precision()
  call mpi_finalize(status)
  if (me == 0) print '(a)', 'ok'

contains

  subroutine run(kind, lmax)
    integer, intent(in) :: kind, lmax
    type(glesp_grid) :: grid
    type(glesp_plan) :: alone
    type(glesp_mpi_plan) :: plan
    real(dp) :: model(0:lmax, 6), cl(0:lmax, 6), whole_cl(0:lmax, 6)
    real(dp), allocatable :: whole_maps(:, :), maps(:, :), strided(:, :), map(:)
    complex(dp), allocatable :: whole_alm(:, :), alm(:, :), back(:, :), field(:)
    integer :: f

    call glesp_grid_new(grid, kind, 2 * lmax + 1, 4 * lmax + 2)
    call glesp_plan_new(alone, grid, lmax, nthreads=1)
    allocate (whole_maps(grid%npix, 3), whole_alm((lmax + 1) * (lmax + 2) / 2, 3))
    call glesp_lcdm(model)
    call glesp_simulate(model, 9, whole_alm(:, 1), whole_alm(:, 2), whole_alm(:, 3))
    call glesp_spectra(whole_cl, whole_alm(:, 1), whole_alm(:, 2), whole_alm(:, 3))
    call glesp_polmap(alone, whole_alm(:, 1), whole_alm(:, 2), whole_alm(:, 3), &
                      whole_maps(:, 1), whole_maps(:, 2), whole_maps(:, 3))

    call glesp_mpi_plan_new(comm, plan, grid, merge(-1, lmax, me == 0), status=status)
    call refused('rank 0: lmax is -1')
    call glesp_mpi_plan_new(comm, plan, grid, lmax, nthreads=2, status=status)
    call check(status == 0, 'plan')
    allocate (alm(plan%nalm, 3), back(plan%nalm, 3), maps(plan%npix, 3), strided(3, plan%npix))
    allocate (map(merge(grid%npix, 0_int64, me == 0)), field(merge(size(whole_alm, 1), 0, me == 0)))

    call glesp_mpi_simulate(comm, plan, model, 9, alm(:, 1), alm(:, 2), alm(:, 3), status)
    call glesp_mpi_spectra(comm, plan, cl, alm(:, 1), alm(:, 2), alm(:, 3), status)
    call same([cl], [whole_cl], 'spectra')
    call glesp_mpi_polmap(comm, plan, alm(:, 1), alm(:, 2), alm(:, 3), &
                          strided(1, :), strided(2, :), strided(3, :), status)
    do f = 1, 3
      call check_places(plan, grid, lmax, alm(:, f), whole_alm(:, f), &
                        strided(f, :), whole_maps(:, f))
    end do

    call glesp_mpi_write_maps(comm, plan, 'maps.fit  ', strided(1, :), strided(2, :), &
                              strided(3, :), flags=GLESP_FILE_DOUBLE, unit='uK', status=status)
    call glesp_mpi_read_maps(comm, plan, 'maps.fit', maps(:, 1), maps(:, 2), maps(:, 3), &
                             status=status)
    call same([maps], [transpose(strided)], 'map files')
    call glesp_mpi_polalm(comm, plan, t=maps(:, 1), alm_t=back(:, 1), status=status)
    call glesp_mpi_polalm(comm, plan, q=maps(:, 2), u=maps(:, 3), alm_e=back(:, 2), &
                          alm_b=back(:, 3), status=status)
    call same(parts(back(:, 1)), parts(alm(:, 1)), 'T')
    call same(parts([back(:, 2:)]), parts([alm(:, 2:)]), 'E and B')
    call glesp_mpi_write_alm(comm, plan, 'alm.fit', alm(:, 2), flags=GLESP_FILE_DOUBLE, &
                             status=status)
    call glesp_mpi_read_alm(comm, plan, 'alm.fit', back(:, 1), status=status)
    call same(parts(back(:, 1)), parts(alm(:, 2)), 'files of coefficients')

    call glesp_mpi_gather(comm, plan, 0, maps(:, 2), map, status=status)
    if (me == 0) call same(map, whole_maps(:, 2), 'gather a map')
    call glesp_mpi_scatter(comm, plan, 0, map, maps(:, 1), status=status)
    call same(maps(:, 1), maps(:, 2), 'scatter a map')
    call glesp_mpi_gather(comm, plan, 0, alm(:, 3), field, status=status)
    if (me == 0) call same(parts(field), parts(whole_alm(:, 3)), 'gather coefficients')
    call glesp_mpi_scatter(comm, plan, 0, field, back(:, 1), GLESP_ORDER_GLESP, status)
    call same(parts(back(:, 1)), parts(alm(:, 3)), 'scatter coefficients')

    call glesp_mpi_polmap(comm, plan, alm(:, 1), alm(:, 2), alm(:, 3), &
                          maps(:, 1), maps(merge(2, 1, me == 0):, 2), maps(:, 3), status)
    call refused('rank 0: npix is')
    call glesp_mpi_plan_free(plan)
    call glesp_mpi_plan_free(plan)
    call glesp_mpi_polmap(comm, plan, alm_t=alm(:, 1), t=maps(:, 1), status=status)
    call refused('plan is NULL')
    call glesp_plan_free(alone)
    call glesp_grid_free(grid)
  end subroutine run

  subroutine check_places(plan, grid, lmax, alm, whole_alm, map, whole_map)
    type(glesp_mpi_plan), intent(in) :: plan
    type(glesp_grid), intent(in) :: grid
    integer, intent(in) :: lmax
    complex(dp), intent(in) :: alm(:), whole_alm(:)
    real(dp), intent(in) :: map(:), whole_map(:)
    integer :: i, l, m, n, before
    do i = 1, size(plan%m)
      m = plan%m(i)
      call same(parts(alm(plan%alm_start(i):plan%alm_start(i) + lmax - m)), &
                parts([(whole_alm(l * (l + 1) / 2 + m + 1), l=m, lmax)]), 'the m held')
    end do
    do i = 1, size(plan%ring)
      n = grid%nphi(plan%ring(i))
      before = sum(grid%nphi(:plan%ring(i) - 1))
      call same(map(plan%ring_start(i):plan%ring_start(i) + n - 1), &
                whole_map(before + 1:before + n), 'the rings held')
    end do
  end subroutine check_places

  pure function parts(values)
    complex(dp), intent(in) :: values(:)
    real(dp) :: parts(2 * size(values))
    parts = [real(values), aimag(values)]
  end function parts

  ! a_00 alone is a constant map.
  subroutine in_single_precision()
    type(glesp_grid) :: grid
    type(glesp_mpi_plan) :: plan
    real(sp), allocatable :: map(:), whole_map(:)
    complex(sp), allocatable :: alm(:)
    complex(sp) :: whole_alm(10)

    call glesp_grid_new(grid, GLESP_GRID_A, 7, 14)
    call glesp_mpi_plan_new(comm, plan, grid, 3)
    allocate (map(plan%npix), alm(plan%nalm), whole_map(grid%npix))
    whole_alm = 0
    whole_alm(1) = sqrt(16 * atan(1.0_sp))
    call glesp_mpi_scatter(comm, plan, 0, whole_alm, alm)
    call glesp_mpi_polmap_f32(comm, plan, alm_t=alm, t=map, status=status)
    call check(status == 0, 'polmap_f32')
    whole_map = merge(0, 1, me == 0)
    call glesp_mpi_gather(comm, plan, 0, map, whole_map, status)
    call check(status == 0 .and. all(abs(whole_map - 1) < 1e-6_sp), 'a map in single precision')
    call glesp_mpi_plan_free(plan)
    call glesp_grid_free(grid)
  end subroutine in_single_precision

  subroutine same(found, expected, what)
    real(dp), intent(in) :: found(:), expected(:)
    character(len=*), intent(in) :: what
    call check(status == 0 .and. size(found) == size(expected), what)
    call check(all(abs(found - expected) <= 1e-13_dp * maxval(abs(expected))), what)
  end subroutine same

  subroutine refused(words)
    character(len=*), intent(in) :: words
    call check(status == GLESP_ERROR_ARGUMENT, words)
    call check(index(glesp_last_error(), words) > 0, words)
  end subroutine refused

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (.not. holds) error stop 'failed: ' // what // '; last error: ' // trim(glesp_last_error())
  end subroutine check
end program test
