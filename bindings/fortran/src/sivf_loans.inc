! Lends arrays of the kind wp to the library. A contiguous real64 array is used in place, and any other is
! copied to the heap. The copies are loops, since a compiler may give an array expression room on the stack.
  use, intrinsic :: iso_c_binding
  use sivf_base, only: loan
  implicit none
  private
  public :: wp, lend, take_back, decimal

  ! `is_read` says whether the library needs the array's values.
  interface lend
    module procedure lend1, lend2, lend3
  end interface
  interface take_back
    module procedure take_back1, take_back2, take_back3
  end interface

contains

  ! Makes room for `count` values, unless they lie in a row from `first` to `last`.
  subroutine place(count, first, last, lent)
    integer(c_int64_t), intent(in) :: count
    type(c_ptr), intent(in) :: first, last
    type(loan), intent(inout), target :: lent
    integer :: trouble
    lent%address = first
    if (wp /= c_double .or. count == 0 .or. &
      transfer(last, 0_c_intptr_t) - transfer(first, 0_c_intptr_t) /= 8 * (count - 1)) then
      allocate (lent%copy(max(1_c_int64_t, count)), stat=trouble)
      lent%failed = trouble /= 0
      if (lent%failed) return
      lent%address = c_loc(lent%copy)
    end if
    call c_f_pointer(lent%address, lent%values, [max(1_c_int64_t, count)])
  end subroutine

  ! Copies an array's `column`, counting from 0, unless the array is used in place.
  subroutine copy_in(array, column, lent)
    real(wp), intent(in) :: array(:)
    integer(c_int64_t), intent(in) :: column
    type(loan), intent(inout) :: lent
    integer(c_int64_t) :: count, i
    count = size(array, kind=c_int64_t)
    if (.not. allocated(lent%copy)) return
    do i = 1, count
      lent%copy(column * count + i) = real(array(i), c_double)
    end do
  end subroutine

  subroutine lend1(array, is_read, lent)
    real(wp), intent(in), target :: array(:)
    logical, intent(in) :: is_read
    type(loan), intent(inout), target :: lent
    integer(c_int64_t) :: count
    count = size(array, kind=c_int64_t)
    if (count == 0) call place(count, c_null_ptr, c_null_ptr, lent)
    if (count > 0) call place(count, c_loc(array(1)), c_loc(array(count)), lent)
    if (is_read) call copy_in(array, 0_c_int64_t, lent)
  end subroutine

  ! An array whose columns run backwards could pass for contiguous by its corners alone, so the first
  ! column is looked at too.
  subroutine lend2(array, is_read, lent)
    real(wp), intent(in), target :: array(:, :)
    logical, intent(in) :: is_read
    type(loan), intent(inout), target :: lent
    type(c_ptr) :: first, last
    integer(c_int64_t) :: j
    first = c_null_ptr
    last = c_null_ptr
    if (size(array, kind=c_int64_t) > 0) then
      first = c_loc(array(1, 1))
      if (is_row(array(:, 1))) last = c_loc(array(size(array, 1), size(array, 2)))
    end if
    call place(size(array, kind=c_int64_t), first, last, lent)
    if (.not. is_read) return
    do j = 1, size(array, 2, c_int64_t)
      call copy_in(array(:, j), j - 1, lent)
    end do
  end subroutine

  subroutine lend3(array, is_read, lent)
    real(wp), intent(in), target :: array(:, :, :)
    logical, intent(in) :: is_read
    type(loan), intent(inout), target :: lent
    type(c_ptr) :: first, last
    integer :: rows, cells
    integer(c_int64_t) :: j, k
    first = c_null_ptr
    last = c_null_ptr
    rows = size(array, 1)
    cells = size(array, 2)
    if (size(array, kind=c_int64_t) > 0) then
      first = c_loc(array(1, 1, 1))
      if (is_row(array(:, 1, 1)) .and. transfer(c_loc(array(rows, cells, 1)), 0_c_intptr_t) &
        - transfer(first, 0_c_intptr_t) == 8 * (int(rows, c_int64_t) * cells - 1)) then
        last = c_loc(array(rows, cells, size(array, 3)))
      end if
    end if
    call place(size(array, kind=c_int64_t), first, last, lent)
    if (.not. is_read) return
    do k = 1, size(array, 3, c_int64_t)
      do j = 1, cells
        call copy_in(array(:, j, k), (k - 1) * cells + j - 1, lent)
      end do
    end do
  end subroutine

  logical function is_row(array)
    real(wp), intent(in), target :: array(:)
    is_row = transfer(c_loc(array(size(array))), 0_c_intptr_t) - transfer(c_loc(array(1)), 0_c_intptr_t) &
      == 8 * (size(array, kind=c_int64_t) - 1)
  end function

  subroutine copy_back(lent, column, array)
    type(loan), intent(in) :: lent
    integer(c_int64_t), intent(in) :: column
    real(wp), intent(inout) :: array(:)
    integer(c_int64_t) :: count, i
    count = size(array, kind=c_int64_t)
    if (.not. allocated(lent%copy)) return
    do i = 1, count
      array(i) = real(lent%copy(column * count + i), wp)
    end do
  end subroutine

  subroutine take_back1(lent, array)
    type(loan), intent(in) :: lent
    real(wp), intent(inout) :: array(:)
    call copy_back(lent, 0_c_int64_t, array)
  end subroutine

  subroutine take_back2(lent, array)
    type(loan), intent(in) :: lent
    real(wp), intent(inout) :: array(:, :)
    integer(c_int64_t) :: j
    do j = 1, size(array, 2, c_int64_t)
      call copy_back(lent, j - 1, array(:, j))
    end do
  end subroutine

  subroutine take_back3(lent, array)
    type(loan), intent(in) :: lent
    real(wp), intent(inout) :: array(:, :, :)
    integer(c_int64_t) :: j, k
    do k = 1, size(array, 3, c_int64_t)
      do j = 1, size(array, 2, c_int64_t)
        call copy_back(lent, (k - 1) * size(array, 2, c_int64_t) + j - 1, array(:, j, k))
      end do
    end do
  end subroutine

  ! In real32, 1e-6 is a little under 1e-6, which may be the least tolerance allowed.
  real(c_double) function decimal(x)
    real(wp), intent(in) :: x
    character(len=16) :: digits
    decimal = real(x, c_double)
    if (wp == c_double) return
    write (digits, '(es16.5e3)') x
    read (digits, *) decimal
  end function
