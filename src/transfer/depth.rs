//! One cell's optical depth: all its gases in one sum over lines.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::absorption::sum::{Group, LineSource, Rules, Sum, Targets};
use crate::absorption::threads::Team;
use crate::atmosphere::path::{Cell, Path, in_cell};
use crate::hitran::state::Gas;
use crate::hitran::{Conditions, Lines};
use crate::vector::*;
use crate::{Result, check};

/// A cut-off that loses more optical depth than this could open a window in an opaque panel, so
/// panels end there.
const SMALL_STEP: f64 = 0.1;

/// What the lines that were loaded can do between two samples.
#[derive(Clone, Copy)]
pub struct Features {
    /// The width of the narrowest.
    pub least_width: f64,
    /// The most optical depth that one loses at a cut-off inside a panel.
    pub largest_step: f64,
}

/// The optical depths of a path's cells, one cell at a time.
pub struct Depths<'a> {
    pub lines: &'a Lines,
    pub path: &'a Path,
    pub rules: Rules,
    pub team: Team,
    pub sum: &'a mut Sum,
}

/// The cell's gases that have both lines and an amount.
pub fn gases<'a>(lines: &'a Lines, cell: &Cell) -> impl Iterator<Item = Result<Gas<'a>>> {
    let present = cell
        .gases
        .iter()
        .filter(|&&(molecule, fraction)| fraction * cell.column() > 0.0 && lines.count_of(molecule) > 0);
    present.map(|&(molecule, self_fraction)| {
        let conditions =
            Conditions { pressure_atm: cell.pressure_atm(), temperature_k: cell.temperature_k(), self_fraction };
        Gas::new(lines, molecule, conditions, self_fraction * cell.column())
    })
}

impl Depths<'_> {
    /// Makes the lines of cell `index` that reach `span` ready for [`Self::evaluate`].
    pub fn load(&mut self, index: usize, span: (f64, f64)) -> Result<Features> {
        let cutoff = self.rules.cutoff;
        let mut mixture =
            Mixture { gases: Vec::new(), cutoff, least_width: cutoff.to_bits().into(), largest_step: 0.into() };
        for gas in gases(self.lines, &self.path.cells[index]) {
            check::reserve(&mut mixture.gases, 1, "the gases")?;
            mixture.gases.push(gas?.reaching(span, cutoff));
        }
        self.sum.load(&mixture, &self.rules, self.team).map_err(|error| in_cell(error, index))?;
        Ok(Features {
            least_width: f64::from_bits(mixture.least_width.into_inner()),
            largest_step: f64::from_bits(mixture.largest_step.into_inner()).min(SMALL_STEP),
        })
    }

    /// The places in `span`, in ascending order, where a line is cut off by more than [`SMALL_STEP`].
    pub fn large_steps(&self, span: (f64, f64), places: &mut Vec<f64>) -> Result<()> {
        let Rules { level, cutoff, .. } = self.rules;
        let mut groups = [Group::default(); 16];
        places.clear();
        if cutoff.is_infinite() {
            return Ok(());
        }
        for (index, cell) in self.path.cells.iter().enumerate() {
            for gas in gases(self.lines, cell) {
                let gas = gas?.reaching(span, cutoff);
                for first in (0..gas.count()).step_by(groups.len() * LANES) {
                    let count = (gas.count() - first).div_ceil(LANES).min(groups.len());
                    gas.fill(level, first, &mut groups[..count]).map_err(|error| in_cell(error, index))?;
                    check::reserve(places, 2 * count * LANES, "the cut-offs")?;
                    dispatch!(level, simd => {
                        for group in &groups[..count] {
                            for lane in LaneSet::of(steps(simd, group, cutoff).simd_gt(SMALL_STEP)) {
                                let ends = [group.center[lane] - cutoff, group.center[lane] + cutoff];
                                places.extend(ends.into_iter().filter(|&end| span.0 < end && end < span.1));
                            }
                        }
                    });
                }
            }
        }
        places.sort_unstable_by(f64::total_cmp);
        Ok(())
    }

    pub fn evaluate(&mut self, targets: Targets<'_>, out: &mut [f64]) -> Result<()> {
        self.sum.evaluate(targets, &self.rules, false, self.team, out)
    }
}

/// Gases end to end, each padded to whole groups.
struct Mixture<'a> {
    gases: Vec<Gas<'a>>,
    cutoff: f64,
    /// The bits of [`Features`], which order as the numbers do, since none is negative.
    least_width: AtomicU64,
    largest_step: AtomicU64,
}

impl Mixture<'_> {
    #[inline(always)]
    fn note_features<S: Simd>(&self, simd: S, groups: &[Group]) {
        let (mut least_width, mut largest_step) = (Block::splat(simd, f64::INFINITY), Block::splat(simd, 0.0));
        for group in groups {
            let width = Block::simd_from(simd, group.lorentz).max(group.doppler);
            least_width =
                Block::simd_from(simd, group.strength).simd_gt(0.0).select(least_width.min(width), least_width);
            largest_step = largest_step.max(steps(simd, group, self.cutoff));
        }
        self.least_width.fetch_min(least_width.reduce_min().to_bits(), Relaxed);
        self.largest_step.fetch_max(largest_step.reduce_max().abs().to_bits(), Relaxed);
    }
}

/// Bounds on the lines' optical depths at the cut-off.
#[inline(always)]
fn steps<S: Simd>(simd: S, group: &Group, cutoff: f64) -> Block<S> {
    // At a distance d no profile exceeds 1/(2d), nor γ/d² once it is clear of the Gaussian.
    let inverse = smaller(cutoff.recip(), 1e100);
    let is_clear = Block::simd_from(simd, group.doppler).simd_lt(0.1 * cutoff);
    let share = is_clear.select((Block::simd_from(simd, group.lorentz) * inverse).min(0.5), Block::splat(simd, 0.5));
    share * Block::simd_from(simd, group.strength) * inverse
}

impl LineSource for Mixture<'_> {
    fn count(&self) -> usize {
        self.gases.iter().map(|gas| gas.count().next_multiple_of(LANES)).sum()
    }

    fn fill(&self, level: Level, first: usize, groups: &mut [Group]) -> Result<()> {
        let (mut skipped, mut filled) = (first / LANES, 0);
        for gas in &self.gases {
            let held = gas.count().div_ceil(LANES);
            let taken = held.saturating_sub(skipped).min(groups.len() - filled);
            gas.fill(level, skipped * LANES, &mut groups[filled..filled + taken])?;
            (skipped, filled) = (skipped.saturating_sub(held), filled + taken);
        }
        dispatch!(level, simd => self.note_features(simd, groups));
        Ok(())
    }
}
