! Coefficients to maps, and back. Each call takes T, or the polarization pair, or all three. Arrays
! of rank 2 are a batch, with a sky in each column.

subroutine glesp_polmap_wp_t(plan, alm_t, t, status)
  type(glesp_plan), intent(in) :: plan
  complex(wp), intent(in) :: alm_t(:)
  real(wp), intent(out) :: t(:)
  integer, intent(out), optional :: status
  call synthesize_wp(plan, 1, [shape(alm_t, i8)], &
                     [shape(t, i8)], &
                     status, alm_t=alm_t, t=t)
end subroutine glesp_polmap_wp_t

subroutine glesp_polmap_wp_p(plan, alm_e, alm_b, q, u, status)
  type(glesp_plan), intent(in) :: plan
  complex(wp), intent(in) :: alm_e(:), alm_b(:)
  real(wp), intent(out) :: q(:), u(:)
  integer, intent(out), optional :: status
  call synthesize_wp(plan, 1, [shape(alm_e, i8), shape(alm_b, i8)], &
                     [shape(q, i8), shape(u, i8)], &
                     status, alm_e=alm_e, alm_b=alm_b, q=q, u=u)
end subroutine glesp_polmap_wp_p

subroutine glesp_polmap_wp_tp(plan, alm_t, alm_e, alm_b, t, q, u, status)
  type(glesp_plan), intent(in) :: plan
  complex(wp), intent(in) :: alm_t(:), alm_e(:), alm_b(:)
  real(wp), intent(out) :: t(:), q(:), u(:)
  integer, intent(out), optional :: status
  call synthesize_wp(plan, 1, [shape(alm_t, i8), shape(alm_e, i8), shape(alm_b, i8)], &
                     [shape(t, i8), shape(q, i8), shape(u, i8)], &
                     status, alm_t, alm_e, alm_b, t, q, u)
end subroutine glesp_polmap_wp_tp

subroutine glesp_polmap_wp_t_batch(plan, alm_t, t, status)
  type(glesp_plan), intent(in) :: plan
  complex(wp), intent(in) :: alm_t(:, :)
  real(wp), intent(out) :: t(:, :)
  integer, intent(out), optional :: status
  call synthesize_wp(plan, 2, [shape(alm_t, i8)], &
                     [shape(t, i8)], &
                     status, alm_t=alm_t, t=t)
end subroutine glesp_polmap_wp_t_batch

subroutine glesp_polmap_wp_p_batch(plan, alm_e, alm_b, q, u, status)
  type(glesp_plan), intent(in) :: plan
  complex(wp), intent(in) :: alm_e(:, :), alm_b(:, :)
  real(wp), intent(out) :: q(:, :), u(:, :)
  integer, intent(out), optional :: status
  call synthesize_wp(plan, 2, [shape(alm_e, i8), shape(alm_b, i8)], &
                     [shape(q, i8), shape(u, i8)], &
                     status, alm_e=alm_e, alm_b=alm_b, q=q, u=u)
end subroutine glesp_polmap_wp_p_batch

subroutine glesp_polmap_wp_tp_batch(plan, alm_t, alm_e, alm_b, t, q, u, status)
  type(glesp_plan), intent(in) :: plan
  complex(wp), intent(in) :: alm_t(:, :), alm_e(:, :), alm_b(:, :)
  real(wp), intent(out) :: t(:, :), q(:, :), u(:, :)
  integer, intent(out), optional :: status
  call synthesize_wp(plan, 2, [shape(alm_t, i8), shape(alm_e, i8), shape(alm_b, i8)], &
                     [shape(t, i8), shape(q, i8), shape(u, i8)], &
                     status, alm_t, alm_e, alm_b, t, q, u)
end subroutine glesp_polmap_wp_tp_batch

subroutine glesp_polalm_wp_t(plan, t, alm_t, niter, nyquist, steps, residual, status)
  type(glesp_plan), intent(in) :: plan
  real(wp), intent(in) :: t(:)
  complex(wp), intent(out) :: alm_t(:)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist
  real(wp), intent(out), optional :: residual
  integer, intent(out), optional :: steps, status
  call analyze_wp(plan, 1, [shape(alm_t, i8)], &
                  [shape(t, i8)], &
                  niter, nyquist, steps, residual, status, t=t, alm_t=alm_t)
end subroutine glesp_polalm_wp_t

subroutine glesp_polalm_wp_p(plan, q, u, alm_e, alm_b, niter, nyquist, steps, residual, status)
  type(glesp_plan), intent(in) :: plan
  real(wp), intent(in) :: q(:), u(:)
  complex(wp), intent(out) :: alm_e(:), alm_b(:)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist
  real(wp), intent(out), optional :: residual
  integer, intent(out), optional :: steps, status
  call analyze_wp(plan, 1, [shape(alm_e, i8), shape(alm_b, i8)], &
                  [shape(q, i8), shape(u, i8)], &
                  niter, nyquist, steps, residual, status, q=q, u=u, alm_e=alm_e, alm_b=alm_b)
end subroutine glesp_polalm_wp_p

subroutine glesp_polalm_wp_tp(plan, t, q, u, alm_t, alm_e, alm_b, &
    niter, nyquist, steps, residual, status)
  type(glesp_plan), intent(in) :: plan
  real(wp), intent(in) :: t(:), q(:), u(:)
  complex(wp), intent(out) :: alm_t(:), alm_e(:), alm_b(:)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist
  real(wp), intent(out), optional :: residual
  integer, intent(out), optional :: steps, status
  call analyze_wp(plan, 1, [shape(alm_t, i8), shape(alm_e, i8), shape(alm_b, i8)], &
                  [shape(t, i8), shape(q, i8), shape(u, i8)], &
                  niter, nyquist, steps, residual, status, t, q, u, alm_t, alm_e, alm_b)
end subroutine glesp_polalm_wp_tp

subroutine glesp_polalm_wp_t_batch(plan, t, alm_t, niter, nyquist, steps, residual, status)
  type(glesp_plan), intent(in) :: plan
  real(wp), intent(in) :: t(:, :)
  complex(wp), intent(out) :: alm_t(:, :)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist
  real(wp), intent(out), optional :: residual
  integer, intent(out), optional :: steps, status
  call analyze_wp(plan, 2, [shape(alm_t, i8)], &
                  [shape(t, i8)], &
                  niter, nyquist, steps, residual, status, t=t, alm_t=alm_t)
end subroutine glesp_polalm_wp_t_batch

subroutine glesp_polalm_wp_p_batch(plan, q, u, alm_e, alm_b, &
    niter, nyquist, steps, residual, status)
  type(glesp_plan), intent(in) :: plan
  real(wp), intent(in) :: q(:, :), u(:, :)
  complex(wp), intent(out) :: alm_e(:, :), alm_b(:, :)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist
  real(wp), intent(out), optional :: residual
  integer, intent(out), optional :: steps, status
  call analyze_wp(plan, 2, [shape(alm_e, i8), shape(alm_b, i8)], &
                  [shape(q, i8), shape(u, i8)], &
                  niter, nyquist, steps, residual, status, q=q, u=u, alm_e=alm_e, alm_b=alm_b)
end subroutine glesp_polalm_wp_p_batch

subroutine glesp_polalm_wp_tp_batch(plan, t, q, u, alm_t, alm_e, alm_b, &
    niter, nyquist, steps, residual, status)
  type(glesp_plan), intent(in) :: plan
  real(wp), intent(in) :: t(:, :), q(:, :), u(:, :)
  complex(wp), intent(out) :: alm_t(:, :), alm_e(:, :), alm_b(:, :)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist
  real(wp), intent(out), optional :: residual
  integer, intent(out), optional :: steps, status
  call analyze_wp(plan, 2, [shape(alm_t, i8), shape(alm_e, i8), shape(alm_b, i8)], &
                  [shape(t, i8), shape(q, i8), shape(u, i8)], &
                  niter, nyquist, steps, residual, status, t, q, u, alm_t, alm_e, alm_b)
end subroutine glesp_polalm_wp_tp_batch

! The shapes of the arrays that are present follow one another in each list.
subroutine synthesize_wp(plan, rank, alm_shapes, map_shapes, status, alm_t, alm_e, alm_b, t, q, u)
  type(glesp_plan), intent(in) :: plan
  integer, intent(in) :: rank
  integer(i8), intent(in) :: alm_shapes(:), map_shapes(:)
  integer, intent(out), optional :: status
  complex(wp), intent(in), optional :: alm_t(*), alm_e(*), alm_b(*)
  real(wp), intent(inout), optional :: t(*), q(*), u(*)
  integer :: code, nsky
  call count_skies(rank, alm_shapes, map_shapes, nsky, code)
  if (code == 0) code = c_polmap_batch_wp(plan%handle, nsky, alm_t, alm_e, alm_b, alm_shapes(1), &
                                          t, q, u, map_shapes(1))
  call finish(code, status)
  if (code == 0 .or. present(status)) return
  if (present(t)) t(:field_size(rank, map_shapes, 1)) = not_a_number_wp()
  if (present(q)) q(:field_size(rank, map_shapes, 2)) = not_a_number_wp()
  if (present(u)) u(:field_size(rank, map_shapes, 3)) = not_a_number_wp()
end subroutine synthesize_wp

subroutine analyze_wp(plan, rank, alm_shapes, map_shapes, niter, nyquist, steps, residual, status, &
                      t, q, u, alm_t, alm_e, alm_b)
  type(glesp_plan), intent(in) :: plan
  integer, intent(in) :: rank
  integer(i8), intent(in) :: alm_shapes(:), map_shapes(:)
  integer, intent(in), optional :: niter
  real(wp), intent(in), optional :: nyquist, t(*), q(*), u(*)
  integer, intent(out), optional :: steps, status
  real(wp), intent(out), optional :: residual
  complex(wp), intent(inout), optional :: alm_t(*), alm_e(*), alm_b(*)
  integer :: code, nsky
  integer(i4) :: taken(1)
  real(dp) :: left(1)
  taken = 0
  left = -1
  call count_skies(rank, alm_shapes, map_shapes, nsky, code)
  if (code == 0) code = c_polalm_batch_wp(plan%handle, nsky, t, q, u, map_shapes(1), &
                                          alm_t, alm_e, alm_b, alm_shapes(1), &
                                          integer_or(niter, GLESP_EXACT), &
                                          real_or_wp(nyquist, 0.0_dp), taken, left)
  if (present(steps)) steps = taken(1)
  if (present(residual)) residual = real(left(1), wp)
  call finish(code, status)
  if (code == 0 .or. present(status)) return
  if (present(alm_t)) alm_t(:field_size(rank, alm_shapes, 1)) = not_a_number_wp()
  if (present(alm_e)) alm_e(:field_size(rank, alm_shapes, 2)) = not_a_number_wp()
  if (present(alm_b)) alm_b(:field_size(rank, alm_shapes, 3)) = not_a_number_wp()
end subroutine analyze_wp

subroutine count_skies(rank, alm_shapes, map_shapes, nsky, code)
  integer, intent(in) :: rank
  integer(i8), intent(in) :: alm_shapes(:), map_shapes(:)
  integer, intent(out) :: nsky, code
  nsky = 1
  code = same_size('alm_t, alm_e and alm_b', alm_shapes(1::rank))
  if (code == 0) code = same_size('t, q and u', map_shapes(1::rank))
  if (code /= 0 .or. rank == 1) return
  nsky = int(alm_shapes(2))
  code = same_size('the second dimensions', [alm_shapes(2::2), map_shapes(2::2)])
end subroutine count_skies

! The size of field 1, 2 or 3. The pair stands last in the list, whether T is there or not.
pure function field_size(rank, shapes, field) result(length)
  integer, intent(in) :: rank, field
  integer(i8), intent(in) :: shapes(:)
  integer(i8) :: length
  integer :: last
  last = merge(rank, size(shapes) - (3 - field) * rank, field == 1)
  length = product(shapes(last - rank + 1:last))
end function field_size
