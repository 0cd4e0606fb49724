//! The six model atmospheres of AFGL-TR-86-0110, from `data/atmospheres.csv`.

const MODELS: usize = 6;
pub const LEVELS: usize = 50;
/// HITRAN's molecules from 1 to this.
pub const GASES: usize = 28;

/// Height in km, pressure in hPa and temperature in K; then each gas in parts per million by volume.
pub type Level = [f64; 3 + GASES];

#[allow(clippy::approx_constant, reason = "measured values that lie near a constant")]
static TABLE: [Level; MODELS * LEVELS] = include!(concat!(env!("OUT_DIR"), "/atmospheres.rs"));

/// The levels of a model, counted from 0, from the ground up.
pub fn levels(model: usize) -> &'static [Level] {
    &TABLE[model * LEVELS..][..LEVELS]
}

pub fn us_standard() -> &'static [Level] {
    levels(MODELS - 1)
}
