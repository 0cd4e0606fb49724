//! Paths of cells and surfaces, and the atmospheres that they are made from.

mod afgl;
pub(crate) mod cell;
mod dry_air;
mod hydrostatic;
mod line_of_sight;
pub(crate) mod path;
mod profile;
mod ray;
mod standard;

pub use afgl::Model;
pub use cell::Cell;
pub use path::Path;
pub use profile::Atmosphere;
