//! The sources of the sum: lines in groups of one vector each, with their χ tables and their derivatives.

pub mod chi;
pub mod group;
pub mod non_voigt;
pub mod pool;
pub mod screening;
pub mod weights;
