//! One line anywhere, to 1e-11: by the formula of its core, and by its moments in the wings.

use std::f64::consts::FRAC_1_PI;

use num_complex::Complex64;

use super::lanes::MhtLanes;
use super::parameters::MhtParameters;
use crate::shape::DOPPLER_PER_HWHM;
use crate::shape::rational::{Pair, product, product_plus, reciprocal};
use crate::shape::tables::PRECISE_RATIONAL;
use crate::vector::gauss::RULE;
use crate::vector::*;

/// The terms of the wing series. It is good to 1e-11 from these multiples of |c₂|, σ and the Dicke term on.
const TERMS: usize = 12;
const WING_START: [f64; 3] = [60.0, 16.0, 12.0];
/// A mean is settled once halving its panel changes it by under this share; the halves are then far better still.
const SETTLED: f64 = 1e-10;
/// The rounding of F, over |F|.
pub const ROUNDING: f64 = 1e-14;
/// A panel this many times smaller than the line's smooth radius has only rounding left, and is not halved.
pub const FINEST_RATIO: f64 = 4096.0;

/// A line that is ready to be evaluated. Its fields are in units of its larger width.
#[derive(Clone, Copy)]
pub struct Mht {
    level: Level,
    per_cm: f64,
    line: MhtParameters,
    /// Squared.
    wing_start: f64,
    /// The width of its narrowest feature.
    feature: f64,
    moments: [Complex64; TERMS],
}

#[inline(always)]
fn splat<S: Simd>(simd: S, real: f64, imaginary: f64) -> Pair<S> {
    (Block::splat(simd, real), Block::splat(simd, imaginary))
}

#[inline(always)]
fn in_each_lane<S: Simd>(simd: S, line: &MhtParameters, per_cm: f64) -> MhtLanes<S> {
    let (lorentz, doppler) = splat(simd, line.lorentz_hwhm, line.doppler_hwhm * DOPPLER_PER_HWHM);
    let (speed, dicke) = (splat(simd, line.gamma2, line.delta2), splat(simd, line.dicke_re, line.dicke_im));
    MhtLanes { lorentz, doppler, speed, dicke }.scaled(Block::splat(simd, per_cm))
}

impl Mht {
    /// The parameters must be within their domain, or nearly so.
    pub fn new(level: Level, line: &MhtParameters) -> Self {
        let per_cm = line.lorentz_hwhm.max(line.doppler_hwhm).recip();
        dispatch!(level, simd => {
            let lanes = in_each_lane(simd, line, per_cm);
            let (speed, dicke) = lanes.sizes();
            let wing_start = speed[0] * WING_START[0] + lanes.doppler[0] * WING_START[1] + dicke[0] * WING_START[2];
            Self {
                level,
                per_cm,
                line: *line,
                wing_start: wing_start * wing_start,
                feature: lanes.least_lorentz()[0] + lanes.least_doppler()[0],
                moments: lanes.moments::<TERMS>(splat(simd, 0.0, 0.0)).map(|own| Complex64::new(own.0[0], own.1[0])),
            }
        })
    }

    /// Re F and Im F at each offset.
    pub fn values(&self, offsets: &[Eight], real: &mut [Eight], imaginary: &mut [Eight]) {
        dispatch!(self.level, simd => {
            let lanes = in_each_lane(simd, &self.line, self.per_cm);
            for ((offsets, real), imaginary) in offsets.iter().zip(&mut *real).zip(&mut *imaginary) {
                let offset = load(simd, offsets) * self.per_cm;
                let is_wing = offset.mul_add(offset, lanes.lorentz * lanes.lorentz).simd_ge(self.wing_start);
                let mut value = if is_wing.any_true() { self.wing(offset, lanes.lorentz) } else { (offset, offset) };
                if !is_wing.all_true() {
                    let [core] = lanes.core(PRECISE_RATIONAL.profile(), [is_wing.select(Block::splat(simd, 0.0), offset)]);
                    value = (is_wing.select(value.0, core.0), is_wing.select(value.1, core.1));
                }
                (value.0 * self.per_cm).store_array(real);
                (value.1 * self.per_cm).store_array(imaginary);
            }
        });
    }

    #[inline(always)]
    fn wing<S: Simd>(&self, offset: Block<S>, lorentz: Block<S>) -> Pair<S> {
        let (inverse, mut sum) = (reciprocal((offset, -lorentz)), splat(offset.token(), 0.0, 0.0));
        for moment in self.moments.iter().rev() {
            sum = product_plus(sum, inverse, splat(offset.token(), moment.re, moment.im));
        }
        let (imaginary, real) = product(sum, inverse);
        (real * FRAC_1_PI, imaginary * FRAC_1_PI)
    }

    /// The mean of F between two offsets, by Gauss's rule on panels that are halved until it settles.
    pub fn mean(&self, low: f64, high: f64) -> Complex64 {
        self.refined(low, high, self.by_one_panel(low, high))
    }

    fn by_one_panel(&self, low: f64, high: f64) -> Complex64 {
        let [mut real, mut imaginary] = [[[0.0; LANES]]; 2];
        self.values(&[RULE.map(|(place, _)| low + place * (high - low))], &mut real, &mut imaginary);
        (0..LANES).map(|node| Complex64::new(real[0][node], imaginary[0][node]) * RULE[node].1).sum()
    }

    fn refined(&self, low: f64, high: f64, whole: Complex64) -> Complex64 {
        let (middle, radius) = (low.midpoint(high), 0.5 * (high - low));
        let smooth_radius = smooth_radius(middle, self.line.delta2, self.feature / self.per_cm);
        if middle <= low || middle >= high || smooth_radius > FINEST_RATIO * radius {
            return whole;
        }
        let (lower, upper) = (self.by_one_panel(low, middle), self.by_one_panel(middle, high));
        let halves = 0.5 * (lower + upper);
        let (change, size) = (halves - whole, lower.l1_norm() + upper.l1_norm());
        if radius <= smooth_radius
            && change.re.abs() <= SETTLED * halves.re + ROUNDING * size
            && change.im.abs() <= SETTLED * size
        {
            return halves;
        }
        0.5 * (self.refined(low, middle, lower) + self.refined(middle, high, upper))
    }
}

/// About how far from `offset` a line's nearest singularity is, given the width of its narrowest `feature`.
/// Slow molecules have a centre of their own.
pub fn smooth_radius(offset: f64, delta2: f64, feature: f64) -> f64 {
    offset.abs().min((offset + 1.5 * delta2).abs()).hypot(feature)
}
