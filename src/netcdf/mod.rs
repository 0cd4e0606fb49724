//! Classic netCDF files, after Unidata's format specification.
//!
//! The pure Rust crates either panic and allocate by a damaged header's counts, or bring all of HDF5.

mod read;
mod write;

pub use read::File;
pub use write::{Builder, Values};

/// The tags of a header's lists, and the kinds of values.
const DIMENSIONS: usize = 10;
const VARIABLES: usize = 11;
const ATTRIBUTES: usize = 12;
const BYTE: usize = 1;
const TEXT: usize = 2;
const SHORT: usize = 3;
const INTEGER: usize = 4;
const FLOAT: usize = 5;
const DOUBLE: usize = 6;
