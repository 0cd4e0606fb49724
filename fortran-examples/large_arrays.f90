! Three million lines and points, in both kinds, in a row and strided. None may be copied to the stack.
program large_arrays
  use, intrinsic :: iso_fortran_env, only: sp => real32, dp => real64
  use checks
  use sivf
  implicit none
  integer, parameter :: n = 3000000
  real(dp), allocatable :: x(:), k(:), table(:, :)
  real(sp), allocatable :: x32(:), k32(:)
  complex(dp), allocatable :: w(:)
  real(dp) :: out(1)
  real(sp) :: out32(1)
  type(sivf_plan) :: plan
  integer :: i

  allocate (x(n), k(n), x32(n), k32(n), w(n), table(2, n))
  do i = 1, n
    x(i) = real(i, dp)/n
    x32(i) = real(x(i), sp)
    table(:, i) = [x(i), 1e-6_dp]
  end do
  k(:) = voigt_K(x, 0.0_dp)
  k32(:) = sivf_bar_k(x32, 0.0_sp, 2.0_sp)
  w(:) = sivf_faddeeva(table(1, :), 0.0_dp)
  call check_close([k(n), real(w(n), dp)], [exp(-1.0_dp), exp(-1.0_dp)], 1e-13_dp, 'K and w')
  call check_close([real(k32(n), dp)], [sqrt(acos(-1.0_dp))/4*erf(2.0_dp)], 2e-6_dp, 'the mean in real32')

  ! One bin holds every line, and each has the area 1e-6.
  k(:) = 1e-6_dp
  k32(:) = 1e-6_sp
  call sivf_plan_new(0.0_dp, 40.0_dp, 1, plan)
  call sivf_absorption(plan, x, k, k, k, out)
  call check_close(out, [3/40.0_dp], 2e-6_dp, 'lines in a row')
  call sivf_absorption_general(plan, table(1, :), table(2, :), k, k, out, nu_low=x)
  call check_close(out, [1.5_dp/40], 2e-6_dp, 'strided lines, each cut at its centre')
  call sivf_absorption(plan, x32, k32, k32, k32, out32)
  call check_close(real(out32, dp), [3/40.0_dp], 2e-6_dp, 'lines in real32')
  call sivf_plan_free(plan)
end program
