//! The choice of kernel for one line.

use super::area::{Area, Integral};
use super::mean::Mean;
use super::point::Point;
use super::voigt::LEAST_DOPPLER_RATIO;
use super::{SQRT_PI, Voigt, wing};
use crate::vector::*;

/// Keeps a test on |z|² clear of the kernels' own, which may round otherwise.
const ROUNDING_MARGIN: f64 = 1.001;
/// From this x², or this y, no Gaussian is added to the wing.
const CLEAR: (f64, f64) = (760.0, 0.3);

impl Voigt {
    #[inline(never)]
    pub fn value(self, level: Level, offset: f64) -> f64 {
        dispatch!(level, simd => Point::new(self).at(simd, offset))
    }

    /// `standard(y).value`, compiled for σ = 1.
    #[inline(always)]
    pub fn standard_value(level: Level, x: f64, y: f64) -> f64 {
        if y * LEAST_DOPPLER_RATIO >= 1.0 {
            return Self::standard(y).value(level, x);
        }
        // The wings have code of their own, which is spared the core's set-up.
        if (wing::START * ROUNDING_MARGIN..wing::FAR / ROUNDING_MARGIN).contains(&(x * x + y * y))
            && (y >= CLEAR.1 || x * x >= CLEAR.0)
        {
            return dispatch!(level, simd => Point::in_wing(simd, x, y.abs()));
        }
        dispatch!(level, simd => Point::new(Self { lorentz: y.abs(), doppler: 1.0, area: SQRT_PI }).at(simd, x))
    }

    pub fn values(self, level: Level, offsets: &[f64], out: &mut [f64]) {
        dispatch!(level, simd => Point::new(self).map(simd, offsets, out));
    }

    /// For a finite width.
    pub fn mean(self, level: Level, offset: f64, width: f64) -> f64 {
        self.mean_with(level, offset, width, || dispatch!(level, simd => Mean::in_wing(simd, self, width, offset)))
    }

    /// `standard(y).mean`, with its wings compiled for σ = 1.
    #[inline(always)]
    pub fn standard_mean(level: Level, x: f64, y: f64, width: f64) -> f64 {
        if y * LEAST_DOPPLER_RATIO >= 1.0 {
            return Self::standard(y).mean(level, x, width);
        }
        let line = move || Self { lorentz: y.abs(), doppler: 1.0, area: SQRT_PI };
        line().mean_with(level, x, width, || dispatch!(level, simd => Mean::in_wing(simd, line(), width, x)))
    }

    /// Chooses among the kernels for one mean. `in_wing` is the caller's copy of [`Mean::in_wing`].
    #[inline(always)]
    fn mean_with(self, level: Level, offset: f64, width: f64, in_wing: impl FnOnce() -> Option<f64>) -> f64 {
        if width <= Mean::POINT_LIKE * self.doppler {
            return self.value(level, offset);
        }
        if Mean::is_near(self, width, offset) {
            return self.near_mean(level, offset, width);
        }
        in_wing().unwrap_or_else(|| self.any_mean(level, offset, width))
    }

    #[inline(always)]
    fn near_mean(self, level: Level, offset: f64, width: f64) -> f64 {
        dispatch!(level, simd => Mean::near(&mut Area::new(self), self.area, f64x2::splat(simd, offset.abs()), width)[0])
    }

    fn any_mean(self, level: Level, offset: f64, width: f64) -> f64 {
        dispatch!(level, simd => Mean::new(simd, self, width).at(simd, offset))
    }

    /// For a finite width.
    pub fn means(self, level: Level, offsets: &[f64], width: f64, out: &mut [f64]) {
        if width <= Mean::POINT_LIKE * self.doppler {
            return self.values(level, offsets, out);
        }
        dispatch!(level, simd => Mean::new(simd, self, width).map(simd, offsets, out));
    }

    pub fn integral(self, level: Level, offset: f64) -> f64 {
        dispatch!(level, simd => Integral::new(self).at(simd, offset))
    }

    pub fn integrals(self, level: Level, offsets: &[f64], out: &mut [f64]) {
        dispatch!(level, simd => Integral::new(self).map(simd, offsets, out));
    }
}
