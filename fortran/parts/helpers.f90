! What the procedures of the module share.

subroutine finish(code, status)
  integer, intent(in) :: code
  integer, intent(out), optional :: status
  if (present(status)) status = code
end subroutine finish

! Whether a call failed, and its caller has no status to learn of it. Its results then become NaN.
pure function is_untold(code, status)
  integer, intent(in) :: code
  integer, optional, intent(in) :: status
  logical :: is_untold
  is_untold = code /= 0 .and. .not. present(status)
end function is_untold

pure function not_a_number_wp() result(nan)
  real(wp) :: nan
  nan = transfer(-1_i8, nan)
end function not_a_number_wp

! Fails as a C call does.
function refuse(message) result(code)
  character(len=*), intent(in) :: message
  integer :: code
  code = c_set_last_error(message)
  code = GLESP_ERROR_ARGUMENT
end function refuse

pure function integer_or(given, default) result(chosen)
  integer, intent(in), optional :: given
  integer, intent(in) :: default
  integer :: chosen
  chosen = default
  if (present(given)) chosen = given
end function integer_or

pure function real_or_wp(given, default) result(chosen)
  real(wp), intent(in), optional :: given
  real(dp), intent(in) :: default
  real(dp) :: chosen
  chosen = default
  if (present(given)) chosen = real(given, dp)
end function real_or_wp

! The size of an array, or -1 if it is absent.
pure function size_of_wp(values) result(length)
  real(wp), intent(in), optional :: values(:)
  integer(i8) :: length
  length = -1
  if (present(values)) length = size(values, kind=i8)
end function size_of_wp

! C is told one size for several arrays, so they must have it. Sizes of -1 do not count.
function same_size(names, sizes) result(code)
  character(len=*), intent(in) :: names
  integer(i8), intent(in) :: sizes(:)
  integer :: code
  character(len=48) :: both
  code = GLESP_OK
  if (all(sizes == maxval(sizes) .or. sizes < 0)) return
  write (both, '(i0, " and ", i0)') minval(sizes, sizes >= 0), maxval(sizes)
  code = refuse(names // ' must have one size, but have ' // both)
end function same_size

! Makes `length` the size of an array if it is still -1, and otherwise checks that it is.
subroutine agree(names, extent, length, code)
  character(len=*), intent(in) :: names
  integer(i8), intent(in) :: extent
  integer(i8), intent(inout) :: length
  integer, intent(inout) :: code
  if (code == 0) code = same_size(names, [length, extent])
  if (length < 0) length = extent
end subroutine agree

! Makes `length` the size of an array if it is still -1, or if that is less.
subroutine shorten(length, extent)
  integer(i8), intent(inout) :: length
  integer(i8), intent(in) :: extent
  if (length < 0 .or. extent < length) length = extent
end subroutine shorten

! A size that is too large stays out of range, where dropping its high bits might not.
pure function small(wide)
  integer(i8), intent(in) :: wide
  integer :: small
  small = int(max(-int(huge(1_i4), i8), min(int(huge(1_i4), i8), wide)))
end function small

! The lmax that has about this many coefficients. C refuses the size if it is not exact.
pure function lmax_of(nalm) result(lmax)
  integer(i8), intent(in) :: nalm
  integer(i8) :: lmax
  lmax = max(0_i8, nint((sqrt(8 * real(nalm, dp) + 1) - 3) / 2, i8))
end function lmax_of

! The places of pixels as C counts them.
function count_from_zero(grid, pixels, places) result(code)
  type(glesp_grid), intent(in) :: grid
  integer(i8), intent(in) :: pixels(:)
  integer(i8), allocatable, intent(out) :: places(:)
  integer :: code
  if (any(pixels < 1 .or. pixels > grid%npix)) then
    code = refuse('pixels must be from 1 to grid%npix')
    return
  end if
  allocate (places(size(pixels, kind=i8)), stat=code)
  if (code == 0) then
    places(:) = pixels - 1
  else
    code = refuse('cannot allocate memory for the pixel numbers')
    code = GLESP_ERROR_MEMORY
  end if
end function count_from_zero

subroutine copy_string(string, text)
  type(c_ptr), intent(in) :: string
  character(len=*), intent(out) :: text
  character(kind=c_char), pointer :: bytes(:)
  call c_f_pointer(string, bytes, [string_length(string)])
  call copy_bytes(bytes, text)
end subroutine copy_string

! Copies up to the first NUL.
subroutine copy_bytes(bytes, text)
  character(kind=c_char), intent(in) :: bytes(:)
  character(len=*), intent(out) :: text
  integer :: i
  text = ''
  do i = 1, min(len(text), size(bytes))
    if (bytes(i) == c_null_char) return
    text(i:i) = bytes(i)
  end do
end subroutine copy_bytes
