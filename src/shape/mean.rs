//! The mean of the profile over bins of one width.
//!
//! See equation 3 of `docs/theory.md`.

use std::f64::consts::FRAC_1_PI;

use super::Voigt;
use super::area::Area;
use super::wing::{self, Moments, Series};
use crate::vector::*;

/// The bin mean: the wing series where the bin is narrow beside |z|, and [`Area`] elsewhere.
pub struct Mean {
    line: Voigt,
    width: f64,
    /// The series works in units of the larger of σ and the bin's half width.
    inverse_unit: f64,
    /// Twice the variance of the shift, in those units.
    spread: f64,
    moments: Moments,
    /// A bin that starts nearer than this feels the Gaussian, which the series leaves out.
    gaussian_reach: f64,
    area: Area,
}

impl Mean {
    /// A bin narrower than this many σ has its point value to 1e-17, even in the Gaussian's tail.
    pub const POINT_LIKE: f64 = 1e-10;

    #[inline(always)]
    pub fn new<S: Simd>(simd: S, line: Voigt, width: f64) -> Self {
        let (inverse_unit, sigma, half, spread) = units(line, width);
        let moments = wing::bin_moments(simd, sigma, half, wing::MAX_TERMS);
        Self {
            line,
            width,
            inverse_unit,
            spread,
            moments,
            gaussian_reach: gaussian_reach(line, width),
            area: Area::new(line),
        }
    }

    /// Whether a bin is surely one that [`Self::near`] serves.
    #[inline(always)]
    pub fn is_near(line: Voigt, width: f64, offset: f64) -> bool {
        let spread = line.doppler * line.doppler + width * width / 6.0;
        (1e-200..1e200).contains(&spread)
            && offset * offset + line.lorentz * line.lorentz < 0.999 * wing::START * spread
    }

    #[inline(always)]
    pub fn near<S: Simd, V: Lanes<S>>(area: &mut Area, factor: f64, distance: V, width: f64) -> V {
        area.over(distance - 0.5 * width, V::splat(distance.token(), width)).max(0.0) * factor / width
    }

    /// The same bits as [`Kernel::at`] in the wing, where most calls are, without the set-up for the core.
    #[inline(always)]
    pub fn in_wing<S: Simd>(simd: S, line: Voigt, width: f64, offset: f64) -> Option<f64> {
        let (inverse_unit, sigma, half, spread) = units(line, width);
        let (x, y) = (f64x2::splat(simd, offset * inverse_unit), line.lorentz * inverse_unit);
        let norm = x.mul_add(x, y * y);
        if !(wing::START * spread..wing::END).contains(&norm[0])
            || (norm[0] < wing::CLEAR * spread && offset.abs() < gaussian_reach(line, width))
        {
            return None;
        }
        let moments = wing::bin_moments(simd, sigma, half, wing::terms_at(0.999 * norm[0] / spread));
        Some(Series::tiered(norm, y * y, &moments, spread).absorption()[0] * (line.area * inverse_unit * FRAC_1_PI * y))
    }
}

#[inline(always)]
fn gaussian_reach(line: Voigt, width: f64) -> f64 {
    line.gaussian_reach().map_or(0.0, |reach| reach + 0.5 * width)
}

/// The reciprocal of the series' unit; then σ, the bin's half width and the spread in that unit.
#[inline(always)]
fn units(line: Voigt, width: f64) -> (f64, f64, f64, f64) {
    let inverse_unit = larger(line.doppler, 0.5 * width).recip();
    let (sigma, half) = (line.doppler * inverse_unit, 0.5 * width * inverse_unit);
    (inverse_unit, sigma, half, sigma * sigma + 2.0 / 3.0 * half * half)
}

impl Kernel for Mean {
    #[inline(always)]
    fn apply<S: Simd, V: Lanes<S>>(&mut self, offset: V) -> V {
        let (x, y) = (offset * self.inverse_unit, self.line.lorentz * self.inverse_unit);
        let norm = x.mul_add(x, y * y);
        let wing_factor = self.line.area * self.inverse_unit * FRAC_1_PI * y;
        if (norm.simd_ge(wing::FAR * self.spread) & norm.simd_lt(wing::END)).all_true() {
            return Series::far(norm, y * y, &self.moments).absorption() * wing_factor;
        }
        let distance = offset.abs();
        let near = norm.simd_lt(wing::START * self.spread) | distance.simd_lt(self.gaussian_reach);
        let mut result = norm;
        if near.any_false() {
            result = Series::tiered(norm, y * y, &self.moments, self.spread).absorption() * wing_factor;
            result = self.line.mend_distant(norm, offset, result);
        }
        if near.any_true() {
            result = near.select(Self::near(&mut self.area, self.line.area, distance, self.width), result);
        }
        result
    }
}
