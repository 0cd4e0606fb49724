//! The paths that a sensor takes.

use std::fmt;

use crate::atmosphere::Path;
use crate::atmosphere::cell::{Cell, in_cell};
use crate::check::Domain;
use crate::hitran::GasName;
use crate::{Error, ErrorKind, Result};

/// A value at the very end of its range may have been rounded past it.
const SLACK: f64 = 1e-9;

/// How far a path may be from the one that a sensor was built for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SensorRange {
    pub(super) temperature_k: f64,
    pub(super) pressure_share: f64,
    pub(super) factor: f64,
}

impl Default for SensorRange {
    /// 15 K, 5 % of pressure, and a factor of 2.
    fn default() -> Self {
        Self { temperature_k: 15.0, pressure_share: 0.05, factor: 2.0 }
    }
}

fn within(name: impl fmt::Display, value: f64, (low, high): (f64, f64)) -> Result<()> {
    if low * (1.0 - SLACK) <= value && value <= high * (1.0 + SLACK) {
        return Ok(());
    }
    Err(Error::argument(name, value, format_args!("from {low:.6e} to {high:.6e}, the sensor's range")))
}

fn same(is_same: bool, part: &str) -> Result<()> {
    if is_same {
        Ok(())
    } else {
        Err(Error::new(
            ErrorKind::InvalidArgument,
            format_args!("{part} must be as in the path that the sensor was built for"),
        ))
    }
}

impl SensorRange {
    /// Every temperature within `temperature_k`, each pressure within `pressure_share` of itself, and each
    /// mole fraction and length within `factor`. A wider range takes longer to build and to view.
    pub fn new(temperature_k: f64, pressure_share: f64, factor: f64) -> Result<Self> {
        Domain(0.1, 1e3).check("temperature_k", temperature_k)?;
        Domain(1e-3, 0.9).check("pressure_share", pressure_share)?;
        Domain(1.001, 1e3).check("factor", factor)?;
        Ok(Self { temperature_k, pressure_share, factor })
    }

    /// Partition sums start at 1 K.
    pub(super) fn temperatures(&self, base: f64) -> (f64, f64) {
        ((base - self.temperature_k).max(1.0), base + self.temperature_k)
    }

    pub(super) fn pressures(&self, base: f64) -> (f64, f64) {
        (base * (1.0 - self.pressure_share), base * (1.0 + self.pressure_share))
    }

    pub(super) fn fractions(&self, base: f64) -> (f64, f64) {
        (base / self.factor, (base * self.factor).min(1.0))
    }

    fn check_cell(&self, base: &Cell, cell: &Cell) -> Result<()> {
        within("temperature_k", cell.temperature_k, self.temperatures(base.temperature_k))?;
        within("pressure_atm", cell.pressure_atm, self.pressures(base.pressure_atm))?;
        within("length_cm", cell.length_cm, (base.length_cm / self.factor, base.length_cm * self.factor))?;
        for &(molecule, _) in base.gases.iter().chain(&cell.gases) {
            let name = format_args!("the mole fraction of {}", GasName(molecule));
            within(name, cell.mole_fraction(molecule), self.fractions(base.mole_fraction(molecule)))?;
        }
        if let (Some(base), Some(ends)) = (base.ends, cell.ends) {
            within("the end temperature observer_side_k", ends.1, self.temperatures(base.1))?;
        }
        same(base.ends.is_some() == cell.ends.is_some(), "whether it has end temperatures")?;
        same(base.smooth_depth == cell.smooth_depth, "its own optical_depth")
    }

    /// Refuses a path that is not of the structure of `base`, or not near it.
    pub(super) fn check(&self, base: &Path, path: &Path) -> Result<()> {
        if path.cells.len() != base.cells.len() {
            return Err(Error::argument(
                "the number of cells",
                path.cells.len(),
                format_args!("{}, as in the sensor's own path", base.cells.len()),
            ));
        }
        same(
            path.surfaces.iter().map(|surface| surface.after).eq(base.surfaces.iter().map(|surface| surface.after)),
            "the number and the places of the surfaces",
        )?;
        same(path.absorbers.len() == base.absorbers.len(), "the number of absorbers")?;
        for (index, (base, cell)) in base.cells.iter().zip(&path.cells).enumerate() {
            self.check_cell(base, cell).map_err(|error| in_cell(error, index))?;
        }
        for (index, (base, surface)) in base.surfaces.iter().zip(&path.surfaces).enumerate() {
            within(
                format_args!("temperature_k of surface {index} (counting from 0)"),
                surface.temperature_k,
                self.temperatures(base.temperature_k),
            )?;
        }
        for (base, added) in base.absorbers.iter().zip(&path.absorbers) {
            same(
                base.absorber.is_same(&added.absorber) && base.fractions.is_some() == added.fractions.is_some(),
                "each absorber, and whether it has mole_fractions,",
            )?;
            for (index, (&base, &fraction)) in
                base.fractions.iter().flatten().zip(added.fractions.iter().flatten()).enumerate()
            {
                let name = format_args!("the mole fraction of {}", added.absorber.name());
                within(name, fraction, self.fractions(base)).map_err(|error| in_cell(error, index))?;
            }
        }
        Ok(())
    }
}
