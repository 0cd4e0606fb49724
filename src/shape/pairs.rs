//! w(z) where each value has its own y.

use super::rational::product;
use super::tables::PRECISE_RATIONAL;
use super::{SQRT_PI, faddeeva};
use crate::Result;
use crate::check::{self, NOT_NEGATIVE, NUMBER};
use crate::vector::*;

/// The rational form errs by 2e-15 of |w|. A real part that is under this share of |w| is found again by itself.
const LEAST_SHARE: f64 = 1e-3;
/// Past this in x or y, its squares would overflow.
const LARGEST: f64 = 1e100;

/// [`faddeeva`] at each x with its own y. Each part is within 5e-12 of itself.
pub fn faddeeva_pairs(x: &[f64], y: &[f64], real: &mut [f64], imaginary: &mut [f64]) -> Result<()> {
    for (name, count) in [("y", y.len()), ("real", real.len()), ("imaginary", imaginary.len())] {
        check::length(name, count, x.len())?;
    }
    NUMBER.check_all("x", x)?;
    NOT_NEGATIVE.check_all("y", y)?;
    let length = PRECISE_RATIONAL.length;
    dispatch!(Level::new(), simd => for first in (0..x.len() / LANES).map(|group| group * LANES) {
        let (offset, height) = (block(simd, x, first).max(-LARGEST).min(LARGEST), block(simd, y, first).min(LARGEST) + length);
        let place = PRECISE_RATIONAL.place_at_height(offset, height, Block::splat(offset.token(), 2.0 * length));
        let value = product(place.q, PRECISE_RATIONAL.at(0, place));
        real[first..][..LANES].copy_from_slice(&(value.0 * SQRT_PI).to_array());
        imaginary[first..][..LANES].copy_from_slice(&(value.1 * SQRT_PI).to_array());
    });
    for (index, (real, imaginary)) in real.iter_mut().zip(imaginary).enumerate() {
        // The imaginary part is odd in x by construction, and so keeps its digits near the axis.
        if index >= x.len() / LANES * LANES
            || *real < LEAST_SHARE * imaginary.abs()
            || x[index].abs().max(y[index]) > LARGEST
        {
            let exact = faddeeva(x[index], y[index]);
            (*real, *imaginary) = (exact.re, exact.im);
        }
    }
    Ok(())
}
