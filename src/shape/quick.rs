//! Shorter kernels for a sum over lines whose tolerance is 1e-6 or looser.

use std::f64::consts::FRAC_1_PI;

use super::surface::{DOPPLER_SCALES, Row, SPLIT_SHARE, row_weight};
use super::tables::{QUICK_AREA, QUICK_ATAN, QUICK_VALUE};
use super::{FRAC_1_SQRT_PI, gaussian};
use crate::vector::*;

/// The tightest tolerance that these kernels serve.
pub const TOLERANCE: f64 = 1e-6;

/// A line in the tables' terms. Offsets must be within 1e100 scales of its centre.
#[derive(Clone, Copy)]
pub struct QuickLine {
    pub strength: f64,
    /// 1/w.
    pub inverse_scale: f64,
    /// η.
    pub share: f64,
    /// Whether the offsets come within reach of the Gaussian.
    pub in_reach: bool,
}

impl QuickLine {
    /// w/σ, if the Gaussian is to be added.
    #[inline(always)]
    fn gaussian_scale(self) -> Option<f64> {
        (self.share < SPLIT_SHARE && self.in_reach).then_some(DOPPLER_SCALES / (1.0 - self.share))
    }

    /// The line's value at `offset` from its centre; `row` must have been given to [`Self::load_values`].
    #[inline(always)]
    pub fn value<S: Simd>(self, row: &Row, offset: Block<S>) -> Block<S> {
        let (x, height) = (offset * self.inverse_scale, self.strength * self.inverse_scale);
        let u = x.mul_add(x, 1.0).recip();
        let value = row.at(u.mul_sub(2.0, 1.0)) * (u * (height * row_weight(self.share)));
        match self.gaussian_scale() {
            Some(scale) => {
                quick_exp((x * x * (-scale * scale)).max(-225.0)).mul_add(height * scale * FRAC_1_SQRT_PI, value)
            }
            None => value,
        }
    }

    #[inline(always)]
    pub fn load_values<S: Simd>(self, simd: S, row: &mut Row) {
        row.load(simd, &QUICK_VALUE, self.share);
    }

    /// Adds the line's value at `positions` − `center` to `sums`.
    #[inline(always)]
    pub fn add_values<S: Simd>(
        self,
        simd: S,
        row: &mut Row,
        center: f64,
        positions: &[[f64; LANES]],
        sums: &mut [[f64; LANES]],
    ) {
        row.load(simd, &QUICK_VALUE, self.share);
        let height = self.strength * self.inverse_scale;
        let factor = height * row_weight(self.share);
        for (position, sum) in positions.iter().zip(&mut *sums) {
            let x = (Block::simd_from(simd, *position) - center) * self.inverse_scale;
            let u = x.mul_add(x, 1.0).recip();
            row.at(u.mul_sub(2.0, 1.0)).mul_add(u * factor, *sum).store_array(sum);
        }
        if let Some(scale) = self.gaussian_scale() {
            for (position, sum) in positions.iter().zip(sums) {
                let x = (Block::simd_from(simd, *position) - center) * (self.inverse_scale * scale);
                quick_exp((-x * x).max(-225.0)).mul_add(height * scale * FRAC_1_SQRT_PI, *sum).store_array(sum);
            }
        }
    }

    /// Adds or writes the area beyond each of `positions` to `sums`: on the right of the centre the area to
    /// the right, and on its left minus the area to the left. A bin's area is then the fall from one
    /// edge to the next, plus the whole strength if the bin holds the centre.
    #[inline(always)]
    pub fn tails<S: Simd, const ADDS: bool>(
        self,
        simd: S,
        row: &mut Row,
        center: f64,
        positions: &[[f64; LANES]],
        sums: &mut [[f64; LANES]],
    ) {
        aside_on_baseline!(S, {
            row.load(simd, &QUICK_AREA, self.share);
            if self.share < SPLIT_SHARE {
                return self.split_tails::<S, ADDS>(simd, row, center, positions, sums);
            }
            for (position, sum) in positions.iter().zip(sums) {
                let signed = (Block::simd_from(simd, *position) - center) * self.inverse_scale;
                let (lorentz, u) = lorentz_tail(signed.abs());
                let minus_tail = row.at(u + u - 1.0).mul_add(signed.abs() * u, lorentz);
                minus_tail
                    .mul_add(
                        flip_by(Block::splat(simd, -self.strength), signed),
                        if ADDS { *sum } else { [0.0; LANES] },
                    )
                    .store_array(sum);
            }
        })
    }

    #[inline(always)]
    fn split_tails<S: Simd, const ADDS: bool>(
        self,
        simd: S,
        row: &Row,
        center: f64,
        positions: &[[f64; LANES]],
        sums: &mut [[f64; LANES]],
    ) {
        for (position, sum) in positions.iter().zip(&mut *sums) {
            let x = (Block::simd_from(simd, *position) - center) * self.inverse_scale;
            let u = x.mul_add(x, 1.0).recip();
            row.at(u + u - 1.0)
                .mul_add(x * u * (-self.strength * self.share), if ADDS { *sum } else { [0.0; LANES] })
                .store_array(sum);
        }
        if let Some(scale) = self.gaussian_scale() {
            for (position, sum) in positions.iter().zip(sums) {
                let x = (Block::simd_from(simd, *position) - center) * (self.inverse_scale * scale);
                gaussian::quick_tail(x.abs())
                    .mul_add(flip_by(Block::splat(simd, self.strength), x), *sum)
                    .store_array(sum);
            }
        }
    }
}

/// Minus the tail of a unit Lorentzian, atan(t)/π − 1/4 with t = (x − 1)/(x + 1); and u. One division serves both.
#[inline(always)]
fn lorentz_tail<S: Simd>(x: Block<S>) -> (Block<S>, Block<S>) {
    aside_on_baseline!(S, {
        let (beside, norm) = (x + 1.0, x.mul_add(x, 1.0));
        let both = (beside * norm).recip();
        let t = (both * norm).mul_add(-2.0, 1.0);
        (quick_polynomial(t * t, &QUICK_ATAN).mul_sub(t, 0.25), both * beside)
    })
}

/// Lines so nearly Lorentzian that they need no table. With s = σ²/γ² and x in half widths, the Gaussian adds
/// x u² (s/2 + 3s²u(1 − 2u)/4)/π to the tail. The profile then errs by under 2s³, most at the centre.
pub struct WideLines {
    inverse_width: Eight,
    terms: [Eight; 3],
}

impl WideLines {
    #[inline(always)]
    pub fn new<S: Simd>(lorentz: Block<S>, doppler: Block<S>) -> Self {
        let inverse_width = lorentz.recip();
        let s = (doppler * inverse_width) * (doppler * inverse_width);
        let terms = [
            (s * (-0.5 * FRAC_1_PI)).to_array(),
            (s * s * (-0.75 * FRAC_1_PI)).to_array(),
            (s * s * (1.5 * FRAC_1_PI)).to_array(),
        ];
        Self { inverse_width: inverse_width.to_array(), terms }
    }

    /// As [`QuickLine::tails`], for one block of offsets from the centre.
    #[inline(always)]
    pub fn tails<S: Simd>(&self, lane: usize, strength: f64, offsets: Block<S>) -> Block<S> {
        let (x, [first, second, third]) = ((offsets * self.inverse_width[lane]).abs(), &self.terms);
        let (lorentz, u) = lorentz_tail(x);
        let minus_tail = u.mul_add(third[lane], second[lane]).mul_add(u, first[lane]).mul_add(x * u * u, lorentz);
        minus_tail * flip_by(Block::splat(x.token(), -strength), offsets)
    }
}

/// `value`, negated in the lanes where `sign` has its sign bit set.
#[inline(always)]
fn flip_by<S: Simd>(value: Block<S>, sign: Block<S>) -> Block<S> {
    Block::from_bits(value.to_bits() ^ (sign.to_bits() & (1u64 << 63)))
}

#[test]
fn a_quick_line_keeps_a_share_of_its_tolerance() {
    use super::surface::DOPPLER_SCALES;
    dispatch!(Level::new(), simd => for y in [1e-6, 1e-3, 0.1, 0.3, 1.0, 4.0, 50.0] {
        let (scale, mut row) = (y + DOPPLER_SCALES, Row::empty());
        let line = QuickLine { strength: 1.0, inverse_scale: scale.recip(), share: y / scale, in_reach: true };
        line.load_values(simd, &mut row);
        for x in (0..400).map(|step| 0.02 * f64::from(step) * scale) {
            let exact = super::FRAC_1_SQRT_PI * super::voigt_k(x, y);
            assert!((line.value(&row, Block::splat(simd, x))[0] / exact - 1.0).abs() < 0.35 * TOLERANCE, "{x} {y}");
        }
    });
}
