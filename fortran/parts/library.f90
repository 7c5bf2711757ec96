! The version, the last error, notes, and the layout of coefficients. Texts are padded with blanks.

function glesp_version() result(text)
  character(len=32) :: text
  call copy_string(c_version(), text)
end function glesp_version

! The message of this thread's last failed call. It is blank until one fails.
function glesp_last_error() result(text)
  character(len=2048) :: text
  call copy_string(c_last_error(), text)
end function glesp_last_error

! Note i, counted from 1, of this thread's last call. It is blank if there is no such note.
function glesp_note(i) result(text)
  integer, intent(in) :: i
  character(len=2048) :: text
  call copy_string(c_note(max(i, 0) - 1), text)
end function glesp_note

subroutine glesp_set_last_error(message)
  character(len=*), intent(in) :: message
  call finish(c_set_last_error(message))
end subroutine glesp_set_last_error

! The number of coefficients of one field.
elemental function glesp_nalm(lmax) result(nalm)
  integer, intent(in) :: lmax
  integer(i8) :: nalm
  nalm = (lmax + 1_i8) * (lmax + 2_i8) / 2
end function glesp_nalm

! Where (l, m) is in an array that starts at 1: in GLESP order, or in HEALPix order up to
! healpix_lmax.
elemental function glesp_index(l, m, healpix_lmax) result(position)
  integer, intent(in) :: l, m
  integer, intent(in), optional :: healpix_lmax
  integer(i8) :: position
  position = l * (l + 1_i8) / 2 + m + 1
  if (present(healpix_lmax)) position = m * (2_i8 * healpix_lmax + 1 - m) / 2 + l + 1
end function glesp_index
