//! Grids, plans and the sum over lines.

mod arrays;
#[cfg(test)]
mod direct;
mod grid;
mod plan;
pub(crate) mod sum;
#[cfg(test)]
mod tests;
pub(crate) mod threads;

pub use arrays::LineArrays;
pub use grid::{Grid, Sampling};
pub use plan::Plan;
