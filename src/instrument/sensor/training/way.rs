//! How much air an example path crosses at each pressure, so that it can be divided into other layers.

use super::envelope::SPACE_SHARE;
use crate::atmosphere::Cell;
use crate::instrument::sensor::legs::Kind;
use crate::sorting;

/// One leg of an example path, which is a run of cells going up or going down, as its molecules for each atm of
/// pressure.
pub struct Way {
    /// From the lowest pressure up: the pressure at which each cell ends, and its molecules per cm² per atm.
    cells: Vec<(f64, f64)>,
    pub top: f64,
    pub is_down: bool,
}

impl Way {
    pub fn new(cells: &[Cell], kind: Kind, space: f64) -> Self {
        let mut cells: Vec<(f64, f64)> = cells.iter().map(|cell| (cell.pressure_atm, cell.column())).collect();
        sorting::by_value(&mut cells, |cell| cell.0);
        let (first, last) = (cells[0].0, cells[cells.len() - 1].0);
        let mut edges: Vec<f64> = cells.windows(2).map(|pair| (pair[0].0 * pair[1].0).sqrt()).collect();
        edges.insert(0, first * first / edges[0]);
        edges.push(2.0 * last - edges[edges.len() - 1]);
        let top = if first < SPACE_SHARE * last { space * last } else { edges[0] };
        Self {
            cells: cells
                .iter()
                .zip(edges.windows(2))
                .map(|(cell, ends)| (ends[1], cell.1 / (ends[1] - ends[0])))
                .collect(),
            top,
            is_down: kind == Kind::Down,
        }
    }

    pub fn bottom(&self) -> f64 {
        self.cells[self.cells.len() - 1].0
    }

    /// The first cell goes on up to space.
    pub fn column(&self, low: f64, high: f64) -> f64 {
        let starts = [0.0].into_iter().chain(self.cells.iter().map(|cell| cell.0));
        starts
            .zip(&self.cells)
            .map(|(start, &(end, per_atm))| per_atm * (end.min(high) - start.max(low)).max(0.0))
            .sum()
    }
}
