//! The temperatures and gases of a drawn path.

use super::envelope::{NOTHING, Profile};
use crate::atmosphere::{Cell, Path};
use crate::constants::number_density;
use crate::instrument::sensor::domain::{Domain, FIRST_FRACTION, Fraction};

/// Gases above this mole fraction give way to the others, so that all add up to at most 1.
const MAIN_FRACTION: f64 = 0.1;

/// A blend of two profiles, with changes of its own on some levels.
pub struct BlendedProfile<'a> {
    pub domain: &'a Domain,
    /// By quantity.
    pub pairs: Vec<[&'a Profile; 2]>,
    /// The share of each pair's second profile.
    pub blend: f64,
    /// Descending.
    pub levels: &'a [f64],
    /// By quantity, then by level.
    pub changes: Vec<Vec<f64>>,
}

impl BlendedProfile<'_> {
    /// The temperature for quantity 0, and else a mole fraction.
    pub fn at(&self, pressure_atm: f64, quantity: usize) -> f64 {
        let [first, second] = self.pairs[quantity].map(|profile| profile.at(pressure_atm.ln(), quantity));
        let next = self.levels.partition_point(|&level| level > pressure_atm).clamp(1, self.levels.len() - 1);
        let share =
            ((self.levels[next - 1] - pressure_atm) / (self.levels[next - 1] - self.levels[next])).clamp(0.0, 1.0);
        let change = self.changes[quantity][next - 1] * (1.0 - share) + self.changes[quantity][next] * share;
        let blend = if quantity > 0 && first.min(second) <= NOTHING { self.blend.round() } else { self.blend };
        let (value, bounds) = (first + blend * (second - first) + change, self.domain.band(pressure_atm));
        let (value, [least, most]) =
            if quantity == 0 { (value, bounds[0]) } else { (value.exp(), bounds[FIRST_FRACTION + quantity - 1]) };
        value.clamp(least, most)
    }

    /// Adds a cell from one pressure to the next.
    pub fn add_cell(&self, path: &mut Path, [from, to]: [f64; 2], column: f64, has_ends: bool) {
        let (pressure_atm, mut gases) = (from.midpoint(to), Vec::new());
        for (quantity, fraction) in (1..).zip(&self.domain.fractions) {
            match *fraction {
                Fraction::Gas(gas) => gases.push((gas, self.at(pressure_atm, quantity))),
                Fraction::Absorber(own) => {
                    path.absorbers[own].fractions.iter_mut().for_each(|all| all.push(self.at(pressure_atm, quantity)))
                }
            }
        }
        let (main, rest): (f64, f64) = gases.iter().fold((0.0, 0.0), |(main, rest), gas| {
            if gas.1 > MAIN_FRACTION { (main + gas.1, rest) } else { (main, rest + gas.1) }
        });
        gases
            .iter_mut()
            .filter(|gas| gas.1 > MAIN_FRACTION)
            .for_each(|gas| gas.1 *= ((1.0 - rest) / main).clamp(0.0, 1.0));
        let temperature_k = self.at(pressure_atm, 0);
        let (length_cm, ends) = (
            column / number_density(pressure_atm, temperature_k),
            has_ends.then(|| (self.at(from, 0), self.at(to, 0))),
        );
        path.cells.push(Cell { ends, ..Cell::unchecked(pressure_atm, temperature_k, length_cm, gases) });
    }
}
