//! How far paths may be from those that a sensor is made with.

use crate::Result;
use crate::check::Domain;

/// How far a path may be from the one that a sensor was built for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SensorRange {
    pub(super) temperature_k: f64,
    pub(super) pressure_share: f64,
    pub(super) factor: f64,
}

impl Default for SensorRange {
    /// 15 K, 5 % of pressure, and a factor of 2.
    fn default() -> Self {
        Self { temperature_k: 15.0, pressure_share: 0.05, factor: 2.0 }
    }
}

impl SensorRange {
    /// Every temperature within `temperature_k`, each pressure within `pressure_share` of itself, and each
    /// mole fraction and length within `factor`. A wider range takes longer to build and to view.
    pub fn new(temperature_k: f64, pressure_share: f64, factor: f64) -> Result<Self> {
        Domain(0.1, 1e3).check("temperature_k", temperature_k)?;
        Domain(1e-3, 0.9).check("pressure_share", pressure_share)?;
        Domain(1.001, 1e3).check("factor", factor)?;
        Ok(Self { temperature_k, pressure_share, factor })
    }

    /// Partition sums start at 1 K.
    pub(super) fn temperatures(&self, base: f64) -> (f64, f64) {
        ((base - self.temperature_k).max(1.0), base + self.temperature_k)
    }

    pub(super) fn pressures(&self, base: f64) -> (f64, f64) {
        (base * (1.0 - self.pressure_share), base * (1.0 + self.pressure_share))
    }

    pub(super) fn fractions(&self, base: f64) -> (f64, f64) {
        (base / self.factor, (base * self.factor).min(1.0))
    }
}
