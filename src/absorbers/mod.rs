//! What absorbs besides lines, from the user's own files: the MT_CKD water continuum, and HITRAN's
//! collision-induced absorption and measured cross-sections. Rayleigh scattering needs no file.
//! `docs/absorbers.md` has the rules.

pub(crate) mod absorber;
mod continuum;
pub(crate) mod curve;
pub(crate) mod exposure;
mod packed;
mod rayleigh;
mod read;
mod tables;

pub use absorber::Absorber;
