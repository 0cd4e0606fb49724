//! The choice of kernel for one line.

use super::area::Integral;
use super::mean::Mean;
use super::point::Point;
use super::voigt::LEAST_DOPPLER_RATIO;
use super::{SQRT_PI, Voigt};
use crate::vector::*;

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
        dispatch!(level, simd => Point::new(Self { lorentz: y.abs(), doppler: 1.0, area: SQRT_PI }).at(simd, x))
    }

    pub fn values(self, level: Level, offsets: &[f64], out: &mut [f64]) {
        dispatch!(level, simd => Point::new(self).map(simd, offsets, out));
    }

    /// For a finite width.
    #[inline]
    pub fn mean(self, level: Level, offset: f64, width: f64) -> f64 {
        if width <= Mean::POINT_LIKE * self.doppler {
            return self.value(level, offset);
        }
        let in_wing = dispatch!(level, simd => Mean::in_wing(simd, self, width, offset));
        in_wing.unwrap_or_else(|| dispatch!(level, simd => Mean::new(self, width, offset).at(simd, offset)))
    }

    /// For a finite width.
    pub fn means(self, level: Level, offsets: &[f64], width: f64, out: &mut [f64]) {
        if width <= Mean::POINT_LIKE * self.doppler {
            return self.values(level, offsets, out);
        }
        dispatch!(level, simd => Mean::new(self, width, 0.0).map(simd, offsets, out));
    }

    pub fn integral(self, level: Level, offset: f64) -> f64 {
        dispatch!(level, simd => Integral::new(self).at(simd, offset))
    }

    pub fn integrals(self, level: Level, offsets: &[f64], out: &mut [f64]) {
        dispatch!(level, simd => Integral::new(self).map(simd, offsets, out));
    }
}
