//! The six model atmospheres of AFGL-TR-86-0110, from `data/atmospheres.csv`.

use crate::{Error, Result};

const MODELS: usize = 6;
pub const LEVELS: usize = 50;
/// HITRAN's molecules from 1 to this.
pub const GASES: usize = 28;

/// Height in km, pressure in hPa and temperature in K; then each gas in parts per million by volume.
pub type Level = [f64; 3 + GASES];

#[allow(clippy::approx_constant, reason = "measured values that lie near a constant")]
static TABLE: [Level; MODELS * LEVELS] = include!(concat!(env!("OUT_DIR"), "/atmospheres.rs"));

/// One of the AFGL atmospheres (Anderson and others, 1986).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Model {
    Tropical,
    MidlatitudeSummer,
    MidlatitudeWinter,
    SubarcticSummer,
    SubarcticWinter,
    UsStandard,
}

impl Model {
    /// From the ground up.
    pub(super) fn levels(self) -> &'static [Level] {
        &TABLE[self as usize * LEVELS..][..LEVELS]
    }
}

pub fn check_molecules(molecules: &[i32]) -> Result<()> {
    let Some(index) = molecules.iter().position(|molecule| !(1..=GASES as i32).contains(molecule)) else {
        return Ok(());
    };
    let allowed = format_args!("from 1 to {GASES}, the molecules of the AFGL tables");
    Err(Error::argument(format_args!("molecules[{index}]"), molecules[index], allowed))
}
