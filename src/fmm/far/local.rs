//! The local expansion: the smooth part of the sum over one box, as a polynomial of degree 15 through its values at
//! the Chebyshev nodes. The `INTERPOLATION` constants in `accuracy.rs` give its error.

use super::chebyshev::{NODES, TO_CHEBYSHEV, TO_MONOMIAL};
use crate::vector::*;

pub const NODE_BLOCKS: usize = 2;
/// One number for each Chebyshev node of a box.
pub type Nodes = [[f64; LANES]; NODE_BLOCKS];

/// The nodes' offsets from a box's middle. They are never added to it, which would round them.
#[inline(always)]
pub fn node_offsets<S: Simd>(simd: S, radius: f64) -> Nodes {
    [(Block::simd_from(simd, NODES[0]) * radius).to_array(), (Block::simd_from(simd, NODES[1]) * radius).to_array()]
}

/// The mean of (s + t)ⁿ over |t| ≤ h has C(n, 2j) h²ʲ/(2j + 1) of sⁿ⁻²ʲ. By parity, then by j, then by power of s.
const POWER_MEANS: [[Eight; LANES]; 2] = {
    let mut means = [[[1.0; LANES]; LANES]; 2];
    let mut at = 2 * LANES;
    while at < 2 * LANES * LANES {
        let (j, power) = (at / (2 * LANES), at % (2 * LANES));
        let n = power + 2 * j;
        means[power % 2][j][power / 2] =
            means[power % 2][j - 1][power / 2] * (n * (n - 1)) as f64 / (2 * j * (2 * j + 1)) as f64;
        at += 1;
    }
    means
};

#[derive(Clone, Copy, Default)]
pub struct LocalExpansion {
    middle: f64,
    inverse_radius: f64,
    /// The coefficients of the even and of the odd powers.
    terms: [[f64; LANES]; 2],
}

#[inline(always)]
fn transform<S: Simd>(simd: S, input: &[[f64; LANES]; 2], matrices: &[[[f64; LANES]; LANES]; 2]) -> [[f64; LANES]; 2] {
    // Even and odd rows have sums of their own, which halves the wait.
    let mut sums = [[Block::splat(simd, 0.0); 2]; 2];
    for row in 0..LANES {
        for (parity, sums) in sums.iter_mut().enumerate() {
            sums[row % 2] = Block::simd_from(simd, matrices[parity][row]).mul_add(input[parity][row], sums[row % 2]);
        }
    }
    [(sums[0][0] + sums[0][1]).to_array(), (sums[1][0] + sums[1][1]).to_array()]
}

impl LocalExpansion {
    /// Going through the Chebyshev terms, which decay, keeps the monomial ones free of rounding noise.
    #[inline(always)]
    pub fn through<S: Simd>(simd: S, middle: f64, radius: f64, values: &Nodes) -> Self {
        let (right, left) = (Block::simd_from(simd, values[0]), Block::simd_from(simd, values[1]));
        let chebyshev = transform(simd, &[(right + left).to_array(), (right - left).to_array()], &TO_CHEBYSHEV);
        Self { middle, inverse_radius: radius.recip(), terms: transform(simd, &chebyshev, &TO_MONOMIAL) }
    }

    /// The polynomial whose values are this one's means over bins `width` wide.
    #[inline(always)]
    pub fn blurred<S: Simd>(&self, simd: S, width: f64) -> Self {
        let half = 0.5 * width * self.inverse_radius;
        let mut terms = self.terms;
        for (terms, means) in terms.iter_mut().zip(&POWER_MEANS) {
            let (mut sum, mut padded) = (Block::splat(simd, 0.0), [0.0; 2 * LANES]);
            padded[..LANES].copy_from_slice(terms);
            for (shift, means) in means.iter().enumerate().rev() {
                sum = sum.mul_add(half * half, block(simd, &padded, shift) * load(simd, means));
            }
            sum.store_array(terms);
        }
        Self { terms, ..*self }
    }

    /// Adds the polynomial at `origin` + `offsets` to `sums`.
    #[inline(always)]
    pub fn add_values<S: Simd>(&self, simd: S, origin: f64, offsets: &[[f64; LANES]], sums: &mut [[f64; LANES]]) {
        self.values::<S, true>(simd, origin, offsets, sums);
    }

    /// Adds or writes it.
    #[inline(always)]
    pub fn values<S: Simd, const ADDS: bool>(&self, simd: S, origin: f64, offsets: &[Eight], sums: &mut [Eight]) {
        for (offset, sum) in offsets.iter().zip(sums) {
            let value = self.at(origin, load(simd, offset));
            if ADDS { add(sum, value) } else { value.store_array(sum) }
        }
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, origin: f64, offsets: Block<S>) -> Block<S> {
        aside_on_baseline!(S, {
            let (simd, s) = (offsets.token(), (offsets + (origin - self.middle)) * self.inverse_radius);
            let square = s * s;
            let (mut even, mut odd) =
                (Block::splat(simd, self.terms[0][LANES - 1]), Block::splat(simd, self.terms[1][LANES - 1]));
            for k in (0..LANES - 1).rev() {
                even = even.mul_add(square, self.terms[0][k]);
                odd = odd.mul_add(square, self.terms[1][k]);
            }
            odd.mul_add(s, even)
        })
    }

    /// The sizes of its last two Chebyshev terms, which is several times its error where it has converged.
    #[inline(always)]
    pub fn error(&self) -> f64 {
        (0..2).map(|parity| (self.terms[parity][LANES - 1] / TO_MONOMIAL[parity][LANES - 1][LANES - 1]).abs()).sum()
    }

    /// The coefficients of its antiderivative, over the place.
    #[inline(always)]
    fn integrated(&self) -> [Eight; 2] {
        let per_power = |parity: usize, k: usize| 1.0 / (2 * k + parity + 1) as f64;
        std::array::from_fn(|parity| std::array::from_fn(|k| self.terms[parity][k] * per_power(parity, k)))
    }

    /// The mean is the divided difference of the antiderivative, formed term by term.
    #[inline(always)]
    fn mean_of<S: Simd>(&self, integrated: &[Eight; 2], low: Block<S>, high: Block<S>) -> Block<S> {
        let (low, high) = ((low - self.middle) * self.inverse_radius, (high - self.middle) * self.inverse_radius);
        let mut value = Block::splat(low.token(), integrated[1][LANES - 1]);
        let mut mean = value;
        for power in (0..2 * LANES - 1).rev() {
            value = value.mul_add(high, integrated[power % 2][power / 2]);
            mean = mean.mul_add(low, value);
        }
        mean
    }

    /// The polynomial's mean between two places.
    #[inline(always)]
    pub fn mean<S: Simd>(&self, low: Block<S>, high: Block<S>) -> Block<S> {
        self.mean_of(&self.integrated(), low, high)
    }

    /// Adds its mean between each of `edges` and the next to `sums`.
    #[inline(always)]
    pub fn add_means<S: Simd>(&self, simd: S, edges: &[f64], sums: &mut [[f64; LANES]]) {
        let integrated = self.integrated();
        for (index, sum) in sums.iter_mut().enumerate() {
            add(
                sum,
                self.mean_of(&integrated, block(simd, edges, index * LANES), block(simd, edges, index * LANES + 1)),
            );
        }
    }
}

#[test]
fn a_local_expansion_has_the_values_and_means_of_a_distant_line() {
    // The ellipse through the pole at 3 + 0.1i has ρ = 5.8, and 110/ρ¹⁶ is 7e-11.
    let line = |x: f64| 0.1 / ((x - 3.0) * (x - 3.0) + 0.01);
    let mean = |low: f64| (((low + 0.25 - 3.0) / 0.1).atan() - ((low - 3.0) / 0.1).atan()) / 0.25;
    dispatch!(Level::new(), simd => {
        let local = LocalExpansion::through(simd, 0.0, 1.0, &node_offsets(simd, 1.0).map(|nodes| nodes.map(line)));
        let edges: [f64; LANES + 1] = std::array::from_fn(|edge| 0.25 * edge as f64 - 1.0);
        let (lows, mut means) = (block(simd, &edges, 0), [[0.0; LANES]]);
        local.add_means(simd, &edges, &mut means);
        let (values, blurred) = (local.at(0.0, lows), local.blurred(simd, 0.25).at(0.125, lows));
        for (bin, &low) in edges[..LANES].iter().enumerate() {
            for ratio in [values[bin] / line(low), means[0][bin] / mean(low), blurred[bin] / mean(low)] {
                assert!((ratio - 1.0).abs() < 7e-11);
            }
        }
    });
}
