//! One molecule's lines, as columns in order of wavenumber.

use std::cmp::Ordering;

use super::Line;
use crate::{Result, check};

const PURPOSE: &str = "the line list";

#[derive(Clone, Default)]
pub struct Molecule {
    pub number: i32,
    pub isotopologues: Vec<u8>,
    /// In the order of [`Line::values`].
    pub columns: [Vec<f64>; 7],
    /// Bit i is set if isotopologue i has lines.
    pub present: u64,
    pub largest_shift: f64,
}

impl Molecule {
    pub fn len(&self) -> usize {
        self.isotopologues.len()
    }

    pub fn wavenumbers(&self) -> &[f64] {
        &self.columns[0]
    }

    #[inline]
    pub fn push(&mut self, line: &Line) -> Result<()> {
        check::reserve(&mut self.isotopologues, 1, PURPOSE)?;
        self.isotopologues.push(line.isotopologue as u8);
        for (column, value) in self.columns.iter_mut().zip(line.values()) {
            check::reserve(column, 1, PURPOSE)?;
            // Adding zero turns −0 into 0, so that bits sort as values do.
            column.push(value + 0.0);
        }
        self.present |= 1 << line.isotopologue;
        self.largest_shift = self.largest_shift.max(line.air_shift.abs());
        Ok(())
    }

    pub fn line(&self, index: usize) -> Line {
        Line::from_values(
            self.number,
            self.isotopologues[index].into(),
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
        self.isotopologues = check::collect(order.iter().map(|&(_, index)| self.isotopologues[index]), PURPOSE)?;
        for column in &mut self.columns {
            *column = check::collect(order.iter().map(|&(_, index)| column[index]), PURPOSE)?;
        }
        Ok(())
    }
}
