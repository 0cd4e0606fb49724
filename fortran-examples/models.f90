! Line physics, atmospheres, derivatives and a sensor through the module, against closed forms.
! The arguments are a file of CO2 lines and the synthetic cross-sections.
program models
  use, intrinsic :: iso_fortran_env, only: sp => real32, dp => real64
  use checks
  use sivf
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp)
  character(len=4096) :: file, table

  call get_command_argument(1, file)
  call get_command_argument(2, table)
  call general_sum()
  call enclosure()

contains

  real(dp) function planck(nu, kelvin)
    real(dp), intent(in) :: nu, kelvin
    planck = 1.191042972e-8_dp*nu**3/(exp(1.438776877_dp*nu/kelvin) - 1)
  end function

  subroutine general_sum()
    type(sivf_plan) :: plan
    real(dp) :: out(3)
    real(sp) :: value(3), slope(3)
    call sivf_plan_from_points([12.0_dp, 9.5_dp, 3.0_dp], plan)
    call sivf_plan_set_chi(plan, 0, [0.0_dp, 1.0_dp, 3.0_dp], [1.0_dp, 1.0_dp, 0.25_dp])
    call sivf_absorption_general(plan, [10.0_dp], [pi], [0.5_dp], [0.0_dp], out, mixing=[0.1_dp], nu_low=[4.0_dp])
    call check_close(out, [0.35_dp/4.25_dp, 0.9_dp, 0.0_dp], 1e-6_dp, 'mixing, chi and a limit')
    call sivf_absorption_derivative(plan, [10.0_sp], [1.0_sp], [0.5_sp], [0.0_sp], value, slope, d_center=[1.0_sp])
    call check_close(real([value(2), slope(2)], dp), [1/pi, -2/pi], 1e-5_dp, 'a derivative in real32')
    call sivf_plan_free(plan)
  end subroutine

  ! An isothermal enclosure is black, so warming all of it changes the radiance as it does Planck's law.
  subroutine enclosure()
    type(sivf_lines) :: lines
    type(sivf_absorber) :: absorber
    type(sivf_atmosphere) :: air
    type(sivf_path) :: path
    type(sivf_plan) :: plan
    type(sivf_sensor) :: sensor
    real(dp) :: radiance(40), rows(40, 2, 2), depths(40, 2), passed(40), seen(1), seen_rows(1, 2, 2), ends(2)
    integer, parameter :: heat(2) = [integer :: SIVF_QUANTITY_TEMPERATURE, SIVF_QUANTITY_SURFACE_TEMPERATURE]
    call sivf_lines_read(file, lines)
    call sivf_absorber_read(table, absorber)
    call sivf_atmosphere_new([0.0_dp, 5.0_dp, 20.0_dp], [1.0_dp, 0.5_dp, 0.06_dp], [270.0_dp, 270.0_dp, 270.0_dp], air)
    call sivf_atmosphere_set_gas(air, 2, [0.01_dp])
    call sivf_path_new(path)
    call sivf_path_add_ray(path, air, 0.0_dp, 20.0_dp, 30.0_dp)
    call sivf_path_add_absorber(path, absorber, [1e-9_dp, 0.0_dp])
    call sivf_path_end_temperatures(path, 2, ends(1), ends(2))
    call sivf_plan_new(954.0_dp, 0.05_dp, 40, plan)
    call sivf_plan_set_conventions(plan, SIVF_CONVENTIONS_LBLRTM)
    call sivf_plan_set_radiance_method(plan, SIVF_RADIANCE_BIN_MEANS)
    call sivf_optical_depths(plan, lines, path, depths)
    call sivf_radiance(plan, lines, path, radiance, passed)
    call check_close([passed, ends], [exp(-sum(depths, 2)), 270.0_dp, 270.0_dp], 1e-5_dp, 'optical depths')

    call sivf_path_free(path)
    call sivf_path_new(path)
    call sivf_path_add_surface(path, 270.0_dp, [1.0_dp])
    call sivf_path_add_ray(path, air, 0.0_dp, 20.0_dp, 30.0_dp)
    call sivf_plan_set_radiance_method(plan, SIVF_RADIANCE_REFINED)
    call sivf_radiance_jacobians(plan, lines, path, heat, radiance, rows)
    call sivf_sensor_new(plan, lines, path, SIVF_RESPONSE_BOX, 1.0_dp, [955.0_dp], sensor)
    call sivf_sensor_view(sensor, path, heat, seen, seen_rows)
    call check_close([radiance(21), seen], spread(planck(955.0_dp, 270.0_dp), 1, 2), 2e-4_dp, 'radiance')
    call check_close([sum(rows(21, :, :)), sum(seen_rows)], &
                     spread((planck(955.0_dp, 270.01_dp) - planck(955.0_dp, 269.99_dp))/0.02_dp, 1, 2), 1e-3_dp, 'Jacobians')
    call sivf_brightness_temperature([955.0_dp], radiance(21:21), seen)
    call check_close(seen, [270.0_dp], 1e-6_dp, 'brightness temperature')
    call sivf_sensor_free(sensor)
    call sivf_plan_free(plan)
    call sivf_path_free(path)
    call sivf_atmosphere_free(air)
    call sivf_absorber_free(absorber)
    call sivf_lines_free(lines)
  end subroutine
end program
