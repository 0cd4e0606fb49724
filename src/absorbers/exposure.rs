//! How much of an absorber a cell holds, and under what conditions.

use crate::fmm::MAX_ROWS;

/// A value, then its derivative along each direction.
pub type Graded = [f64; MAX_ROWS];

#[derive(Clone, Copy)]
pub struct Exposure {
    pub pressure_atm: Graded,
    pub temperature_k: Graded,
    /// The mole fraction of the absorbing gas, and that of the gas it collides with.
    pub fraction: Graded,
    pub partner: Graded,
    /// Molecules of the absorbing gas per cm².
    pub column: Graded,
    pub is_lblrtm: bool,
}

pub fn constant(value: f64) -> Graded {
    std::array::from_fn(|row| if row == 0 { value } else { 0.0 })
}

pub fn product(a: Graded, b: Graded) -> Graded {
    std::array::from_fn(|row| if row == 0 { a[0] * b[0] } else { a[row] * b[0] + a[0] * b[row] })
}

/// f(`x`), given its value and slope there.
pub fn function(x: Graded, (value, slope): (f64, f64)) -> Graded {
    std::array::from_fn(|row| if row == 0 { value } else { slope * x[row] })
}

/// 1 − `x`.
pub fn rest(x: Graded) -> Graded {
    function(x, (1.0 - x[0], -1.0))
}

/// Molecules per cm³.
pub fn density(pressure_atm: Graded, temperature_k: Graded) -> Graded {
    let per_atm = crate::constants::number_density(1.0, temperature_k[0]);
    product(pressure_atm, function(temperature_k, (per_atm, -per_atm / temperature_k[0])))
}
