//! Radiance along a path and its derivatives, in local thermodynamic equilibrium and without scattering.
//!
//! Spectral radiance is in W m⁻² sr⁻¹ (cm⁻¹)⁻¹ throughout.

mod account;
mod budget;
pub(crate) mod depth;
mod optical_depths;
mod panels;
pub(crate) mod planck;
pub(crate) mod quantity;
pub(crate) mod refine;
mod request;
pub(crate) mod route;
mod row_budget;
mod sampled;
mod single_pass;
mod sketched;
mod smooth;
pub(crate) mod solver;
pub(crate) mod sweep;
mod tiles;
mod warnings;

pub use planck::{brightness_temperature, planck_source};
pub use quantity::Quantity;
pub use solver::{Method, Solver, Spectrum};

// The paths by which the first release offered these.
pub use crate::atmosphere::{Cell, Path};
pub use crate::instrument::{Response, band_radiance, convolve, running_band_radiance};
