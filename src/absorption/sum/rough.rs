//! The plain lines of [`super::wings`] in single precision, for loose tolerances.

use std::f64::consts::FRAC_1_PI;

use super::wings::{Holes, Wings};
use crate::vector::narrow::*;
use crate::vector::*;

/// The least error that allows it. A place in a leaf is rounded to 1e-5 of a bin, and a line is at least a bin wide.
pub const LEAST_ERROR: f64 = 1e-4;

/// Adds their means over a leaf's equal bins, outside the lines' holes.
#[inline(always)]
pub fn add_to_bins<S: Simd>(
    wings: &Wings,
    holes: &Holes,
    (lanes, strength): (LaneSet, Block<S>),
    middles: &[Eight],
    sums: &mut [Eight],
) {
    let (simd, scale, y) =
        (strength.token(), load(strength.token(), &wings.scale), load(strength.token(), &wings.lorentz));
    let (heights, half) = (keep(lanes.mask(simd), strength * y * scale), middles[0][0]);
    let (unit, (above, below)) = (larger(heights.abs().reduce_max(), LEAST_UNIT), wings.fraction(simd, true).0);
    let above = [narrow_shares(above[0], 1.0), narrow_shares(above[1], 1.0), narrow_shares(above[2], 1.0)];
    let below = [
        narrow(keep(below[0].simd_gt(1e-36), below[0])),
        narrow_shares(below[1], 1.0),
        narrow_shares(below[2], 1.0),
        narrow_shares(below[3], 1.0),
    ];
    let (shift, stretch) = (narrow(load(simd, &wings.shift) * scale), narrow(scale * half));
    let (heights, squared, per_half) = (narrow_shares(heights, unit), narrow_shares(y * y, 1.0), half.recip());
    let (low, high) =
        (narrow(load(simd, &holes[0]).min(1e3 * half) * per_half), narrow(load(simd, &holes[1]) * per_half));
    let mut places = Wide::simd_from(simd, std::array::from_fn::<f32, { 2 * LANES }, _>(|bin| (2 * bin + 1) as f32));
    for sums in sums[..middles.len()].chunks_mut(2) {
        let mut total = Wide::splat(simd, 0.0);
        for lane in lanes {
            let x = places.mul_add(stretch[lane], shift[lane]);
            let n = x.mul_add(x, squared[lane]);
            let value = (n + above[2][lane]).mul_add(n, above[1][lane]).mul_add(n, above[0][lane])
                / (n + below[3][lane]).mul_add(n, below[2][lane]).mul_add(n, below[1][lane]).mul_add(n, below[0][lane]);
            total = (places.simd_lt(low[lane]) | places.simd_gt(high[lane]))
                .select(value.mul_add(heights[lane], total), total);
        }
        add_wide(total, unit * FRAC_1_PI, sums);
        places += (4 * LANES) as f32;
    }
}
