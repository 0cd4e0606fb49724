//! Radiance along a path of homogeneous cells, in local thermodynamic equilibrium and without scattering.
//!
//! Spectral radiance is in W m⁻² sr⁻¹ (cm⁻¹)⁻¹ throughout.

mod atmosphere;
mod band;
mod depth;
mod gauss;
mod instrument;
mod panels;
mod path;
mod planck;
mod refine;
mod single_pass;
mod solver;
#[rustfmt::skip]
mod us_standard;

pub use band::{band_radiance, running_band_radiance};
pub use instrument::{Response, convolve};
pub use path::{Cell, Path};
pub use planck::planck_source;
pub use solver::{Method, Solver, Spectrum};
