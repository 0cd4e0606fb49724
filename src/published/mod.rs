//! The formulas of Abrarov, Siddiqui, Jagpal and Quine (2021) as published, misprints corrected.
//!
//! They are here to reproduce the paper. [`shape`](crate::shape) is faster and far more accurate.
//! `docs/paper.md` lists the misprints and each formula's error. All return NaN unless y ≥ 0.

mod hermite;
mod sampling;

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2};

use num_complex::Complex64;

use crate::check::NOT_NEGATIVE;
use crate::shape::{FRAC_1_SQRT_PI, SQRT_PI};

/// The external domain starts at this |z|.
const EXTERNAL_RADIUS: f64 = 15.0;
/// δ: the supplementary domain ends at this |x|.
const DELTA: f64 = 1e-6;

fn in_domain(x: f64, y: f64) -> bool {
    !x.is_nan() && NOT_NEGATIVE.holds(y)
}

/// I(x, y) by the three-domain scheme: equations 8, 11 and 12.
pub fn integral(x: f64, y: f64) -> f64 {
    if !in_domain(x, y) {
        return f64::NAN;
    }
    let (distance, y) = (x.abs(), y.abs());
    let area = if distance.hypot(y) >= EXTERNAL_RADIUS {
        0.5 * FRAC_1_SQRT_PI * ((distance + FRAC_1_SQRT_2).atan2(y) + (distance - FRAC_1_SQRT_2).atan2(y))
    } else if distance >= DELTA {
        sampling::integral(distance, y)
    } else {
        distance * sampling::integral(DELTA, y) / DELTA
    };
    area.copysign(x)
}

/// Equation 5: the bin mean as a difference of two [`integral`]s. `dx` = 0 gives equation 9's K.
pub fn bar_k(x: f64, y: f64, dx: f64) -> f64 {
    if !in_domain(x, y) || !NOT_NEGATIVE.holds(dx) {
        return f64::NAN;
    }
    match dx {
        0.0 => faddeeva(x, y).re,
        f64::INFINITY => 0.0,
        _ => (integral(x + 0.5 * dx, y) - integral(x - 0.5 * dx, y)) / dx,
    }
}

/// Equation 9: the rational approximation of w(x + iy).
pub fn faddeeva(x: f64, y: f64) -> Complex64 {
    if in_domain(x, y) { sampling::faddeeva(x, y) } else { Complex64::new(f64::NAN, f64::NAN) }
}

/// Equation 2: Brüggemann and Bollig's I(x, y), by Gauss–Hermite quadrature of an even `order`
/// from 2 to 64. It is poor for y under 0.5.
pub fn brueggemann_bollig(x: f64, y: f64, order: usize) -> f64 {
    let Some(rule) = hermite::positive_half(order).filter(|_| in_domain(x, y)) else { return f64::NAN };
    // ln(z² − r²) = ln(z − r) + ln(z + r) is the branch that is continuous above the real axis.
    let angles = rule.iter().map(|&(root, weight)| weight * (y.abs().atan2(x - root) + y.abs().atan2(x + root)));
    0.5 * SQRT_PI - FRAC_1_PI * angles.sum::<f64>()
}

/// The first `terms` terms of the paper's series for arctan θ. Each shrinks by 1/√(1 + 4/θ²).
pub fn arctangent(theta: f64, terms: usize) -> f64 {
    // Here the first term is θ to the last bit, and 4/θ² may overflow.
    if theta.abs() < 1e-9 && terms > 0 {
        return theta;
    }
    let (keep, turn) = (1.0 - 4.0 / (theta * theta), 4.0 / theta);
    let (mut a, mut b, mut sum) = (2.0 / theta, 1.0, 0.0);
    for n in 1..=terms {
        let norm: f64 = a * a + b * b;
        if norm > 1e100 {
            break;
        }
        sum += 2.0 / (2 * n - 1) as f64 * a / norm;
        (a, b) = (keep * a + turn * b, keep * b - turn * a);
    }
    sum
}
