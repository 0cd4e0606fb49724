//! Terms: for each bin, a few wavenumbers whose weighted results give the bin's mean with any solver.
//!
//! The [`nodes`] of panels resolve a bin. The means of a [`family`] of transmittances over them are what the terms
//! must give, and the [`choice`] takes as few of those nodes as do.

mod choice;
mod family;
mod nodes;
mod table;

pub use table::{BinTerms, Terms};
