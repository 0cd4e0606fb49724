//! A line away from its centre, in real arithmetic and in either precision.
//!
//! There the profile is a Lorentzian averaged over a small shift t: that of the Gaussian, and for a bin mean also a
//! uniform one. With z = x + iγ, it is −Im ⟨1/(z − t)⟩/π. Both forms here depend on x only through n = |z|², and give
//! the profile over γ/π. Lengths may be in any one unit.

use crate::vector::*;

/// A vector of floats or of doubles.
pub trait Real<S: Simd>: SimdFloat<S, Element: From<f32>> {}
impl<S: Simd, V: SimdFloat<S, Element: From<f32>>> Real<S> for V {}

/// The means of t², t⁴ and t⁶, for a Gaussian whose 1/e half width squared is `sigma_squared`, in a bin that reaches
/// `half` to each side.
#[inline(always)]
pub fn shift_moments<S: Simd>(sigma_squared: Block<S>, half: Block<S>) -> [Block<S>; 3] {
    // The Gaussian's own moments are s/2, 3s²/4 and 15s³/8, and the bin's are q, 9q²/5 and 27q³/7.
    // Those of their sum follow from the binomial theorem.
    let (s, q) = (sigma_squared, half * half * (1.0 / 3.0));
    let second = (s * s).mul_add(3.0 / 4.0, s.mul_add(6.0 / 2.0, q * (9.0 / 5.0)) * q);
    let mostly_gaussian = s.mul_add(15.0 / 8.0, q * (15.0 * 3.0 / 4.0));
    let mostly_bin = s.mul_add(15.0 / 2.0 * 9.0 / 5.0, q * (27.0 / 7.0));
    [s.mul_add(0.5, q), second, (s * s).mul_add(mostly_gaussian, mostly_bin * (q * q))]
}

/// The coefficients c of [`series`], from γ² and the means of t² and t⁴. The first two alone, with a `second` of
/// zero, give the series to its term in t²; all four give it to its term in t⁴.
#[inline(always)]
pub fn series_terms<S: Simd>(lorentz_squared: Block<S>, first: Block<S>, second: Option<Block<S>>) -> [Block<S>; 4] {
    let (leading, zero) = (first * lorentz_squared * -4.0, Block::splat(first.token(), 0.0));
    match second {
        None => [first * 3.0, leading, zero, zero],
        Some(second) => {
            let widened = second * lorentz_squared;
            [first * 3.0, second.mul_add(5.0, leading), widened * -20.0, widened * lorentz_squared * 16.0]
        }
    }
}

/// The asymptotic series, over u = 1/n: 1 + c₀u + c₁u² + ….
///
/// Clear of the Gaussian, it errs by under 7.5 (σ²/n)² with two coefficients, and by under 27 (σ²/n)³ with four.
#[inline(always)]
pub fn series<S: Simd, V: Real<S>, const N: usize>(u: V, terms: [V::Element; N]) -> V {
    let mut sum = V::splat(u.token(), terms[N - 1]);
    for k in (0..N - 1).rev() {
        sum = sum.mul_add(u, V::splat(u.token(), terms[k]));
    }
    sum.mul_add(u, V::splat(u.token(), 1f32.into()))
}

/// Gauss's four-point rule for t turns ⟨1/(z − t)⟩ into (z³ − az)/(z⁴ − bz² + c), which is a cubic over a quartic in n.
///
/// Clear of the Gaussian it errs by under [`GAUSS_ERROR`]/n⁴ of the profile, where n counts in twice the mean of t².
pub struct GaussFraction<S: Simd> {
    /// Each polynomial has the leading coefficient 1, and these are the others, from the constant up.
    pub absorptive: [Block<S>; 3],
    /// This one gives Im W over x/π.
    pub dispersive: [Block<S>; 3],
    pub denominator: [Block<S>; 4],
}

pub const GAUSS_ERROR: f64 = 20.0;

impl<S: Simd> GaussFraction<S> {
    /// `moments` are those of [`shift_moments`]. Without a bin, one division is spared.
    #[inline(always)]
    pub fn new(lorentz: Block<S>, [m1, m2, m3]: [Block<S>; 3], has_bin: bool) -> Self {
        let b = if has_bin { (-m1).mul_add(m2, m3) / (-m1).mul_add(m1, m2) } else { m1 * 6.0 };
        let (a, c, g) = (b - m1, b.mul_sub(m1, m2), lorentz * lorentz * 4.0);
        let (last, middle) = (c * (g + a), a * (g + b));
        Self {
            absorptive: [last, c.mul_add(-3.0, middle), a.mul_add(-3.0, b)],
            dispersive: [-last, middle + c, -(a + b)],
            denominator: [c * g.mul_add(g + b, c), c * g.mul_add(-4.0, b * -2.0), b.mul_add(g + b, c + c), b * -2.0],
        }
    }
}

/// The polynomial with the leading coefficient 1, and below that `terms`, from the constant up.
#[inline(always)]
pub fn monic<S: Simd, V: Real<S>, const N: usize>(n: V, terms: [V::Element; N]) -> V {
    let mut sum = n + V::splat(n.token(), terms[N - 1]);
    for k in (0..N - 1).rev() {
        sum = sum.mul_add(n, V::splat(n.token(), terms[k]));
    }
    sum
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::shape::{FRAC_1_SQRT_PI, bar_k, faddeeva};
    use crate::vector::narrow::Wide;

    /// Places round the origin at several |z|² = n, with σ = 1, and not so near the real axis that the Gaussian counts.
    fn places(spread: f64) -> impl Iterator<Item = (f64, f64, f64)> {
        let norms = [30.0, 100.0, 1000.0].into_iter().map(move |norm| norm * spread);
        norms
            .flat_map(|n: f64| (1..=40).map(move |step| (n, 0.039 * f64::from(step))))
            .map(|(n, angle)| (n, n.sqrt() * angle.cos(), n.sqrt() * angle.sin()))
    }

    #[test]
    fn the_series_keeps_its_error_in_both_precisions() {
        dispatch!(Level::new(), simd => for (n, x, y) in places(1.0) {
            let (splat, exact) = (|value| Block::splat(simd, value), faddeeva(x, y).re * FRAC_1_SQRT_PI * PI / y);
            let [c0, c1, ..] = series_terms(splat(y * y), splat(0.5), None).map(|term| term[0]);
            let long = series_terms(splat(y * y), splat(0.5), Some(splat(0.75))).map(|term| term[0]);
            let single = f64::from(series(Wide::splat(simd, n.recip() as f32), [c0 as f32, c1 as f32])[0]);
            assert!((series(splat(n.recip()), [c0, c1])[0] / n / exact - 1.0).abs() < 7.5 / n.powi(2));
            assert!((single / n / exact - 1.0).abs() < 7.5 / n.powi(2) + 2e-7);
            assert!((series(splat(n.recip()), long)[0] / n / exact - 1.0).abs() < 27.0 / n.powi(3));
        });
    }

    #[test]
    fn gausss_rule_keeps_its_error_for_points_and_bins() {
        dispatch!(Level::new(), simd => for half in [0.0, 0.5, 3.0] {
            let (splat, spread) = (|value| Block::splat(simd, value), 1.0 + 2.0 / 3.0 * half * half);
            for (n, x, y) in places(spread) {
                let rule = GaussFraction::new(splat(y), shift_moments(splat(1.0), splat(half)), half > 0.0);
                let below = monic(splat(n), rule.denominator.map(|term| term[0]))[0];
                let found = |above: [Block<_>; 3]| monic(splat(n), above.map(|term| term[0]))[0] / below / (PI * FRAC_1_SQRT_PI);
                let allowed = GAUSS_ERROR / (n / spread - 4.0).powi(4);
                assert!((found(rule.absorptive) * y / bar_k(x, y, 2.0 * half) - 1.0).abs() < allowed, "{n} {y} {half}");
                assert!(half > 0.0 || (found(rule.dispersive) * x / faddeeva(x, y).im - 1.0).abs() < allowed);
            }
        });
    }
}
