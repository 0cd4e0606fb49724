//! A cluster of lines seen from afar.
//!
//! A line is −Im 1/(x − p)/π averaged over the poles p = centre + t − iγ, with t Gaussian. About a
//! cluster's middle this is Σ Im Mₖ/xᵏ⁺¹/π, where Mₖ is the mean of p̄ᵏ. Only Im Mₖ is kept, since
//! strengths are real; it is proportional to γ, so it stays accurate however small γ is.

use std::f64::consts::FRAC_1_PI;

use super::local::{NODE_BLOCKS, Nodes};
use super::rules::POLE_SHIFT;
use super::sources::Group;
use crate::vector::*;

const TERMS: usize = 2 * LANES;

/// `FACTORIALS[k]` is k!.
const FACTORIALS: [f64; TERMS + 1] = {
    let mut factorials = [1.0; TERMS + 1];
    let mut k = 1;
    while k <= TERMS {
        factorials[k] = factorials[k - 1] * k as f64;
        k += 1;
    }
    factorials
};

const INVERSE_FACTORIALS: [f64; TERMS + 1] = {
    let mut inverses = FACTORIALS;
    let mut k = 0;
    while k <= TERMS {
        inverses[k] = 1.0 / FACTORIALS[k];
        k += 1;
    }
    inverses
};

/// The bounds of a set of lines.
#[derive(Clone, Copy)]
pub struct Extent {
    low: f64,
    high: f64,
    lorentz: f64,
    doppler: f64,
    reach: f64,
    pub lorentz_sum: f64,
}

impl Extent {
    pub fn union(self, other: Self) -> Self {
        Self {
            low: smaller(self.low, other.low),
            high: larger(self.high, other.high),
            lorentz: larger(self.lorentz, other.lorentz),
            doppler: larger(self.doppler, other.doppler),
            reach: larger(self.reach, other.reach),
            lorentz_sum: self.lorentz_sum + other.lorentz_sum,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Cluster {
    /// The lowest and highest centre.
    pub low: f64,
    pub high: f64,
    /// The disc about the middle that holds the poles. Single precision saves memory and is ample.
    pub radius: f32,
    pub reach: f32,
    /// Σ strength·Im Mₖ/radiusᵏ, for k = 1 to 16.
    moments: [f64; TERMS],
}

impl Cluster {
    #[inline(always)]
    pub fn middle(&self) -> f64 {
        0.5 * (self.low + self.high)
    }

    /// Returns the reciprocal of the radius.
    #[inline(always)]
    fn set_extent(&mut self, extent: Extent) -> f64 {
        (self.low, self.high) = (extent.low, extent.high);
        let across = larger(self.high - self.middle(), self.middle() - self.low) + POLE_SHIFT * extent.doppler;
        self.radius = larger((across * across + extent.lorentz * extent.lorentz).sqrt(), 1e-30) as f32;
        self.reach = extent.reach as f32;
        f64::from(self.radius).recip()
    }

    #[inline(always)]
    pub fn set_from_lines<S: Simd>(&mut self, simd: S, group: &Group) -> Extent {
        let center = Block::simd_from(simd, group.center);
        let (lorentz, doppler) = (Block::simd_from(simd, group.lorentz), Block::simd_from(simd, group.doppler));
        let extent = Extent {
            low: center.reduce_min(),
            high: center.reduce_max(),
            lorentz: lorentz.reduce_max(),
            doppler: doppler.reduce_max(),
            reach: Block::simd_from(simd, group.reach).reduce_max(),
            lorentz_sum: lorentz.reduce_sum(),
        };
        let scale = self.set_extent(extent);
        let (x, y, sigma) = ((center - self.middle()) * scale, lorentz * scale, doppler * scale);
        // Mₖ₊₁ = p̄ Mₖ + k σ²/2 Mₖ₋₁, with the strength in M₀.
        let variance = sigma * sigma * 0.5;
        let mut weight = variance;
        let mut before = (Block::simd_from(simd, group.strength), Block::splat(simd, 0.0));
        let mut last = (before.0 * x, before.0 * y);
        for four in self.moments.as_chunks_mut::<4>().0 {
            let mut parts = [last.1; 4];
            for part in &mut parts {
                *part = last.1;
                let real = last.0.mul_add(x, (-last.1).mul_add(y, before.0 * weight));
                let imaginary = last.1.mul_add(x, last.0.mul_add(y, before.1 * weight));
                (before, last) = (last, (real, imaginary));
                weight += variance;
            }
            sum_each(parts).store_array(four);
        }
        extent
    }

    #[inline(always)]
    pub fn set_from_children<S: Simd>(&mut self, simd: S, extent: Extent, children: [&Cluster; 2]) {
        // A shift by s is the convolution of Mₖ/k! with sᵏ/k!.
        let scale = self.set_extent(extent);
        let mut shifts = [[0.0; LANES + TERMS]; 2];
        let mut scaled = [[0.0; TERMS]; 2];
        for side in 0..2 {
            let child = children[side];
            let ratio = f64::from(child.radius) * scale;
            let (shift_powers, ratio_powers) =
                (powers(simd, (child.middle() - self.middle()) * scale), powers(simd, ratio));
            for half in 0..2 {
                let at = half * LANES;
                (shift_powers[half] * block(simd, &INVERSE_FACTORIALS, at))
                    .store_slice(&mut shifts[side][LANES + at..][..LANES]);
                (ratio_powers[half]
                    * ratio
                    * block(simd, &INVERSE_FACTORIALS, at + 1)
                    * block(simd, &child.moments, at))
                .store_slice(&mut scaled[side][at..][..LANES]);
            }
        }
        let mut sums = [Block::splat(simd, 0.0); 3];
        for side in 0..2 {
            for k in 0..LANES {
                let (near, far) = (block(simd, &shifts[side], LANES - k), block(simd, &shifts[side], TERMS - k));
                sums[0] = near.mul_add(scaled[side][k], sums[0]);
                sums[1] = far.mul_add(scaled[side][k], sums[1]);
                sums[2] = near.mul_add(scaled[side][LANES + k], sums[2]);
            }
        }
        (sums[0] * block(simd, &FACTORIALS, 1)).store_slice(&mut self.moments[..LANES]);
        ((sums[1] + sums[2]) * block(simd, &FACTORIALS, LANES + 1)).store_slice(&mut self.moments[LANES..]);
    }

    /// Adds the first `N` terms at the nodes `offsets` about `origin`.
    #[inline(always)]
    pub fn add_to<S: Simd, const N: usize>(&self, simd: S, origin: f64, offsets: &Nodes, values: &mut Nodes) {
        let radius = f64::from(self.radius);
        let mut inverses = [Block::splat(simd, 0.0); NODE_BLOCKS];
        let (mut ratios, mut sums) = (inverses, [Block::splat(simd, self.moments[N - 1]); NODE_BLOCKS]);
        for i in 0..NODE_BLOCKS {
            inverses[i] = (Block::simd_from(simd, offsets[i]) + (origin - self.middle())).recip();
            ratios[i] = inverses[i] * radius;
        }
        for k in (0..N - 1).rev() {
            for i in 0..NODE_BLOCKS {
                sums[i] = sums[i].mul_add(ratios[i], self.moments[k]);
            }
        }
        for i in 0..NODE_BLOCKS {
            sums[i].mul_add(ratios[i] * inverses[i] * FRAC_1_PI, values[i]).store_array(&mut values[i]);
        }
    }
}

/// x⁰ to x¹⁵.
#[inline(always)]
fn powers<S: Simd>(simd: S, x: f64) -> [Block<S>; 2] {
    let square = x * x;
    let fourth = square * square;
    let four = f64x4::simd_from(simd, [1.0, x, square, square * x]);
    let eight = four.combine(four * fourth);
    [eight, eight * (fourth * fourth)]
}
