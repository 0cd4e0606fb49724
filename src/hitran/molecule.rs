//! One molecule's lines, as columns in order of wavenumber.

use std::cmp::Ordering;

use super::Line;
use super::extras::{Coupling, Extras, Hapi};
use crate::constants::WATER;
use crate::vector::larger;
use crate::{Result, check};

pub const NO_SELF_WIDTH: u8 = 64;
/// LBLRTM's self width of water, over the air width, for a line that has none.
pub const WATER_SELF_RATIO: f64 = 5.0;
const PURPOSE: &str = "the line list";

#[derive(Clone, Default)]
pub struct Molecule {
    pub number: i32,
    /// With [`NO_SELF_WIDTH`] added where the air width serves.
    pub isotopologues: Vec<u8>,
    /// In the order of [`Line::values`].
    pub columns: [Vec<f64>; 7],
    /// Bit i is set if isotopologue i has lines.
    pub present: u64,
    /// Each is empty, or has one for each line.
    pub hapi: Vec<Hapi>,
    pub couplings: Vec<Coupling>,
    pub has_mixing: bool,
    /// Whether a strength floor dropped some lines.
    pub is_floored: bool,
    /// The largest magnitude in each column; self values count towards those of air.
    pub largest: Line,
    /// Per K.
    pub largest_shift_slope: f64,
}

impl Molecule {
    pub fn len(&self) -> usize {
        self.isotopologues.len()
    }

    pub fn isotopologues_present(&self) -> impl Iterator<Item = i32> {
        (1..u64::BITS as i32).filter(|number| self.present >> number & 1 == 1)
    }

    /// The mole fraction in air of O₂ or N₂. Their air widths already hold that much self-broadening, which LBLRTM
    /// takes out so that it does not count twice.
    #[inline]
    pub fn share_of_air(&self) -> Option<f64> {
        [(7, 0.21), (22, 0.79)].into_iter().find(|&(gas, _)| gas == self.number).map(|(_, share)| share)
    }

    /// A line with the widths that LBLRTM gives it.
    #[inline(always)]
    pub fn lblrtm_line(&self, index: usize) -> Line {
        let mut line = self.line(index);
        if let Some(share) = self.share_of_air() {
            line.air_width = ((line.air_width - share * line.self_width) / (1.0 - share)).max(0.0);
        } else if self.number == WATER && self.isotopologues[index] >= NO_SELF_WIDTH {
            line.self_width *= WATER_SELF_RATIO;
        }
        line
    }

    pub fn wavenumbers(&self) -> &[f64] {
        &self.columns[0]
    }

    #[inline]
    pub fn push(&mut self, line: &Line, extras: &Extras) -> Result<()> {
        if extras.hapi.is_some() || extras.coupling.is_some() || !self.hapi.is_empty() || !self.couplings.is_empty() {
            self.push_extras(line, extras)?;
        }
        check::reserve(&mut self.isotopologues, 1, PURPOSE)?;
        self.isotopologues.push(line.isotopologue as u8 + if extras.no_self_width { NO_SELF_WIDTH } else { 0 });
        for (column, value) in self.columns.iter_mut().zip(line.values()) {
            check::reserve(column, 1, PURPOSE)?;
            // Adding zero turns −0 into 0, so that bits sort as values do.
            column.push(value + 0.0);
        }
        self.present |= 1 << line.isotopologue;
        let (largest, own) = (self.largest.values(), line.values());
        self.largest =
            Line::from_values(0, 0, std::array::from_fn(|column| larger(largest[column], own[column].abs())));
        Ok(())
    }

    /// The lines before the first that has extras get neutral ones.
    fn push_extras(&mut self, line: &Line, extras: &Extras) -> Result<()> {
        let count = self.len();
        if extras.hapi.is_some() || !self.hapi.is_empty() {
            let (held, own) = (self.hapi.len(), extras.hapi.unwrap_or(Hapi::neutral(line)));
            check::reserve(&mut self.hapi, count + 1 - held, PURPOSE)?;
            for index in held..count {
                self.hapi.push(Hapi::neutral(&self.line(index)));
            }
            self.hapi.push(own);
            let Line { temperature_exponent: exponent, air_shift: shift, .. } = &mut self.largest;
            *exponent =
                own.mixing_exponents.iter().fold(exponent.max(own.self_exponent.abs()), |most, n| most.max(n.abs()));
            *shift = shift.max(own.self_shift.abs());
            self.largest_shift_slope =
                own.shift_slopes.iter().fold(self.largest_shift_slope, |most, slope| most.max(slope.abs()));
            self.has_mixing |= own.mixing != [0.0; 2];
        }
        if extras.coupling.is_some() || !self.couplings.is_empty() {
            let held = self.couplings.len();
            check::reserve(&mut self.couplings, count + 1 - held, PURPOSE)?;
            self.couplings.resize(count, Coupling::default());
            self.couplings.push(extras.coupling.unwrap_or_default());
            self.has_mixing = true;
        }
        Ok(())
    }

    pub fn extras(&self, index: usize) -> Extras {
        let no_self_width = self.isotopologues[index] >= NO_SELF_WIDTH;
        Extras { no_self_width, hapi: self.hapi.get(index).copied(), coupling: self.couplings.get(index).copied() }
    }

    #[inline(always)]
    pub fn line(&self, index: usize) -> Line {
        Line::from_values(
            self.number,
            (self.isotopologues[index] % NO_SELF_WIDTH).into(),
            self.columns.each_ref().map(|column| column[index]),
        )
    }

    /// Ties are broken by every other value, so that a file's order never changes a result's bits.
    fn compare(&self, a: usize, b: usize) -> Ordering {
        let first_difference =
            self.columns.iter().map(|column| column[a].total_cmp(&column[b])).find(|order| order.is_ne());
        first_difference.unwrap_or_else(|| self.isotopologues[a].cmp(&self.isotopologues[b]))
    }

    pub fn sort(&mut self) -> Result<()> {
        if (1..self.len()).all(|index| self.compare(index - 1, index).is_le()) {
            return Ok(());
        }
        let keyed = self.wavenumbers().iter().enumerate().map(|(index, wavenumber)| (wavenumber.to_bits(), index));
        let mut order = check::collect(keyed, PURPOSE)?;
        order.sort_unstable_by_key(|&(key, _)| key);
        for ties in order.chunk_by_mut(|a, b| a.0 == b.0) {
            ties.sort_unstable_by(|a, b| self.compare(a.1, b.1));
        }
        reorder(&mut self.isotopologues, &order)?;
        reorder(&mut self.hapi, &order)?;
        reorder(&mut self.couplings, &order)?;
        self.columns.iter_mut().try_for_each(|column| reorder(column, &order))
    }
}

fn reorder<T: Copy>(values: &mut Vec<T>, order: &[(u64, usize)]) -> Result<()> {
    if !values.is_empty() {
        *values = check::collect(order.iter().map(|&(_, index)| values[index]), PURPOSE)?;
    }
    Ok(())
}
