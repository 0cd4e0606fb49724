//! How much of an absorber a cell holds, and under what conditions.

use crate::fmm::MAX_ROWS;

/// A value, then its derivative along each direction.
pub type Dual = [f64; MAX_ROWS];

#[derive(Clone, Copy)]
pub struct Exposure {
    pub pressure_atm: Dual,
    pub temperature_k: Dual,
    /// The mole fraction of the absorbing gas, and that of the gas it collides with.
    pub fraction: Dual,
    pub partner: Dual,
    /// Molecules of the absorbing gas per cm².
    pub column: Dual,
    pub is_lblrtm: bool,
}

pub fn constant(value: f64) -> Dual {
    std::array::from_fn(|row| if row == 0 { value } else { 0.0 })
}

pub fn product(a: Dual, b: Dual) -> Dual {
    std::array::from_fn(|row| if row == 0 { a[0] * b[0] } else { a[row] * b[0] + a[0] * b[row] })
}

/// f(`x`), given its value and slope there.
pub fn function(x: Dual, (value, slope): (f64, f64)) -> Dual {
    std::array::from_fn(|row| if row == 0 { value } else { slope * x[row] })
}

/// 1 − `x`.
pub fn rest(x: Dual) -> Dual {
    function(x, (1.0 - x[0], -1.0))
}

/// Molecules per cm³.
pub fn density(pressure_atm: Dual, temperature_k: Dual) -> Dual {
    let per_atm = crate::constants::number_density(1.0, temperature_k[0]);
    product(pressure_atm, function(temperature_k, (per_atm, -per_atm / temperature_k[0])))
}
