//! The profile as a polynomial in two mapped variables.
//!
//! A line with Lorentz half width γ and Doppler 1/e half width σ has the scale w = γ + 4σ and the
//! Lorentz share η = γ/w. With u = w²/(x² + w²) its unit-area profile is u P(u, η)/w, where P is
//! smooth from the Gaussian (η = 0) to the Lorentzian (η = 1). η is fixed along a line, so a line
//! takes one [`Row`] from a table and then costs one real polynomial per value.

use crate::vector::*;

/// w = γ + `DOPPLER_SCALES`·σ.
pub const DOPPLER_SCALES: f64 = 4.0;
/// Below this η, a table holds (profile − Gaussian)/η, so that the wings stay accurate as γ → 0.
pub const SPLIT_SHARE: f64 = 1.0 / 16.0;
const MAX_QUADS: usize = 12;

#[repr(align(64))]
pub struct Aligned<const N: usize>(pub [f64; N]);

/// Polynomials in u whose coefficients are polynomials in η, of `ORDERS` terms on each interval.
pub struct CoreTable<const ORDERS: usize> {
    /// Equal intervals in 0 ≤ η ≤ 1.
    pub intervals: usize,
    /// Where each interval starts, counted in fours of terms in u.
    pub starts: &'static [u16],
    pub coefficients: &'static [f64],
}

/// One line's polynomial in s, which is u mapped onto \[−1, 1\]. Empty until it is loaded.
#[repr(align(32))]
pub struct Row {
    quads: [[f64; 4]; MAX_QUADS],
    count: usize,
}

impl<const ORDERS: usize> CoreTable<ORDERS> {
    /// The coefficients of the interval that holds `share`, and its place there in \[−1, 1\].
    #[inline(always)]
    fn locate(&self, share: f64) -> (&[[[f64; 4]; ORDERS]], f64) {
        let position = share * self.intervals as f64;
        let index = (position as i32 as usize).min(self.starts.len() - 2);
        let all = self.coefficients.as_chunks::<4>().0.as_chunks::<ORDERS>().0;
        (&all[self.starts[index] as usize..self.starts[index + 1] as usize], 2.0 * (position - index as f64) - 1.0)
    }

    /// The same bits as [`Row::load`] and [`Row::at`], with the lanes spent on terms, not on values.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, share: f64, s: f64) -> f64 {
        let (quads, local) = self.locate(share);
        let (local, square) = (f64x4::splat(simd, local), s * s);
        let mut sums = f64x4::splat(simd, 0.0);
        for quad in quads.iter().rev() {
            sums = sums.mul_add(square * square, polynomial(local, quad));
        }
        let pairs = f64x2::simd_from(simd, [sums[1], sums[3]]).mul_add(s, [sums[0], sums[2]]);
        f64x2::splat(simd, pairs[1]).mul_add(square, pairs[0])[0]
    }

    /// The same bits as [`Row::value_and_slope`], in the same way, for vectors that hold one value.
    #[inline(always)]
    pub fn value_and_slope<S: Simd, V: Lanes<S>>(&self, share: f64, a: V, b: V) -> (V, V) {
        let (simd, (quads, local)) = (a.token(), self.locate(share));
        let (local, a_fourth, b_fourth) =
            (f64x4::splat(simd, local), (a[0] * a[0]) * (a[0] * a[0]), (b[0] * b[0]) * (b[0] * b[0]));
        let (mut values, mut slopes) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 0.0));
        for quad in quads.iter().rev() {
            (values, slopes) = (values.mul_add(a_fourth, polynomial(local, quad)), slopes.mul_add(b_fourth, values));
        }
        let mut chains = [[a; 4]; 2];
        for chain in 0..4 {
            (chains[0][chain], chains[1][chain]) = (V::splat(simd, values[chain]), V::splat(simd, slopes[chain]));
        }
        join_chains(chains, a, b)
    }
}

/// From the values and slopes of four polynomials in s⁴ to those of Σ sᵏ Pₖ(s⁴).
#[inline(always)]
fn join_chains<S: Simd, V: Lanes<S>>([values, slopes]: [[V; 4]; 2], a: V, b: V) -> (V, V) {
    let upper = values[3].mul_add(a, values[2]);
    let middle = upper.mul_add(a, values[1]);
    let inner = slopes[3].mul_add(b, slopes[2]).mul_add(b * b, slopes[1].mul_add(b, slopes[0]));
    let outer = values[3].mul_add(b, upper).mul_add(b, middle);
    (middle.mul_add(a, values[0]), inner.mul_add((a + b) * a.mul_add(a, b * b), outer))
}

/// What a row's values are multiplied by: η where the Gaussian is split off, else 1.
#[inline(always)]
pub fn row_weight(share: f64) -> f64 {
    if share < SPLIT_SHARE { share } else { 1.0 }
}

impl Row {
    #[inline(always)]
    pub fn empty() -> Self {
        Self { quads: [[0.0; 4]; MAX_QUADS], count: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub fn load<S: Simd, const ORDERS: usize>(&mut self, simd: S, surface: &CoreTable<ORDERS>, share: f64) {
        let (quads, local) = surface.locate(share);
        let local = f64x4::splat(simd, local);
        for (terms, quad) in self.quads.iter_mut().zip(quads) {
            polynomial(local, quad).store_array(terms);
        }
        self.count = quads.len();
    }

    /// P(s), as four independent chains in s⁴.
    #[inline(always)]
    pub fn at<S: Simd, V: Lanes<S>>(&self, s: V) -> V {
        let simd = s.token();
        let square = s * s;
        let fourth = square * square;
        let top = &self.quads[self.count - 1];
        let mut sums = [V::splat(simd, top[0]), V::splat(simd, top[1]), V::splat(simd, top[2]), V::splat(simd, top[3])];
        for terms in self.quads[..self.count - 1].iter().rev() {
            for chain in 0..4 {
                sums[chain] = sums[chain].mul_add(fourth, terms[chain]);
            }
        }
        sums[3].mul_add(s, sums[2]).mul_add(square, sums[1].mul_add(s, sums[0]))
    }

    /// As [`value_and_slope`], with four chains.
    #[inline(always)]
    pub fn value_and_slope<S: Simd, V: Lanes<S>>(&self, a: V, b: V) -> (V, V) {
        let (a_fourth, b_fourth, [mut values, mut slopes]) =
            ((a * a) * (a * a), (b * b) * (b * b), [[V::splat(a.token(), 0.0); 4]; 2]);
        for terms in self.quads[..self.count].iter().rev() {
            for chain in 0..4 {
                slopes[chain] = slopes[chain].mul_add(b_fourth, values[chain]);
                values[chain] = values[chain].mul_add(a_fourth, terms[chain]);
            }
        }
        join_chains([values, slopes], a, b)
    }
}

/// P(a) and (P(a) − P(b))/(a − b). The quotient is formed term by term, so nothing cancels as b → a.
#[inline(always)]
pub fn value_and_slope<S: Simd, V: Lanes<S>>(terms: &[f64], a: V, b: V) -> (V, V) {
    // P(s) = E(s²) + s O(s²), which makes two chains of half the length.
    let (zero, a_squared, b_squared) = (V::splat(a.token(), 0.0), a * a, b * b);
    let (pairs, top) = terms.as_chunks::<2>();
    let (mut values, mut slopes) = ([V::splat(a.token(), *top.first().unwrap_or(&0.0)), zero], [zero; 2]);
    for pair in pairs.iter().rev() {
        for parity in 0..2 {
            slopes[parity] = slopes[parity].mul_add(b_squared, values[parity]);
            values[parity] = values[parity].mul_add(a_squared, pair[parity]);
        }
    }
    (values[1].mul_add(a, values[0]), slopes[1].mul_add(b, slopes[0]).mul_add(a + b, values[1]))
}
