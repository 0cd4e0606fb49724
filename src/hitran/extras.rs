//! What some lines have beyond HITRAN's 160 columns.

use super::Line;

/// The temperatures of AER's coupling coefficients.
const COUPLING_K: [f64; 4] = [200.0, 250.0, 296.0, 340.0];

/// From a HAPI table's extra columns. Pairs are for air, then for the gas itself.
#[derive(Clone, Copy)]
pub struct Hapi {
    pub self_exponent: f64,
    pub self_shift: f64,
    /// Per K.
    pub shift_slopes: [f64; 2],
    pub mixing: [f64; 2],
    pub mixing_exponents: [f64; 2],
}

impl Hapi {
    /// What leaves a line as its record has it.
    pub fn neutral(line: &Line) -> Self {
        let (self_exponent, self_shift) = (line.temperature_exponent, line.air_shift);
        Self { self_exponent, self_shift, shift_slopes: [0.0; 2], mixing: [0.0; 2], mixing_exponents: [0.0; 2] }
    }
}

/// One of AER's records: y and g at each of four temperatures.
pub type Coefficients = [[f64; 2]; 4];

#[derive(Clone, Copy, Default)]
pub struct Coupling {
    /// Flag −3: the width is multiplied by 1 − yp − gp², and nothing else changes.
    pub narrows: bool,
    pub foreign: Coefficients,
    pub own: Coefficients,
}

#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub no_self_width: bool,
    pub hapi: Option<Hapi>,
    pub coupling: Option<Coupling>,
}

/// The weights that take four coefficients to their value, and to its slope, at a temperature.
/// They are linear between the temperatures and beyond them; at a corner, the slope is the mean of both sides.
pub fn coupling_weights(temperature: f64) -> [[f64; 4]; 2] {
    let (mut value, mut slope) = ([0.0; 4], [0.0; 4]);
    for below in [
        COUPLING_K[1..3].partition_point(|&node| node < temperature),
        COUPLING_K[1..3].partition_point(|&node| node <= temperature),
    ] {
        let half = 0.5 / (COUPLING_K[below + 1] - COUPLING_K[below]);
        value[below] += half * (COUPLING_K[below + 1] - temperature);
        value[below + 1] += half * (temperature - COUPLING_K[below]);
        slope[below] -= half;
        slope[below + 1] += half;
    }
    [value, slope]
}
