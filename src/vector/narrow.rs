//! Single precision, for sums whose tolerance it serves: two blocks fit one vector.

use super::*;

/// Two blocks.
pub type Wide<S> = fearless_simd::f32x16<S>;
/// A number for each line of a group.
pub type Narrow = [f32; LANES];

/// Strengths are out of its range, so they are taken as shares of a unit: the largest, and at least this.
pub const LEAST_UNIT: f64 = 1e-300;
/// A smaller share is nothing, and would only bring slow subnormal numbers.
const LEAST_SHARE: f64 = 1e-20;

/// 0, 1, 2 and so on.
#[inline(always)]
pub fn counting<S: Simd>(simd: S) -> Wide<S> {
    Wide::simd_from(simd, std::array::from_fn::<f32, { 2 * LANES }, _>(|place| place as f32))
}

#[inline(always)]
pub fn narrow<S: Simd>(values: Block<S>) -> Narrow {
    let (low, high) = values.split();
    low.narrow(high).to_array()
}

#[inline(always)]
pub fn narrow_shares<S: Simd>(weights: Block<S>, unit: f64) -> Narrow {
    aside_on_baseline!(S, {
        let shares = weights * unit.recip();
        narrow(keep(shares.abs().simd_gt(LEAST_SHARE), shares))
    })
}

/// Adds `total` times `unit` to one block or two.
#[inline(always)]
pub fn add_wide<S: Simd>(total: Wide<S>, unit: f64, sums: &mut [Eight]) {
    let halves: [Block<S>; 2] = total.widen().into();
    for (sum, half) in sums.iter_mut().zip(halves) {
        half.mul_add(unit, *sum).store_array(sum);
    }
}
