! Runs each call of module.inc whole, and then with each extent one short.
program driver
  use glesp
  implicit none
  integer, parameter :: dp = kind(1d0), i8 = selected_int_kind(18)
  type(glesp_grid) :: grid, made_grid
  type(glesp_plan) :: plan
  type(glesp_estimator) :: estimator, made_estimator
  integer :: short = -1, status
  integer(i8) :: nfound, nmax, nmin
  character(len=80) :: text

  call glesp_grid_new(grid, GLESP_GRID_N, 9, 18)
  call glesp_plan_new(plan, grid, 4)
  call glesp_estimator_new(estimator, grid, 4, [2, 3, 5], r1(162))
  include 'module.inc'
  print '(a)', 'ok'

contains

  ! Judges the call that has just been made, and tells whether there is another extent to shorten.
  logical function next(name, labels)
    character(len=*), intent(in) :: name, labels
    character(len=40) :: words(0:40)
    integer :: k, last
    last = count([(labels(k:k) == ':', k = 1, len(labels))])
    words(0) = 'whole'
    read (labels, *) words(1:last)
    if (short >= 0) then
      if (short == 0 .and. status /= 0) print *, name, ' ', trim(glesp_last_error())
      if (short > 0 .and. status == 0 .and. index(words(short), '?') == 0) &
        print *, name, ' takes a short ', trim(words(short))
    end if
    next = short < last
    short = merge(short + 1, -1, next)
  end function next

  integer function n(place, length)
    integer, intent(in) :: place, length
    n = length - merge(1, 0, place == short)
  end function n

  ! Pointers, so that a call may write to them.
  function r1(length) result(values)
    integer, intent(in) :: length
    real(dp), pointer :: values(:)
    integer :: k
    allocate (values(length), source=[(0.5d0 + 1d-4 * k, k = 1, length)])
  end function r1

  function r2(rows, columns) result(values)
    integer, intent(in) :: rows, columns
    real(dp), pointer :: values(:, :)
    values(1:rows, 1:columns) => r1(rows * columns)
  end function r2

  function r3(a, b, c) result(values)
    integer, intent(in) :: a, b, c
    real(dp), pointer :: values(:, :, :)
    values(1:a, 1:b, 1:c) => r1(a * b * c)
  end function r3

  function r4(a, b, c, d) result(values)
    integer, intent(in) :: a, b, c, d
    real(dp), pointer :: values(:, :, :, :)
    values(1:a, 1:b, 1:c, 1:d) => r1(a * b * c * d)
  end function r4

  function c1(length) result(values)
    integer, intent(in) :: length
    complex(dp), pointer :: values(:)
    allocate (values(length), source=(0.5d0, 0d0))
  end function c1

  function c2(rows, columns) result(values)
    integer, intent(in) :: rows, columns
    complex(dp), pointer :: values(:, :)
    values(1:rows, 1:columns) => c1(rows * columns)
  end function c2

  function i1(length) result(values)
    integer, intent(in) :: length
    integer, pointer :: values(:)
    integer :: k
    allocate (values(length), source=[(k + 1, k = 1, length)])
  end function i1

  function j1(length) result(values)
    integer, intent(in) :: length
    integer(i8), pointer :: values(:)
    allocate (values(length), source=int(i1(length), i8))
  end function j1

  function opened(name) result(reader)
    character(len=*), intent(in) :: name
    type(glesp_reader) :: reader
    character(len=9), parameter :: names(0:7) = [character(len=9) :: 'maps', 'mask', 'alm', 'spectra', &
      'beam', 'potential', 'fields', 'lensing']
    integer :: content
    do content = 0, 7
      if (names(content) == name) call glesp_reader_new(reader, name, content)
    end do
  end function opened

  function new_draft() result(draft)
    character(len=4096) :: draft
    call glesp_part_create_draft('output', draft)
  end function new_draft
end program driver
