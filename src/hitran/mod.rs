//! HITRAN line lists: reading them, and their lines at a pressure and temperature.

mod isotopologue;
mod line;
mod lines;
mod molecule;
mod read;
pub(crate) mod state;

pub(crate) use isotopologue::{MoleculeName, check_molecule};
pub use isotopologue::{mass, partition_sum};
pub use line::Line;
pub use lines::Lines;
pub use read::Selection;
pub use state::{Conditions, LineState};

/// The second radiation constant hc/k, in cm K.
pub(crate) const C2: f64 = 1.438_776_877;
/// Boltzmann's constant, in J/K.
pub(crate) const BOLTZMANN: f64 = 1.380_649e-23;
