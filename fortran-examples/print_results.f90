! What c-tests/print_results.c prints, through the module sivf.
program print_results
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use sivf
  implicit none
  integer, parameter :: bins = 400
  real(dp) :: x(17), first, out(bins), source(bins), transmittance(bins), channels(2), seen(2), total, q
  real(dp), allocatable :: center(:), strength(:), lorentz(:), doppler(:)
  character(len=4096) :: argument
  type(sivf_lines) :: lines
  type(sivf_plan) :: plan
  type(sivf_path) :: path
  integer :: i

  x = [(-3 + 0.75_dp*real(i, dp), i=0, 16)]
  call show(voigt_K(x, 0.3_dp))
  call show(sivf_I(x, 0.3_dp))
  call show(sivf_bar_k(x, 0.3_dp, 0.5_dp))
  call show(aimag(sivf_faddeeva(x, 0.3_dp)))
  call show(sivf_profile_mean(x, 0.2_dp, 0.4_dp, 0.5_dp))

  call get_command_argument(1, argument)
  call sivf_lines_read(argument, lines)
  call get_command_argument(2, argument)
  first = 940.05_dp
  if (argument /= '') read (argument, *) first
  call sivf_plan_new(first, 0.1_dp, bins, plan)
  call sivf_plan_set_threads(plan, 2)
  call sivf_cross_section(plan, lines, 2, 0.06_dp, 219.0_dp, 4e-4_dp, out)
  call show(out)
  call sivf_lines_at(lines, 2, 0.5_dp, 250.0_dp, 0.0_dp, center, strength, lorentz, doppler)
  call sivf_absorption(plan, center, strength, lorentz, doppler, out)
  call show(out)

  call sivf_path_new(path)
  call sivf_path_add_standard_atmosphere(path, 15.0_dp, 30.0_dp, 4, 20.0_dp, [2])
  call sivf_path_add_cell(path, 0.01_dp, 240.0_dp, 1e7_dp, [2], [0.5_dp])
  call sivf_path_set_optical_depth(path, 2, spread(0.01_dp, 1, bins))
  call sivf_planck_source(plan, 288.0_dp, 0.9_dp, source)
  call sivf_radiance(plan, lines, path, out, transmittance, source)
  call sivf_band_radiance(plan, out, total)
  call show([out, transmittance, total])
  channels = aint(first) + [10.0_dp, 20.5_dp]
  call sivf_instrument(plan, out, SIVF_RESPONSE_GAUSSIAN, 2.0_dp, channels, seen)
  call show(seen)
  call sivf_instrument_tabulated(plan, out, [-1.0_dp, 0.0_dp, 2.0_dp], [0.0_dp, 1.0_dp, 0.5_dp], channels, seen)
  call sivf_partition_sum(2, 1, 250.0_dp, q)
  call show([seen, q])

  call sivf_path_free(path)
  call sivf_plan_free(plan)
  call sivf_lines_free(lines)

contains

  subroutine show(values)
    real(dp), intent(in) :: values(:)
    print '(es26.17e3)', values
  end subroutine
end program
