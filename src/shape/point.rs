//! Point values: the real and imaginary parts of w.

use std::f64::consts::FRAC_1_PI;
use std::ops::{Add, Mul};

use super::surface::{CoreTable, DOPPLER_SCALES, Row, row_weight};
use super::tables::{DISPERSION, VALUE};
use super::wing::{self, GAUSSIAN_MOMENTS, Series};
use super::{FRAC_1_SQRT_PI, Voigt, gaussian};
use crate::vector::*;

/// The core |z| < 8, where the wing series diverges too early and a table serves.
struct Core {
    y: f64,
    row: Row,
}

impl Core {
    #[inline(always)]
    fn scale(&self) -> f64 {
        self.y + DOPPLER_SCALES
    }

    /// u P(u)/w.
    #[inline(always)]
    fn at<S: Simd, V: Lanes<S>, const ORDERS: usize>(&mut self, surface: &CoreTable<ORDERS>, x: V) -> V {
        let (simd, scale) = (x.token(), self.scale());
        let u_over_w = V::splat(simd, scale) / x.mul_add(x, scale * scale);
        // The core tables cover 1/5 ≤ u ≤ 1.
        let s = u_over_w.mul_add(2.5 * scale, -1.5);
        if V::LEN < LANES {
            return u_over_w * surface.at(simd, self.y / scale, s[0]);
        }
        if self.row.is_empty() {
            self.row.load(simd, surface, self.y / scale);
        }
        u_over_w * self.row.at(s)
    }
}

/// The wing series past [`wing::FAR`], with u = 1/|z|². It has no fused multiplication, so a scalar call needs no
/// choice of instruction set, which would take longer than the series.
#[inline(always)]
fn far<T: Copy + Add<Output = T> + Add<f64, Output = T> + Mul<Output = T> + Mul<f64, Output = T>>(u: T, y: f64) -> T {
    let t = u * (y * y);
    (((t * 12.0 + -15.0) * t + 3.75) * u + (t * -2.0 + 1.5)) * (u * u) + u
}

/// K, if it is far out in the wing. y must be from 0 to 1e9.
#[inline(always)]
pub fn far_k(x: f64, y: f64) -> Option<f64> {
    let norm = x * x + y * y;
    (wing::FAR..wing::END).contains(&norm).then(|| far(norm.recip(), y) * (super::SQRT_PI * FRAC_1_PI * y))
}

/// The profile at a point. A vector narrower than a block must hold one value in all its lanes.
pub struct Point {
    line: Voigt,
    inverse_doppler: f64,
    /// From a unit-area profile with σ = 1 to the result.
    factor: f64,
    core: Core,
}

impl Point {
    #[inline(always)]
    pub fn new(line: Voigt) -> Self {
        let inverse_doppler = if line.doppler == 1.0 { 1.0 } else { line.doppler.recip() };
        let core = Core { y: line.lorentz * inverse_doppler, row: Row::empty() };
        Self { line, inverse_doppler, factor: line.area * inverse_doppler, core }
    }

    /// The same bits as [`Kernel::at`] gives for K, where the series alone serves.
    #[inline(always)]
    pub fn in_wing<S: Simd>(simd: S, x: f64, y: f64) -> f64 {
        let norm = f64x2::splat(simd, x).mul_add(x, y * y);
        Series::tiered(norm, y * y, &GAUSSIAN_MOMENTS, 1.0).absorption()[0] * (super::SQRT_PI * FRAC_1_PI * y)
    }
}

impl Kernel for Point {
    #[inline(always)]
    fn apply<S: Simd, V: Lanes<S>>(&mut self, offset: V) -> V {
        let y = self.core.y;
        let x = offset * self.inverse_doppler;
        let norm = x.mul_add(x, y * y);
        let wing_factor = self.factor * FRAC_1_PI * y;
        let plain_norm = x * x + y * y;
        let is_far = plain_norm.simd_ge(wing::FAR) & plain_norm.simd_lt(wing::END);
        if is_far.all_true() {
            return far(plain_norm.recip(), y) * wing_factor;
        }
        let in_core = norm.simd_lt(wing::START);
        let mut result = norm;
        if in_core.any_false() {
            result = Series::tiered(norm, y * y, &GAUSSIAN_MOMENTS, 1.0).absorption() * wing_factor;
            result = self.line.mend_distant(norm, offset, result);
            if is_far.any_true() {
                result = is_far.select(far(plain_norm.recip(), y) * wing_factor, result);
            }
        }
        if y * y < wing::START {
            let share = y / self.core.scale();
            if in_core.any_true() {
                result = in_core.select(self.core.at(&VALUE, x) * (self.factor * row_weight(share)), result);
            }
            let reached = norm.simd_lt(gaussian::reach_squared(share));
            if reached.any_true() {
                result += keep(reached, gaussian::value(keep(reached, x.abs())) * (self.factor * FRAC_1_SQRT_PI));
            }
        }
        result
    }
}

/// Im w(x + iy), under the same rule on narrow vectors as [`Point`].
pub struct Dispersion(Core);

impl Dispersion {
    #[inline(always)]
    pub fn new(y: f64) -> Self {
        Self(Core { y, row: Row::empty() })
    }
}

impl Kernel for Dispersion {
    #[inline(always)]
    fn apply<S: Simd, V: Lanes<S>>(&mut self, x: V) -> V {
        let y = self.0.y;
        let norm = x.mul_add(x, y * y);
        let mut result = Series::tiered(norm, y * y, &GAUSSIAN_MOMENTS, 1.0).dispersion() * FRAC_1_SQRT_PI * x;
        let in_core = norm.simd_lt(wing::START);
        if in_core.any_true() {
            result = in_core.select(self.0.at(&DISPERSION, x) * (super::SQRT_PI / self.0.scale()) * x, result);
        }
        let distant = norm.simd_ge(wing::END);
        if distant.any_true() {
            // x/(√π |z|²), scaled by the larger part of z.
            let x = x.max(f64::MIN).min(f64::MAX);
            let y = V::splat(x.token(), y.min(f64::MAX));
            let larger = x.abs().max(y);
            let (x, y) = (x / larger, y / larger);
            let limit = norm.simd_ge(wing::END) & larger.simd_lt(f64::MAX);
            result = distant.select(keep(limit, x / x.mul_add(x, y * y) * FRAC_1_SQRT_PI / larger), result);
        }
        result
    }
}
