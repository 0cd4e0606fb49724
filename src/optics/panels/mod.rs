//! The optical depths of all states on panels of eight nodes, for work that integrates something of them over bins.
//!
//! A panel lies within one bin, and resolves every line that matters. An [`Integrand`] takes it, or has it halved.
//! The depths come from the sum over many layers where that can serve ([`single`]), and else from one sum for each
//! state ([`double`]).

mod double;
pub mod estimate;
mod first_panels;
mod integrand;
mod single;
mod source;

pub use first_panels::Features;
pub use integrand::{Integrand, Panel, PanelAccuracy, Parts};
pub use source::PanelSource;
