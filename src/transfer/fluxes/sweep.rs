//! The fluxes at the nodes of one panel: down through the cells at each angle, off the surface, and up again.
//!
//! A cell emits as it does for radiance. What each cell adds to a flux is summed, and the fluxes follow from that, so
//! that the heating of a thin cell is no difference of large numbers.

use std::f64::consts::PI;

use super::budget::FluxBudget;
use crate::optics::multilayer::stretches::Stretch;
use crate::optics::panels::estimate::estimate_errors;
use crate::optics::panels::{Integrand, Panel, Parts};
use crate::transfer::solver::gradient::gradient_weight;
use crate::transfer::solver::planck_fits::{PLANCK, PlanckFits};
use crate::vector::float::Float;
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "the fluxes";
/// The share of the tolerance for the quadrature over a panel.
const QUADRATURE_SHARE: f64 = 0.2;
/// A panel is tried on the fluxes at both ends, and at every so many levels between.
const PROBE_STEP: usize = 10;
/// Less than this share of a bin's unit is nothing, and would only bring slow subnormal numbers.
const LEAST_SHARE: f64 = 1e-20;

/// The means over the bins of one stretch.
#[derive(Default)]
pub struct Means {
    first_bin: usize,
    /// By bin. Each has, for each cell, what it adds to the flux down and to the flux up; then the flux up at the
    /// ground.
    pub values: Vec<f64>,
    pub was_negative: bool,
}

pub struct FluxSweep<'a> {
    pub budget: &'a FluxBudget<'a>,
    pub level: Level,
}

/// What the way up needs of a cell at one angle.
#[derive(Clone, Copy, Default)]
struct Crossing<F> {
    absorbed: [F; LANES],
    emitted_up: [F; LANES],
}

pub struct Scratch<F> {
    fits: PlanckFits,
    angles: &'static [(f64, f64)],
    hottest: f64,
    least_scale: f64,
    /// By cell, then by angle.
    crossings: Vec<Crossing<F>>,
    /// By angle, times π.
    radiances: Vec<[F; LANES]>,
    /// As in [`Means::values`].
    changes: Vec<[F; LANES]>,
}

impl FluxSweep<'_> {
    pub fn values_per_bin(&self) -> usize {
        2 * self.budget.column.passages.len() + 1
    }

    /// Fills `scratch.changes`, in `unit`, and returns the least depth.
    #[inline(always)]
    fn run<S: Simd, F: Float>(
        &self,
        simd: S,
        panel: &Panel,
        depths: &[[F; LANES]],
        unit: f64,
        scratch: &mut Scratch<F>,
    ) -> f64 {
        let (column, Scratch { fits, angles, crossings, radiances, changes, .. }) = (self.budget.column, scratch);
        let (offsets, zero) = (panel.nodes(simd, fits.origin()), F::load(simd, &[F::of(0.0); LANES]));
        let (mut direct, mut least, mut down) = (zero + F::of(column.sun(panel.bin) / unit), zero, zero);
        radiances.fill(F::store(zero));
        for (index, (passage, crossings)) in column.passages.iter().zip(crossings.chunks_mut(angles.len())).enumerate()
        {
            let smooth = F::of(smaller(column.path.cells[index].smooth_depth_in(panel.bin), 1e12));
            let given = F::load(simd, &depths[passage.state]).mul_add(F::of(passage.scale), smooth);
            let (depth, own) = (given.max(F::of(0.0)), black::<S, F>(fits, 3 * index, offsets, unit));
            let (top, bottom) = (
                black::<S, F>(fits, 3 * index + 1, offsets, unit) - own,
                black::<S, F>(fits, 3 * index + 2, offsets, unit) - own,
            );
            let (inverse, mut change) = (depth.max(F::of(LEAST_SHARE)).recip(), zero);
            if column.sun(panel.bin) > 0.0 {
                change = -direct * F::attenuation(depth * F::of(column.sun_cosine.recip())).1;
                direct = (direct + change).max(F::of(LEAST_SHARE));
            }
            for ((&(weight, mass), crossing), radiance) in angles.iter().zip(crossings).zip(&mut *radiances) {
                let slant = depth * F::of(mass);
                let (passed, absorbed) = F::attenuation(slant);
                let gradient = gradient_weight(slant, inverse * F::of(2.0 / mass), passed, absorbed);
                let gain = (own - F::load(simd, radiance)).mul_add(absorbed, gradient * bottom);
                (*radiance, change) = (F::store(F::load(simd, radiance) + gain), gain.mul_add(F::of(weight), change));
                *crossing = Crossing {
                    absorbed: F::store(absorbed),
                    emitted_up: F::store(own.mul_add(absorbed, gradient * top)),
                };
            }
            (changes[2 * index], least, down) = (F::store(change), least.min(given), down + change);
        }
        let (cells, emissivity) = (column.passages.len(), column.path.surfaces[0].emissivity(panel.bin));
        let arriving = (down + F::of(column.sun(panel.bin) / unit)).max(F::of(0.0));
        changes[2 * cells] = F::store(
            black::<S, F>(fits, 3 * cells, offsets, unit)
                .mul_add(F::of(emissivity), arriving * F::of(1.0 - emissivity)),
        );
        radiances.fill(changes[2 * cells]);
        for (index, crossings) in crossings.chunks(angles.len()).enumerate().rev() {
            let mut change = zero;
            for ((&(weight, _), crossing), radiance) in angles.iter().zip(crossings).zip(&mut *radiances) {
                let gain = (-F::load(simd, radiance))
                    .mul_add(F::load(simd, &crossing.absorbed), F::load(simd, &crossing.emitted_up));
                (*radiance, change) = (F::store(F::load(simd, radiance) + gain), gain.mul_add(F::of(weight), change));
            }
            changes[2 * index + 1] = F::store(change);
        }
        F::to_block(least).reduce_min()
    }
}

/// The flux of a black body at one of the column's temperatures.
#[inline(always)]
fn black<S: Simd, F: Float>(fits: &PlanckFits, slot: usize, offsets: Block<S>, unit: f64) -> F::Nodes<S> {
    let flux = fits.at::<S, PLANCK>(slot, offsets) * (PI / unit);
    F::from_block(keep(flux.simd_gt(LEAST_SHARE * LEAST_SHARE.sqrt()), flux))
}

/// The largest error of the quadrature at the levels that are probed.
#[inline(always)]
fn worst_error<S: Simd, F: Float>(simd: S, changes: &[[F; LANES]]) -> f64 {
    let (ground, cells) = (F::load(simd, &changes[changes.len() - 1]), changes.as_chunks::<2>().0);
    let (mut down, mut up, mut worst) = (ground * F::of(0.0), ground, 0.0);
    for (upper, lower) in cells.chunks(PROBE_STEP).zip(cells.rchunks(PROBE_STEP)) {
        for (upper, lower) in upper.iter().zip(lower) {
            (down, up) = (down + F::load(simd, &upper[0]), up + F::load(simd, &lower[1]));
        }
        worst = larger(
            worst,
            larger(estimate_errors(F::to_block(down)).quadrature, estimate_errors(F::to_block(up)).quadrature),
        );
    }
    larger(worst, estimate_errors(F::to_block(ground)).quadrature)
}

impl Parts for FluxSweep<'_> {
    type Part = Means;

    fn clear(&self, stretch: &Stretch, part: &mut Means) -> Result<()> {
        (part.first_bin, part.was_negative) = (stretch.targets.start, false);
        part.values.clear();
        check::resize(&mut part.values, stretch.targets.len() * self.values_per_bin(), 0.0, PURPOSE)
    }
}

impl<F: Float> Integrand<F> for FluxSweep<'_> {
    type Scratch = Scratch<F>;

    fn scratch(&self, stretch: &Stretch) -> Result<Scratch<F>> {
        let (budget, angles, mut fits) = (self.budget, self.budget.angles(stretch), PlanckFits::default());
        fits.start(&budget.column.temperatures)?;
        dispatch!(self.level, simd => fits.cover(simd, (stretch.low, stretch.high), false, false));
        let places = [stretch.low, stretch.low.midpoint(stretch.high), stretch.high];
        let mut scratch = Scratch {
            fits,
            angles,
            hottest: places.into_iter().map(|nu| budget.hottest(nu)).fold(1e-280, f64::max),
            least_scale: budget.least_scale(places[1]),
            crossings: Vec::new(),
            radiances: vec![Default::default(); angles.len()],
            changes: vec![Default::default(); self.values_per_bin()],
        };
        check::resize(
            &mut scratch.crossings,
            budget.column.passages.len() * angles.len(),
            Crossing::default(),
            PURPOSE,
        )?;
        Ok(scratch)
    }

    fn take(&self, panel: &Panel, depths: &[[F; LANES]], scratch: &mut Scratch<F>, part: &mut Means) -> Result<bool> {
        let (sun, tolerance) = (self.budget.column.sun(panel.bin), self.budget.tolerance);
        let unit = larger(scratch.hottest, sun);
        dispatch!(self.level, simd => {
            let least = self.run(simd, panel, depths, unit, scratch);
            let allowed = QUADRATURE_SHARE * tolerance * larger(scratch.least_scale, sun) / unit * panel.slack();
            if panel.radius > 0.0 && worst_error(simd, &scratch.changes) > allowed {
                return Ok(false);
            }
            let (weights, first) = (F::from_block(panel.weights(simd)), (panel.bin - part.first_bin) * scratch.changes.len());
            for (sum, change) in part.values[first..].iter_mut().zip(&scratch.changes) {
                *sum += unit * (F::load(simd, change) * weights).reduce_sum().into();
            }
            part.was_negative |= least < -tolerance;
            Ok(true)
        })
    }
}
