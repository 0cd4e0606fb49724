//! A sensor: an instrument's channels for paths near a given one, from a few wavenumbers each.
//!
//! Atmospheres are drawn from the [`range`], and their radiances found at every node of the refined
//! method ([`training`]). Each channel keeps the nodes that fit it ([`selection`]). Optical depths there
//! are [`tables`] of polynomials in temperature, pressure and amount, which a [`scene`] evaluates.

mod basis;
mod build;
mod draw;
mod range;
mod scene;
mod selection;
mod tables;
mod training;
mod view;

pub use build::Channels;
pub use range::SensorRange;
pub use view::Sensor;
