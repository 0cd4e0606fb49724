//! Each gas's optical depth in each state at some wavenumbers, as polynomials over a sensor's range.

use std::ops::Range;

use super::basis::{DEGREES, Frame, Term};
use super::range::SensorRange;
use crate::atmosphere::cell::in_cell;
use crate::fmm::{Accuracy, LineSum, Radiation, Rows, Setup, Targets};
use crate::hitran::Conditions;
use crate::hitran::gas::Gas;
use crate::monitor::Call;
use crate::optics::cell::Optics;
use crate::optics::route::Route;
use crate::threads::{PerThread, Team};
use crate::transfer::solver::sweep::BLOCKS;
use crate::vector::LANES;
use crate::{Result, check};

pub const PURPOSE: &str = "the sensor";
pub const BATCH: usize = BLOCKS * LANES;
const MOST_TERMS: usize = 150;
/// A term that is this small beside the threshold for going on is not kept.
const NEGLIGIBLE: f64 = 0.03;

/// A wavenumber at which radiance is found.
#[derive(Clone, Copy)]
pub struct Node {
    pub nu: f64,
    pub bin: usize,
    /// About its weight in a channel.
    pub weight: f64,
}

/// One gas in one state.
pub struct Entry {
    pub molecule: i32,
    pub frame: Frame,
    /// Molecules per cm² for which the values are optical depths.
    pub column: f64,
    pub terms: Vec<Term>,
    pub highest: Term,
    /// Its first row in each batch.
    pub first: usize,
}

pub struct Tables {
    /// Ascending; and their wavenumbers, padded to whole batches.
    pub nodes: Vec<Node>,
    pub nu: Vec<f64>,
    pub entries: Vec<Entry>,
    /// The entries of each state.
    pub states: Vec<Range<usize>>,
    pub rows: usize,
    pub is_lblrtm: bool,
    /// By batch, then by row. Single precision halves what a view must read.
    pub values: Vec<[[f32; LANES]; BLOCKS]>,
}

/// All that tables are made from, but for their nodes.
pub struct Tabulator<'a> {
    pub optics: Optics<'a>,
    pub route: &'a Route,
    pub accuracy: Accuracy,
    pub range: &'a SensorRange,
    /// The channels' width.
    pub width: f64,
    /// The darkest channel's radiance plus its source, over the brightest thing on the path.
    pub brightness: f64,
    pub team: Team,
    pub call: &'a Call,
    pub sums: PerThread<LineSum>,
}

impl Tabulator<'_> {
    /// Terms are added while the last one changes a channel by more than `tolerance`, if all states err alike.
    pub fn tabulate(&mut self, nodes: Vec<Node>, tolerance: f64) -> Result<Tables> {
        let batches = nodes.len().div_ceil(BATCH);
        let nu = check::collect((0..batches * BATCH).map(|index| nodes[index.min(nodes.len() - 1)].nu), PURPOSE)?;
        let (mut work, mut states) = (Vec::new(), Vec::new());
        for (index, state) in self.route.states.iter().enumerate() {
            let (cell, first) = (&self.optics.path.cells[state.cell], work.len());
            for (molecule, self_fraction) in self.optics.present(cell).filter(|_| batches > 0) {
                let frame = Frame::new(
                    Conditions { pressure_atm: cell.pressure_atm, temperature_k: cell.temperature_k, self_fraction },
                    self.range,
                );
                work.push((
                    index,
                    Entry {
                        molecule,
                        frame,
                        column: self_fraction * cell.column(),
                        terms: Vec::new(),
                        highest: [0; 3],
                        first: 0,
                    },
                    Vec::new(),
                ));
            }
            states.push(first..work.len());
        }
        self.sums.prepare(self.team).for_each(drop);
        self.team.each(&mut work, &|_, (state, entry, rows)| {
            let state = &self.route.states[*state];
            let allowed = tolerance * self.brightness
                / (self.route.states.len() as f64 * state.total_scale * self.range.factor.powi(2));
            self.fit(entry, rows, (&nodes, &nu), (allowed, 0.1 * tolerance)).map_err(|error| in_cell(error, state.cell))
        })?;
        let (rows, mut values) = (work.iter().map(|work| work.2.len()).sum::<usize>(), Vec::new());
        check::resize(&mut values, batches * rows, [[0.0; LANES]; BLOCKS], PURPOSE)?;
        let mut next = 0;
        for (_, entry, own) in &mut work {
            entry.first = next;
            for row in std::mem::take(own) {
                for (batch, part) in row.chunks(BATCH).enumerate() {
                    values[batch * rows + next].as_flattened_mut().copy_from_slice(part);
                }
                next += 1;
            }
        }
        Ok(Tables {
            nodes,
            nu,
            entries: work.into_iter().map(|work| work.1).collect(),
            states,
            rows,
            values,
            is_lblrtm: self.optics.physics.is_lblrtm(),
        })
    }

    /// Grows the set of terms from the constant, wherever a term is over both `absolute` and `relative`.
    fn fit(
        &self,
        entry: &mut Entry,
        rows: &mut Vec<Vec<f32>>,
        (nodes, nu): (&[Node], &[f64]),
        (absolute, relative): (f64, f64),
    ) -> Result<()> {
        let (mut open, mut sizes, mut values) = (vec![[0; 3]], Vec::new(), Vec::new());
        check::resize(&mut values, nu.len(), 0.0, PURPOSE)?;
        let mut least = absolute;
        while let Some(&term) = open.get(rows.len()).filter(|_| rows.len() < MOST_TERMS) {
            let conditions = entry.frame.sample(term);
            self.sample(entry, conditions, nu, NEGLIGIBLE * absolute, &mut values)?;
            let place = entry.frame.place(conditions, [DEGREES as u8 - 1; 3]);
            for (&before, row) in open.iter().zip(&*rows) {
                let weight = place.of(before)[0];
                values.iter_mut().zip(row).for_each(|(value, &known)| *value -= weight * f64::from(known));
            }
            rows.push(check::collect(values.iter().map(|&value| value.clamp(-1e30, 1e30) as f32), PURPOSE)?);
            sizes.push(self.size(nodes, &rows[rows.len() - 1], &rows[0]));
            least = absolute.max(relative * sizes[0]);
            for axis in (0..3).filter(|&axis| usize::from(term[axis]) + 1 < DEGREES) {
                // A term is of use only if all those just below it are; the constant always opens the first three.
                let moved = |mut term: Term, axis: usize, by: i8| {
                    term[axis] = term[axis].wrapping_add_signed(by);
                    term
                };
                let next = moved(term, axis, 1);
                let is_large = |below: Term| {
                    open.iter()
                        .zip(&sizes)
                        .any(|(&done, &size)| done == below && (size > least || done == [0; 3] && size > 0.0))
                };
                if (0..3).all(|axis| next[axis] == 0 || is_large(moved(next, axis, -1))) && !open.contains(&next) {
                    open.push(next);
                }
            }
        }
        let is_kept = |index: usize| sizes[index] > NEGLIGIBLE * least.min(sizes[0]);
        entry.terms = (0..rows.len()).filter(|&index| is_kept(index)).map(|index| open[index]).collect();
        entry.highest = std::array::from_fn(|axis| entry.terms.iter().map(|term| term[axis]).max().unwrap_or(0));
        let mut index = 0..;
        rows.retain(|_| index.next().is_some_and(is_kept));
        Ok(())
    }

    /// The most that a term adds to the optical depth that a channel sees. A saturated node feels only a share of it.
    fn size(&self, nodes: &[Node], term: &[f32], depths: &[f32]) -> f64 {
        let (mut largest, mut sum, mut end) = (0.0, 0.0, f64::MIN);
        for ((node, &change), &depth) in nodes.iter().zip(term).zip(depths) {
            if node.nu > end {
                (sum, end) = (0.0, node.nu + self.width);
            }
            sum += node.weight * f64::from(change.abs() / (1.0 + depth.abs()));
            largest = crate::vector::larger(largest, sum);
        }
        largest
    }

    fn sample(&self, entry: &Entry, conditions: Conditions, nu: &[f64], absolute: f64, out: &mut [f64]) -> Result<()> {
        let (Optics { lines, physics, .. }, targets, sum) =
            (self.optics, Targets::Points(nu), &mut **self.sums.own(self.team));
        let gas =
            Gas::new(lines, entry.molecule, (conditions, entry.column), physics, targets.span(), self.accuracy.cutoff)?;
        let radiation = physics
            .has_radiation()
            .then_some(Radiation { temperature: conditions.temperature_k, warming: Default::default() });
        let (setup, mut rows) =
            (Setup { absolute, radiation, ..Setup::new(self.accuracy, targets.span(), 0.0) }, Rows::default());
        rows[0] = out;
        sum.clear();
        gas.add_to(sum, physics, &setup, Team::ALONE)?;
        sum.evaluate(targets, &setup, false, (Team::ALONE, self.call), rows)
    }
}
