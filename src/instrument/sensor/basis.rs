//! Polynomials in 1/T, ln p and the self fraction, in Newton's form on Leja's points.
//!
//! A term is zero at the samples of all terms before it. So terms can be added one at a time, where they
//! are needed, and each new coefficient is just what the polynomial so far misses at its own sample.

use super::range::SensorRange;
use crate::hitran::Conditions;

pub const DEGREES: usize = 12;
/// Each is as far as can be from those before it.
const POINTS: [f64; DEGREES] = [0.0, 1.0, -1.0, 0.577, -0.659, 0.839, -0.870, -0.306, 0.322, 0.943, -0.953, -0.479];

/// The degree in each variable.
pub type Term = [u8; 3];

/// A box of conditions: the ends of 1/T, of ln p and of the fraction.
#[derive(Clone, Copy)]
pub struct Frame([(f64, f64); 3]);

/// Each variable's polynomials at some conditions, with their derivatives in T, ln p and ln x.
pub struct Place([[(f64, f64); DEGREES]; 3]);

/// One over each polynomial's value at its own point.
const NORMS: [f64; DEGREES] = {
    let (mut norms, mut degree) = ([1.0; DEGREES], 0);
    while degree < DEGREES {
        let mut before = 0;
        while before < degree {
            norms[degree] /= POINTS[degree] - POINTS[before];
            before += 1;
        }
        degree += 1;
    }
    norms
};

impl Frame {
    pub fn new(base: Conditions, range: &SensorRange) -> Self {
        let (kelvin, atm) = (range.temperatures(base.temperature_k), range.pressures(base.pressure_atm));
        Self([(kelvin.1.recip(), kelvin.0.recip()), (atm.0.ln(), atm.1.ln()), range.fractions(base.self_fraction)])
    }

    /// Where a term is sampled.
    pub fn sample(&self, term: Term) -> Conditions {
        let [coldness, log_atm, fraction] = std::array::from_fn(|axis| {
            let (low, high) = self.0[axis];
            (low + 0.5 * (high - low) * (1.0 + POINTS[usize::from(term[axis])])).min(high)
        });
        Conditions { pressure_atm: log_atm.exp(), temperature_k: coldness.recip(), self_fraction: fraction }
    }

    /// Up to the degrees of `highest`.
    pub fn place(&self, conditions: Conditions, highest: Term) -> Place {
        let (coldness, fraction) = (conditions.temperature_k.recip(), conditions.self_fraction);
        let variables = [(coldness, -coldness * coldness), (conditions.pressure_atm.ln(), 1.0), (fraction, fraction)];
        let mut place = Place([[(0.0, 0.0); DEGREES]; 3]);
        for (axis, (value, rate)) in variables.into_iter().enumerate() {
            let scale = 2.0 / (self.0[axis].1 - self.0[axis].0).max(f64::MIN_POSITIVE);
            let (x, mut product, mut slope) = ((value - self.0[axis].0) * scale - 1.0, 1.0, 0.0);
            for degree in 0..=usize::from(highest[axis]) {
                place.0[axis][degree] = (product * NORMS[degree], slope * NORMS[degree] * (scale * rate));
                (product, slope) = (product * (x - POINTS[degree]), slope * (x - POINTS[degree]) + product);
            }
        }
        place
    }
}

impl Place {
    /// A term's value, and its derivatives in T, ln p and ln x.
    pub fn of(&self, term: Term) -> [f64; 4] {
        let [a, b, c] = std::array::from_fn(|axis| self.0[axis][usize::from(term[axis])]);
        [a.0 * b.0 * c.0, a.1 * b.0 * c.0, a.0 * b.1 * c.0, a.0 * b.0 * c.1]
    }
}
