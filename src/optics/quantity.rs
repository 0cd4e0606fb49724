//! What a radiance may be differentiated by.

use crate::atmosphere::Path;
use crate::hitran::check_gas;
use crate::{Error, Result, check};

/// What a Jacobian is taken by. A cell's derivative holds the other arguments of [`Path::add_cell`] fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// Per unit of the logarithm of this molecule's mole fraction.
    Molecule(i32),
    /// Per K. The end temperatures move with the cell's.
    Temperature,
    /// Per unit of the logarithm of pressure.
    Pressure,
    /// Per K. Row i is surface i, and the other rows are zero.
    SurfaceTemperature,
    /// Per unit added to the emissivity of every bin. Rows are as for the surface's temperature.
    Emissivity,
    /// Per unit of the logarithm of length, and per K of the end on the observer's side alone. Rows by level are
    /// made from these, which are no part of the interface.
    #[doc(hidden)]
    Length,
    #[doc(hidden)]
    EndTemperature,
}

impl Quantity {
    pub(crate) fn is_of_cells(self) -> bool {
        !matches!(self, Self::SurfaceTemperature | Self::Emissivity)
    }
}

/// The derivatives of optical depth that some quantities need: one each, up to the last that is of cells.
pub fn derivative_count(quantities: &[Quantity]) -> usize {
    quantities.iter().rposition(|quantity| quantity.is_of_cells()).map_or(0, |last| last + 1)
}

/// Checks the quantities, and the length of an array that has `columns` for each of them and each row.
pub fn check_jacobians(quantities: &[Quantity], path: &Path, columns: usize, length: usize) -> Result<()> {
    for (index, quantity) in quantities.iter().enumerate() {
        if let Quantity::Molecule(molecule) = *quantity {
            check_gas(format_args!("quantities[{index}]"), molecule)?;
        } else if !quantity.is_of_cells() && !(1..=path.row_count()?).contains(&path.surfaces.len()) {
            let allowed = "of cells, unless the path has a surface, and a cell for each surface to give it a row";
            return Err(Error::argument(format_args!("quantities[{index}]"), quantity, allowed));
        }
    }
    check::length("jacobians", length, quantities.len().saturating_mul(path.row_count()?).saturating_mul(columns))
}
