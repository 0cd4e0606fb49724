//! Radiance from one optical depth per bin: its mean, as in the paper, or its value at the centre.

use crate::absorption::Sampling;
use crate::fmm::{Setup, Targets};
use crate::optics::quantity::derivative_count;
use crate::optics::request::{Request, Results};
use crate::optics::route::{self, Passage};
use crate::optics::sampler::Sampler;
use crate::threads::PerThread;
use crate::transfer::solver::planck::Places;
use crate::transfer::solver::sweep::{BLOCKS, Medium, Sweep, SweepSetup};
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "the radiance";
const BATCH: usize = BLOCKS * LANES;
/// The spectrum is taken in pieces whose depths and Jacobians are at most this many values.
const PIECE_VALUES: usize = 1 << 23;

#[derive(Default)]
pub struct SinglePass {
    positions: Vec<f64>,
    /// By state, then by row.
    depths: Vec<f64>,
    /// By batch: radiance, transmittance, then the Jacobians' rows.
    results: Vec<[f64; BATCH]>,
    sweeps: PerThread<Sweep>,
}

/// One batch of a piece.
struct Bins<'a> {
    request: &'a Request<'a>,
    temperatures: &'a [f64],
    /// From this batch on, in rows of `stride`.
    depths: &'a [f64],
    stride: usize,
    rows: usize,
    places: [Places; BLOCKS],
    /// Where the caller keeps each bin.
    slots: [[usize; LANES]; BLOCKS],
    jacobians: &'a mut [[f64; BATCH]],
}

impl Bins<'_> {
    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, block: usize, value: impl Fn(usize) -> f64) -> Block<S> {
        load(simd, &self.slots[block].map(value))
    }
}

impl Medium for Bins<'_> {
    #[inline(always)]
    fn depths<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        let cell = &self.request.optics.path.cells[passage.cell];
        for (index, out) in out.iter_mut().enumerate() {
            (block(simd, self.depths, passage.state * self.rows * self.stride + index * LANES) * passage.scale)
                .store_array(out);
            if !cell.smooth_depth.is_empty() {
                add(out, self.gather(simd, index, |bin| cell.smooth_depth_in(bin)));
            }
        }
    }

    #[inline(always)]
    fn derivatives<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        for (row, out) in out.chunks_mut(out.len() / self.rows).enumerate().skip(1) {
            for (index, out) in out.iter_mut().enumerate() {
                (block(simd, self.depths, (passage.state * self.rows + row) * self.stride + index * LANES)
                    * passage.scale)
                    .store_array(out);
            }
        }
    }

    #[inline(always)]
    fn planck<S: Simd, const DERIVATIVE: bool>(&self, simd: S, slot: usize, block: usize) -> Block<S> {
        self.places[block].planck::<S, DERIVATIVE>(simd, self.temperatures[slot])
    }

    #[inline(always)]
    fn emissivity<S: Simd>(&self, simd: S, surface: usize, block: usize) -> Block<S> {
        self.gather(simd, block, |bin| self.request.optics.path.surfaces[surface].emissivity(bin))
    }

    #[inline(always)]
    fn source<S: Simd>(&self, simd: S, block: usize) -> Block<S> {
        self.gather(simd, block, |bin| self.request.source(bin))
    }

    #[inline(always)]
    fn take<S: Simd>(&mut self, _: S, row: usize, values: &[Eight]) {
        self.jacobians[row][..values.len() * LANES].copy_from_slice(values.as_flattened());
    }
}

impl SinglePass {
    /// Returns whether an optical depth was negative.
    pub fn solve(
        &mut self,
        sampler: &mut Sampler,
        request: &Request<'_>,
        sampling: Sampling,
        out: &mut Results<'_>,
    ) -> Result<bool> {
        let Request { grid, route, optics, team, .. } = *request;
        let (bins, rows, outputs) =
            (grid.bin_count(), 1 + derivative_count(optics.quantities), 2 + request.jacobian_rows());
        let piece = (PIECE_VALUES / (route.states.len() * rows + outputs)).clamp(1, bins).next_multiple_of(BATCH);
        let temperatures: Vec<f64> = route::temperatures(optics.path).collect();
        // A line that is nothing beside the sum may be all of a derivative.
        let mut setup = Setup::new(request.accuracy, grid.span(), grid.resolution(sampling));
        setup.accuracy.omitted *= f64::from(rows == 1);
        check::resize(&mut self.depths, route.states.len() * rows * piece, 0.0, PURPOSE)?;
        for sweep in self.sweeps.prepare(team) {
            sweep.was_negative = false;
            sweep.reserve(if outputs > 2 { route.legs.len() } else { 0 })?;
        }
        for first in (0..bins).step_by(piece) {
            request.call.report(first, bins)?;
            let targets = grid.part(first..bins.min(first + piece), sampling, &mut self.positions)?;
            let mut by_state = check::collect(self.depths.chunks_mut(rows * piece), PURPOSE)?;
            // What pads the last batch must not look like a negative depth.
            by_state
                .iter_mut()
                .flat_map(|state| state.chunks_mut(piece))
                .for_each(|row| row[targets.count()..].fill(0.0));
            sampler.sample(request, targets, setup, &mut by_state)?;
            self.results.clear();
            check::resize(&mut self.results, targets.count().div_ceil(BATCH) * outputs, [0.0; BATCH], PURPOSE)?;
            team.each(&mut check::collect(self.results.chunks_mut(outputs), PURPOSE)?, &|batch, results| {
                request.call.check()?;
                let (results, jacobians) = results.split_at_mut(2);
                let slots = std::array::from_fn(|block| {
                    std::array::from_fn(|lane| grid.slot((first + batch * BATCH + block * LANES + lane).min(bins - 1)))
                });
                let depths = self.depths.get(batch * BATCH..).unwrap_or_default();
                let mut medium = Bins {
                    request,
                    temperatures: &temperatures,
                    depths,
                    stride: piece,
                    rows,
                    places: Default::default(),
                    slots,
                    jacobians,
                };
                medium.solve(&mut self.sweeps.own(team), targets, batch * BATCH, results);
                Ok(())
            })?;
            let rows = [&mut *out.radiance, &mut *out.transmittance].into_iter().chain(out.jacobians.chunks_mut(bins));
            for (row, out) in rows.enumerate() {
                let values = self.results[row..].iter().step_by(outputs).flatten();
                (first..first + targets.count()).zip(values).for_each(|(rank, &value)| out[grid.slot(rank)] = value);
            }
        }
        Ok(self.sweeps.prepare(team).any(|sweep| sweep.was_negative))
    }
}

impl Bins<'_> {
    fn solve(&mut self, sweep: &mut Sweep, targets: Targets<'_>, first: usize, results: &mut [[f64; BATCH]]) {
        let Request { route, optics, accuracy, .. } = *self.request;
        let (blocks, is_recorded) = ((targets.count() - first).div_ceil(LANES).min(BLOCKS), !self.jacobians.is_empty());
        self.places = std::array::from_fn(|block| Places::new(targets, first + block * LANES));
        let sweep_setup = SweepSetup {
            legs: &route.legs,
            cells: optics.path.cells.len(),
            blocks,
            is_recorded,
            hidden: 0.0,
            brightest: 1.0,
        };
        dispatch!(accuracy.level, simd => sweep.run(simd, &sweep_setup, self));
        if is_recorded {
            dispatch!(accuracy.level, simd => sweep.differentiate(simd, &sweep_setup, optics.quantities, self));
        }
        results[0].copy_from_slice(sweep.radiance.as_flattened());
        results[1].copy_from_slice(sweep.transmittance.as_flattened());
    }
}
