//! A function on an interval, as its values at Chebyshev's nodes or as the series through them.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::vector::gauss::{CENTRED_NODES, RULE};

pub const NODES: usize = 16;
pub type Values = [f64; NODES];

pub struct Rule {
    /// From −1 to 1.
    pub places: Values,
    /// What takes the values to each coefficient, and to their mean.
    pub modes: [Values; NODES],
    pub weights: Values,
}

pub static CHEBYSHEV: LazyLock<Rule> = LazyLock::new(|| {
    let cosine = |order: usize, node: usize| (order as f64 * PI * (node as f64 + 0.5) / NODES as f64).cos();
    let mode = |order: usize| {
        std::array::from_fn(|node| cosine(order, node) * if order == 0 { 1.0 } else { 2.0 } / NODES as f64)
    };
    let modes: [Values; NODES] = std::array::from_fn(mode);
    let weight =
        |node: usize| (0..NODES).step_by(2).map(|order| modes[order][node] / (1.0 - (order * order) as f64)).sum();
    Rule { places: std::array::from_fn(|node| cosine(1, node)), weights: std::array::from_fn(weight), modes }
});

/// Four partial sums let the compiler use vectors.
pub fn dot(a: &Values, b: &Values) -> f64 {
    let parts: [f64; 4] = std::array::from_fn(|part| (part..NODES).step_by(4).map(|node| a[node] * b[node]).sum());
    parts.iter().sum()
}

#[derive(Clone, Copy)]
pub struct Series {
    middle: f64,
    per_radius: f64,
    coefficients: Values,
}

impl Series {
    pub const ZERO: Self = Self { middle: 0.0, per_radius: 0.0, coefficients: [0.0; NODES] };

    pub fn through(values: &Values, middle: f64, radius: f64) -> Self {
        Self {
            middle,
            per_radius: radius.recip(),
            coefficients: CHEBYSHEV.modes.each_ref().map(|mode| dot(mode, values)),
        }
    }

    /// At each of `offsets` from `origin`, by Clenshaw's recurrence.
    pub fn at<const N: usize>(&self, origin: f64, offsets: [f64; N]) -> [f64; N] {
        let (places, mut last, mut before) =
            (offsets.map(|offset| (origin - self.middle + offset) * self.per_radius), [0.0; N], [0.0; N]);
        for coefficient in self.coefficients[1..].iter().rev() {
            (before, last) =
                (last, std::array::from_fn(|own| 2.0 * places[own] * last[own] + (coefficient - before[own])));
        }
        std::array::from_fn(|own| places[own] * last[own] + (self.coefficients[0] - before[own]))
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients == Self::ZERO.coefficients
    }

    pub fn mean(&self, low: f64, high: f64) -> f64 {
        let values = self.at(low, CENTRED_NODES.map(|node| 0.5 * (high - low) * (1.0 + node)));
        values.iter().zip(RULE).map(|(value, (_, weight))| value * weight).sum()
    }
}
