//! The chain rule from a Jacobian's rows by cell to its rows by level.
//!
//! It is a list of sums. Each makes one new row from rows before it: first come those by cell, then those of the
//! sums so far. Where heights follow from pressures, a layer lifts all the levels above it, which running sums give.

use super::quantity::Quantity;
use crate::Result;
use crate::atmosphere::Path;
use crate::atmosphere::changes::{Changes, END_TEMPERATURE, FIRST_GAS, LENGTH, LevelValue, PRESSURE, TEMPERATURE};

#[derive(Default)]
pub struct LevelRows {
    /// The quantities whose rows by cell are needed.
    pub by_cell: Vec<Quantity>,
    /// Rows with their factors, and where each sum's end.
    terms: Vec<(u32, f32)>,
    ends: Vec<usize>,
    /// The first of the sums that are the result, by quantity and then by level.
    pub first_result: usize,
    /// By kind of a cell's value: its place in `by_cell`.
    places: Vec<usize>,
    changes: Vec<Option<Changes>>,
}

fn level_value(quantity: Quantity) -> Option<LevelValue> {
    match quantity {
        Quantity::Temperature => Some(LevelValue::Temperature),
        Quantity::Pressure => Some(LevelValue::Pressure),
        Quantity::Molecule(gas) => Some(LevelValue::Gas(gas)),
        _ => None,
    }
}

impl LevelRows {
    /// `matters` says whether a gas's amount changes the radiance at all.
    pub fn set(&mut self, path: &Path, quantities: &[Quantity], matters: impl Fn(i32) -> bool) -> Result<()> {
        let (atmosphere, cells, levels) = (path.atmosphere()?, path.cells.len(), path.row_count()?);
        let lifts = |quantity: &Quantity| level_value(*quantity).filter(|&value| atmosphere.has_heights_from(value));
        self.changes.clear();
        for value in quantities
            .iter()
            .map(|&quantity| level_value(quantity))
            .chain([quantities.iter().find_map(lifts).map(|_| LevelValue::Height)])
        {
            self.changes.push(value.map(|value| path.level_changes(value)).transpose()?);
        }
        self.choose_rows(
            atmosphere.gases().map(|gas| Some(Quantity::Molecule(gas)).filter(|_| matters(gas))),
            quantities,
        );
        self.terms.clear();
        self.ends.clear();
        // The sum for a rank is the change of the radiance as all levels from there up are lifted.
        let lifted = |rank: usize| self.by_cell.len() * cells + levels - 1 - rank;
        let (top, first) = (lifted(levels - 1), lifted(0));
        for rank in (1..levels).rev().filter(|_| quantities.iter().find_map(lifts).is_some()) {
            self.add_changes(
                quantities.len(),
                atmosphere.level(rank),
                cells,
                atmosphere.height_rate(atmosphere.level(rank)),
            );
            self.terms.extend((first - rank > top).then(|| ((first - rank - 1) as u32, 1.0)));
            self.ends.push(self.terms.len());
        }
        self.first_result = self.ends.len();
        for (index, quantity) in quantities.iter().enumerate() {
            for level in 0..levels {
                self.add_changes(index, level, cells, 1.0);
                let own = self
                    .by_cell
                    .iter()
                    .position(|own| own == quantity)
                    .filter(|_| !quantity.is_of_cells() && level < cells);
                self.terms.extend(own.map(|place| ((place * cells + level) as u32, 1.0)));
                // Ranks and levels map to each other in the same way.
                let rank = atmosphere.level(level);
                for (above, end) in
                    [(rank, 1), (rank + 1, 0)].into_iter().filter(|layer| (1..levels).contains(&layer.0))
                {
                    let rate = |value| {
                        atmosphere.thickness_rates(value, [above - 1, above].map(|rank| atmosphere.level(rank)))[end]
                    };
                    self.terms.extend(lifts(quantity).map(|value| ((first - above) as u32, rate(value) as f32)));
                }
                self.ends.push(self.terms.len());
            }
        }
        Ok(())
    }

    fn choose_rows(&mut self, gases: impl Iterator<Item = Option<Quantity>>, quantities: &[Quantity]) {
        const _: () =
            assert!(TEMPERATURE == 0 && END_TEMPERATURE == 1 && PRESSURE == 2 && LENGTH == 3 && FIRST_GAS == 4);
        self.by_cell.clear();
        self.places.clear();
        let of_state =
            [Quantity::Temperature, Quantity::EndTemperature, Quantity::Pressure, Quantity::Length].map(Some);
        for (kind, quantity) in of_state.into_iter().chain(gases).enumerate() {
            let is_used = self
                .changes
                .iter()
                .flatten()
                .flat_map(|changes| changes.iter().flatten())
                .any(|change| change.kind == kind);
            self.places.push(quantity.filter(|_| is_used).map_or(usize::MAX, |_| self.by_cell.len()));
            self.by_cell.extend(quantity.filter(|_| is_used));
        }
        self.by_cell.extend(
            [Quantity::SurfaceTemperature, Quantity::Emissivity].into_iter().filter(|own| quantities.contains(own)),
        );
    }

    fn add_changes(&mut self, which: usize, level: usize, cells: usize, factor: f64) {
        for change in self.changes[which].iter().flat_map(|changes| &changes[level]) {
            if self.places[change.kind] != usize::MAX {
                self.terms
                    .push(((self.places[change.kind] * cells + change.cell) as u32, (factor * change.rate) as f32));
            }
        }
    }

    /// The terms of each sum: a row, and its factor.
    #[inline(always)]
    pub fn sums(&self) -> impl ExactSizeIterator<Item = &[(u32, f32)]> {
        self.ends
            .iter()
            .enumerate()
            .map(|(index, &end)| &self.terms[index.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    /// `rows` has room for the sums after the rows by cell. Each row has `width` values.
    pub fn apply(&self, rows: &mut [f64], width: usize, out: &mut [f64]) {
        let first = rows.len() / width - self.ends.len();
        for (index, terms) in self.sums().enumerate() {
            let (before, own) = rows.split_at_mut((first + index) * width);
            for &(row, factor) in terms {
                own[..width]
                    .iter_mut()
                    .zip(&before[row as usize * width..])
                    .for_each(|(sum, value)| *sum += f64::from(factor) * value);
            }
        }
        out.copy_from_slice(&rows[(first + self.first_result) * width..]);
    }
}
