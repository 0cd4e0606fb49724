//! The core of any line shape as a short series, found from a few samples of the shape itself.
//!
//! Let x be the offset over a length L near the line's width, t = 1/(1 + x²), and Z = (1 + ix)/(1 − ix) = exp(iθ).
//! A causal shape of unit area is then πL F = 1/(1 − ix) + t Σ cₖ Zᵏ, from k = 1, as in Weideman's form of w. The
//! cₖ are Fourier coefficients in θ. The sum falls off as the Lorentz wing does, so its error is a share of Re F
//! everywhere: about twice the first |cₖ| that is left out, over the least of πL Re F/t.
//!
//! See equation 6a of `docs/theory.md`.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::far_wing::Real;
use super::rational::Pair;
use crate::vector::*;

/// A series has an even number of terms, from this to the next.
pub const LEAST_TERMS: usize = 4;
pub const MOST_TERMS: usize = 48;

/// What the transform of one length needs.
struct Circle {
    /// The positive x at which the shape is sampled.
    places: [f64; MOST_TERMS / 2],
    /// The sine and cosine of each multiple of π/n.
    turns: [(f64, f64); 2 * MOST_TERMS],
}

static CIRCLES: LazyLock<[Circle; MOST_TERMS / 2]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let step = PI / (2 * index + 2) as f64;
        Circle {
            places: std::array::from_fn(|j| ((j as f64 + 0.5) * step).tan()),
            turns: std::array::from_fn(|j| (j as f64 * step).sin_cos()),
        }
    })
});

/// A series of so many terms is sampled at these x, and at their negatives.
pub fn places(terms: usize) -> &'static [f64] {
    &CIRCLES[terms / 2 - 1].places[..terms / 2]
}

/// Writes the cₖ, given the values of Σ cₖ Zᵏ at each of [`places`] and at its negative.
#[inline(always)]
pub fn transform<S: Simd>(samples: &mut [[Pair<S>; 2]], terms: &mut [Pair<S>]) {
    let (count, zero) = (terms.len(), Block::splat(samples[0][0].0.token(), 0.0));
    let (turns, share) = (&CIRCLES[count / 2 - 1].turns, (count as f64).recip());
    for [above, below] in &mut *samples {
        (*above, *below) = ((above.0 + below.0, above.1 + below.1), (above.0 - below.0, above.1 - below.1));
    }
    for (index, term) in terms.iter_mut().enumerate() {
        let (mut turn, mut sums) = (index + 1, [zero; 4]);
        for [even, odd] in &*samples {
            let (sine, cosine) = turns[turn];
            sums = [
                even.0.mul_add(cosine, sums[0]),
                odd.1.mul_add(sine, sums[1]),
                even.1.mul_add(cosine, sums[2]),
                odd.0.mul_add(sine, sums[3]),
            ];
            turn += 2 * (index + 1);
            turn -= if turn >= 2 * count { 2 * count } else { 0 };
        }
        *term = ((sums[0] + sums[1]) * share, (sums[2] - sums[3]) * share);
    }
}

/// An estimate of the error of a series that ends with these terms.
#[inline(always)]
pub fn error<S: Simd>(terms: &[Pair<S>]) -> Block<S> {
    let (last, before) = (terms[terms.len() - 1], terms[terms.len() - 2]);
    last.0.abs() + last.1.abs() + before.0.abs() + before.1.abs()
}

/// Clenshaw's recurrence for Σ Cₖ Zᵏ, from the last term down to the first.
#[derive(Clone, Copy)]
pub struct Clenshaw<V> {
    /// 1/(1 + x²).
    pub envelope: V,
    cosine: V,
    sine: V,
    last: (V, V),
    before: (V, V),
}

impl<V: Copy> Clenshaw<V> {
    /// `envelope` is 1/(1 + x²).
    #[inline(always)]
    pub fn new<S: Simd>(x: V, envelope: V) -> Self
    where
        V: Real<S>,
    {
        let (twice, zero) = (envelope + envelope, V::splat(x.token(), V::Element::from(0.0)));
        Self {
            envelope,
            cosine: twice - V::Element::from(1.0),
            sine: twice * x,
            last: (zero, zero),
            before: (zero, zero),
        }
    }

    #[inline(always)]
    pub fn take<S: Simd>(&mut self, real: V, imaginary: V)
    where
        V: Real<S>,
    {
        let twice = self.cosine + self.cosine;
        let next =
            (twice.mul_add(self.last.0, real - self.before.0), twice.mul_add(self.last.1, imaginary - self.before.1));
        (self.before, self.last) = (self.last, next);
    }

    /// The real part of the sum.
    #[inline(always)]
    pub fn real<S: Simd>(&self) -> V
    where
        V: Real<S>,
    {
        self.cosine.mul_sub(self.last.0, self.sine.mul_add(self.last.1, self.before.0))
    }
}

#[test]
fn the_series_of_a_shifted_lorentzian_is_within_its_estimate() {
    use num_complex::Complex64;
    let exact = |x: f64| Complex64::new(1.4, 0.2 - x).inv();
    let rest = |x: f64| (exact(x) - Complex64::new(1.0, -x).inv()) * (1.0 + x * x);
    dispatch!(Level::new(), simd => for count in [LEAST_TERMS, 10, 16] {
        let splat = |value: f64| Block::splat(simd, value);
        let sample = |&x: &f64| [rest(x), rest(-x)].map(|value| (splat(value.re), splat(value.im)));
        let mut terms = vec![(splat(0.0), splat(0.0)); count];
        transform(&mut places(count).iter().map(sample).collect::<Vec<_>>(), &mut terms);
        assert!(error(&terms)[0] < 20.0 * 0.19f64.powi(count as i32 - 1));
        for x in (-40..=40).map(|step| (0.2 * f64::from(step)).sinh()) {
            let mut sum = Clenshaw::new(splat(x), splat(1.0 / (1.0 + x * x)));
            terms.iter().rev().for_each(|term| sum.take(term.0, term.1));
            assert!((sum.real()[0] + 1.0 - exact(x).re * (1.0 + x * x)).abs() <= error(&terms)[0]);
        }
    });
}
