//! A grid with its settings, threads and scratch memory.

use std::fmt;

use super::arrays::{Given, Ordered};
use super::findings::Findings;
use super::physics::Physics;
use super::{Broadening, Conventions, Grid, LineArrays, LineChanges, LineOptions, LineShape, MhtArrays, Sampling};
use crate::check::{self, AMOUNT, Domain};
use crate::fmm::{Accuracy, Chi, LineSource, LineSum, MAX_ROWS, Rows, Sampled, Setup, SmoothChi};
use crate::limits::MAX_THREADS;
use crate::threads::{Team, Threads};
use crate::vector::Level;
use crate::{Error, ErrorKind, Monitor, Result};

/// A grid with its settings, threads and scratch memory. Reuse it across layers and gases.
///
/// Every bin is within the tolerance, relative to the exact sum in that bin (of magnitudes, if
/// strengths have both signs). Results have the same bits for any number of threads.
///
/// ```
/// use sivf::absorption::{Grid, LineArrays, Plan};
///
/// let (mut plan, mut out) = (Plan::new(Grid::uniform(1000.0, 1.0, 3)?), [0.0; 3]);
/// let line = LineArrays { center: &[1001.2], strength: &[2.0], lorentz_hwhm: &[0.0], doppler_hwhm: &[1e-3] };
/// plan.absorption(line, &mut out)?;
/// assert!((out[1] - 2.0).abs() < 1e-5);
/// # Ok::<(), sivf::Error>(())
/// ```
pub struct Plan {
    pub(crate) grid: Grid,
    pub(crate) sampling: Sampling,
    pub(crate) accumulate: bool,
    pub(crate) accuracy: Accuracy,
    pub(crate) absolute: f64,
    pub(crate) physics: Physics,
    pub(crate) findings: Findings,
    pub(crate) threads: Threads,
    pub(crate) monitor: Monitor,
    sum: LineSum,
    smooth_chi: SmoothChi,
    sort_keys: Vec<u64>,
    /// For results that are not written straight to the caller's arrays.
    results: [Vec<f64>; MAX_ROWS],
}

/// Waking the workers costs about as much as this many lines, or 16 times as many bins.
const THREADED_LINES: usize = 500;

impl Plan {
    /// A plan for bin means to 1e-6, with a cut-off of 25 cm⁻¹, on one thread.
    pub fn new(grid: Grid) -> Self {
        Self {
            sampling: if grid.has_bins() { Sampling::BinMean } else { Sampling::Point },
            grid,
            absolute: 0.0,
            physics: Physics::default(),
            findings: Findings::default(),
            results: Default::default(),
            accumulate: false,
            accuracy: Accuracy::new(Level::new(), 1e-6, 25.0, false),
            threads: Threads::alone(),
            monitor: Monitor::default(),
            sum: LineSum::default(),
            smooth_chi: SmoothChi::default(),
            sort_keys: Vec::new(),
        }
    }

    /// The plan's bins.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Lets another thread watch this plan's calls, and cancel them. A cancelled call leaves the plan usable,
    /// and its outputs partly written.
    pub fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    /// Sets the relative tolerance of each bin, from 1e-10 to 1e-2.
    pub fn set_tolerance(&mut self, relative: f64) -> Result<()> {
        Domain(1e-10, 1e-2).check("the tolerance (relative)", relative)?;
        self.accuracy = self.accuracy.with_tolerance(relative);
        Ok(())
    }

    /// Lets each bin of a sum err by this much more, in the result's unit. It is spent on leaving
    /// out weak lines and far wings. The default is 0. Radiance and derivatives do not use it.
    pub fn set_absolute_tolerance(&mut self, absolute: f64) -> Result<()> {
        AMOUNT.check("the tolerance (absolute)", absolute)?;
        self.absolute = absolute;
        Ok(())
    }

    /// Sets how far each line reaches from its shifted centre, in cm⁻¹; infinity for no cut-off.
    pub fn set_cutoff(&mut self, wing: f64) -> Result<()> {
        if wing.is_nan() || wing <= 0.0 {
            return Err(Error::argument("the cutoff (wing)", wing, "above 0, or infinity for none"));
        }
        self.accuracy =
            Accuracy::new(self.accuracy.level, self.accuracy.tolerance, wing, self.accuracy.pedestal_wanted);
        Ok(())
    }

    /// Chooses between bin means and point values. A grid of points always gives point values.
    pub fn set_sampling(&mut self, sampling: Sampling) {
        self.sampling = if self.grid.has_bins() { sampling } else { Sampling::Point };
    }

    /// Whether absorption and cross-sections are added to the output, not written over it.
    pub fn set_accumulate(&mut self, accumulate: bool) {
        self.accumulate = accumulate;
    }

    /// Whether each line's value at the cut-off is subtracted from it, as the MT_CKD continuum expects.
    pub fn set_pedestal(&mut self, subtract: bool) {
        self.physics.pedestal = Some(subtract);
        self.follow_pedestal();
    }

    fn follow_pedestal(&mut self) {
        self.accuracy = Accuracy::new(
            self.accuracy.level,
            self.accuracy.tolerance,
            self.accuracy.cutoff,
            self.physics.has_pedestal(),
        );
    }

    /// Whether the mixing coefficients of a line list are used.
    pub fn set_line_mixing(&mut self, used: bool) {
        self.physics.mixing = Some(used);
    }

    /// Chooses the shape of a list's lines. The caller's own arrays have [`Plan::absorption_mht`] instead.
    pub fn set_line_shape(&mut self, shape: LineShape) {
        self.physics.shape = shape;
    }

    /// Chooses the gases that broaden a list's lines in the cells of a path.
    pub fn set_broadening(&mut self, broadening: Broadening) {
        self.physics.broadening = broadening;
    }

    /// Whether the lines of a list have the Van Vleck–Huber shape: the radiation term and a mirror line.
    pub fn set_radiation_term(&mut self, used: bool) {
        self.physics.radiation = Some(used);
    }

    /// LBLRTM's switch on the pedestal, line mixing and the radiation term, which may then be switched
    /// off again. With HITRAN's, only those that the caller has switched on are on.
    pub fn set_conventions(&mut self, conventions: Conventions) {
        let physics = &mut self.physics;
        physics.conventions = conventions;
        for switch in [&mut physics.pedestal, &mut physics.mixing, &mut physics.radiation] {
            switch.take_if(|on| !*on);
        }
        self.follow_pedestal();
    }

    /// Multiplies each line of `molecule`, or of the caller's own arrays for 0, by χ(ν − centre).
    ///
    /// ln χ is linear between the points and constant past them; a repeated offset is a jump. A table
    /// with no negative offset serves both sides, and an empty one removes the molecule's.
    pub fn set_chi(&mut self, molecule: i32, offsets: &[f64], factors: &[f64]) -> Result<()> {
        if !(0..=99).contains(&molecule) {
            return Err(Error::argument("molecule", molecule, "from 1 to 99, or 0 for the caller's own arrays"));
        }
        check::length("factors", factors.len(), offsets.len())?;
        let chi = (!offsets.is_empty()).then(|| Chi::new(offsets, factors)).transpose()?;
        self.physics.chi.retain(|table| table.0 != molecule);
        self.physics.chi.extend(chi.map(|chi| (molecule, chi)));
        Ok(())
    }

    /// Says which molecule the caller's own arrays are, from 1 to 99; or 0, the default, for none. They then get its χ
    /// table if it has one, and with LBLRTM's conventions CO₂'s pedestal.
    pub fn set_molecule(&mut self, molecule: i32) -> Result<()> {
        if !(0..=99).contains(&molecule) {
            return Err(Error::argument("molecule", molecule, "from 1 to 99, or 0 for none"));
        }
        self.physics.own_molecule = molecule;
        Ok(())
    }

    /// What the last absorption or cross-section had to assume.
    pub fn warnings(&self) -> Vec<String> {
        self.findings.warnings()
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
        self.absorption_general(lines, LineOptions::default(), out)
    }

    /// [`Plan::absorption`] with line mixing and limits. With mixing, a result may be negative, and
    /// the tolerance is relative to the sum of |strength| χ (Re w + |Y Im w|).
    pub fn absorption_general(
        &mut self,
        lines: LineArrays<'_>,
        options: LineOptions<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        self.sum_given(self.given(lines, options, None), &mut [("out", Some(out))])
    }

    /// [`Plan::absorption_general`] with the mHT shape. Lines that have none of its parameters are summed as Voigt's,
    /// at their usual cost.
    pub fn absorption_mht(
        &mut self,
        lines: LineArrays<'_>,
        options: LineOptions<'_>,
        extras: MhtArrays<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        self.sum_given(Given { shapes: extras, ..self.given(lines, options, None) }, &mut [("out", Some(out))])
    }

    /// The derivative of [`Plan::absorption_general`] along `changes`, and the sum itself if it is
    /// wanted. The limits and the cut-offs stay where they are.
    pub fn absorption_derivative(
        &mut self,
        lines: LineArrays<'_>,
        options: LineOptions<'_>,
        changes: LineChanges<'_>,
        out: Option<&mut [f64]>,
        derivative: &mut [f64],
    ) -> Result<()> {
        self.sum_given(self.given(lines, options, Some(changes)), &mut [("out", out), ("derivative", Some(derivative))])
    }

    fn given<'a>(
        &self,
        lines: LineArrays<'a>,
        options: LineOptions<'a>,
        changes: Option<LineChanges<'a>>,
    ) -> Given<'a> {
        Given {
            lines,
            options,
            changes,
            shapes: MhtArrays::default(),
            has_curved_pedestal: self.physics.has_curved_pedestal(self.physics.own_molecule),
        }
    }

    fn sum_given(&mut self, given: Given<'_>, outs: &mut [(&str, Option<&mut [f64]>)]) -> Result<()> {
        given.check(self.sampling == Sampling::Point)?;
        let others = given.check_shapes()?;
        let (mut keys, setup) = (std::mem::take(&mut self.sort_keys), self.setup(outs.len() - 1));
        let molecule = self.physics.own_chi_molecule();
        let mut sum = || {
            if self.physics.chi(molecule).is_some() && others == 0 {
                let lines = Ordered::new(given, &mut keys, &setup, Team::ALONE)?;
                if self.sum_with_smooth_chi(&lines, molecule, &setup, outs)? {
                    return Ok(true);
                }
            }
            let load = |sum: &mut LineSum, physics: &Physics, team| {
                if others == 0 {
                    return sum.add(
                        &Ordered::new(given, &mut keys, &setup, team)?,
                        physics.chi(molecule),
                        &setup,
                        team,
                    );
                }
                // The two parts share the absolute tolerance.
                let setup = Setup { gases: 2, ..setup };
                for part in Ordered::by_shape(given, others, &mut keys, team)? {
                    if part.features().count > 0 {
                        sum.add(&part, physics.chi(molecule), &setup, team)?;
                    }
                }
                sum.close(&setup, team)
            };
            self.sum_lines(given.lines.center.len(), &setup, outs, load, |_| true)
        };
        let result = sum();
        self.sort_keys = keys;
        self.findings.idle = self.physics.idle_settings(given.options.mixing.is_some());
        self.findings.overrides_limits = given.has_limits_past(self.accuracy.cutoff, setup.span);
        result.map(drop)
    }

    /// For a sum on the plan's targets with this many derivatives.
    pub(crate) fn setup(&self, derivatives: usize) -> Setup {
        let targets = self.grid.targets(self.sampling);
        let setup = Setup::new(self.accuracy, targets.span(), self.grid.resolution(self.sampling));
        if derivatives == 0 {
            return Setup { absolute: self.absolute, ..setup };
        }
        let sampled = Sampled { low: setup.span.0, high: setup.span.1, widest_gap: targets.widest_gap() };
        // A line that is nothing beside the sum may be all of its derivative.
        Setup { derivatives, accuracy: Accuracy { omitted: 0.0, sampled, ..self.accuracy }, ..setup }
    }

    /// Sums the `count` lines that `load` adds, which it may do on the plan's threads. `outs` names
    /// each row's array, if it is wanted. A sum with derivatives is delivered only if its rows are `accepted`;
    /// the result says whether it was.
    pub(crate) fn sum_lines(
        &mut self,
        count: usize,
        setup: &Setup,
        outs: &mut [(&str, Option<&mut [f64]>)],
        load: impl FnOnce(&mut LineSum, &Physics, Team) -> Result<()> + Send,
        accepted: impl FnOnce(&[Vec<f64>]) -> bool,
    ) -> Result<bool> {
        let bins = self.grid.bin_count();
        for (name, out) in &*outs {
            check::length(name, out.as_ref().map_or(bins, |out| out.len()), bins)?;
        }
        let is_direct = outs.len() == 1 && !self.grid.is_shuffled();
        let mut rows = Rows::default();
        if is_direct {
            rows[0] = outs[0].1.as_deref_mut().unwrap_or_default();
        } else {
            for (row, results) in rows.iter_mut().zip(&mut self.results).take(outs.len()) {
                check::resize(results, bins, 0.0, "the results")?;
                *row = results;
            }
        }
        let call = self.monitor.begin();
        call.finish(self.threads.run(count + bins / 16 >= THREADED_LINES, |team| {
            self.sum.clear();
            load(&mut self.sum, &self.physics, team)?;
            self.sum.evaluate(
                self.grid.targets(self.sampling),
                setup,
                self.accumulate && is_direct,
                (team, &call),
                rows,
            )
        }))?;
        self.findings = Findings { cut_off: self.sum.share_cut_off(&self.accuracy), ..Findings::default() };
        if is_direct {
            return Ok(true);
        }
        if !self.results[..outs.len()].iter().all(|row| check::FINITE.holds_for_all(row)) {
            return Err(Error::new(ErrorKind::Limit, "a derivative overflows: a line is too strong for its width"));
        }
        if !accepted(&self.results[..outs.len()]) {
            return Ok(false);
        }
        for (out, results) in outs.iter_mut().zip(&self.results) {
            out.1.iter_mut().for_each(|out| self.deliver(results, out));
        }
        Ok(true)
    }

    /// Does the sum and returns true, if `molecule` has a smooth χ table that the quick method can serve.
    pub(crate) fn sum_with_smooth_chi(
        &mut self,
        lines: &dyn LineSource,
        molecule: i32,
        setup: &Setup,
        outs: &mut [(&str, Option<&mut [f64]>)],
    ) -> Result<bool> {
        let (Some(chi), [(name, Some(out))]) = (self.physics.chi(molecule), outs) else { return Ok(false) };
        let Some(plain) = self.smooth_chi.load(lines, chi, setup)? else { return Ok(false) };
        let (targets, call, results) = (self.grid.targets(self.sampling), self.monitor.begin(), &mut self.results[0]);
        check::length(name, out.len(), targets.count())?;
        check::resize(results, targets.count(), 0.0, "the results")?;
        let is_good = call.finish(self.threads.run(lines.features().count >= THREADED_LINES, |team| {
            let mut rows = Rows::default();
            rows[0] = results;
            self.sum.clear();
            self.sum.add(&self.smooth_chi, None, &plain, team)?;
            self.sum.evaluate(targets, &plain, false, (team, &call), rows)?;
            self.smooth_chi.complete(targets, setup, results)
        }))?;
        if is_good {
            self.findings = Findings { cut_off: self.sum.share_cut_off(&self.accuracy), ..Findings::default() };
            self.deliver(&self.results[0], out);
        }
        Ok(is_good)
    }

    /// Writes or adds results, which are in ascending order, to the caller's array.
    pub(crate) fn deliver(&self, results: &[f64], out: &mut [f64]) {
        if !self.accumulate && !self.grid.is_shuffled() {
            return out.copy_from_slice(results);
        }
        for (rank, result) in results.iter().enumerate() {
            let out = &mut out[self.grid.slot(rank)];
            *out = if self.accumulate { *out + result } else { *result };
        }
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Plan")
            .field("bins", &self.grid.bin_count())
            .field("sampling", &self.sampling)
            .field("tolerance", &self.accuracy.tolerance)
            .field("cutoff", &self.accuracy.cutoff)
            .field("threads", &self.threads.count())
            .finish_non_exhaustive()
    }
}
