//! A few wavenumbers that stand for many. Terms and sensors both choose theirs here.
//!
//! Each *row* is something that the few must give, such as a transmittance, and each *candidate* is a wavenumber.
//! The [`fit`] keeps the least-squares weights of the chosen candidates. The [`selection`] adds and swaps candidates,
//! and adds the rows that err most, until none errs by more than it may.

mod fit;
mod selection;

pub use fit::SparseFit;
pub use selection::{Checks, select};
