//! Takes from the tables what no channel needs, so that a file is small.
//!
//! Most of a table at low pressure changes no channel: there is little air there, and less water. Such rows are made
//! copies of the first one that matters, and a file leaves them out.

use crate::instrument::sensor::domain::{Domain, FIRST_FRACTION};
use crate::instrument::sensor::tables::{KNOTS, Tables, WIDTH};

/// What that may change in the depth of a whole path, as a share of the tolerance. The bound is for the node at which
/// it is worst, and for the most of a gas that the domain has.
const ALLOWED_SHARE: f64 = 0.1;

/// Rounding to 16 bits changes a channel by about 2e-5, which tolerances under this cannot spare.
const LEAST_ROUNDED_TOLERANCE: f64 = 2.5e-4;

/// Makes each root a whole number of its unit.
pub fn round(tables: &mut Tables, tolerance: f64) {
    let (size, stride) = (tables.size(), tables.temperatures.len());
    let nodes = if tolerance >= LEAST_ROUNDED_TOLERANCE { tables.roots.len() / size.max(1) * WIDTH } else { 0 };
    for node in 0..nodes {
        for (index, places) in tables.stored().collect::<Vec<_>>().into_iter().enumerate() {
            let (unit, first) =
                (tables.unit(node, places.clone()), places.start - tables.components[index].least_pressure * stride);
            for own in &mut tables.roots[node / WIDTH * size..][first..places.end] {
                own.0[node % WIDTH] = (own.0[node % WIDTH] / unit).round() * unit + 0.0;
            }
        }
    }
}

pub fn trim(tables: &mut Tables, domain: &Domain, tolerance: f64) {
    let (size, stride, pressures, mut first_row) = (tables.size(), tables.temperatures.len(), &tables.log_pressures, 0);
    for component in tables.components.iter_mut().filter(|_| domain.pattern.is_none()) {
        let quantity =
            domain.fractions.iter().position(|&own| Some(own) == component.amount).map(|place| FIRST_FRACTION + place);
        let most = |bounds: &[[f64; 2]]| quantity.map_or(1.0, |quantity| bounds[quantity][1]);
        // The share of the table's column that lies about each pressure.
        let share = |row: usize| {
            (pressures[row] - pressures[pressures.len() - 1]).exp() * most(domain.band(pressures[row].exp()))
                / domain.rows().map(most).fold(0.0, f64::max)
        };
        let change = |row: usize, kept: usize| {
            let pairs = tables.roots.chunks(size).flat_map(|block| {
                block[(first_row + row) * stride..][..stride].iter().zip(&block[(first_row + kept) * stride..])
            });
            let depths = pairs.flat_map(|(own, kept)| own.0.into_iter().zip(kept.0));
            share(row) * f64::from(depths.map(|(own, kept)| (own.powi(8) - kept.powi(8)).abs()).fold(0.0, f32::max))
        };
        let is_harmless =
            |&kept: &usize| (0..kept).map(|row| change(row, kept)).sum::<f64>() <= ALLOWED_SHARE * tolerance;
        let least = (1..=pressures.len() - KNOTS).take_while(is_harmless).count();
        component.least_pressure = least;
        for block in tables.roots.chunks_mut(size) {
            component.copy_least_row(&mut block[first_row * stride..], stride);
        }
        first_row += component.rows(pressures.len());
    }
}
