//! Far wings that end within a run of a piecewise spectrum. So far out a line is the Lorentzian Sγ/π(Δ² + γ²), to
//! within 3σ²/Δ² of itself, and needs no branch.

use std::f64::consts::FRAC_1_PI;

use super::single_line::{SingleLine, WingCorrection};
use crate::fmm::accuracy::Accuracy;
use crate::fmm::targets::Interval;
use crate::vector::*;

/// Beside the Lorentzian, a wing is higher by 1.5σ²/Δ²; what a pedestal leaves of it, by twice that.
const DOPPLER_EXCESS: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct CutWing {
    center: f64,
    height: f64,
    lorentz_squared: f64,
    pedestal: f64,
    /// Offsets from the centre, both included.
    window: Interval,
}

impl CutWing {
    /// For a line without derivatives whose pedestal is constant, and which is no nearer than `nearest`.
    #[inline(always)]
    pub fn new(line: &SingleLine, correction: &WingCorrection, nearest: f64, accuracy: &Accuracy) -> Option<Self> {
        let is_far = nearest > larger(line.reach, 1e-50)
            && DOPPLER_EXCESS * line.doppler * line.doppler <= accuracy.error * nearest * nearest;
        let (height, lorentz_squared) = (line.strength * line.lorentz * FRAC_1_PI, line.lorentz * line.lorentz);
        let pedestal =
            if accuracy.pedestal { height / (accuracy.cutoff * accuracy.cutoff + lorentz_squared) } else { 0.0 };
        (is_far && line.dispersive == 0.0 && correction.slope == 0.0).then_some(Self {
            center: line.center,
            height,
            lorentz_squared,
            pedestal,
            window: Interval { low: correction.low, high: correction.high },
        })
    }

    /// `inverse` is 1/|z|².
    #[inline(always)]
    fn at<S: Simd>(&self, x: Block<S>, inverse: Block<S>) -> Block<S> {
        keep(x.simd_ge(self.window.low) & x.simd_le(self.window.high), inverse.mul_sub(self.height, self.pedestal))
    }
}

/// As [`super::rational::add_values`].
#[inline(always)]
pub fn add_values<S: Simd, const N: usize>(
    cut_wings: &[CutWing],
    origin: f64,
    offsets: [Block<S>; N],
    totals: &mut [Block<S>; N],
) {
    for two in cut_wings.chunks(2) {
        let (first, second) = (two[0], two.get(1).copied().unwrap_or(CutWing { height: 0.0, pedestal: 0.0, ..two[0] }));
        for (total, offsets) in totals.iter_mut().zip(offsets) {
            let (x, other) = (offsets + (origin - first.center), offsets + (origin - second.center));
            let norms = (x.mul_add(x, first.lorentz_squared), other.mul_add(other, second.lorentz_squared));
            let both = (norms.0 * norms.1).recip();
            *total += first.at(x, both * norms.1) + second.at(other, both * norms.0);
        }
    }
}

#[test]
fn a_cut_wing_is_its_line_inside_its_window_and_zero_outside() {
    let (lorentz, doppler) = (0.05, 0.01);
    let wing = CutWing {
        center: 100.0,
        height: lorentz * FRAC_1_PI,
        lorentz_squared: lorentz * lorentz,
        pedestal: 0.0,
        window: Interval { low: -5.0, high: 5.0 },
    };
    dispatch!(Level::new(), simd => {
        let (offsets, mut totals) = ([1.0, 2.0, 3.0, 4.0, 5.0, 5.01, -5.01, -5.0], [Block::splat(simd, 0.0)]);
        add_values(&[wing], 100.0, [load(simd, &offsets)], &mut totals);
        for (x, found) in offsets.into_iter().zip(totals[0].to_array()) {
            let exact = f64::from(x.abs() <= 5.0) * crate::shape::profile(x, lorentz, doppler / crate::shape::DOPPLER_PER_HWHM);
            assert!((found - exact).abs() <= exact * DOPPLER_EXCESS * (doppler / x).powi(2));
        }
    });
}
