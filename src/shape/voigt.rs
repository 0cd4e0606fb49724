//! One line's widths.

use std::f64::consts::FRAC_1_PI;

use super::surface::{DOPPLER_SCALES, SPLIT_SHARE};
use super::{SQRT_PI, gaussian, wing};
use crate::vector::*;

/// A Doppler width under this share of the Lorentz width changes the profile by under 1e-19.
pub const LEAST_DOPPLER_RATIO: f64 = 1e-10;
/// A width whose reciprocal is still in range; a line of no width is given this one.
const LEAST_DOPPLER: f64 = 1e-300;

/// A line centred on zero. Its Doppler width is never zero, so the kernels may divide by it.
#[derive(Clone, Copy)]
pub struct Voigt {
    /// γ, the half width at half maximum.
    pub lorentz: f64,
    /// σ, the half width at 1/e.
    pub doppler: f64,
    pub area: f64,
}

impl Voigt {
    /// For finite widths that are not negative.
    #[inline(always)]
    pub fn new(lorentz: f64, doppler: f64, area: f64) -> Self {
        let least =
            if lorentz > LEAST_DOPPLER / LEAST_DOPPLER_RATIO { lorentz * LEAST_DOPPLER_RATIO } else { LEAST_DOPPLER };
        Self { lorentz: lorentz.abs(), doppler: if doppler > least { doppler } else { least }, area }
    }

    /// K(x, y) itself.
    #[inline(always)]
    pub fn standard(y: f64) -> Self {
        Self::new(y, 1.0, SQRT_PI)
    }

    /// How far a Gaussian that is kept apart from the wing matters.
    #[inline(always)]
    pub(super) fn gaussian_reach(self) -> Option<f64> {
        let scale = self.lorentz + DOPPLER_SCALES * self.doppler;
        if self.lorentz > 2.0 * SPLIT_SHARE * scale {
            return None;
        }
        Some(gaussian::reach_squared(self.lorentz / scale).sqrt() * self.doppler)
    }

    /// Replaces the lanes that are past the series' range with γ/(πx²).
    #[inline(always)]
    pub(super) fn mend_distant<S: Simd, V: Lanes<S>>(self, norm: V, offset: V, result: V) -> V {
        let distant = norm.simd_ge(wing::END);
        if distant.all_false() {
            return result;
        }
        distant.select(V::splat(norm.token(), self.lorentz * FRAC_1_PI * self.area) / offset / offset, result)
    }
}
