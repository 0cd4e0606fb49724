//! Polynomials with real coefficients in one complex variable.

use crate::vector::*;

/// A real and an imaginary part.
pub type Pair<S> = (Block<S>, Block<S>);

#[inline(always)]
pub fn product<S: Simd>(a: Pair<S>, b: Pair<S>) -> Pair<S> {
    aside_on_baseline!(S, (a.0.mul_sub(b.0, a.1 * b.1), a.0.mul_add(b.1, a.1 * b.0)))
}

/// ab + c.
#[inline(always)]
pub fn product_plus<S: Simd>(a: Pair<S>, b: Pair<S>, c: Pair<S>) -> Pair<S> {
    (a.0.mul_add(b.0, (-a.1).mul_add(b.1, c.0)), a.0.mul_add(b.1, a.1.mul_add(b.0, c.1)))
}

#[inline(always)]
pub fn reciprocal<S: Simd>(a: Pair<S>) -> Pair<S> {
    let inverse = a.0.mul_add(a.0, a.1 * a.1).recip();
    (a.0 * inverse, -a.1 * inverse)
}

/// With q = 1/(Lσ − iζ) and Z = 2Lσq − 1, the complex profile is W = q P₀(Z).
/// The integral of Im W is −ln|q|/π − Re P₁(Z).
pub struct Rational<const N: usize> {
    /// L.
    pub length: f64,
    pub polynomials: [[f64; N]; 2],
}

/// A point in the terms of a [`Rational`].
#[derive(Clone, Copy)]
pub struct Place<S: Simd> {
    pub q: Pair<S>,
    /// 1/|q|².
    pub norm: Block<S>,
    z: Pair<S>,
}

/// L and P₀ of a [`Rational`] of any length.
#[derive(Clone, Copy)]
pub struct Profile<'a> {
    pub length: f64,
    terms: &'a [f64],
}

impl Profile<'_> {
    /// P₀(a), and (P₀(a) − P₀(b))/(a − b) without that subtraction. P₀ is divided by
    /// the real quadratic that has a as a root, and the quotient by that of b. Several pairs of a and b go
    /// together, since each recurrence must wait for its own last step.
    #[inline(always)]
    pub fn with_divided_difference<S: Simd, const K: usize>(&self, places: [[Pair<S>; 2]; K]) -> [[Pair<S>; 2]; K] {
        let (terms, zero) = (self.terms, Block::splat(places[0][0].0.token(), 0.0));
        let [mut traces, mut minus_norms, mut before, mut last] = [[[zero; 2]; K]; 4];
        for (at, [a, b]) in places.into_iter().enumerate() {
            traces[at] = [a.0 + a.0, b.0 + b.0];
            minus_norms[at] = [-a.0.mul_add(a.0, a.1 * a.1), -b.0.mul_add(b.0, b.1 * b.1)];
        }
        for &term in terms[2..].iter().rev() {
            for at in 0..K {
                let first = traces[at][0].mul_add(last[at][0], minus_norms[at][0].mul_add(before[at][0], term));
                let second = traces[at][1].mul_add(last[at][1], minus_norms[at][1].mul_add(before[at][1], first));
                (before[at], last[at]) = (last[at], [first, second]);
            }
        }
        let mut results = places;
        for (at, [a, b]) in places.into_iter().enumerate() {
            let (trace, minus_norm, before, last) = (traces[at][0], minus_norms[at][0], before[at], last[at]);
            let slope = trace.mul_add(last[0], minus_norm.mul_add(before[0], terms[1]));
            let quotient = ((-b.0).mul_add(before[1], last[1]), b.1 * before[1]);
            results[at] = [
                (a.0.mul_add(slope, minus_norm.mul_add(last[0], terms[0])), a.1 * slope),
                product_plus(quotient, (b.0 - a.0, b.1 + a.1), (slope, zero)),
            ];
        }
        results
    }
}

impl<const N: usize> Rational<N> {
    #[inline(always)]
    pub fn place<S: Simd>(&self, offset: Block<S>, lorentz: f64, doppler: f64) -> Place<S> {
        let (reach, height) = (2.0 * self.length * doppler, self.length * doppler + lorentz);
        self.place_at_height(offset, Block::splat(offset.token(), height), Block::splat(offset.token(), reach))
    }

    /// `height` is Lσ + γ, and `reach` is 2Lσ.
    #[inline(always)]
    pub fn place_at_height<S: Simd>(&self, offset: Block<S>, height: Block<S>, reach: Block<S>) -> Place<S> {
        let norm = offset.mul_add(offset, height * height);
        let inverse = norm.recip();
        let q = (inverse * height, inverse * offset);
        Place { q, norm, z: (q.0.mul_sub(reach, 1.0), q.1 * reach) }
    }

    pub fn profile(&self) -> Profile<'_> {
        Profile { length: self.length, terms: &self.polynomials[0] }
    }

    /// Division by the real quadratic that has Z as a root costs half of complex arithmetic.
    #[inline(always)]
    pub fn at<S: Simd>(&self, which: usize, place: Place<S>) -> Pair<S> {
        aside_on_baseline!(S, {
            let (z, terms) = (place.z, &self.polynomials[which]);
            let (trace, minus_norm) = (z.0 + z.0, -z.0.mul_add(z.0, z.1 * z.1));
            let mut before = Block::splat(z.0.token(), terms[N - 1]);
            let mut last = trace.mul_add(before, terms[N - 2]);
            for &term in terms[1..N - 2].iter().rev() {
                (before, last) = (last, trace.mul_add(last, minus_norm.mul_add(before, term)));
            }
            (z.0.mul_add(last, minus_norm.mul_add(before, terms[0])), z.1 * last)
        })
    }
}
