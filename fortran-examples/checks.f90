! Assertions for the Fortran tests.
module checks
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
contains
  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (holds) return
    print '(2a)', 'failed: ', what
    error stop 1
  end subroutine

  subroutine check_close(found, expected, relative, what)
    real(real64), intent(in) :: found(:), expected(:), relative
    character(len=*), intent(in) :: what
    call check(all(abs(found - expected) <= relative*abs(expected)), what)
  end subroutine
end module
