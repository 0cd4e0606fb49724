//! Paths of cells, and the atmospheres that they are made from.

mod afgl;
pub(crate) mod path;
mod standard;

pub use path::{Cell, Path};
