//! The integral of the profile over any interval, with a small relative error.

use std::f64::consts::FRAC_1_PI;

use super::surface::{DOPPLER_SCALES, Row, SPLIT_SHARE, row_weight};
use super::tables::AREA;
use super::{Voigt, gaussian};
use crate::vector::*;

/// Edges are clamped to this many scales from the centre, so that a fourth power stays in range.
const LIMIT: f64 = 1e70;
/// An interval that starts past this many scales sees only the leading term of the wing.
const DISTANT: f64 = 1e40;

/// The unit-area profile's integral. From 0 to x it is atan(x/w)/π + h Q(u), with h = xw/(x² + w²).
/// Where the Gaussian is split off, its own integral stands in place of the arctangent.
pub struct Area {
    line: Voigt,
    row: Row,
}

impl Area {
    #[inline(always)]
    pub fn new(line: Voigt) -> Self {
        Self { line, row: Row::empty() }
    }

    /// The integral over \[low, low + width\], whose middle must not be negative.
    /// A vector narrower than a block must hold one value in all its lanes.
    #[inline(always)]
    pub fn over<S: Simd, V: Lanes<S>>(&mut self, low: V, width: V) -> V {
        aside_on_baseline!(S, {
            let Voigt { lorentz, doppler, .. } = self.line;
            let scale = lorentz + DOPPLER_SCALES * doppler;
            let share = lorentz / scale;
            let (a, span) = ((low / scale).max(-LIMIT).min(LIMIT), (width / scale).min(2.0 * LIMIT));
            let b = a + span;
            let (a_norm, b_norm) = (a.mul_add(a, 1.0), b.mul_add(b, 1.0));
            let both = (a_norm * b_norm).recip();
            let (u_a, u_b) = (both * b_norm, both * a_norm);
            // Δ(hQ) = Δh Q(b) + h(a) ΔQ, where Δh and ΔQ both have the factor b − a in closed form.
            let (s_a, s_b) = (u_a.mul_sub(2.0, 1.0), u_b.mul_sub(2.0, 1.0));
            let (at_b, slope) = if V::LEN < LANES {
                AREA.value_and_slope(share, s_b, s_a)
            } else {
                if self.row.is_empty() {
                    self.row.load(low.token(), &AREA, share);
                }
                self.row.value_and_slope(s_b, s_a)
            };
            let change = (-a).mul_add(b, 1.0).mul_sub(at_b, (a + a) * u_a * (a + b) * slope);
            let mut area = change * both * span * row_weight(share);
            if share >= SPLIT_SHARE {
                area = atan2(span, a.mul_add(b, 1.0)).mul_add(FRAC_1_PI, area);
            } else {
                // Across the centre the Gaussian holds the area, and the rest is a negative correction.
                area += self.gaussian(low / doppler, width / doppler, gaussian::reach_squared(share));
            }
            let distant = a.simd_gt(DISTANT);
            if distant.any_true() {
                let far = V::splat(low.token(), lorentz * FRAC_1_PI) / low / (low / width + 1.0);
                area = distant.select(keep(low.is_finite(), far), area);
            }
            area
        })
    }

    #[inline(always)]
    fn gaussian<S: Simd, V: Lanes<S>>(&self, low: V, width: V, reach_squared: f64) -> V {
        let reached = (low * low.abs()).simd_lt(reach_squared);
        if reached.all_false() {
            return V::splat(low.token(), 0.0);
        }
        let left = (-low).max(0.0).min(LIMIT);
        let mut area = gaussian::area(keep(reached, low.max(0.0)), (width - left).max(left));
        if left.simd_gt(0.0).any_true() {
            area += gaussian::area(V::splat(low.token(), 0.0), left);
        }
        keep(reached, area)
    }
}

/// I(x, y): the line's integral from its centre.
pub struct Integral(Area);

impl Integral {
    /// Closer than this to the centre, the integral is linear in x; the cut keeps clear of underflow.
    const LINEAR: f64 = 1e-100;

    #[inline(always)]
    pub fn new(line: Voigt) -> Self {
        Self(Area::new(line))
    }
}

impl Kernel for Integral {
    #[inline(always)]
    fn apply<S: Simd, V: Lanes<S>>(&mut self, x: V) -> V {
        let distance = x.abs();
        let linear = Self::LINEAR * self.0.line.doppler;
        let mut area = self.0.over(V::splat(x.token(), 0.0), distance.max(linear)).min(0.5) * self.0.line.area;
        let close = distance.simd_lt(linear);
        if close.any_true() {
            area = close.select(area / linear * distance, area);
        }
        area.copysign(x)
    }
}
