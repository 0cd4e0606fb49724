//! One cell's optical depth: all its gases in one sum over lines.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::path::{Cell, Path, in_cell};
use crate::absorption::sum::{Group, LineSource, Rules, Sum, Targets};
use crate::absorption::threads::Team;
use crate::hitran::state::Gas;
use crate::hitran::{Conditions, Lines};
use crate::vector::*;
use crate::{Result, check};

/// What the lines that were loaded can do between two samples.
#[derive(Clone, Copy)]
pub struct Features {
    /// The width of the narrowest.
    pub least_width: f64,
    /// The most optical depth that one loses at its cut-off.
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
            largest_step: f64::from_bits(mixture.largest_step.into_inner()),
        })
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
            let (lorentz, doppler) = (Block::simd_from(simd, group.lorentz), Block::simd_from(simd, group.doppler));
            let strength = Block::simd_from(simd, group.strength);
            // At a distance d no profile exceeds 1/(2d), nor γ/d² once it is clear of the Gaussian.
            let share = (doppler * 10.0)
                .simd_lt(self.cutoff)
                .select((lorentz * self.cutoff.recip()).min(0.5), Block::splat(simd, 0.5));
            largest_step = largest_step.max(strength * share);
            least_width = strength.simd_gt(0.0).select(least_width.min(lorentz.max(doppler)), least_width);
        }
        self.least_width.fetch_min(least_width.reduce_min().to_bits(), Relaxed);
        self.largest_step.fetch_max((largest_step.reduce_max() / self.cutoff).abs().to_bits(), Relaxed);
    }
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
