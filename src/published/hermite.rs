//! Gauss–Hermite roots and weights.

use std::f64::consts::PI;
use std::sync::OnceLock;

const MAX_PAIRS: usize = 32;
/// Well under the least distance between roots, which is 0.27 at order 64.
const SCAN_STEP: f64 = 0.0625;

type Rule = [(f64, f64); MAX_PAIRS];

/// The positive roots and their weights, for an even order from 2 to 64.
pub fn positive_half(order: usize) -> Option<&'static [(f64, f64)]> {
    static RULES: [OnceLock<Rule>; MAX_PAIRS] = [const { OnceLock::new() }; MAX_PAIRS];
    let rule = RULES.get((order / 2).checked_sub(1)?).filter(|_| order.is_multiple_of(2))?;
    Some(&rule.get_or_init(|| solve(order))[..order / 2])
}

/// The orthonormal Hermite polynomials of degree `order` and `order` − 1.
fn polynomials(order: usize, x: f64) -> (f64, f64) {
    (1..=order).map(|k| k as f64).fold((PI.powf(-0.25), 0.0), |(last, before), k| {
        (x * (2.0 / k).sqrt() * last - ((k - 1.0) / k).sqrt() * before, last)
    })
}

fn solve(order: usize) -> Rule {
    let is_negative = |x| polynomials(order, x).0 < 0.0;
    let steps = (0..).map(|step| f64::from(step) * SCAN_STEP);
    let brackets = steps.filter(|&low| is_negative(low) != is_negative(low + SCAN_STEP)).take(order / 2);
    let mut rule = [(0.0, 0.0); MAX_PAIRS];
    for (entry, low) in rule.iter_mut().zip(brackets) {
        let mut root = low + 0.5 * SCAN_STEP;
        for _ in 0..8 {
            let (value, before) = polynomials(order, root);
            root -= value / ((2 * order) as f64).sqrt() / before;
        }
        *entry = (root, (order as f64 * polynomials(order, root).1.powi(2)).recip());
    }
    rule
}
