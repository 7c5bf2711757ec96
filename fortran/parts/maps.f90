! The calls on maps and frames whose results have names of their own here.

subroutine give_count(found, wanted)
  integer(i8), intent(in) :: found
  integer(i8), intent(out), optional :: wanted
  if (present(wanted)) wanted = found
end subroutine give_count

subroutine give_value_wp(found, wanted)
  real(wp), intent(in) :: found
  real(wp), intent(out), optional :: wanted
  if (present(wanted)) wanted = found
end subroutine give_value_wp

function mask_fits_wp(map, mask) result(code)
  real(wp), intent(in) :: map(:)
  real(wp), intent(in), optional :: mask(:)
  integer :: code
  code = same_size('map and mask', [size_of_wp(map), size_of_wp(mask)])
end function mask_fits_wp

! Extremes and moments, weighted by area. Ask for those that you want by keyword.
subroutine glesp_map_statistics_wp(grid, map, mask, minimum, maximum, mean, rms, sigma, skewness, &
                                   kurtosis, area, nkept, nmissing, min_pixel, max_pixel, status)
  type(glesp_grid), intent(in) :: grid
  real(wp), intent(in) :: map(:)
  real(wp), intent(in), optional :: mask(:)
  real(wp), intent(out), optional :: minimum, maximum, mean, rms, sigma, skewness, kurtosis, area
  integer(i8), intent(out), optional :: nkept, nmissing, min_pixel, max_pixel
  integer, intent(out), optional :: status
  real(wp) :: stats(0:GLESP_STAT_LENGTH - 1)
  integer(i8) :: counts(4)
  integer :: code
  stats = not_a_number_wp()
  counts = 0
  code = mask_fits_wp(map, mask)
  if (code == 0) code = c_map_statistics_wp(grid%handle, map, mask, size_of_wp(map), stats, counts)
  call give_value_wp(stats(GLESP_STAT_MIN), minimum)
  call give_value_wp(stats(GLESP_STAT_MAX), maximum)
  call give_value_wp(stats(GLESP_STAT_MEAN), mean)
  call give_value_wp(stats(GLESP_STAT_RMS), rms)
  call give_value_wp(stats(GLESP_STAT_SIGMA), sigma)
  call give_value_wp(stats(GLESP_STAT_SKEWNESS), skewness)
  call give_value_wp(stats(GLESP_STAT_KURTOSIS), kurtosis)
  call give_value_wp(stats(GLESP_STAT_AREA), area)
  call give_count(counts(1), nkept)
  call give_count(counts(2), nmissing)
  call give_count(counts(3) + 1, min_pixel)
  call give_count(counts(4) + 1, max_pixel)
  call finish(code, status)
end subroutine glesp_map_statistics_wp

! size(counts) equal bins from low to high, or without those over the map's own range.
subroutine glesp_map_histogram_wp(grid, map, counts, centres, areas, low, high, mask, status)
  type(glesp_grid), intent(in) :: grid
  real(wp), intent(in) :: map(:)
  integer(i8), intent(out) :: counts(:)
  real(wp), intent(out), optional :: centres(:), areas(:)
  real(wp), intent(in), optional :: low, high, mask(:)
  integer, intent(out), optional :: status
  integer :: code
  counts = 0
  code = same_size('counts, centres and areas', &
                   [size(counts, kind=i8), size_of_wp(centres), size_of_wp(areas)])
  if (code == 0) code = mask_fits_wp(map, mask)
  if (present(low) .neqv. present(high)) code = refuse('low and high must be given together')
  if (code == 0) code = c_map_histogram_wp(grid%handle, map, mask, size_of_wp(map), &
                                           real_or_wp(low, 0.0_dp), real_or_wp(high, 0.0_dp), &
                                           centres, counts, areas, size(counts))
  if (is_untold(code, status) .and. present(centres)) centres = not_a_number_wp()
  if (is_untold(code, status) .and. present(areas)) areas = not_a_number_wp()
  call finish(code, status)
end subroutine glesp_map_histogram_wp

! The rotation that changes one GLESP_FRAME_* to another.
subroutine glesp_frame_angles_wp(from, to, psi, theta, phi, status)
  integer, intent(in) :: from, to
  real(wp), intent(out) :: psi, theta, phi
  integer, intent(out), optional :: status
  real(wp) :: angles(3)
  angles = not_a_number_wp()
  call finish(c_frame_angles_wp(from, to, angles), status)
  psi = angles(1)
  theta = angles(2)
  phi = angles(3)
end subroutine glesp_frame_angles_wp
