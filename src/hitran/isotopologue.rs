//! Masses and partition sums.

use std::fmt;

use crate::{Error, ErrorKind, Result};

/// The largest numbers that a record can hold: two digits, and the letter Z.
pub const MAX_MOLECULE: i32 = 99;
pub const MAX_ISOTOPOLOGUE: i32 = 36;

pub struct Isotopologue {
    pub molecule: i32,
    pub number: i32,
    molecule_name: &'static str,
    pub formula: &'static str,
    /// In daltons.
    pub mass: f64,
    /// At 1, 10, 20, 30, … K.
    pub partition_sums: &'static [f64],
}

/// In ascending order, from `data/isotopologues.csv`.
#[allow(clippy::approx_constant, reason = "measured values that lie near a constant")]
static ISOTOPOLOGUES: &[Isotopologue] = &include!(concat!(env!("OUT_DIR"), "/isotopologues.rs"));

/// Displays as "molecule 2 (CO2)".
pub struct MoleculeName(pub i32);

impl fmt::Display for MoleculeName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match ISOTOPOLOGUES.iter().find(|known| known.molecule == self.0) {
            Some(known) => write!(formatter, "molecule {} ({})", self.0, known.molecule_name),
            None => write!(formatter, "molecule {}", self.0),
        }
    }
}

pub fn check_molecule(name: impl fmt::Display, molecule: i32) -> Result<()> {
    if (1..=MAX_MOLECULE).contains(&molecule) {
        return Ok(());
    }
    Err(Error::argument(name, molecule, format_args!("a HITRAN molecule number, from 1 to {MAX_MOLECULE}")))
}

/// The number of a molecule such as "CO2", in either case.
pub fn molecule_named(name: &str) -> Option<i32> {
    ISOTOPOLOGUES.iter().find(|known| known.molecule_name.eq_ignore_ascii_case(name)).map(|known| known.molecule)
}

fn node_temperature(index: usize) -> f64 {
    (10.0 * index as f64).max(1.0)
}

impl Isotopologue {
    pub fn find(molecule: i32, number: i32) -> Result<&'static Self> {
        match ISOTOPOLOGUES.binary_search_by_key(&(molecule, number), |known| (known.molecule, known.number)) {
            Ok(index) => Ok(&ISOTOPOLOGUES[index]),
            Err(_) => Err(Error::new(
                ErrorKind::MissingData,
                format_args!(
                    "isotopologue {number} of {} has no mass or partition sum in TIPS-2025",
                    MoleculeName(molecule)
                ),
            )),
        }
    }

    /// Q and dQ/dT, by Lagrange interpolation as in TIPS: on four nodes, or three in the first and last interval.
    pub fn partition_sum(&self, temperature: f64) -> Result<(f64, f64)> {
        let last = self.partition_sums.len() - 1;
        let refuse = |problem: &str| {
            let (formula, number, molecule) = (self.formula, self.number, MoleculeName(self.molecule));
            let table = format_args!("the partition sum of {formula}, isotopologue {number} of {molecule}");
            let end = node_temperature(last);
            Error::new(
                ErrorKind::MissingData,
                format_args!("{table}, {problem} at temperature_k = {temperature:?}; its table runs from 1 to {end} K"),
            )
        };
        if !(1.0..=node_temperature(last)).contains(&temperature) {
            return Err(refuse("is not known"));
        }
        let above = ((temperature / 10.0).ceil() as usize).clamp(1, last);
        // A table that starts with no value is still good from its next node on.
        let first = usize::from(self.partition_sums[0] <= 0.0 && temperature >= node_temperature(1));
        let nodes = above.saturating_sub(2).max(first)..=(above + 1).min(last);
        let (mut sum, mut slope) = (0.0, 0.0);
        for i in nodes.clone() {
            let (mut term, mut term_slope) = (self.partition_sums[i], 0.0);
            for t in nodes.clone().filter(|&j| j != i).map(node_temperature) {
                let gap = node_temperature(i) - t;
                (term, term_slope) = (term * ((temperature - t) / gap), (term_slope * (temperature - t) + term) / gap);
            }
            (sum, slope) = (sum + term, slope + term_slope);
        }
        if sum > 0.0 && self.partition_sums[nodes].iter().all(|&node| node > 0.0) {
            Ok((sum, slope))
        } else {
            Err(refuse("is not positive"))
        }
    }
}

/// The TIPS-2025 total internal partition sum Q(T). Isotopologues 0, A and B are 10, 11 and 12.
pub fn partition_sum(molecule: i32, isotopologue: i32, temperature_k: f64) -> Result<f64> {
    Isotopologue::find(molecule, isotopologue)?.partition_sum(temperature_k).map(|sum| sum.0)
}

/// An isotopologue's mass in daltons.
pub fn mass(molecule: i32, isotopologue: i32) -> Result<f64> {
    Ok(Isotopologue::find(molecule, isotopologue)?.mass)
}
