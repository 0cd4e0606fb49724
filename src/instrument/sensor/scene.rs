//! The radiance of one path at the nodes of some tables.

use super::tables::{BATCH, PURPOSE, Tables};
use crate::absorbers::curve::Curve;
use crate::atmosphere::Path;
use crate::fmm::MAX_ROWS;
use crate::hitran::Conditions;
use crate::optics::cell::fill_curve;
use crate::optics::quantity::{Quantity, derivative_count};
use crate::optics::route::{self, Passage, Route};
use crate::transfer::solver::planck::planck;
use crate::transfer::solver::sweep::{BLOCKS, Medium, Sweep, SweepSetup};
use crate::vector::*;
use crate::{Result, check};

/// What all scenes of a sensor share.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub tables: &'a Tables,
    pub route: &'a Route,
    /// The sensor's own path, which has the cells' smooth depths.
    pub base: &'a Path,
    /// By bin; empty for darkness.
    pub source: &'a [f64],
    pub level: Level,
}

/// Scratch memory. Once it is ready for a stage, nothing allocates.
#[derive(Default)]
pub struct Scene {
    /// Each term's weight and its derivatives in T, ln p and ln x; and where those of each cell start.
    weights: Vec<[f64; 4]>,
    starts: Vec<usize>,
    coldness: Vec<f64>,
    /// By node: the source, then each surface's emissivity.
    boundaries: Vec<f64>,
    /// By cell, then by row, then by node: absorbers and smooth depths, if the path has any.
    others: Vec<f64>,
    curve: Curve,
    sweep: Sweep,
    /// By node; and by row, then by node.
    pub radiance: Vec<f64>,
    pub jacobians: Vec<f64>,
}

impl Scene {
    /// Makes room for this many quantities at a time.
    pub fn prepare(&mut self, stage: &Stage<'_>, quantities: usize) -> Result<()> {
        let (Stage { tables, route, base, .. }, nodes) = (stage, stage.tables.nu.len());
        let (cells, has_others) = (
            base.cells.len(),
            !base.absorbers.is_empty() || base.cells.iter().any(|cell| !cell.smooth_depth.is_empty()),
        );
        check::resize(&mut self.starts, cells, 0, PURPOSE)?;
        let mut terms = 0;
        for passage in route.passages() {
            self.starts[passage.cell] = terms;
            terms += tables.entries[tables.states[passage.state].clone()]
                .iter()
                .map(|entry| entry.terms.len())
                .sum::<usize>();
        }
        check::resize(&mut self.weights, terms, [0.0; 4], PURPOSE)?;
        check::resize(&mut self.coldness, 2 * cells + base.surfaces.len(), 0.0, PURPOSE)?;
        check::resize(&mut self.boundaries, (1 + base.surfaces.len()) * nodes, 0.0, PURPOSE)?;
        self.boundaries
            .iter_mut()
            .zip(&tables.nodes)
            .for_each(|(out, node)| *out = stage.source.get(node.bin).copied().unwrap_or(0.0));
        check::resize(&mut self.others, if has_others { cells * (1 + quantities) * nodes } else { 0 }, 0.0, PURPOSE)?;
        check::resize(&mut self.radiance, nodes, 0.0, PURPOSE)?;
        check::resize(&mut self.jacobians, quantities * cells * nodes, 0.0, PURPOSE)?;
        self.curve.clear(nodes, MAX_ROWS)?;
        self.sweep.reserve(if quantities > 0 { route.legs.len() } else { 0 })
    }

    /// `emissivity` takes a surface and a bin.
    pub fn solve(
        &mut self,
        stage: &Stage<'_>,
        path: &Path,
        emissivity: impl Fn(usize, usize) -> f64,
        quantities: &[Quantity],
    ) -> Result<()> {
        let (tables, nodes, rows) = (stage.tables, stage.tables.nu.len(), 1 + derivative_count(quantities));
        self.weigh(stage, path);
        self.coldness.iter_mut().zip(route::temperatures(path)).for_each(|(out, kelvin)| *out = kelvin.recip());
        for (surface, row) in self.boundaries.chunks_mut(nodes.max(1)).skip(1).enumerate() {
            row.iter_mut().zip(&tables.nodes).for_each(|(out, node)| *out = emissivity(surface, node.bin));
        }
        for (cell, others) in self.others.chunks_mut((rows * nodes).max(1)).take(path.cells.len()).enumerate() {
            fill_curve((path, tables.is_lblrtm), cell, quantities, &tables.nu, &mut self.curve)?;
            for (row, others) in others.chunks_mut(nodes).enumerate() {
                others.iter_mut().enumerate().for_each(|(node, out)| *out = self.curve.cubic(node, row)[0]);
            }
            let base = &stage.base.cells[cell];
            others.iter_mut().zip(&tables.nodes).for_each(|(out, node)| *out += base.smooth_depth_in(node.bin));
        }
        self.jacobians[..quantities.len() * path.cells.len() * nodes].fill(0.0);
        let mut sweep = std::mem::take(&mut self.sweep);
        for first in (0..nodes).step_by(BATCH) {
            let blocks = (tables.nodes.len() - first).div_ceil(LANES).min(BLOCKS);
            let sweep_setup = SweepSetup {
                legs: &stage.route.legs,
                cells: path.cells.len(),
                blocks,
                is_recorded: !quantities.is_empty(),
                hidden: 0.0,
                brightest: 1.0,
            };
            let mut medium = Tabulated { tables, scene: self, quantities, rows, first };
            dispatch!(stage.level, simd => sweep.run(simd, &sweep_setup, &mut medium));
            if sweep_setup.is_recorded {
                dispatch!(stage.level, simd => sweep.differentiate(simd, &sweep_setup, quantities, &mut medium));
            }
            self.radiance[first..][..blocks * LANES].copy_from_slice(sweep.radiance[..blocks].as_flattened());
        }
        self.sweep = sweep;
        Ok(())
    }

    fn weigh(&mut self, stage: &Stage<'_>, path: &Path) {
        for passage in stage.route.passages() {
            let (cell, mut weights) = (&path.cells[passage.cell], self.weights[self.starts[passage.cell]..].iter_mut());
            for entry in &stage.tables.entries[stage.tables.states[passage.state].clone()] {
                let conditions = Conditions {
                    pressure_atm: cell.pressure_atm,
                    temperature_k: cell.temperature_k,
                    self_fraction: cell.mole_fraction(entry.molecule),
                };
                let (place, amount) = (
                    entry.frame.place(conditions, entry.highest),
                    conditions.self_fraction * cell.column() / entry.column,
                );
                for (&term, out) in entry.terms.iter().zip(&mut weights) {
                    let [value, by_heat, by_pressure, by_fraction] = place.of(term);
                    *out = [value, by_heat - value / cell.temperature_k, by_pressure + value, by_fraction + value]
                        .map(|weight| weight * amount);
                }
            }
        }
    }
}

/// The batch of nodes from `first`.
struct Tabulated<'a> {
    tables: &'a Tables,
    scene: &'a mut Scene,
    quantities: &'a [Quantity],
    rows: usize,
    first: usize,
}

impl Tabulated<'_> {
    /// One row of a cell: the sum of the terms of `molecule`, or of all gases, with the weights of one kind.
    #[inline(always)]
    fn add_up<S: Simd>(
        &self,
        simd: S,
        passage: &Passage,
        (row, kind, molecule): (usize, usize, Option<i32>),
        out: &mut [Eight],
    ) {
        let (Self { tables, scene, .. }, mut sums) = (self, [Block::splat(simd, 0.0); BLOCKS]);
        let mut weights = &scene.weights[scene.starts[passage.cell]..];
        for entry in &tables.entries[tables.states[passage.state].clone()] {
            let own = weights.split_off(..entry.terms.len()).unwrap_or_default();
            if molecule.is_some_and(|wanted| wanted != entry.molecule) {
                continue;
            }
            for (weights, values) in own.iter().zip(&tables.values[self.first / BATCH * tables.rows + entry.first..]) {
                for (sum, values) in sums.iter_mut().zip(values) {
                    let (low, high) = fearless_simd::f32x8::simd_from(simd, *values).widen();
                    *sum = low.combine(high).mul_add(weights[kind], *sum);
                }
            }
        }
        for (index, (out, sum)) in out.iter_mut().zip(sums).enumerate() {
            sum.store_array(out);
            if !scene.others.is_empty() {
                add(
                    out,
                    block(
                        simd,
                        &scene.others,
                        (passage.cell * self.rows + row) * tables.nu.len() + self.first + index * LANES,
                    ),
                );
            }
        }
    }
}

impl Medium for Tabulated<'_> {
    #[inline(always)]
    fn depths<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        self.add_up(simd, passage, (0, 0, None), out);
    }

    #[inline(always)]
    fn derivatives<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        for (row, out) in out.chunks_mut(out.len() / self.rows).enumerate().skip(1) {
            let which = match self.quantities[row - 1] {
                Quantity::Temperature => (row, 1, None),
                Quantity::Pressure => (row, 2, None),
                Quantity::Molecule(molecule) => (row, 3, Some(molecule)),
                _ => continue,
            };
            self.add_up(simd, passage, which, out);
        }
    }

    #[inline(always)]
    fn planck<S: Simd, const DERIVATIVE: bool>(&self, simd: S, slot: usize, index: usize) -> Block<S> {
        planck::<S, DERIVATIVE>(
            block(simd, &self.tables.nu, self.first + index * LANES),
            Block::splat(simd, self.scene.coldness[slot]),
        )
    }

    #[inline(always)]
    fn emissivity<S: Simd>(&self, simd: S, surface: usize, index: usize) -> Block<S> {
        block(simd, &self.scene.boundaries, (surface + 1) * self.tables.nu.len() + self.first + index * LANES)
    }

    #[inline(always)]
    fn source<S: Simd>(&self, simd: S, index: usize) -> Block<S> {
        block(simd, &self.scene.boundaries, self.first + index * LANES)
    }

    #[inline(always)]
    fn take<S: Simd>(&mut self, _: S, row: usize, values: &[Eight]) {
        self.scene.jacobians[row * self.tables.nu.len() + self.first..][..values.len() * LANES]
            .copy_from_slice(values.as_flattened());
    }
}
