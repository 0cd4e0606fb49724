//! What an instrument makes of a spectrum.

mod band;
mod response;

pub use band::{band_radiance, running_band_radiance};
pub use response::{Response, convolve};
