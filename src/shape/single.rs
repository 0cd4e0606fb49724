//! K, w and the bin mean for arrays in single precision, good to 2e-6 of each value.
//!
//! With c = y + 2.5 and t = |x|/(|x| + c), K is (1 − t)² times a polynomial on each quarter of t. Each lane
//! picks its quarter's terms by a shuffle, so one formula serves every x and nothing cancels. Under y = 0.5 the
//! Gaussian is kept apart, as in double precision. The worst errors are 6e-7 for K and the bin mean, and 5e-7 for Im w.

use fearless_simd::{f32x4, u32x16};

use super::mean::Mean;
use super::tables::{SINGLE_IMAGINARY, SINGLE_REAL, Table};
use super::{FRAC_1_SQRT_PI, Voigt};
use crate::check::{self, NOT_NEGATIVE};
use crate::vector::narrow::Wide;
use crate::vector::*;
use crate::{Error, Result};

const WIDTH: usize = 16;
const TERMS: usize = 14;
const SCALE: f64 = 2.5;
/// The intervals of y/c, and those up to y = 0.5, in which the Gaussian is apart.
const INTERVALS: usize = 12;
const SPLIT_INTERVALS: usize = 2;
/// Outside this range of y, single precision would underflow on the way, and double precision serves.
const ORDINARY: (f64, f64) = (1e-15, 1e6);
/// From |z|² = this times (1 + Δx²), two terms of the wing series err by under 2e-7; and where they would overflow.
const FAR: (f32, f32) = (5e3, 1e30);
/// An x and a y under this are not so far.
const NEAR: f32 = 49.0;

/// One line's polynomials.
struct Quarters {
    scale: f32,
    terms: [[f32; WIDTH]; TERMS.div_ceil(4)],
}

impl Quarters {
    /// Also says whether the Gaussian is apart.
    #[inline(always)]
    fn new<S: Simd>(simd: S, table: &Table, y: f64) -> (Self, bool) {
        // From 16 to 32, a double's leading four bits are its integer part.
        let position = 16.0 + y * INTERVALS as f64 / (y + SCALE);
        let (interval, start) = (
            ((position.to_bits() >> 48 & 15) as usize).min(INTERVALS - 1),
            f64::from_bits(position.to_bits() >> 48 << 48),
        );
        let (local, mut terms) =
            (Wide::splat(simd, (position - start) as f32).mul_sub(2.0, 1.0), [[0.0; WIDTH]; TERMS.div_ceil(4)]);
        let square = local * local;
        for (four, terms) in terms.iter_mut().enumerate() {
            let [a, b, c, d, e] = &table.0[interval];
            square
                .mul_add(e[four], local.mul_add(d[four], c[four]))
                .mul_add(square, local.mul_add(b[four], a[four]))
                .store_array(terms);
        }
        (Self { scale: (y + SCALE) as f32, terms }, interval < SPLIT_INTERVALS)
    }

    /// The polynomial times `factor`, over (|x| + c)².
    #[inline(always)]
    fn at<S: Simd>(&self, distance: Wide<S>, factor: Wide<S>) -> Wide<S> {
        aside_on_baseline!(S, {
            let (simd, inverse) = (distance.token(), (distance + self.scale).recip());
            // From 4 to just under 8, the leading two bits are the integer part.
            let place = (distance * 3.999_998).mul_add(inverse, 4.0).to_bits() >> 21;
            let s = (distance * 8.0).mul_add(inverse, Wide::from_bits(place << 21).mul_add(-2.0, 7.0));
            let bytes: u32x16<S> = (place & 3u32) * 0x0404_0404u32 + 0x0302_0100u32;
            let mut terms = [s; TERMS];
            for (term, four) in terms.iter_mut().zip(self.terms.as_flattened().as_chunks::<4>().0) {
                *term = Wide::block_splat(f32x4::simd_from(simd, *four)).swizzle_dyn_within_blocks(bytes.to_bytes());
            }
            let square = s * s;
            let mut pairs = [s; TERMS / 2];
            for (pair, [low, high]) in pairs.iter_mut().zip(terms.as_chunks::<2>().0) {
                *pair = high.mul_add(s, *low);
            }
            let ([a, b, c, d, e, f, g], fourth) = (pairs, square * square);
            let upper = g.mul_add(fourth, f.mul_add(square, e)).mul_add(fourth, d.mul_add(square, c));
            upper.mul_add(fourth, b.mul_add(square, a)) * (inverse * factor * inverse)
        })
    }
}

/// exp(−x²) for 0 ≤ x ≤ 9, free of the rounding of x².
#[inline(always)]
fn gaussian<S: Simd>(x: Wide<S>) -> Wide<S> {
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    const LN2: (f32, f32) = (0.693_359_4, -2.121_944_4e-4);
    let high = Wide::from_bits(x.to_bits() & 0xffff_f000u32);
    let shifted = (x * x).mul_add(-std::f32::consts::LOG2_E, ROUNDER);
    let k = shifted - ROUNDER;
    let r = k.mul_sub(-LN2.0, high * high) + (high - x).mul_sub(high + x, k * LN2.1);
    let square = r * r;
    let upper =
        square.mul_add(1.0 / 720.0, r.mul_add(1.0 / 120.0, 1.0 / 24.0)).mul_add(square, r.mul_add(1.0 / 6.0, 0.5));
    upper.mul_add(square, r + 1.0) * Wide::from_bits(shifted.to_bits() << 23)
}

/// A function whose result in a lane depends, but for rounding, on that lane alone.
trait WideKernel {
    fn apply<S: Simd>(&mut self, x: Wide<S>) -> Wide<S>;

    #[inline(always)]
    fn map<S: Simd>(&mut self, simd: S, x: &[f32], out: &mut [f32]) {
        let (mut short_x, mut short_out) = ([0.0; WIDTH], [0.0; WIDTH]);
        let (source, target) = match x.len() {
            0 => return,
            count @ 1..WIDTH => {
                short_x.iter_mut().enumerate().for_each(|(lane, value)| *value = x[lane.min(count - 1)]);
                (&short_x[..], &mut short_out[..])
            }
            count => (x, &mut out[..count]),
        };
        // The last vector overlaps the one before it, so there is no remainder.
        let (last, mut at) = (source.len() - WIDTH, 0);
        loop {
            self.apply(Wide::from_slice(simd, &source[at..at + WIDTH])).store_slice(&mut target[at..at + WIDTH]);
            if at == last {
                break;
            }
            at = last.min(at + WIDTH);
        }
        if x.len() < WIDTH {
            out.copy_from_slice(&short_out[..x.len()]);
        }
    }
}

/// The mean of K over a bin, if all lanes are far from the centre.
#[inline(always)]
fn far_mean<S: Simd>(x: Wide<S>, y: f32, dx: f32) -> Option<Wide<S>> {
    let norm = x.mul_add(x, y * y);
    if (norm.simd_ge(FAR.0 * (1.0 + dx * dx)) & norm.simd_lt(FAR.1)).any_false() {
        return None;
    }
    let (u, variance) = (norm.recip(), 0.5 + dx * dx * (1.0 / 12.0));
    Some(u.mul_add(-4.0 * y * y * variance, 3.0 * variance).mul_add(u, 1.0) * (u * (y * FRAC_1_SQRT_PI as f32)))
}

struct Real {
    y: f32,
    /// What the table leaves out: y if the Gaussian is apart, and else y + 1.
    weight: f32,
    quarters: Quarters,
    /// Past this the Gaussian is under 1e-7 of the wing; 0 if it is not apart.
    reach: f32,
    /// Whether the wing series is worth trying.
    may_be_far: bool,
}

impl WideKernel for Real {
    #[inline(always)]
    fn apply<S: Simd>(&mut self, x: Wide<S>) -> Wide<S> {
        if self.may_be_far
            && let Some(value) = far_mean(x, self.y, 0.0)
        {
            return value;
        }
        let distance = x.abs().min(f32::MAX / 16.0);
        let (value, is_near) =
            (self.quarters.at(distance, Wide::splat(x.token(), self.weight)), distance.simd_lt(self.reach));
        if is_near.any_true() { is_near.select(value + gaussian(distance.min(self.reach)), value) } else { value }
    }
}

struct Imaginary(Quarters);

impl WideKernel for Imaginary {
    #[inline(always)]
    fn apply<S: Simd>(&mut self, x: Wide<S>) -> Wide<S> {
        let distance = x.abs().min(f32::MAX / 16.0);
        self.0.at(distance, distance.copysign(x))
    }
}

/// Near the centre, a bin mean is found in double precision.
struct BinMean(f32, f32, Mean);

impl WideKernel for BinMean {
    #[inline(always)]
    fn apply<S: Simd>(&mut self, x: Wide<S>) -> Wide<S> {
        if let Some(value) = far_mean(x, self.0, self.1) {
            return value;
        }
        let mut halves: [Block<S>; 2] = x.widen().into();
        for half in &mut halves {
            *half = self.2.apply(*half);
        }
        halves[0].narrow(halves[1])
    }
}

#[inline(always)]
fn check_array<S: Simd>(simd: S, x: &[f32], out: &[f32]) -> Result<()> {
    check::length("out", out.len(), x.len())?;
    // A sum of magnitudes is NaN only if one of them is.
    let mut sum = Wide::splat(simd, 0.0);
    for values in x.as_chunks::<WIDTH>().0.iter().chain(x.last_chunk()) {
        sum += Wide::simd_from(simd, *values).abs();
    }
    if x.len() >= WIDTH && sum.is_nan().all_false() {
        return Ok(());
    }
    x.iter()
        .position(|value| value.is_nan())
        .map_or(Ok(()), |index| Err(Error::argument(format_args!("x[{index}]"), f32::NAN, "a number")))
}

#[cold]
fn by_doubles(x: &[f32], out: &mut [f32], function: impl Fn(f64) -> f64) {
    out.iter_mut().zip(x).for_each(|(out, &x)| *out = function(x.into()) as f32);
}

fn is_ordinary(y: f64) -> bool {
    (ORDINARY.0..ORDINARY.1).contains(&y)
}

#[inline(always)]
fn real_part<S: Simd>(simd: S, x: &[f32], y: f64, may_be_far: bool, out: &mut [f32]) {
    aside_on_baseline!(S, {
        let (quarters, is_split) = Quarters::new(simd, &SINGLE_REAL, y);
        // The tangent at 25 bounds the root of 20 + ln(1/y).
        let reach = if is_split { 4.55 + 0.07 * (1023 - (y.to_bits() >> 52) as i32) as f32 } else { 0.0 };
        Real { y: y as f32, weight: (y + f64::from(!is_split)) as f32, quarters, reach, may_be_far }.map(simd, x, out);
    })
}

/// K at each x, and Im w if there is room for it, if all arguments are so ordinary that no floating-point flag but
/// inexact is raised and no subnormal is met. Otherwise it writes nothing, and returns false.
#[inline(always)]
pub fn try_harmless(x: &[f32], y: f32, real: &mut [f32], imaginary: &mut [f32]) -> bool {
    // The bits are compared, since comparing a NaN would trap.
    const RANGE: (u32, u32) = (1e-8f32.to_bits(), 1e8f32.to_bits());
    if x.len() < WIDTH || !(1e-10f32.to_bits()..1e6f32.to_bits()).contains(&y.to_bits()) {
        return false;
    }
    dispatch!(Level::new(), simd => {
        // Zero wraps round, and so is allowed.
        let mut most = Wide::from_slice(simd, &x[x.len() - WIDTH..]).to_bits() & (u32::MAX >> 1);
        let mut least = most - 1u32;
        for values in x.as_chunks::<WIDTH>().0 {
            let bits = Wide::simd_from(simd, *values).to_bits() & (u32::MAX >> 1);
            (least, most) = (least.min(bits - 1u32), most.max(bits));
        }
        if (least.simd_lt(RANGE.0) | most.simd_gt(RANGE.1)).any_true() {
            return false;
        }
        real_part(simd, x, y.into(), y >= NEAR || most.simd_ge(NEAR.to_bits()).any_true(), real);
        if !imaginary.is_empty() {
            aside!(simd, Imaginary(Quarters::new(simd, &SINGLE_IMAGINARY, y.into()).0).map(simd, x, imaginary));
        }
        true
    })
}

/// [`voigt_k`](super::voigt_k) at each x, in single precision and good to 2e-6.
#[inline]
pub fn voigt_k_array_f32(x: &[f32], y: f64, out: &mut [f32]) -> Result<()> {
    NOT_NEGATIVE.check("y", y)?;
    dispatch!(Level::new(), simd => {
        check_array(simd, x, out)?;
        if !is_ordinary(y) {
            by_doubles(x, out, |x| super::voigt_k(x, y));
            return Ok(());
        }
        real_part(simd, x, y, true, out);
        Ok(())
    })
}

/// [`bar_k`](super::bar_k) at each x, in single precision and good to 2e-6.
pub fn bar_k_array_f32(x: &[f32], y: f64, dx: f64, out: &mut [f32]) -> Result<()> {
    NOT_NEGATIVE.check("dx", dx)?;
    if dx < 1e-5 || !is_ordinary(y) || dx > ORDINARY.1 {
        voigt_k_array_f32(x, y, out)?;
        if dx >= 1e-5 {
            by_doubles(x, out, |x| super::bar_k(x, y, dx));
        }
        return Ok(());
    }
    dispatch!(Level::new(), simd => {
        check_array(simd, x, out)?;
        BinMean(y as f32, dx as f32, Mean::new(simd, Voigt::standard(y), dx)).map(simd, x, out);
        Ok(())
    })
}

/// [`faddeeva`](super::faddeeva) at each x, in single precision, with each part good to 2e-6.
pub fn faddeeva_array_f32(x: &[f32], y: f64, real: &mut [f32], imaginary: &mut [f32]) -> Result<()> {
    check::length("imaginary", imaginary.len(), x.len())?;
    voigt_k_array_f32(x, y, real)?;
    if is_ordinary(y) {
        dispatch!(Level::new(), simd => Imaginary(Quarters::new(simd, &SINGLE_IMAGINARY, y).0).map(simd, x, imaginary));
    } else {
        by_doubles(x, imaginary, |x| super::faddeeva(x, y).im);
    }
    Ok(())
}
