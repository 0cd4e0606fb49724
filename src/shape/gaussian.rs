//! The Gaussian that nearly pure Doppler lines keep apart from their Lorentz wing. Here σ = 1.

use super::surface::{SPLIT_SHARE, value_and_slope};
use super::tables::{QUICK_TAIL, TAIL};
use crate::vector::*;

/// The tail's polynomials are in (x − 4)/(x + 4).
const TAIL_SCALE: f64 = 4.0;
/// exp(−x²) underflows well before this.
const END: f64 = 30.0;

/// The x² past which the Gaussian is under 1e-16 of the wing, or 0 where it is not split off.
#[inline(always)]
pub fn reach_squared(share: f64) -> f64 {
    // The exponent field is logarithm enough, and gives 750, past underflow, for a pure Gaussian.
    let octaves = 1023 - (share.to_bits() >> 52 & 0x7ff) as i32;
    if share < SPLIT_SHARE { 41.0 + std::f64::consts::LN_2 * f64::from(octaves) } else { 0.0 }
}

/// exp(−x²) for x ≥ 0, free of the rounding of x², which would cost 1e-13 near underflow.
#[inline(always)]
pub fn value<S: Simd, V: Lanes<S>>(x: V) -> V {
    // x = high + low, where high has 26 bits and so an exact square.
    let x = x.min(END);
    let high = V::from_bits(x.to_bits() & (u64::MAX << 27));
    let rest = (high - x) * (high + x);
    let square = high * high;
    let rounded = rest - square;
    let bulk = exp(rounded);
    bulk.mul_add(rest - (rounded + square), bulk)
}

/// The unit-area Gaussian's integral over \[low, low + width\], for low ≥ 0.
#[inline(always)]
pub fn area<S: Simd, V: Lanes<S>>(low: V, width: V) -> V {
    aside_on_baseline!(S, {
        // The tail is exp(−x²) F(x), so the area is exp(−low²) times two positive terms:
        // F(low) − F(high), and F(high) (1 − exp(low² − high²)).
        let (low, width) = (low.min(END), width.min(END));
        let high = low + width;
        let both = ((low + TAIL_SCALE) * (high + TAIL_SCALE)).recip();
        let (over_low, over_high) = (both * (high + TAIL_SCALE), both * (low + TAIL_SCALE));
        let (at_high, slope) = value_and_slope(&TAIL, (high - TAIL_SCALE) * over_high, (low - TAIL_SCALE) * over_low);
        let fall = (over_low * slope).mul_add(-2.0 * TAIL_SCALE, at_high) * (width * both);
        value(low) * (fall - at_high * over_high * exp_m1(-width * (low + high)))
    })
}

/// erfc(x)/2 for x ≥ 0; it and its slope are good to 1e-7.
#[inline(always)]
pub fn quick_tail<S: Simd, V: Lanes<S>>(x: V) -> V {
    // Stopping short of underflow spares the processor subnormal numbers.
    let x = x.min(15.0);
    let over = (x + TAIL_SCALE).recip();
    quick_exp(-x * x) * over * quick_polynomial(over.mul_add(-2.0 * TAIL_SCALE, 1.0), &QUICK_TAIL)
}
