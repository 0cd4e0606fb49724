//! The line physics that a plan applies.

use crate::fmm::Chi;

/// Whose rules turn a line list into lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conventions {
    /// HITRAN's and HAPI's.
    #[default]
    Hitran,
    /// Those of AER's LBLRTM: the radiation term, line mixing and the pedestal, and the details in
    /// `docs/line-physics.md`.
    Lblrtm,
}

/// A switch that the caller has not set follows the conventions.
#[derive(Default)]
pub struct Physics {
    pub conventions: Conventions,
    pub mixing: Option<bool>,
    pub radiation: Option<bool>,
    pub pedestal: Option<bool>,
    /// By molecule; 0 is the caller's own arrays.
    pub chi: Vec<(i32, Chi)>,
}

impl Physics {
    pub fn is_lblrtm(&self) -> bool {
        self.conventions == Conventions::Lblrtm
    }

    pub fn has_mixing(&self) -> bool {
        self.mixing.unwrap_or(self.is_lblrtm())
    }

    pub fn has_radiation(&self) -> bool {
        self.radiation.unwrap_or(self.is_lblrtm())
    }

    pub fn has_pedestal(&self) -> bool {
        self.pedestal.unwrap_or(self.is_lblrtm())
    }

    pub fn chi(&self, molecule: i32) -> Option<&Chi> {
        self.chi.iter().find(|table| table.0 == molecule).map(|table| &table.1)
    }
}
