//! The largest inputs that the library takes. Past them a call is refused at once.

/// Values in one array, lines in one list, or bins in one plan.
pub const MAX_COUNT: usize = i32::MAX as usize;
/// Cells in one path.
pub const MAX_CELLS: usize = 1_000_000;
/// Cells in a path for which terms are made, whose checks grow as the square of this.
pub const MAX_TERM_CELLS: usize = 1000;
/// Threads in one plan.
pub const MAX_THREADS: usize = 1024;
/// Bytes in one line of a line file.
pub const MAX_RECORD_BYTES: usize = 65_536;
/// Wavenumbers and widths in a sum over lines, in cm⁻¹.
pub const MAX_WAVENUMBER: f64 = 1e20;
/// The narrowest bin, in cm⁻¹.
pub const MIN_BIN_WIDTH: f64 = 1e-20;
/// The magnitude of a strength, a source or a spectrum.
pub const MAX_MAGNITUDE: f64 = 1e100;
/// Pressure, in atm.
pub const MAX_PRESSURE_ATM: f64 = 1e10;
/// The temperature of a cell or a source, in K. Partition sums end far sooner.
pub const MAX_TEMPERATURE_K: f64 = 1e9;
/// The length of a cell, in cm.
pub const MAX_LENGTH_CM: f64 = 1e30;
/// Points in a χ table.
pub const MAX_CHI_POINTS: usize = 1000;
/// Bytes in a netCDF file or a HAPI header, once unpacked.
pub const MAX_FILE_BYTES: usize = 1 << 26;
/// Bytes in a sensor's file.
pub const MAX_SENSOR_BYTES: usize = 1 << 30;
/// Values in all the tables of one absorber.
pub const MAX_ABSORBER_VALUES: usize = 1 << 27;
/// Tables in one absorber.
pub const MAX_ABSORBER_TABLES: usize = 10_000;
