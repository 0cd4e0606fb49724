//! HITRAN line lists: reading them, and their lines at a pressure and temperature.

mod cross_section;
mod extras;
pub(crate) mod gas;
mod isotopologue;
mod line;
mod lines;
mod molecule;
pub(crate) mod read;
mod state;

pub use cross_section::{Derivatives, LineState};
pub(crate) use isotopologue::{MoleculeName, check_molecule, molecule_named};
pub use isotopologue::{mass, molecule_number, partition_sum};
pub use line::Line;
pub use lines::Lines;
pub use read::Selection;
pub use state::Conditions;
