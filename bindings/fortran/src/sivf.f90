! libsivf for Fortran 2008: `use sivf`. Compile sivf_c.f90 first, and keep the .inc files beside this one.
!
! Names and argument orders are those of sivf.h, less the counts that arrays carry. The reals of one
! call are all real64 or all real32; integers may be of either size; cells count from 1.
! A subroutine that fails sets `stat` and `errmsg`. Without `stat`, it writes the message and stops.

! Handles, errors, and whatever takes no real.
module sivf_base
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit, int8, int16
  use sivf_c, c_plan_free => sivf_plan_free, c_plan_bin_count => sivf_plan_bin_count, &
    c_plan_set_sampling => sivf_plan_set_sampling, c_plan_set_threads => sivf_plan_set_threads, &
    c_plan_set_accumulate => sivf_plan_set_accumulate, c_plan_set_pedestal => sivf_plan_set_pedestal, &
    c_plan_set_radiance_method => sivf_plan_set_radiance_method, c_lines_read => sivf_lines_read, &
    c_lines_merge => sivf_lines_merge, c_lines_free => sivf_lines_free, c_lines_count => sivf_lines_count, &
    c_lines_molecules => sivf_lines_molecules, c_path_new => sivf_path_new, c_path_free => sivf_path_free, &
    c_path_cell_count => sivf_path_cell_count, c_last_error => sivf_last_error, &
    c_last_warning => sivf_last_warning, c_version => sivf_version, c_vector_level => sivf_vector_level
  implicit none
  private
  public :: sivf_plan, sivf_lines, sivf_path, sivf_last_error, sivf_last_warning, sivf_version, sivf_vector_level, &
    sivf_plan_free, sivf_plan_bin_count, sivf_plan_set_sampling, sivf_plan_set_threads, sivf_plan_set_accumulate, &
    sivf_plan_set_pedestal, sivf_plan_set_radiance_method, sivf_lines_read, sivf_lines_merge, sivf_lines_free, &
    sivf_lines_count, sivf_lines_molecules, sivf_path_new, sivf_path_free, sivf_path_cell_count, &
    as_int32, as_int64, report, refuses_size

  ! `handle` is what the module sivf_c takes. Assignment copies the handle, not what it points to.
  type :: sivf_plan
    type(c_ptr) :: handle = c_null_ptr
    logical :: accumulates = .false.
  end type

  type :: sivf_lines
    type(c_ptr) :: handle = c_null_ptr
  end type

  type :: sivf_path
    type(c_ptr) :: handle = c_null_ptr
  end type

  ! gfortran confuses a procedure with a C function of the same name, so the public names are generic.
  interface sivf_last_error
    module procedure last_error
  end interface
  interface sivf_last_warning
    module procedure last_warning
  end interface
  interface sivf_version
    module procedure version
  end interface
  interface sivf_vector_level
    module procedure vector_level
  end interface
  interface sivf_plan_free
    module procedure plan_free
  end interface
  interface sivf_plan_bin_count
    module procedure plan_bin_count
  end interface
  interface sivf_plan_set_sampling
    module procedure plan_set_sampling
  end interface
  interface sivf_plan_set_threads
    module procedure plan_set_threads
  end interface
  interface sivf_plan_set_accumulate
    module procedure plan_set_accumulate
  end interface
  interface sivf_plan_set_pedestal
    module procedure plan_set_pedestal
  end interface
  interface sivf_plan_set_radiance_method
    module procedure plan_set_radiance_method
  end interface
  interface sivf_lines_read
    module procedure lines_read
  end interface
  interface sivf_lines_merge
    module procedure lines_merge
  end interface
  interface sivf_lines_free
    module procedure lines_free
  end interface
  interface sivf_lines_count
    module procedure lines_count
  end interface
  interface sivf_lines_molecules
    module procedure lines_molecules
  end interface
  interface sivf_path_new
    module procedure path_new
  end interface
  interface sivf_path_free
    module procedure path_free
  end interface
  interface sivf_path_cell_count
    module procedure path_cell_count
  end interface

contains

  ! Anything but an integer gives -1, which the library refuses.
  elemental integer(c_int64_t) function as_int64(number)
    class(*), intent(in) :: number
    select type (number)
    type is (integer(c_int64_t))
      as_int64 = number
    type is (integer(c_int32_t))
      as_int64 = number
    type is (integer(int16))
      as_int64 = number
    type is (integer(int8))
      as_int64 = number
    class default
      as_int64 = -1
    end select
  end function

  elemental integer(c_int32_t) function as_int32(number)
    class(*), intent(in) :: number
    integer(c_int64_t), parameter :: largest = huge(as_int32)
    as_int32 = int(max(-largest, min(largest, as_int64(number))), c_int32_t)
  end function

  function text_at(address) result(text)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length
    call c_f_pointer(address, letters, [huge(0_c_int32_t)])
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(len=length) :: text)
    if (length > 0) text(:) = transfer(letters(:length), text)
  end function

  subroutine fail(status, message, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    if (present(errmsg)) errmsg = message
    if (present(stat)) then
      stat = status
    else
      write (error_unit, '(2a)') 'libsivf: ', message
      flush (error_unit)
      error stop 1
    end if
  end subroutine

  subroutine report(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    if (present(stat)) stat = 0
    if (status /= SIVF_OK) call fail(status, last_error(), stat, errmsg)
  end subroutine

  ! A negative `expected` comes from a null handle, which the library will report.
  logical function refuses_size(name, found, expected, stat, errmsg)
    character(len=*), intent(in) :: name
    class(*), intent(in) :: found, expected
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=128) :: message
    refuses_size = as_int64(found) /= as_int64(expected) .and. as_int64(expected) >= 0
    if (present(stat)) stat = 0
    if (.not. refuses_size) return
    write (message, '(3a,i0,a,i0)') 'the size of ', name, ' is ', as_int64(found), '; it must be ', as_int64(expected)
    call fail(SIVF_ERROR_ARGUMENT, trim(message), stat, errmsg)
  end function

  function last_error() result(text)
    character(len=:), allocatable :: text
    text = text_at(c_last_error())
  end function

  function last_warning() result(text)
    character(len=:), allocatable :: text
    text = text_at(c_last_warning())
  end function

  function version() result(text)
    character(len=:), allocatable :: text
    text = text_at(c_version())
  end function

  function vector_level() result(text)
    character(len=:), allocatable :: text
    text = text_at(c_vector_level())
  end function

  subroutine plan_free(plan)
    type(sivf_plan), intent(inout) :: plan
    call c_plan_free(plan%handle)
    plan%handle = c_null_ptr
  end subroutine

  integer function plan_bin_count(plan)
    type(sivf_plan), intent(in) :: plan
    plan_bin_count = int(c_plan_bin_count(plan%handle))
  end function

  subroutine plan_set_sampling(plan, sampling, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    class(*), intent(in) :: sampling
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_sampling(plan%handle, as_int32(sampling)), stat, errmsg)
  end subroutine

  subroutine plan_set_threads(plan, threads, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    class(*), intent(in) :: threads
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_threads(plan%handle, as_int32(threads)), stat, errmsg)
  end subroutine

  subroutine plan_set_accumulate(plan, accumulate, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    logical, intent(in) :: accumulate
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_accumulate(plan%handle, merge(1_c_int32_t, 0_c_int32_t, accumulate)), stat, errmsg)
    plan%accumulates = accumulate
  end subroutine

  subroutine plan_set_pedestal(plan, subtract, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    logical, intent(in) :: subtract
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_pedestal(plan%handle, merge(1_c_int32_t, 0_c_int32_t, subtract)), stat, errmsg)
  end subroutine

  subroutine plan_set_radiance_method(plan, method, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    class(*), intent(in) :: method
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_radiance_method(plan%handle, as_int32(method)), stat, errmsg)
  end subroutine

  ! Trailing blanks are not part of the path.
  subroutine lines_read(path, lines, stat, errmsg)
    character(len=*), intent(in) :: path
    type(sivf_lines), intent(out) :: lines
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_lines_read(trim(path)//c_null_char, lines%handle), stat, errmsg)
  end subroutine

  subroutine lines_merge(first, second, merged, stat, errmsg)
    type(sivf_lines), intent(in) :: first, second
    type(sivf_lines), intent(out) :: merged
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_lines_merge(first%handle, second%handle, merged%handle), stat, errmsg)
  end subroutine

  subroutine lines_free(lines)
    type(sivf_lines), intent(inout) :: lines
    call c_lines_free(lines%handle)
    lines%handle = c_null_ptr
  end subroutine

  ! Of all molecules, or of one.
  integer function lines_count(lines, molecule)
    type(sivf_lines), intent(in) :: lines
    class(*), intent(in), optional :: molecule
    if (present(molecule)) then
      lines_count = int(sivf_lines_count_of(lines%handle, as_int32(molecule)))
    else
      lines_count = int(c_lines_count(lines%handle))
    end if
  end function

  ! In ascending order; none if the list has not been made.
  function lines_molecules(lines) result(molecules)
    type(sivf_lines), intent(in) :: lines
    integer, allocatable :: molecules(:)
    integer(c_int32_t) :: found(99)
    integer(c_int64_t) :: count
    count = 0
    if (c_lines_molecules(lines%handle, size(found, kind=c_int64_t), found, count) /= SIVF_OK) count = 0
    allocate (molecules(count))
    molecules(:) = found(:count)
  end function

  subroutine path_new(path, stat, errmsg)
    type(sivf_path), intent(out) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_path_new(path%handle), stat, errmsg)
  end subroutine

  subroutine path_free(path)
    type(sivf_path), intent(inout) :: path
    call c_path_free(path%handle)
    path%handle = c_null_ptr
  end subroutine

  integer function path_cell_count(path)
    type(sivf_path), intent(in) :: path
    path_cell_count = int(c_path_cell_count(path%handle))
  end function
end module

module sivf_shape64
  use, intrinsic :: iso_fortran_env, only: wp => real64
  include 'sivf_shape.inc'
end module

module sivf_shape32
  use, intrinsic :: iso_fortran_env, only: wp => real32
  include 'sivf_shape.inc'
end module

module sivf_spectra64
  use, intrinsic :: iso_fortran_env, only: wp => real64
  include 'sivf_spectra.inc'
end module

module sivf_spectra32
  use, intrinsic :: iso_fortran_env, only: wp => real32
  include 'sivf_spectra.inc'
end module

module sivf
  use sivf_base
  use sivf_shape64
  use sivf_shape32
  use sivf_spectra64
  use sivf_spectra32
  use sivf_c, only: SIVF_OK, SIVF_ERROR_ARGUMENT, SIVF_ERROR_LIMIT, SIVF_ERROR_RESOURCES, SIVF_ERROR_IO, &
    SIVF_ERROR_FORMAT, SIVF_ERROR_MISSING_DATA, SIVF_ERROR_ACCURACY, SIVF_ERROR_INTERNAL, SIVF_SAMPLING_BIN_MEAN, &
    SIVF_SAMPLING_POINT, SIVF_RADIANCE_REFINED, SIVF_RADIANCE_BIN_MEANS, SIVF_RADIANCE_POINTS, &
    SIVF_RESPONSE_GAUSSIAN, SIVF_RESPONSE_TRIANGLE, SIVF_RESPONSE_BOX
  implicit none
  private :: as_int32, as_int64, report, refuses_size
end module
