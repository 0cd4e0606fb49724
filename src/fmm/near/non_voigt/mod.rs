//! The near field of lines that are not Voigt's, from the series that `sources/non_voigt` makes of them.

pub mod leaf;
pub mod line;
mod quadrature;
