//! Seeded atmospheres from all over a sensor's range, its corners included.

use std::f64::consts::TAU;

use super::range::SensorRange;
use crate::absorption::Grid;
use crate::atmosphere::Path;
use crate::random::Random;

/// An emissivity varies over no fewer channel widths than this. One that varies over less than
/// `FULL_WAVE` widths does so by less than its whole range.
const SHORTEST_WAVE: f64 = 10.0;
const FULL_WAVE: f64 = 60.0;

/// A surface's emissivity: a wave, blended with that of the sensor's own path.
struct Emissivity {
    mean: f64,
    amplitude: f64,
    wavelength: f64,
    phase: f64,
    own_share: f64,
}

pub struct Draw {
    /// Without the arrays that have a value for each bin.
    pub path: Path,
    emissivities: Vec<Emissivity>,
}

struct Drawer<'a> {
    random: Random,
    base: &'a Path,
    /// Whether every quantity is at one end of its range in all cells.
    is_corner: bool,
}

impl Drawer<'_> {
    /// From −1 to 1, and often at an end.
    fn value(&mut self) -> f64 {
        self.random.between(-1.0, 1.0).mul_add(if self.is_corner { 1e9 } else { 1.3 }, 0.0).clamp(-1.0, 1.0)
    }

    /// One for each cell: all alike, all apart, a step along the path, a wave in height, or at the ends of the range.
    fn profile(&mut self) -> Vec<f64> {
        let (base, [first, second]) = (self.base, [self.value(), self.value()]);
        let (step, turns, phase) =
            (self.random.below(base.cells.len() + 1), self.random.decades(-0.5, 1.0), self.random.between(0.0, TAU));
        let (kind, noise) = (if self.is_corner { 0 } else { self.random.below(8) }, self.random.decades(-1.5, 0.0));
        let one = |index: usize| match kind {
            0 => first,
            1 => self.value(),
            2 if index < step => first,
            2 => second,
            3 => 0.5 * first + (turns * base.cells[index].pressure_atm.max(1e-30).ln() + phase).sin(),
            4 => first + noise * self.value(),
            5 => self.value().signum(),
            _ => first.signum(),
        };
        (0..base.cells.len()).map(one).map(|value| value.clamp(-1.0, 1.0)).collect()
    }

    fn emissivity(&mut self, width: f64, has_own: bool) -> Emissivity {
        let (mean, widths) = (0.5 + 0.5 * self.value(), SHORTEST_WAVE * self.random.decades(0.0, 1.3));
        let amplitude = mean.min(1.0 - mean) * (widths / FULL_WAVE).min(1.0) * self.random.pick(&[0.0, 0.5, 1.0]);
        let own_share = if has_own { self.random.between(-0.5, 1.5).clamp(0.0, 1.0) } else { 0.0 };
        Emissivity { mean, amplitude, wavelength: widths * width, phase: self.random.between(0.0, TAU), own_share }
    }
}

/// A copy of `base` without its arrays by bin.
pub fn skeleton(base: &Path) -> Path {
    let mut path = base.clone();
    path.cells.iter_mut().for_each(|cell| cell.smooth_depth = Vec::new());
    path.surfaces.iter_mut().for_each(|surface| surface.emissivity = vec![1.0]);
    path
}

impl Draw {
    /// `width` is that of the channels.
    pub fn new(seed: usize, base: &Path, skeleton: &Path, range: &SensorRange, width: f64) -> Self {
        let (mut drawer, mut path) =
            (Drawer { random: Random::new(seed as u64), base, is_corner: seed.is_multiple_of(5) }, skeleton.clone());
        let warmed = |kelvin: f64, by: f64| (kelvin + by * range.temperature_k).max(1.0);
        let [heat, ends, pressure, length] = [(); 4].map(|()| drawer.profile());
        let ends_share = drawer.random.pick(&[0.0, 0.0, 0.2, 1.0]);
        for (index, cell) in path.cells.iter_mut().enumerate() {
            cell.temperature_k = warmed(cell.temperature_k, heat[index]);
            cell.ends = cell
                .ends
                .map(|(far, near)| (far, warmed(near, heat[index] + ends_share * (ends[index] - heat[index]))));
            cell.pressure_atm *= 1.0 + range.pressure_share * pressure[index];
            cell.length_cm *= range.factor.powf(length[index]);
        }
        let mut molecules: Vec<i32> = base.cells.iter().flat_map(|cell| &cell.gases).map(|gas| gas.0).collect();
        molecules.sort_unstable();
        molecules.dedup();
        for molecule in molecules {
            for (cell, by) in path.cells.iter_mut().zip(drawer.profile()) {
                let others: f64 = cell.gases.iter().filter(|gas| gas.0 != molecule).map(|gas| gas.1).sum();
                let own = cell.gases.iter_mut().filter(|gas| gas.0 == molecule);
                own.for_each(|gas| gas.1 = (gas.1 * range.factor.powf(by)).min(gas.1.max(1.0 - others)));
            }
        }
        for fractions in path.absorbers.iter_mut().filter_map(|added| added.fractions.as_mut()) {
            fractions
                .iter_mut()
                .zip(drawer.profile())
                .for_each(|(fraction, by)| *fraction = (*fraction * range.factor.powf(by)).min(1.0));
        }
        path.surfaces
            .iter_mut()
            .for_each(|surface| surface.temperature_k = warmed(surface.temperature_k, drawer.value()));
        let emissivities =
            base.surfaces.iter().map(|surface| drawer.emissivity(width, surface.emissivity.len() > 1)).collect();
        Self { path, emissivities }
    }

    pub fn emissivity(&self, base: &Path, grid: &Grid, surface: usize, bin: usize) -> f64 {
        let Emissivity { mean, amplitude, wavelength, phase, own_share } = self.emissivities[surface];
        let wave = if amplitude == 0.0 {
            mean
        } else {
            mean + amplitude * (TAU * grid.center(bin) / wavelength + phase).sin()
        };
        (wave + own_share * (base.surfaces[surface].emissivity(bin) - wave)).clamp(0.0, 1.0)
    }

    /// The path as the full calculation takes it.
    pub fn whole(&self, base: &Path, grid: &Grid) -> Path {
        let mut path = self.path.clone();
        path.cells
            .iter_mut()
            .zip(&base.cells)
            .for_each(|(cell, base)| cell.smooth_depth.clone_from(&base.smooth_depth));
        for (index, surface) in path.surfaces.iter_mut().enumerate() {
            surface.emissivity = (0..grid.bin_count()).map(|bin| self.emissivity(base, grid, index, bin)).collect();
        }
        path
    }
}
