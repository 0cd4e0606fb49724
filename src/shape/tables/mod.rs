//! Coefficient tables, from the scripts in `tools/tables`.

#![allow(clippy::approx_constant, reason = "fitted coefficients that lie near a constant")]

#[rustfmt::skip]
mod area;
#[rustfmt::skip]
mod dispersion;
#[rustfmt::skip]
mod elementary;
#[rustfmt::skip]
mod poles;
#[rustfmt::skip]
mod quick_area;
#[rustfmt::skip]
mod quick_value;
#[rustfmt::skip]
mod rational;
#[rustfmt::skip]
mod rough;
#[rustfmt::skip]
mod single;
#[rustfmt::skip]
mod value;

pub use area::AREA;
pub use dispersion::DISPERSION;
pub use elementary::{QUICK_ATAN, QUICK_TAIL, TAIL};
pub use poles::{HERMITE_POLES, POLES};
pub use quick_area::QUICK_AREA;
pub use quick_value::QUICK_VALUE;
pub use rational::{PRECISE_RATIONAL, QUICK_RATIONAL, ROUGH_RATIONAL};
pub use rough::{ROUGH_AREA, ROUGH_ATAN};
pub use single::{SINGLE_IMAGINARY, SINGLE_REAL, Table};
pub use value::VALUE;
