//! Equations 9 to 11, which come from sampling the Gaussian with an incomplete cosine expansion.

use std::f64::consts::PI;
use std::sync::LazyLock;

use num_complex::Complex64;

use crate::shape::SQRT_PI;

const N: i32 = 23;
const M: usize = 23;
const H: f64 = 0.25;
const VARSIGMA: f64 = 2.75;

/// For each m: γₘ = cₘ, and the sums over n with the sine and with the cosine.
static TERMS: LazyLock<[(f64, f64, f64); M]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let gamma = PI * (index as f64 + 0.5) / (2.0 * M as f64 * H);
        let sum = |wave: fn(f64) -> f64| {
            let samples = (-N..=N).map(|n| f64::from(n) * H);
            samples.map(|t| (VARSIGMA * VARSIGMA / 4.0 - t * t).exp() * wave(gamma * (2.0 * t + VARSIGMA))).sum()
        };
        (gamma, sum(f64::sin), sum(f64::cos))
    })
});

/// Equation 9.
pub fn faddeeva(x: f64, y: f64) -> Complex64 {
    if x.abs().max(y) == f64::INFINITY {
        return Complex64::ZERO;
    }
    // Dividing above and below by a large |z| keeps z² in range.
    let scale = x.abs().max(y).max(1.0).recip();
    let z = Complex64::new(x, y + VARSIGMA / 2.0) * scale;
    let terms = TERMS.iter().map(|&(c, sines, cosines)| {
        let (a, b) = (c * sines, Complex64::new(0.0, -cosines));
        (a * scale + b * z) / ((c * scale).powi(2) - z * z)
    });
    terms.sum::<Complex64>() / (M as f64 * SQRT_PI) * scale
}

/// Equations 10 and 11. The paper prints βₘ with a leading minus; it is a plus.
pub fn integral(x: f64, y: f64) -> f64 {
    let y = y + VARSIGMA / 2.0;
    let terms = TERMS.iter().map(|&(gamma, sines, cosines)| {
        let (alpha, beta) = (-cosines / 2.0, sines / 4.0);
        let (below, above) = (gamma - x, gamma + x);
        alpha * ((below / y).atan() - (above / y).atan())
            + beta * ((above * above + y * y) / (below * below + y * y)).ln()
    });
    terms.sum::<f64>() / (M as f64 * SQRT_PI)
}
