//! Grids, plans and the sum over lines.

mod arrays;
pub(crate) mod findings;
mod grid;
mod mht;
mod order;
pub(crate) mod physics;
mod plan;
#[cfg(test)]
mod tests;

pub use arrays::{LineArrays, LineChanges, LineOptions, MhtArrays};
pub use grid::{Grid, Sampling};
pub use mht::mht_array;
pub use physics::{Broadening, Conventions, LineShape};
pub use plan::Plan;
