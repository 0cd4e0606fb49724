//! Radiance along a path of homogeneous cells, in local thermodynamic equilibrium and without scattering.
//!
//! Spectral radiance is in W m⁻² sr⁻¹ (cm⁻¹)⁻¹ throughout.

mod depth;
mod panels;
mod piece;
mod planck;
mod refine;
mod single_pass;
mod solver;

pub use planck::planck_source;
pub use solver::{Method, Solver, Spectrum};

// The paths by which the first release offered these.
pub use crate::atmosphere::{Cell, Path};
pub use crate::instrument::{Response, band_radiance, convolve, running_band_radiance};
