//! A grid with its settings, threads and scratch memory.

use std::fmt;

use super::arrays::Ordered;
use super::sum::{LineSource, Rules, Sum};
use super::threads::{Team, Threads};
use super::{Grid, LineArrays, Sampling};
use crate::check::{self, Domain};
use crate::limits::MAX_THREADS;
use crate::vector::Level;
use crate::{Error, Result};

/// A grid with its settings, threads and scratch memory. Reuse it across layers and gases.
///
/// Every bin is within the tolerance, relative to the exact sum in that bin (of magnitudes, if
/// strengths have both signs). Results have the same bits for any number of threads.
pub struct Plan {
    grid: Grid,
    pub(crate) sampling: Sampling,
    accumulate: bool,
    pub(crate) rules: Rules,
    threads: Threads,
    sum: Sum,
    sort_keys: Vec<u64>,
}

/// Waking the workers costs about as much as this many lines, or 16 times as many bins.
const THREADED_LINES: usize = 500;

impl Plan {
    /// A plan for bin means to 1e-6, with a cut-off of 25 cm⁻¹, on one thread.
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            sampling: Sampling::BinMean,
            accumulate: false,
            rules: Rules::new(Level::new(), 1e-6, 25.0, false),
            threads: Threads::alone(),
            sum: Sum::default(),
            sort_keys: Vec::new(),
        }
    }

    /// The plan's bins.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Sets the relative tolerance of each bin, from 1e-10 to 1e-2.
    pub fn set_tolerance(&mut self, relative: f64) -> Result<()> {
        Domain(1e-10, 1e-2).check("the tolerance (relative)", relative)?;
        self.rules = self.rules.with_tolerance(relative);
        Ok(())
    }

    /// Sets how far each line reaches from its shifted centre, in cm⁻¹; infinity for no cut-off.
    pub fn set_cutoff(&mut self, wing: f64) -> Result<()> {
        if wing.is_nan() || wing <= 0.0 {
            return Err(Error::argument("the cutoff (wing)", wing, "above 0, or infinity for none"));
        }
        self.rules = Rules::new(self.rules.level, self.rules.tolerance, wing, self.rules.pedestal_wanted);
        Ok(())
    }

    /// Chooses between bin means and point values.
    pub fn set_sampling(&mut self, sampling: Sampling) {
        self.sampling = sampling;
    }

    /// Whether absorption and cross-sections are added to the output, not written over it.
    pub fn set_accumulate(&mut self, accumulate: bool) {
        self.accumulate = accumulate;
    }

    /// Whether each line's value at the cut-off is subtracted from it, as the MT_CKD continuum expects.
    pub fn set_pedestal(&mut self, subtract: bool) {
        self.rules = Rules::new(self.rules.level, self.rules.tolerance, self.rules.cutoff, subtract);
    }

    /// Sets the number of threads; 0 is one for every core. They end when the plan is dropped.
    pub fn set_threads(&mut self, threads: usize) -> Result<()> {
        let count = match check::at_most("threads", threads as u64, MAX_THREADS)? {
            0 => std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS)),
            count => count,
        };
        if count != self.threads.count() {
            self.threads = Threads::new(count)?;
        }
        Ok(())
    }

    /// The sum over lines of strength times the unit-area profile, for each bin.
    pub fn absorption(&mut self, lines: LineArrays<'_>, out: &mut [f64]) -> Result<()> {
        lines.check(self.sampling == Sampling::Point)?;
        let mut keys = std::mem::take(&mut self.sort_keys);
        let result = self.sum_lines(lines.center.len(), out, |team| Ordered::new(lines, &mut keys, team));
        self.sort_keys = keys;
        result
    }

    /// Sums the `count` lines that `source` makes, which it may do on the plan's threads.
    pub(crate) fn sum_lines<L: LineSource>(
        &mut self,
        count: usize,
        out: &mut [f64],
        source: impl FnOnce(Team) -> Result<L> + Send,
    ) -> Result<()> {
        check::length("out", out.len(), self.grid.bin_count())?;
        let targets = self.grid.targets(self.sampling);
        self.threads.run(count + out.len() / 16 >= THREADED_LINES, |team| {
            self.sum.load(&source(team)?, &self.rules, team)?;
            self.sum.evaluate(targets, &self.rules, self.accumulate, team, out)
        })
    }

    /// For work that makes many sums of its own.
    pub(crate) fn parts(&mut self) -> (&Grid, &mut Threads, &mut Sum) {
        (&self.grid, &mut self.threads, &mut self.sum)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Plan")
            .field("bins", &self.grid.bin_count())
            .field("sampling", &self.sampling)
            .field("tolerance", &self.rules.tolerance)
            .field("cutoff", &self.rules.cutoff)
            .field("threads", &self.threads.count())
            .finish_non_exhaustive()
    }
}
