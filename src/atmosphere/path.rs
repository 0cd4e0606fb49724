//! A path as a row of homogeneous cells.

use crate::check::{self, AMOUNT, Domain, FRACTION};
use crate::hitran::state::{PRESSURE, TEMPERATURE};
use crate::hitran::{BOLTZMANN, MoleculeName, check_molecule};
use crate::limits::{MAX_CELLS, MAX_LENGTH_CM};
use crate::{Error, Result};

pub(crate) const PASCALS_PER_ATM: f64 = 101_325.0;
/// Room for fractions that were rounded to single precision.
const MAX_TOTAL_FRACTION: f64 = 1.0 + 1e-6;

/// One homogeneous cell.
#[derive(Clone, Debug)]
pub struct Cell {
    pressure_atm: f64,
    temperature_k: f64,
    length_cm: f64,
    pub(crate) gases: Vec<(i32, f64)>,
    /// By bin; empty for none.
    pub(crate) smooth_depth: Vec<f64>,
}

impl Cell {
    pub(crate) fn new(pressure_atm: f64, temperature_k: f64, length_cm: f64, gases: &[(i32, f64)]) -> Result<Self> {
        PRESSURE.check("pressure_atm", pressure_atm)?;
        TEMPERATURE.check("temperature_k", temperature_k)?;
        Domain(0.0, MAX_LENGTH_CM).check("length_cm", length_cm)?;
        for (index, &(molecule, fraction)) in gases.iter().enumerate() {
            check_molecule(format_args!("molecules[{index}]"), molecule)?;
            FRACTION.check(format_args!("mole_fractions[{index}]"), fraction)?;
            if gases[..index].iter().any(|earlier| earlier.0 == molecule) {
                let allowed = format_args!("given once, and {} is repeated", MoleculeName(molecule));
                return Err(Error::argument(format_args!("molecules[{index}]"), molecule, allowed));
            }
        }
        let total: f64 = gases.iter().map(|gas| gas.1).sum();
        if total > MAX_TOTAL_FRACTION {
            return Err(Error::argument("the sum of mole_fractions", total, "at most 1"));
        }
        let gases = check::collect(gases.iter().copied(), "the path")?;
        Ok(Self { pressure_atm, temperature_k, length_cm, gases, smooth_depth: Vec::new() })
    }

    /// The total pressure.
    pub fn pressure_atm(&self) -> f64 {
        self.pressure_atm
    }

    /// The temperature.
    pub fn temperature_k(&self) -> f64 {
        self.temperature_k
    }

    /// The length along the line of sight.
    pub fn length_cm(&self) -> f64 {
        self.length_cm
    }

    /// A gas's mole fraction; 0 if the cell does not have it.
    pub fn mole_fraction(&self, molecule: i32) -> f64 {
        self.gases.iter().find(|gas| gas.0 == molecule).map_or(0.0, |gas| gas.1)
    }

    /// Molecules of all gases per cm², by the ideal gas law.
    pub(crate) fn column(&self) -> f64 {
        self.pressure_atm * PASCALS_PER_ATM / (BOLTZMANN * self.temperature_k) * 1e-6 * self.length_cm
    }
}

/// Cells in order from the source to the observer. Threads may share a path.
#[derive(Clone, Debug, Default)]
pub struct Path {
    pub(crate) cells: Vec<Cell>,
}

impl Path {
    /// A path with no cells.
    pub fn new() -> Self {
        Self::default()
    }

    /// The cells, from the source to the observer.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Adds a cell on the observer's side. `gases` pairs HITRAN molecule numbers with mole
    /// fractions, which set both the amount and the self-broadening; the rest is air.
    pub fn add_cell(
        &mut self,
        pressure_atm: f64,
        temperature_k: f64,
        length_cm: f64,
        gases: &[(i32, f64)],
    ) -> Result<()> {
        let index = self.cells.len();
        let cell = Cell::new(pressure_atm, temperature_k, length_cm, gases).map_err(|error| in_cell(error, index))?;
        self.reserve(1)?;
        self.cells.push(cell);
        Ok(())
    }

    /// Gives a cell a smooth optical depth of the caller's own, such as a continuum or an aerosol:
    /// one value for each bin of the plan, or none to remove it. It absorbs and emits.
    pub fn set_optical_depth(&mut self, cell: usize, optical_depth: &[f64]) -> Result<()> {
        self.cell(cell)?;
        AMOUNT.check_all("optical_depth", optical_depth).map_err(|error| in_cell(error, cell))?;
        self.cells[cell].smooth_depth = check::collect(optical_depth.iter().copied(), "the optical depth")?;
        Ok(())
    }

    pub(crate) fn cell(&self, index: usize) -> Result<&Cell> {
        let allowed = format_args!("below {}, the number of cells, counting from 0", self.cells.len());
        self.cells.get(index).ok_or_else(|| Error::argument("cell", index, allowed))
    }

    pub(crate) fn reserve(&mut self, cells: usize) -> Result<()> {
        check::at_most("the number of cells", self.cells.len().saturating_add(cells) as u64, MAX_CELLS)?;
        check::reserve(&mut self.cells, cells, "the path")
    }
}

pub(crate) fn in_cell(error: Error, index: usize) -> Error {
    error.within(format_args!("cell {index} (counting from 0)"))
}
