//! One transition, and the domains of its values.

use super::isotopologue::{MAX_ISOTOPOLOGUE, check_molecule};
use crate::check::{AMOUNT, Domain, WIDTH};
use crate::{Error, Result};

/// One transition, in HITRAN's units at 296 K and 1 atm.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    /// HITRAN's molecule number.
    pub molecule: i32,
    /// From 1; the codes 0, A and B are 10, 11 and 12.
    pub isotopologue: i32,
    /// In cm⁻¹, in vacuum.
    pub wavenumber: f64,
    /// In cm⁻¹/(molecule cm⁻²), at natural abundance.
    pub strength: f64,
    /// The air-broadened half width at half maximum, in cm⁻¹/atm.
    pub air_width: f64,
    /// The self-broadened half width; 0 if unknown, and then the air width serves.
    pub self_width: f64,
    /// In cm⁻¹.
    pub lower_energy: f64,
    /// n in (296 K/T)ⁿ, for both widths.
    pub temperature_exponent: f64,
    /// In cm⁻¹/atm.
    pub air_shift: f64,
}

/// The names and domains of [`Line::values`].
pub(super) const VALUES: [(&str, Domain); 7] = [
    ("wavenumber", WIDTH),
    ("strength", AMOUNT),
    ("air_width", Domain(0.0, 1e6)),
    ("self_width", Domain(0.0, 1e6)),
    ("lower_energy", Domain(-1e10, 1e10)),
    ("temperature_exponent", Domain(-100.0, 100.0)),
    ("air_shift", Domain(-1e6, 1e6)),
];

impl Line {
    #[inline]
    pub(super) fn values(&self) -> [f64; 7] {
        [
            self.wavenumber,
            self.strength,
            self.air_width,
            self.self_width,
            self.lower_energy,
            self.temperature_exponent,
            self.air_shift,
        ]
    }

    #[inline]
    pub(crate) fn from_values(molecule: i32, isotopologue: i32, values: [f64; 7]) -> Self {
        let [wavenumber, strength, air_width, self_width, lower_energy, temperature_exponent, air_shift] = values;
        Self {
            molecule,
            isotopologue,
            wavenumber,
            strength,
            air_width,
            self_width,
            lower_energy,
            temperature_exponent,
            air_shift,
        }
    }

    pub(super) fn check(&self, index: usize) -> Result<()> {
        check_molecule(format_args!("molecule[{index}]"), self.molecule)?;
        if !(1..=MAX_ISOTOPOLOGUE).contains(&self.isotopologue) {
            let allowed = format_args!("from 1 to {MAX_ISOTOPOLOGUE}; HITRAN's code 0 is 10");
            return Err(Error::argument(format_args!("isotopologue[{index}]"), self.isotopologue, allowed));
        }
        let mut values = VALUES.into_iter().zip(self.values());
        values.try_for_each(|((name, domain), value)| domain.check(format_args!("{name}[{index}]"), value))
    }
}
