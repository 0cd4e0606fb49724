//! The line physics that a plan applies.

use super::findings::IdleSettings;
use crate::constants::CARBON_DIOXIDE;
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

/// The shape of a list's lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineShape {
    /// Voigt's, for every line.
    #[default]
    Voigt,
    /// The modified Hartmann-Tran shape, for the lines that have its parameters.
    Mht,
}

/// Whose collisions broaden, shift and mix a list's lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Broadening {
    /// Those of the gas itself, and of air for all the rest.
    #[default]
    AirAndSelf,
    /// Also those of a cell's H₂, He, CO₂ and H₂O, where the list has columns for them.
    ByEachGas,
}

/// A switch that the caller has not set follows the conventions.
#[derive(Default)]
pub struct Physics {
    pub conventions: Conventions,
    pub shape: LineShape,
    pub broadening: Broadening,
    pub mixing: Option<bool>,
    pub radiation: Option<bool>,
    pub pedestal: Option<bool>,
    /// By molecule; 0 is the caller's own arrays.
    pub chi: Vec<(i32, Chi)>,
    /// The molecule that the caller's own arrays are, or 0.
    pub own_molecule: i32,
}

impl Physics {
    pub fn is_lblrtm(&self) -> bool {
        self.conventions == Conventions::Lblrtm
    }

    pub fn is_mht(&self) -> bool {
        self.shape == LineShape::Mht
    }

    pub fn is_by_each_gas(&self) -> bool {
        self.broadening == Broadening::ByEachGas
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

    /// Whether a molecule's pedestal is multiplied by 2 − (Δ/cut-off)², as LBLRTM's is for CO₂.
    pub fn has_curved_pedestal(&self, molecule: i32) -> bool {
        self.is_lblrtm() && molecule == CARBON_DIOXIDE
    }

    /// Whose χ table the caller's own arrays get: their molecule's if it has one.
    pub fn own_chi_molecule(&self) -> i32 {
        if self.chi(self.own_molecule).is_some() { self.own_molecule } else { 0 }
    }

    /// The settings that have no effect on a sum over the caller's own arrays.
    pub fn idle_settings(&self, has_mixing: bool) -> IdleSettings {
        let is_unknown = self.own_molecule == 0;
        IdleSettings {
            chi: is_unknown && self.chi(0).is_none() && !self.chi.is_empty(),
            conventions: is_unknown && self.is_lblrtm(),
            radiation: self.radiation == Some(true),
            mixing: self.mixing == Some(true) && !has_mixing,
        }
    }

    pub fn chi(&self, molecule: i32) -> Option<&Chi> {
        self.chi.iter().find(|table| table.0 == molecule).map(|table| &table.1)
    }
}
