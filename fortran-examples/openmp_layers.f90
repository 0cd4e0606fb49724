! Cross-sections of many layers in an OpenMP loop: one plan for each thread, one line list for all.
program openmp_layers
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use sivf
  implicit none
  integer, parameter :: bins = 10000, layers = 40
  real(dp), allocatable :: serial(:, :), parallel(:, :)
  character(len=4096) :: file
  type(sivf_lines) :: lines

  call get_command_argument(1, file)
  call sivf_lines_read(file, lines)
  allocate (serial(bins, layers), parallel(bins, layers))
  call all_layers(serial)
  !$omp parallel
  call all_layers(parallel)
  !$omp end parallel
  call sivf_lines_free(lines)
  print '(a,es9.2)', 'largest difference from the serial loop: ', maxval(abs(parallel - serial))
  if (maxval(abs(parallel - serial)) > 0 .or. maxval(serial) <= 0) error stop 1

contains

  subroutine all_layers(sigma)
    real(dp), intent(inout) :: sigma(:, :)
    type(sivf_plan) :: plan
    real(dp) :: km
    integer :: layer
    call sivf_plan_new(900.005_dp, 0.01_dp, bins, plan)
    !$omp do schedule(dynamic)
    do layer = 1, layers
      km = real(layer, dp)
      call sivf_cross_section(plan, lines, 2, exp(-km/7), max(217.0_dp, 288 - 6.5_dp*km), 4e-4_dp, sigma(:, layer))
    end do
    !$omp end do
    call sivf_plan_free(plan)
  end subroutine
end program
