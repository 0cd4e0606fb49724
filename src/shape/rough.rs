//! A line's integral in single precision, for a sum whose tolerance is loose: atan(x)/π + x u P(u, η), in the terms
//! of [`super::surface`]. It does not serve where the Gaussian is kept apart.

use super::tables::{ROUGH_AREA, ROUGH_ATAN};
use crate::vector::narrow::{Narrow, Wide, narrow};
use crate::vector::*;

/// The worst relative error of its slope, which is at the least η.
pub const ERROR: f64 = 2e-5;
/// The most that rounding changes the area between two places, as a share of the whole line.
pub const ROUNDING: f64 = 4e-7;
const TERMS: usize = 14;

#[derive(Clone, Copy, Default)]
pub struct RoughLine([f32; 16]);

/// As two Horner chains.
#[inline(always)]
fn series<S: Simd, const N: usize>(x: Wide<S>, terms: &[f32]) -> Wide<S> {
    let (square, mut chains) = (x * x, [Wide::splat(x.token(), terms[N - 1]), Wide::splat(x.token(), terms[N - 2])]);
    for k in (0..N - 2).rev() {
        chains[(N - 1 - k) % 2] = chains[(N - 1 - k) % 2].mul_add(square, terms[k]);
    }
    chains[N % 2].mul_add(x, chains[(N - 1) % 2])
}

/// Each line's interval of the table, and its place there in \[−1, 1\].
pub struct RoughLines([u64; LANES], Narrow);

impl RoughLines {
    #[inline(always)]
    pub fn new<S: Simd>(shares: Block<S>) -> Self {
        // The table leaves out the first interval.
        let position = shares.mul_sub((ROUGH_AREA.len() + 1) as f64, 1.0);
        let interval = position.floor().max(0.0).min((ROUGH_AREA.len() - 1) as f64);
        Self(small_integers(interval), narrow((position - interval).mul_sub(2.0, 1.0)))
    }

    #[inline(always)]
    pub fn line<S: Simd>(&self, simd: S, lane: usize) -> RoughLine {
        let (local, [a, b, c, d]) = (Wide::splat(simd, self.1[lane]), ROUGH_AREA[self.0[lane] as u8 as usize]);
        RoughLine(local.mul_add(d, c).mul_add(local * local, local.mul_add(b, a)).to_array())
    }
}

impl RoughLine {
    /// The area from the centre to `x` scales from it.
    #[inline(always)]
    pub fn areas<S: Simd>(&self, x: Wide<S>) -> Wide<S> {
        let (beside, norm) = (x.abs() + 1.0, x.mul_add(x, 1.0));
        let both = (beside * norm).recip();
        let (t, u) = ((both * norm).mul_add(-2.0, 1.0), both * beside);
        let lorentz = series::<S, { ROUGH_ATAN.len() }>(t * t, &ROUGH_ATAN).mul_add(t, 0.25).copysign(x);
        series::<S, TERMS>(u.mul_sub(2.0, 1.0), &self.0).mul_add(x * u, lorentz)
    }
}

#[test]
fn the_area_keeps_its_errors() {
    use super::surface::{DOPPLER_SCALES, SPLIT_SHARE};
    dispatch!(Level::new(), simd => for share in (0..60).map(|step| SPLIT_SHARE + 0.0155 * f64::from(step)) {
        let (line, doppler) = (RoughLines::new(Block::splat(simd, share)).line(simd, 0), (1.0 - share) / DOPPLER_SCALES);
        let places = crate::vector::narrow::counting(simd) * 0.25;
        for (x, area) in places.to_array().into_iter().zip(line.areas(places).to_array()) {
            let exact = super::FRAC_1_SQRT_PI * super::integral(f64::from(x) / doppler, share / doppler);
            assert!((f64::from(area) - exact).abs() <= ERROR * exact + ROUNDING, "{share} {x}");
        }
    });
}
