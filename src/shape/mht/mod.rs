//! The modified Hartmann-Tran shape (mHT): quadratic speed dependence, with hard collisions.
//!
//! It is equations 4 to 6 of `docs/theory.md`.

mod lanes;
mod line;
mod parameters;

pub use lanes::{MhtLanes, MhtMoments};
pub use line::{FINEST_RATIO, Mht, ROUNDING, smooth_radius};
pub use parameters::MhtParameters;
