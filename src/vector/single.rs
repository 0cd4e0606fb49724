//! Elementary functions in single precision, and vectors that hold one layer in each lane.

use super::aside_on_baseline;
use std::f32::consts::{LN_2, LOG2_E};

use super::narrow::Wide;
use super::*;

/// The layers in one vector.
pub const LAYERS: usize = 16;
/// From here on, floats are whole numbers.
const INTEGERS: f32 = (1u32 << 23) as f32;
/// Adding this leaves a float's nearest integer in its low bits.
const ROUNDER: f32 = 1.5 * INTEGERS;

/// A number for each of sixteen layers, in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct PerLayer(pub [f32; LAYERS]);

/// A number for each of a box's eight nodes.
pub type PerNode<S> = fearless_simd::f32x8<S>;

impl PerLayer {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Wide<S> {
        Wide::simd_from(simd, self.0)
    }

    #[inline(always)]
    pub fn of<S: Simd>(values: Wide<S>) -> Self {
        Self(values.to_array())
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, values: Wide<S>) {
        *self = Self::of(self.load(values.token()) + values);
    }
}

/// A vector of floats of any width.
pub trait Floats<S: Simd>: SimdFloat<S, Element = f32, Bits: SimdInt<S, Element = u32>> {}
impl<S: Simd, V: SimdFloat<S, Element = f32, Bits: SimdInt<S, Element = u32>>> Floats<S> for V {}

/// 2ᵏ from k + `ROUNDER`, and eʳ − 1 for |r| ≤ ln 2/2, which its Taylor series gives to 4e-7 of itself.
#[inline(always)]
fn parts<S: Simd, V: Floats<S>>(shifted: V, r: V) -> (V, V) {
    let square = r * r;
    let high = r.mul_add(1.0 / 720.0, 1.0 / 120.0).mul_add(r, 1.0 / 24.0);
    let fraction = high.mul_add(square, r.mul_add(1.0 / 6.0, 0.5)).mul_add(square, r);
    (V::from_bits((shifted.to_bits() + 127u32) << 23), fraction)
}

/// 2ˣ for |x| ≤ 125.
#[inline(always)]
pub fn exp2<S: Simd, V: Floats<S>>(x: V) -> V {
    aside_on_baseline!(S, {
        let shifted = x + ROUNDER;
        let (scale, fraction) = parts(shifted, (x - (shifted - ROUNDER)) * LN_2);
        fraction.mul_add(scale, scale)
    })
}

/// e⁻ˣ and 1 − e⁻ˣ for x ≥ 0. The first stops falling at x = 40.
#[inline(always)]
pub fn attenuation<S: Simd, V: Floats<S>>(x: V) -> (V, V) {
    aside_on_baseline!(S, {
        let x = x.min(40.0);
        let shifted = x.mul_add(-LOG2_E, ROUNDER);
        let (scale, fraction) = parts(shifted, (shifted - ROUNDER).mul_sub(-LN_2, x));
        (fraction.mul_add(scale, scale), (-fraction).mul_add(scale, -scale + 1.0))
    })
}

/// ln x for x ≥ 1, up to 0.07 high. The bits of a float are nearly its logarithm.
#[inline(always)]
pub fn rough_ln<S: Simd>(x: Wide<S>) -> Wide<S> {
    let octaves = Wide::from_bits((x.to_bits() >> 9) | INTEGERS.to_bits()) - INTEGERS;
    octaves.mul_add(LN_2 / (1 << 14) as f32, (0.087 - 127.0) * LN_2)
}

/// From eight vectors over the layers, one for each node, to the values at the nodes of each layer.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, by_node: &[PerLayer; LANES], by_layer: &mut [[f32; LANES]; LAYERS]) {
    let mut rows = [Wide::splat(simd, 0.0); LANES];
    for (row, values) in rows.iter_mut().zip(by_node) {
        *row = values.load(simd);
    }
    for _ in 0..LANES.ilog2() {
        let before = rows;
        for index in 0..LANES / 2 {
            (rows[2 * index], rows[2 * index + 1]) = before[index].interleave(before[index + LANES / 2]);
        }
    }
    for (row, out) in rows.into_iter().zip(by_layer.as_flattened_mut().chunks_mut(LAYERS)) {
        row.store_slice(out);
    }
}

#[test]
fn the_functions_keep_their_errors() {
    dispatch!(Level::new(), simd => for x in (0..2900).map(|step| 1e-6 * 1.006f32.powi(step)) {
        let (wide, exact) = (Wide::splat(simd, x), f64::from(x));
        let (passed, absorbed) = attenuation(wide);
        assert!((f64::from(exp2(-wide)[0]) / (-exact).exp2() - 1.0).abs() < 4e-7);
        assert!((f64::from(absorbed[0]) / -(-exact).exp_m1() - 1.0).abs() < 7e-7);
        assert!((f64::from(passed[0]) / (-exact).exp() - 1.0).abs() < 4e-7 + 6e-8 * exact);
        assert!((0.0..0.07).contains(&(rough_ln(wide + 1.0)[0] - x.ln_1p())));
    });
}
