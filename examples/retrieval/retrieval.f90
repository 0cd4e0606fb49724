! The twin of retrieval.c, for its first spectrum: retrieval LINES.par...
program retrieval
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use sivf
  implicit none
  integer, parameter :: co2 = 1, ch4 = 2, albedo = 3, warming = 4, cells = 98, bins = 6000, channels = 40
  integer, parameter :: gases(2) = [2, 6]
  character(len=12), parameter :: names(4) = [character(len=12) :: 'CO2 (ppm)', 'CH4 (ppm)', 'albedo', 'warming (K)']
  real(dp), parameter :: guess(4) = [400.0_dp, 1.8_dp, 0.2_dp, 0.0_dp], truth(4) = [424.0_dp, 1.93_dp, 0.31_dp, 3.0_dp]
  real(dp), parameter :: least(4) = [201.0_dp, 0.91_dp, 0.0_dp, -14.9_dp], most(4) = [799.0_dp, 3.59_dp, 1.0_dp, 14.9_dp]
  real(dp), parameter :: prior(4) = [1e3_dp, 10.0_dp, 10.0_dp, 100.0_dp], fwhm = 23.4_dp
  real(dp) :: atm(cells), kelvin(cells), cm(cells), shares(2, cells), sun(bins), radiance(bins)
  real(dp) :: centers(channels), measured(channels), noise, state(4), uncertainty(4)
  type(sivf_lines) :: lines
  type(sivf_plan) :: plan
  type(sivf_path) :: path
  type(sivf_sensor) :: sensor
  integer(int64) :: seed = 20261219, start, finish, rate
  integer :: i

  call read_lines()
  call read_cells()
  centers = [(5950 + 12.5_dp*real(i, dp), i=0, channels - 1)]
  call sivf_plan_new(5895.05_dp, 0.1_dp, bins, plan)
  call sivf_plan_set_threads(plan, 0)
  call sivf_planck_source(plan, 5772.0_dp, 1.875e-5_dp, sun)
  call set_path(truth)
  call sivf_radiance(plan, lines, path, radiance, source=sun)
  call sivf_instrument(plan, radiance, SIVF_RESPONSE_GAUSSIAN, fwhm, centers, measured)
  noise = measured(channels)/2000
  do i = 1, channels
    measured(i) = measured(i) + noise*gaussian()
  end do
  call set_path(guess)
  call sivf_sensor_new(plan, lines, path, SIVF_RESPONSE_GAUSSIAN, fwhm, centers, sensor, source=sun)

  call system_clock(start, rate)
  call retrieve()
  call system_clock(finish)
  print '(/a12,3a12)', 'In Fortran:', 'truth', 'estimate', 'uncertainty'
  print '(a12,3f12.6)', (names(i), truth(i), state(i), uncertainty(i), i=1, 4)
  print '(a,f6.2,a)', 'This retrieval took', 1e3_dp*real(finish - start, dp)/real(rate, dp), ' ms.'
  call sivf_sensor_free(sensor)
  call sivf_path_free(path)
  call sivf_plan_free(plan)
  call sivf_lines_free(lines)

contains

  subroutine read_lines()
    character(len=4096) :: file
    type(sivf_lines) :: more, both
    integer :: argument
    call get_command_argument(1, file)
    call sivf_lines_read_range(file, 5870.0_dp, 6530.0_dp, 0.0_dp, lines)
    do argument = 2, command_argument_count()
      call get_command_argument(argument, file)
      call sivf_lines_read_range(file, 5870.0_dp, 6530.0_dp, 0.0_dp, more)
      call sivf_lines_merge(lines, more, both)
      call sivf_lines_free(lines)
      call sivf_lines_free(more)
      lines = both
    end do
  end subroutine

  ! The way down and up, with gases in proportion to their amounts at the ground.
  subroutine read_cells()
    type(sivf_atmosphere) :: air
    integer :: cell
    call sivf_atmosphere_afgl(SIVF_AFGL_US_STANDARD, gases, air)
    call sivf_path_new(path)
    call sivf_path_add_reflection(path, air, 30.0_dp, 0.0_dp, 640.0_dp, 288.0_dp, [1.0_dp])
    do cell = 1, cells
      call sivf_path_cell(path, cell, atm(cell), kelvin(cell), cm(cell), gases, shares(:, cell))
      shares(:, cell) = shares(:, cell)/[330e-6_dp, 1.7e-6_dp]
    end do
    call sivf_atmosphere_free(air)
  end subroutine

  real(dp) function gaussian()
    real(dp) :: uniform(2)
    integer :: k
    do k = 1, 2
      seed = mod(seed*48271, 2147483647_int64)
      uniform(k) = real(seed, dp)/2147483647
    end do
    gaussian = sqrt(-2*log(uniform(1)))*cos(2*acos(-1.0_dp)*uniform(2))
  end function

  ! Warm air expands, so each cell keeps its column.
  subroutine set_path(x)
    real(dp), intent(in) :: x(4)
    integer :: cell
    call sivf_path_free(path)
    call sivf_path_new(path)
    do cell = 1, cells
      if (cell == cells/2 + 1) call sivf_path_add_surface(path, 288.0_dp, [1 - x(albedo)])
      call sivf_path_add_cell(path, atm(cell), kelvin(cell) + x(warming), cm(cell)*(1 + x(warming)/kelvin(cell)), &
                              gases, 1e-6_dp*x(:ch4)*shares(:, cell))
    end do
  end subroutine

  ! Gauss-Jordan in place; the matrix is positive definite, so it needs no pivoting.
  subroutine invert(a)
    real(dp), intent(inout) :: a(4, 4)
    real(dp) :: factor
    integer :: k, row
    do k = 1, 4
      factor = a(k, k)
      a(k, k) = 1
      a(k, :) = a(k, :)/factor
      do row = 1, 4
        if (row == k) cycle
        factor = a(row, k)
        a(row, k) = 0
        a(row, :) = a(row, :) - factor*a(k, :)
      end do
    end do
  end subroutine

  ! Gauss-Newton, until a step is under a tenth of the uncertainty.
  subroutine retrieve()
    real(dp), save :: rows(channels, cells, 4)
    real(dp) :: fitted(channels), slopes(channels, 4), covariance(4, 4), step(4)
    integer :: steps, k
    state = guess
    do steps = 1, 10
      call set_path(state)
      call sivf_sensor_view(sensor, path, [integer :: gases, SIVF_QUANTITY_EMISSIVITY, SIVF_QUANTITY_TEMPERATURE], &
                            fitted, rows)
      slopes = sum(rows, 2)*spread([1/state(co2), 1/state(ch4), -1.0_dp, 1.0_dp], 1, channels)
      do k = 1, cells
        slopes(:, warming) = slopes(:, warming) + (rows(:, k, co2) + rows(:, k, ch4))/(kelvin(k) + state(warming))
      end do
      covariance = matmul(transpose(slopes), slopes)/noise**2
      do k = 1, 4
        covariance(k, k) = covariance(k, k) + 1/prior(k)**2
      end do
      call invert(covariance)
      step = matmul(covariance, matmul(measured - fitted, slopes)/noise**2 + (guess - state)/prior**2)
      uncertainty = [(sqrt(covariance(k, k)), k=1, 4)]
      state = min(max(state + step, least), most)
      if (all(abs(step) < 0.1_dp*uncertainty)) return
    end do
    error stop 'the fit did not converge'
  end subroutine
end program
