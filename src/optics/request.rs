//! All that one calculation along a path is given, and where its results go.

use super::cell::Optics;
use super::route::Route;
use crate::absorption::Grid;
use crate::fmm::Accuracy;
use crate::monitor::Call;
use crate::threads::Team;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub grid: &'a Grid,
    /// The plan's.
    pub accuracy: Accuracy,
    pub optics: Optics<'a>,
    pub route: &'a Route,
    /// Empty for darkness.
    pub source: &'a [f64],
    pub team: Team,
    pub call: &'a Call,
}

/// By bin, in the caller's order. `jacobians` has such a row for each quantity and cell.
pub struct Results<'a> {
    pub radiance: &'a mut [f64],
    pub transmittance: &'a mut [f64],
    pub jacobians: &'a mut [f64],
}

impl Request<'_> {
    #[inline(always)]
    pub fn source(&self, bin: usize) -> f64 {
        self.source.get(bin).copied().unwrap_or(0.0)
    }

    pub fn jacobian_rows(&self) -> usize {
        self.optics.quantities.len() * self.optics.path.cells.len()
    }

    /// Whether a negative optical depth can be more than rounding.
    pub fn may_be_negative(&self) -> bool {
        self.has_mixing() || !self.optics.path.absorbers.is_empty()
    }

    pub fn has_mixing(&self) -> bool {
        self.optics.physics.has_mixing() && self.optics.lines.has_mixing(self.optics.physics.is_mht())
    }
}
