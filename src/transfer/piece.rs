//! A part of the spectrum.

use std::ops::Range;

use crate::absorption::Grid;

/// A run of bins and its results. `radiance` starts as the source.
pub(super) struct Piece<'a> {
    pub grid: &'a Grid,
    pub bins: Range<usize>,
    pub radiance: &'a mut [f64],
    pub transmittance: &'a mut [f64],
}
