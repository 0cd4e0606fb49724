! Plans, lines, paths and radiance, for reals of the kind wp.
  use, intrinsic :: iso_c_binding
  use sivf_base
  use sivf_c, only: c_plan_new => sivf_plan_new, c_plan_from_edges => sivf_plan_from_edges, &
    c_plan_set_tolerance => sivf_plan_set_tolerance, c_plan_set_cutoff => sivf_plan_set_cutoff, &
    c_plan_set_radiance_tolerance => sivf_plan_set_radiance_tolerance, c_absorption => sivf_absorption, &
    c_absorption_once => sivf_absorption_once, c_lines_read_range => sivf_lines_read_range, &
    c_lines_from_arrays => sivf_lines_from_arrays, c_lines_range => sivf_lines_range, c_lines_at => sivf_lines_at, &
    c_cross_section => sivf_cross_section, c_partition_sum => sivf_partition_sum, c_mass => sivf_mass, &
    c_path_add_cell => sivf_path_add_cell, c_path_add_standard_atmosphere => sivf_path_add_standard_atmosphere, &
    c_path_set_optical_depth => sivf_path_set_optical_depth, c_path_cell => sivf_path_cell, &
    c_radiance => sivf_radiance, c_planck_source => sivf_planck_source, c_band_radiance => sivf_band_radiance, &
    c_instrument => sivf_instrument, c_instrument_tabulated => sivf_instrument_tabulated
  implicit none
  private
  public :: sivf_plan_new, sivf_plan_from_edges, sivf_plan_set_tolerance, sivf_plan_set_cutoff, &
    sivf_plan_set_radiance_tolerance, sivf_absorption, sivf_absorption_once, sivf_lines_read_range, &
    sivf_lines_from_arrays, sivf_lines_range, sivf_lines_at, sivf_cross_section, sivf_partition_sum, sivf_mass, &
    sivf_path_add_cell, sivf_path_add_standard_atmosphere, sivf_path_set_optical_depth, sivf_path_cell, &
    sivf_radiance, sivf_planck_source, sivf_band_radiance, sivf_instrument, sivf_instrument_tabulated

  interface sivf_plan_new
    module procedure plan_new
  end interface
  interface sivf_plan_from_edges
    module procedure plan_from_edges
  end interface
  interface sivf_plan_set_tolerance
    module procedure plan_set_tolerance
  end interface
  interface sivf_plan_set_cutoff
    module procedure plan_set_cutoff
  end interface
  interface sivf_plan_set_radiance_tolerance
    module procedure plan_set_radiance_tolerance
  end interface
  interface sivf_absorption
    module procedure absorption
  end interface
  interface sivf_absorption_once
    module procedure absorption_once
  end interface
  interface sivf_lines_read_range
    module procedure lines_read_range
  end interface
  interface sivf_lines_from_arrays
    module procedure lines_from_arrays
  end interface
  interface sivf_lines_range
    module procedure lines_range
  end interface
  interface sivf_lines_at
    module procedure lines_at
  end interface
  interface sivf_cross_section
    module procedure cross_section
  end interface
  interface sivf_partition_sum
    module procedure partition_sum
  end interface
  interface sivf_mass
    module procedure mass
  end interface
  interface sivf_path_add_cell
    module procedure path_add_cell
  end interface
  interface sivf_path_add_standard_atmosphere
    module procedure path_add_standard_atmosphere
  end interface
  interface sivf_path_set_optical_depth
    module procedure path_set_optical_depth
  end interface
  interface sivf_path_cell
    module procedure path_cell
  end interface
  interface sivf_radiance
    module procedure path_radiance
  end interface
  interface sivf_planck_source
    module procedure planck_source
  end interface
  interface sivf_band_radiance
    module procedure band_radiance
  end interface
  interface sivf_instrument
    module procedure instrument
  end interface
  interface sivf_instrument_tabulated
    module procedure instrument_tabulated
  end interface

contains

  subroutine plan_new(nu_first, step, n_bins, plan, stat, errmsg)
    real(wp), intent(in) :: nu_first, step
    class(*), intent(in) :: n_bins
    type(sivf_plan), intent(out) :: plan
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_new(wide(nu_first), wide(step), as_int64(n_bins), plan%handle), stat, errmsg)
  end subroutine

  subroutine plan_from_edges(edges, plan, stat, errmsg)
    real(wp), intent(in) :: edges(:)
    type(sivf_plan), intent(out) :: plan
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_from_edges(length(edges) - 1, wide(edges), plan%handle), stat, errmsg)
  end subroutine

  subroutine plan_set_tolerance(plan, relative, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    real(wp), intent(in) :: relative
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_tolerance(plan%handle, decimal(relative)), stat, errmsg)
  end subroutine

  subroutine plan_set_cutoff(plan, wing, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    real(wp), intent(in) :: wing
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_cutoff(plan%handle, wide(wing)), stat, errmsg)
  end subroutine

  subroutine plan_set_radiance_tolerance(plan, tolerance, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    real(wp), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_plan_set_radiance_tolerance(plan%handle, decimal(tolerance)), stat, errmsg)
  end subroutine

  subroutine absorption(plan, center, strength, lorentz_hwhm, doppler_hwhm, out, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    real(wp), intent(in) :: center(:), strength(:), lorentz_hwhm(:), doppler_hwhm(:)
    real(wp), intent(inout), contiguous, target :: out(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('strength', size(strength), size(center), stat, errmsg)) return
    if (refuses_size('lorentz_hwhm', size(lorentz_hwhm), size(center), stat, errmsg)) return
    if (refuses_size('doppler_hwhm', size(doppler_hwhm), size(center), stat, errmsg)) return
    if (refuses_size('out', size(out), sivf_plan_bin_count(plan), stat, errmsg)) return
    values => borrow(out, plan%accumulates)
    status = c_absorption(plan%handle, length(center), wide(center), wide(strength), wide(lorentz_hwhm), &
      wide(doppler_hwhm), values)
    call give_back(values, out, status)
    call report(status, stat, errmsg)
  end subroutine

  subroutine absorption_once(nu_first, step, tolerance, cutoff, center, strength, lorentz_hwhm, doppler_hwhm, out, &
    stat, errmsg)
    real(wp), intent(in) :: nu_first, step, tolerance, cutoff
    real(wp), intent(in) :: center(:), strength(:), lorentz_hwhm(:), doppler_hwhm(:)
    real(wp), intent(inout), contiguous, target :: out(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('strength', size(strength), size(center), stat, errmsg)) return
    if (refuses_size('lorentz_hwhm', size(lorentz_hwhm), size(center), stat, errmsg)) return
    if (refuses_size('doppler_hwhm', size(doppler_hwhm), size(center), stat, errmsg)) return
    values => borrow(out, .false.)
    status = c_absorption_once(wide(nu_first), wide(step), length(out), decimal(tolerance), wide(cutoff), &
      length(center), wide(center), wide(strength), wide(lorentz_hwhm), wide(doppler_hwhm), values)
    call give_back(values, out, status)
    call report(status, stat, errmsg)
  end subroutine

  subroutine lines_read_range(path, nu_min, nu_max, min_strength, lines, stat, errmsg)
    character(len=*), intent(in) :: path
    real(wp), intent(in) :: nu_min, nu_max, min_strength
    type(sivf_lines), intent(out) :: lines
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_lines_read_range(trim(path)//c_null_char, wide(nu_min), wide(nu_max), wide(min_strength), &
      lines%handle), stat, errmsg)
  end subroutine

  subroutine lines_from_arrays(molecule, isotopologue, wavenumber, strength, air_width, self_width, lower_energy, &
    temperature_exponent, air_shift, lines, stat, errmsg)
    class(*), intent(in) :: molecule(:), isotopologue(:)
    real(wp), intent(in) :: wavenumber(:), strength(:), air_width(:), self_width(:), lower_energy(:), &
      temperature_exponent(:), air_shift(:)
    type(sivf_lines), intent(out) :: lines
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    if (refuses_size('isotopologue', size(isotopologue), size(molecule), stat, errmsg)) return
    if (refuses_size('wavenumber', size(wavenumber), size(molecule), stat, errmsg)) return
    if (refuses_size('strength', size(strength), size(molecule), stat, errmsg)) return
    if (refuses_size('air_width', size(air_width), size(molecule), stat, errmsg)) return
    if (refuses_size('self_width', size(self_width), size(molecule), stat, errmsg)) return
    if (refuses_size('lower_energy', size(lower_energy), size(molecule), stat, errmsg)) return
    if (refuses_size('temperature_exponent', size(temperature_exponent), size(molecule), stat, errmsg)) return
    if (refuses_size('air_shift', size(air_shift), size(molecule), stat, errmsg)) return
    call report(c_lines_from_arrays(length(wavenumber), as_int32s(molecule), as_int32s(isotopologue), &
      wide(wavenumber), wide(strength), wide(air_width), wide(self_width), wide(lower_energy), &
      wide(temperature_exponent), wide(air_shift), lines%handle), stat, errmsg)
  end subroutine

  subroutine lines_range(lines, nu_min, nu_max, stat, errmsg)
    type(sivf_lines), intent(in) :: lines
    real(wp), intent(out) :: nu_min, nu_max
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: low, high
    low = 0
    high = 0
    call report(c_lines_range(lines%handle, low, high), stat, errmsg)
    nu_min = real(low, wp)
    nu_max = real(high, wp)
  end subroutine

  subroutine lines_at(lines, molecule, pressure_atm, temperature_k, self_fraction, center, strength, lorentz_hwhm, &
    doppler_hwhm, stat, errmsg)
    type(sivf_lines), intent(in) :: lines
    class(*), intent(in) :: molecule
    real(wp), intent(in) :: pressure_atm, temperature_k, self_fraction
    real(wp), allocatable, intent(out) :: center(:), strength(:), lorentz_hwhm(:), doppler_hwhm(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: columns(:, :)
    integer(c_int32_t) :: status
    allocate (columns(max(0, sivf_lines_count(lines, molecule)), 4))
    status = c_lines_at(lines%handle, as_int32(molecule), wide(pressure_atm), wide(temperature_k), &
      wide(self_fraction), size(columns, 1, c_int64_t), columns(:, 1), columns(:, 2), columns(:, 3), columns(:, 4))
    call report(status, stat, errmsg)
    if (status /= 0) return
    center = real(columns(:, 1), wp)
    strength = real(columns(:, 2), wp)
    lorentz_hwhm = real(columns(:, 3), wp)
    doppler_hwhm = real(columns(:, 4), wp)
  end subroutine

  subroutine cross_section(plan, lines, molecule, pressure_atm, temperature_k, self_fraction, out, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    type(sivf_lines), intent(in) :: lines
    class(*), intent(in) :: molecule
    real(wp), intent(in) :: pressure_atm, temperature_k, self_fraction
    real(wp), intent(inout), contiguous, target :: out(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('out', size(out), sivf_plan_bin_count(plan), stat, errmsg)) return
    values => borrow(out, plan%accumulates)
    status = c_cross_section(plan%handle, lines%handle, as_int32(molecule), wide(pressure_atm), &
      wide(temperature_k), wide(self_fraction), values)
    call give_back(values, out, status)
    call report(status, stat, errmsg)
  end subroutine

  subroutine partition_sum(molecule, isotopologue, temperature_k, out, stat, errmsg)
    class(*), intent(in) :: molecule, isotopologue
    real(wp), intent(in) :: temperature_k
    real(wp), intent(out) :: out
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: value
    value = 0
    call report(c_partition_sum(as_int32(molecule), as_int32(isotopologue), wide(temperature_k), value), stat, &
      errmsg)
    out = real(value, wp)
  end subroutine

  subroutine mass(molecule, isotopologue, out, stat, errmsg)
    class(*), intent(in) :: molecule, isotopologue
    real(wp), intent(out) :: out
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: value
    value = 0
    call report(c_mass(as_int32(molecule), as_int32(isotopologue), value), stat, errmsg)
    out = real(value, wp)
  end subroutine

  subroutine path_add_cell(path, pressure_atm, temperature_k, length_cm, molecules, mole_fractions, stat, errmsg)
    type(sivf_path), intent(inout) :: path
    real(wp), intent(in) :: pressure_atm, temperature_k, length_cm, mole_fractions(:)
    class(*), intent(in) :: molecules(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    if (refuses_size('mole_fractions', size(mole_fractions), size(molecules), stat, errmsg)) return
    call report(c_path_add_cell(path%handle, wide(pressure_atm), wide(temperature_k), wide(length_cm), &
      length(mole_fractions), as_int32s(molecules), wide(mole_fractions)), stat, errmsg)
  end subroutine

  subroutine path_add_standard_atmosphere(path, from_km, to_km, n_cells, zenith_deg, molecules, stat, errmsg)
    type(sivf_path), intent(inout) :: path
    real(wp), intent(in) :: from_km, to_km, zenith_deg
    class(*), intent(in) :: n_cells, molecules(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_path_add_standard_atmosphere(path%handle, wide(from_km), wide(to_km), as_int64(n_cells), &
      wide(zenith_deg), size(molecules, kind=c_int64_t), as_int32s(molecules)), stat, errmsg)
  end subroutine

  subroutine path_set_optical_depth(path, cell, optical_depth, stat, errmsg)
    type(sivf_path), intent(inout) :: path
    class(*), intent(in) :: cell
    real(wp), intent(in) :: optical_depth(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    call report(c_path_set_optical_depth(path%handle, as_int64(cell) - 1, length(optical_depth), &
      wide(optical_depth)), stat, errmsg)
  end subroutine

  subroutine path_cell(path, cell, pressure_atm, temperature_k, length_cm, molecules, mole_fractions, stat, &
    errmsg)
    type(sivf_path), intent(in) :: path
    class(*), intent(in) :: cell, molecules(:)
    real(wp), intent(out) :: pressure_atm, temperature_k, length_cm
    real(wp), intent(inout), contiguous, target :: mole_fractions(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: state(3)
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('mole_fractions', size(mole_fractions), size(molecules), stat, errmsg)) return
    state = 0
    values => borrow(mole_fractions, .false.)
    status = c_path_cell(path%handle, as_int64(cell) - 1, state(1), state(2), state(3), length(mole_fractions), &
      as_int32s(molecules), values)
    call give_back(values, mole_fractions, status)
    call report(status, stat, errmsg)
    pressure_atm = real(state(1), wp)
    temperature_k = real(state(2), wp)
    length_cm = real(state(3), wp)
  end subroutine

  subroutine path_radiance(plan, lines, path, radiance, transmittance, source, stat, errmsg)
    type(sivf_plan), intent(inout) :: plan
    type(sivf_lines), intent(in) :: lines
    type(sivf_path), intent(in) :: path
    real(wp), intent(inout), contiguous, target :: radiance(:)
    real(wp), intent(inout), optional :: transmittance(:)
    real(wp), intent(in), optional :: source(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), allocatable, target :: entering(:), passed(:)
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('radiance', size(radiance), sivf_plan_bin_count(plan), stat, errmsg)) return
    allocate (entering(max(1, size(radiance))), passed(max(1, size(radiance))))
    entering = 0
    if (present(source)) then
      if (refuses_size('source', size(source), size(radiance), stat, errmsg)) return
      entering(:size(source)) = wide(source)
    end if
    if (present(transmittance)) then
      if (refuses_size('transmittance', size(transmittance), size(radiance), stat, errmsg)) return
    end if
    values => borrow(radiance, .false.)
    status = c_radiance(plan%handle, lines%handle, path%handle, c_loc(entering), c_loc(values), c_loc(passed))
    call give_back(values, radiance, status)
    call report(status, stat, errmsg)
    if (present(transmittance) .and. status == 0) transmittance = real(passed, wp)
  end subroutine

  subroutine planck_source(plan, temperature_k, emissivity, out, stat, errmsg)
    type(sivf_plan), intent(in) :: plan
    real(wp), intent(in) :: temperature_k, emissivity
    real(wp), intent(inout), contiguous, target :: out(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('out', size(out), sivf_plan_bin_count(plan), stat, errmsg)) return
    values => borrow(out, .false.)
    status = c_planck_source(plan%handle, wide(temperature_k), wide(emissivity), values)
    call give_back(values, out, status)
    call report(status, stat, errmsg)
  end subroutine

  subroutine band_radiance(plan, radiance, total, running, stat, errmsg)
    type(sivf_plan), intent(in) :: plan
    real(wp), intent(in) :: radiance(:)
    real(wp), intent(out) :: total
    real(wp), intent(inout), optional :: running(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), allocatable, target :: sums(:)
    integer(c_int32_t) :: status
    total = 0
    if (refuses_size('radiance', size(radiance), sivf_plan_bin_count(plan), stat, errmsg)) return
    if (present(running)) then
      if (refuses_size('running', size(running), size(radiance), stat, errmsg)) return
    end if
    allocate (sums(max(1, size(radiance))))
    status = c_band_radiance(plan%handle, wide(radiance), c_null_ptr, c_loc(sums))
    call report(status, stat, errmsg)
    if (status /= 0) return
    total = real(sums(size(sums)), wp)
    if (present(running)) running = real(sums, wp)
  end subroutine

  subroutine instrument(plan, spectrum, shape, fwhm, channels, out, stat, errmsg)
    type(sivf_plan), intent(in) :: plan
    real(wp), intent(in) :: spectrum(:), fwhm, channels(:)
    class(*), intent(in) :: shape
    real(wp), intent(inout), contiguous, target :: out(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('spectrum', size(spectrum), sivf_plan_bin_count(plan), stat, errmsg)) return
    if (refuses_size('out', size(out), size(channels), stat, errmsg)) return
    values => borrow(out, .false.)
    status = c_instrument(plan%handle, wide(spectrum), as_int32(shape), wide(fwhm), length(channels), &
      wide(channels), values)
    call give_back(values, out, status)
    call report(status, stat, errmsg)
  end subroutine

  subroutine instrument_tabulated(plan, spectrum, offsets, response, channels, out, stat, errmsg)
    type(sivf_plan), intent(in) :: plan
    real(wp), intent(in) :: spectrum(:), offsets(:), response(:), channels(:)
    real(wp), intent(inout), contiguous, target :: out(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int32_t) :: status
    if (refuses_size('spectrum', size(spectrum), sivf_plan_bin_count(plan), stat, errmsg)) return
    if (refuses_size('response', size(response), size(offsets), stat, errmsg)) return
    if (refuses_size('out', size(out), size(channels), stat, errmsg)) return
    values => borrow(out, .false.)
    status = c_instrument_tabulated(plan%handle, wide(spectrum), length(offsets), wide(offsets), wide(response), &
      length(channels), wide(channels), values)
    call give_back(values, out, status)
    call report(status, stat, errmsg)
  end subroutine

  ! Where the library writes `out`: in place for real64, and otherwise in a copy.
  function borrow(out, is_read) result(values)
    real(wp), intent(inout), contiguous, target :: out(:)
    logical, intent(in) :: is_read
    real(c_double), pointer, contiguous :: values(:)
    if (wp == c_double .and. size(out) > 0) then
      call c_f_pointer(c_loc(out), values, [size(out)])
    else
      allocate (values(max(1, size(out))))
      if (is_read) values(:size(out)) = wide(out)
    end if
  end function

  subroutine give_back(values, out, status)
    real(c_double), pointer, contiguous, intent(inout) :: values(:)
    real(wp), intent(inout), contiguous, target :: out(:)
    integer(c_int32_t), intent(in) :: status
    if (wp == c_double .and. size(out) > 0) return
    if (status == 0) out = real(values(:size(out)), wp)
    deallocate (values)
  end subroutine

  elemental real(c_double) function wide(x)
    real(wp), intent(in) :: x
    wide = real(x, c_double)
  end function

  ! In real32, 1e-6 is a little under 1e-6, which may be the least tolerance allowed.
  real(c_double) function decimal(x)
    real(wp), intent(in) :: x
    character(len=16) :: digits
    decimal = wide(x)
    if (wp == c_double) return
    write (digits, '(es16.5e3)') x
    read (digits, *) decimal
  end function

  pure integer(c_int64_t) function length(x)
    real(wp), intent(in) :: x(:)
    length = size(x, kind=c_int64_t)
  end function

  function as_int32s(numbers) result(narrow)
    class(*), intent(in) :: numbers(:)
    integer(c_int32_t) :: narrow(size(numbers))
    narrow = -1
    select type (numbers)
    type is (integer(c_int32_t))
      narrow = numbers
    type is (integer(c_int64_t))
      narrow = int(max(-1_c_int64_t, min(int(huge(narrow), c_int64_t), numbers)), c_int32_t)
    end select
  end function
