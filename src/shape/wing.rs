//! The wings: a series in 1/z² that serves point values and narrow bins alike.
//!
//! The profile is a Lorentzian averaged over a Gaussian shift t, and a bin mean also averages over a
//! uniform one. So π·profile = −Im Σ mₖ/z²ᵏ⁺¹, where z = x + iγ and mₖ is the mean of t²ᵏ.

use crate::vector::*;

pub const MAX_TERMS: usize = 16;
/// From which |z|², in units of twice the shift's variance, how many terms leave an error under 4e-15.
const TIERS: [(f64, usize); 4] = [(64.0, MAX_TERMS), (144.0, 10), (900.0, 6), (250_000.0, 3)];
/// Where the series starts to hold.
pub const START: f64 = TIERS[0].0;
/// From where no bin feels the Gaussian.
pub const CLEAR: f64 = TIERS[2].0;
/// Where it is shortest.
pub const FAR: f64 = TIERS[3].0;
/// Past this |z|² the series is the bare Lorentzian, and its arithmetic would leave the range.
pub const END: f64 = 1e150;

pub type Moments = [f64; MAX_TERMS];

/// (2k − 1)!!/2ᵏ: the moments of the Gaussian alone, for σ = 1.
pub const GAUSSIAN_MOMENTS: Moments = {
    let mut moments = [1.0; MAX_TERMS];
    let mut k = 1;
    while k < MAX_TERMS {
        moments[k] = moments[k - 1] * (k as f64 - 0.5);
        k += 1;
    }
    moments
};

/// The terms needed at |z|² = `norm`.
#[inline(always)]
pub fn terms_at(norm: f64) -> usize {
    let [(_, first), (a, second), (b, third), (c, fourth)] = TIERS;
    match norm {
        _ if norm >= c => fourth,
        _ if norm >= b => third,
        _ if norm >= a => second,
        _ => first,
    }
}

/// The mean of t²ᵏ is a polynomial in the square of the smaller of σ and the bin's half width a, in units of the
/// larger.
/// These are its terms, for a ≤ σ and for σ < a; by power, then by k.
static BIN_MOMENTS: [[Moments; MAX_TERMS]; 2] = {
    let (mut terms, mut k) = ([[[0.0; MAX_TERMS]; MAX_TERMS]; 2], 0);
    while k < MAX_TERMS {
        let (mut binomial, mut j) = (1.0, 0);
        while j <= k {
            let term = binomial * GAUSSIAN_MOMENTS[k - j] / (2 * j + 1) as f64;
            (terms[0][j][k], terms[1][k - j][k]) = (term, term);
            binomial =
                binomial * ((2 * (k - j)) as f64 * ((2 * (k - j)) as f64 - 1.0)) / ((2 * j + 1) * (2 * j + 2)) as f64;
            j += 1;
        }
        k += 1;
    }
    terms
};

/// At least the first `terms` moments for a Gaussian of 1/e half width σ and a bin of half width a, of which the larger
/// is 1.
#[inline(always)]
pub fn bin_moments<S: Simd>(simd: S, sigma: f64, half: f64, terms: usize) -> Moments {
    let (table, ratio) = (&BIN_MOMENTS[usize::from(sigma < half)], smaller(sigma, half));
    let (square, mut moments) = (Block::splat(simd, ratio * ratio), [0.0; MAX_TERMS]);
    for (start, powers) in [(0, LANES), (LANES, MAX_TERMS)] {
        if start >= terms {
            break;
        }
        let mut chains = [Block::splat(simd, 0.0); 2];
        for [even, odd] in table[..powers].as_chunks::<2>().0.iter().rev() {
            chains = [
                chains[0].mul_add(square * square, block(simd, even, start)),
                chains[1].mul_add(square * square, block(simd, odd, start)),
            ];
        }
        chains[1].mul_add(square, chains[0]).store_slice(&mut moments[start..start + LANES]);
    }
    moments
}

/// Clenshaw's recurrence for Σ mₖ/z²ᵏ⁺¹ in real arithmetic.
#[derive(Clone, Copy)]
pub struct Series<V> {
    /// 1/|z|².
    inverse: V,
    /// 2 Re z⁻² and −|z|⁻⁴.
    trace: V,
    minus_determinant: V,
    last: V,
    before: V,
}

impl<V> Series<V> {
    /// Starts from the two highest moments.
    #[inline(always)]
    pub fn new<S: Simd>(norm: V, y_squared: f64, highest: f64, next: f64) -> Self
    where
        V: Lanes<S>,
    {
        let inverse = norm.recip();
        let minus_determinant = -inverse * inverse;
        let trace = minus_determinant.mul_add(4.0 * y_squared, inverse + inverse);
        let before = V::splat(norm.token(), highest);
        Self { inverse, trace, minus_determinant, last: trace.mul_add(before, next), before }
    }

    /// The sum for a different line in each lane; `inverse` is 1/|z|².
    #[inline(always)]
    pub fn of_lines<S: Simd>(inverse: V, y_squared: V, moments: &[V]) -> Self
    where
        V: Lanes<S>,
    {
        let (minus_determinant, zero) = (-inverse * inverse, V::splat(inverse.token(), 0.0));
        let trace = minus_determinant.mul_add(y_squared * 4.0, inverse + inverse);
        let (mut before, mut last) = (zero, zero);
        for &moment in moments.iter().rev() {
            (before, last) = (last, trace.mul_add(last, minus_determinant.mul_add(before, moment)));
        }
        Self { inverse, trace, minus_determinant, last, before }
    }

    /// Takes in further moments, highest first.
    #[inline(always)]
    pub fn descend<S: Simd>(&mut self, moments: &[f64])
    where
        V: Lanes<S>,
    {
        for &moment in moments.iter().rev() {
            let next = self.trace.mul_add(self.last, self.minus_determinant.mul_add(self.before, moment));
            (self.before, self.last) = (self.last, next);
        }
    }

    /// −Im of the sum, over y.
    #[inline(always)]
    pub fn absorption<S: Simd>(self) -> V
    where
        V: Lanes<S>,
    {
        self.inverse.mul_add(self.before, self.last) * self.inverse
    }

    /// Re of the sum, over x.
    #[inline(always)]
    pub fn dispersion<S: Simd>(self) -> V
    where
        V: Lanes<S>,
    {
        (-self.inverse).mul_add(self.before, self.last) * self.inverse
    }

    /// The sum where every lane is past [`FAR`].
    #[inline(always)]
    pub fn far<S: Simd>(norm: V, y_squared: f64, moments: &Moments) -> Self
    where
        V: Lanes<S>,
    {
        Self::of::<S, { TIERS[3].1 }>(norm, y_squared, moments)
    }

    #[inline(always)]
    fn of<S: Simd, const TERMS: usize>(norm: V, y_squared: f64, moments: &Moments) -> Self
    where
        V: Lanes<S>,
    {
        let mut series = Self::new(norm, y_squared, moments[TERMS - 1], moments[TERMS - 2]);
        series.descend(&moments[..TERMS - 2]);
        series
    }

    /// The sum to double precision; `spread` is twice the shift's variance. A lane drops the terms
    /// that only its neighbours need, so its bits do not depend on them.
    #[inline(always)]
    pub fn tiered<S: Simd>(norm: V, y_squared: f64, moments: &Moments, spread: f64) -> Self
    where
        V: Lanes<S>,
    {
        aside_on_baseline!(S, {
            if V::LEN < LANES {
                // A narrow vector holds one value, which starts at its own tier.
                return match norm[0] {
                    value if value >= TIERS[3].0 * spread => Self::far(norm, y_squared, moments),
                    value if value >= TIERS[2].0 * spread => Self::of::<S, { TIERS[2].1 }>(norm, y_squared, moments),
                    value if value >= TIERS[1].0 * spread => Self::of::<S, { TIERS[1].1 }>(norm, y_squared, moments),
                    _ => Self::of::<S, MAX_TERMS>(norm, y_squared, moments),
                };
            }
            let mut series = Self::new(norm, y_squared, 0.0, 0.0);
            series.last = series.before;
            series.descend_tier::<S, 0>(norm, moments, spread);
            series.descend_tier::<S, 1>(norm, moments, spread);
            series.descend_tier::<S, 2>(norm, moments, spread);
            series.descend(&moments[..TIERS[3].1]);
            series
        })
    }

    #[inline(always)]
    fn descend_tier<S: Simd, const TIER: usize>(&mut self, norm: V, moments: &Moments, spread: f64)
    where
        V: Lanes<S>,
    {
        let (end, shorter) = TIERS[TIER + 1];
        let needed = norm.simd_lt(end * spread);
        if needed.any_true() {
            self.descend(&moments[shorter..TIERS[TIER].1]);
            (self.last, self.before) = (keep(needed, self.last), keep(needed, self.before));
        }
    }
}
