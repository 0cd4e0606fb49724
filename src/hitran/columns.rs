//! The names of HAPI's columns beyond HITRAN's 160 characters.

use std::fmt;

use super::gas_names::HELIUM;
use crate::constants::{CARBON_DIOXIDE, WATER};

const HYDROGEN: i32 = 45;

/// A gas whose collisions broaden, shift and mix a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Broadener {
    Air,
    /// The absorbing gas itself.
    #[default]
    Own,
    Hydrogen,
    Helium,
    CarbonDioxide,
    Water,
}

impl Broadener {
    pub const ALL: [Self; 6] = [Self::Air, Self::Own, Self::Hydrogen, Self::Helium, Self::CarbonDioxide, Self::Water];

    pub fn name(self) -> &'static str {
        ["air", "self", "H2", "He", "CO2", "H2O"][self as usize]
    }

    /// Its number, if it is one of the other gases.
    pub fn gas(self) -> Option<i32> {
        [None, None, Some(HYDROGEN), Some(HELIUM), Some(CARBON_DIOXIDE), Some(WATER)][self as usize]
    }

    pub fn of_gas(gas: i32) -> Option<Self> {
        Self::ALL.into_iter().find(|broadener| broadener.gas() == Some(gas))
    }
}

/// What a column gives. The first [`Parameter::COUNT`] are a line's own, each per atm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Parameter {
    Width,
    Shift,
    Mixing,
    /// γ₂ and δ₂.
    SpeedWidth,
    SpeedShift,
    Dicke,
    /// γ₂/γ₀.
    SpeedRatio,
    /// Hartmann and Tran's η, which mHT lacks.
    Correlation,
}

impl Parameter {
    pub const COUNT: usize = 6;
    pub const OF_A_LINE: [Self; Self::COUNT] =
        [Self::Width, Self::Shift, Self::Mixing, Self::SpeedWidth, Self::SpeedShift, Self::Dicke];

    /// Whether it is linear in temperature; the others go as a power of it.
    #[inline(always)]
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Shift | Self::SpeedShift)
    }
}

/// The shape that a column's values were fitted with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    HartmannTran,
    SpeedDependent,
    Voigt,
}

/// The names of the value at 296 K and of its exponent or slope in temperature. A star stands for the broadener.
/// Packed lists store places in this table, so new rows go at its end.
const NAMES: [(Family, Parameter, [&str; 2]); 16] = [
    (Family::Voigt, Parameter::Width, ["gamma_*", "n_*"]),
    (Family::Voigt, Parameter::Shift, ["delta_*", "deltap_*"]),
    (Family::Voigt, Parameter::Mixing, ["y_*", "n_y_*"]),
    (Family::SpeedDependent, Parameter::Width, ["gamma_SDV_0_*_296", "n_SDV_*_296"]),
    (Family::SpeedDependent, Parameter::Shift, ["delta_SDV_0_*_296", "deltap_SDV_*_296"]),
    (Family::SpeedDependent, Parameter::Mixing, ["Y_SDV_*_296", "n_Y_SDV_*_296"]),
    (Family::SpeedDependent, Parameter::SpeedWidth, ["gamma_SDV_2_*_296", "n_gamma_SDV_2_*_296"]),
    (Family::SpeedDependent, Parameter::SpeedShift, ["delta_SDV_2_*_296", "deltap_SDV_2_*_296"]),
    (Family::SpeedDependent, Parameter::SpeedRatio, ["SD_*", ""]),
    (Family::HartmannTran, Parameter::Width, ["gamma_HT_0_*_296", "n_HT_*_296"]),
    (Family::HartmannTran, Parameter::Shift, ["delta_HT_0_*_296", "deltap_HT_*_296"]),
    (Family::HartmannTran, Parameter::Mixing, ["Y_HT_*_296", "n_Y_HT_*_296"]),
    (Family::HartmannTran, Parameter::SpeedWidth, ["gamma_HT_2_*_296", "n_gamma_HT_2_*_296"]),
    (Family::HartmannTran, Parameter::SpeedShift, ["delta_HT_2_*_296", "deltap_HT_2_*_296"]),
    (Family::HartmannTran, Parameter::Dicke, ["nu_HT_*", "kappa_HT_*"]),
    (Family::HartmannTran, Parameter::Correlation, ["eta_HT_*", ""]),
];
/// These are among the 160 characters.
const IN_THE_RECORD: [&str; 4] = ["gamma_air", "gamma_self", "n_air", "delta_air"];

/// One extra column: by row of [`NAMES`], then by value or coefficient, then by broadener.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column(u8);

impl Column {
    pub const COUNT: usize = NAMES.len() * 2 * Broadener::ALL.len();

    pub fn at(index: usize) -> Option<Self> {
        (index < Self::COUNT)
            .then_some(Self(index as u8))
            .filter(|column| !column.pattern().is_empty() && !IN_THE_RECORD.contains(&column.to_string().as_str()))
    }

    /// Case does not count.
    pub fn named(name: &str) -> Option<Self> {
        let is_named = |&index: &usize| Self(index as u8).to_string().eq_ignore_ascii_case(name);
        (0..Self::COUNT).find(is_named).and_then(Self::at)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    fn row(self) -> &'static (Family, Parameter, [&'static str; 2]) {
        &NAMES[self.index() / (2 * Broadener::ALL.len())]
    }

    fn pattern(self) -> &'static str {
        self.row().2[usize::from(self.is_coefficient())]
    }

    pub fn family(self) -> Family {
        self.row().0
    }

    pub fn parameter(self) -> Parameter {
        self.row().1
    }

    /// Whether it holds an exponent or a slope in temperature.
    pub fn is_coefficient(self) -> bool {
        self.index() / Broadener::ALL.len() % 2 == 1
    }

    pub fn broadener(self) -> Broadener {
        Broadener::ALL[self.index() % Broadener::ALL.len()]
    }

    /// Whether it counts with a plan's usual shape and broadening.
    pub fn is_usual(self) -> bool {
        self.family() == Family::Voigt && self.broadener().gas().is_none()
    }

    /// The largest magnitude that it may hold. It is far above any real one, and no product of such values overflows.
    pub fn largest(self) -> f64 {
        match (self.is_coefficient(), self.parameter().is_shift()) {
            (false, _) => 1e6,
            (true, true) => 1e3,
            (true, false) => 100.0,
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.pattern().replace('*', self.broadener().name()))
    }
}

#[test]
fn a_column_is_found_by_its_name_in_any_case() {
    let column = Column::named("N_GAMMA_sdv_2_h2o_296").expect("HAPI has this column");
    assert_eq!((column.family(), column.parameter()), (Family::SpeedDependent, Parameter::SpeedWidth));
    assert!(column.is_coefficient() && column.broadener() == Broadener::Water);
    assert!(["gamma_air", "", "gamma_ht_0_self_50"].into_iter().all(|name| Column::named(name).is_none()));
    assert!((0..Column::COUNT).filter_map(Column::at).all(|column| Column::named(&column.to_string()) == Some(column)));
}
