//! Paths.

use std::mem::MaybeUninit;

use super::arrays::{give, required, size, with_arrays};
use super::status::{count, free, status};
use crate::check;
use crate::transfer::Path;

/// Homogeneous cells, from the source to the observer. Once it is built, threads may share it.
pub struct sivf_path(pub(super) Path);

/// A path with no cells. Free it with sivf_path_free.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_path_new(path: Option<&mut MaybeUninit<*mut sivf_path>>) -> i32 {
    status(|| give("path", path, || Ok(sivf_path(Path::new()))))
}

/// Frees a path. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_path_free(path: Option<Box<sivf_path>>) {
    free(path);
}

/// Adds a cell on the observer's side. A gas's mole fraction sets its amount and self-broadening;
/// the fractions sum to at most 1, and the rest is air. Both arrays have n_gases values, and are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_path_add_cell(
    path: Option<&mut sivf_path>,
    pressure_atm: f64,
    temperature_k: f64,
    length_cm: f64,
    n_gases: i64,
    molecules: *const i32,
    mole_fractions: *const f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (path, count) = (required("path", path)?, size("n_gases", n_gases)?);
        let (molecules, fractions) =
            (arrays.input("molecules", molecules, count)?, arrays.input("mole_fractions", mole_fractions, count)?);
        let gases = check::collect(molecules.iter().copied().zip(fractions.iter().copied()), "the path")?;
        path.0.add_cell(pressure_atm, temperature_k, length_cm, &gases)
    })
}

/// Adds n_cells cells of equal thickness from the US Standard atmosphere (AFGL 1986; 0 to 120 km;
/// molecules 1 to 28; CO2 at 330 ppm), from from_km on the source's side to to_km on the observer's.
/// It is plane-parallel: lengths grow as 1/cos(zenith_deg), for 0 <= zenith_deg < 90.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_path_add_standard_atmosphere(
    path: Option<&mut sivf_path>,
    from_km: f64,
    to_km: f64,
    n_cells: i64,
    zenith_deg: f64,
    n_gases: i64,
    molecules: *const i32,
) -> i32 {
    with_arrays!(|arrays| {
        let molecules = arrays.input("molecules", molecules, size("n_gases", n_gases)?)?;
        required("path", path)?.0.add_standard_atmosphere(
            from_km,
            to_km,
            size("n_cells", n_cells)?,
            zenith_deg,
            &molecules,
        )
    })
}

/// Gives a cell, counted from 0, a smooth optical depth (continuum, aerosol) that absorbs and emits:
/// one value for each bin of the plan that will be used. It is copied; n_bins = 0 removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_path_set_optical_depth(
    path: Option<&mut sivf_path>,
    cell: i64,
    n_bins: i64,
    optical_depth: *const f64,
) -> i32 {
    with_arrays!(|arrays| {
        let optical_depth = arrays.input("optical_depth", optical_depth, size("n_bins", n_bins)?)?;
        required("path", path)?.0.set_optical_depth(size("cell", cell)?, &optical_depth)
    })
}

/// The number of cells, or -1 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_path_cell_count(path: Option<&sivf_path>) -> i64 {
    count(|| Ok(required("path", path)?.0.cells().len()))
}

/// Reads back a cell, counted from 0: one value in each of the first three outputs, and the mole
/// fractions of the n_gases molecules asked for, which are 0 for those that it does not have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_path_cell(
    path: Option<&sivf_path>,
    cell: i64,
    pressure_atm: *mut f64,
    temperature_k: *mut f64,
    length_cm: *mut f64,
    n_gases: i64,
    molecules: *const i32,
    mole_fractions: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let cell = required("path", path)?.0.cell(size("cell", cell)?)?;
        let scalars = [
            (arrays.output("pressure_atm", pressure_atm, 1)?, cell.pressure_atm()),
            (arrays.output("temperature_k", temperature_k, 1)?, cell.temperature_k()),
            (arrays.output("length_cm", length_cm, 1)?, cell.length_cm()),
        ];
        let fractions = arrays.output("mole_fractions", mole_fractions, size("n_gases", n_gases)?)?;
        let molecules = arrays.input("molecules", molecules, fractions.len())?;
        scalars.into_iter().for_each(|(out, value)| out[0] = value);
        fractions.iter_mut().zip(&*molecules).for_each(|(out, &molecule)| *out = cell.mole_fraction(molecule));
        Ok(())
    })
}
