//! The gas optics and sources of a path at the nodes of some panels, as the solver asks for them.

use crate::absorbers::curve::Curve;
use crate::fmm::{Accuracy, MAX_DERIVATIVES, PiecewiseSpectrum, Points};
use crate::optics::request::Request;
use crate::optics::route::Passage;
use crate::shape::surface::Row;
use crate::transfer::solver::planck_fits::{PLANCK, PlanckFits, RADIATION};
use crate::transfer::solver::sweep::{BLOCKS, Batch, Medium};
use crate::vector::*;
use crate::{Result, check};

/// The most tiles that are done together.
pub const MOST_TILES: usize = 16;

/// One state's optical depth over a section of the spectrum.
#[derive(Default)]
pub struct LayerOptics {
    pub lines: PiecewiseSpectrum,
    pub absorbers: Curve,
}

/// What one thread knows of a state in the current tile.
#[derive(Clone, Copy, Default)]
pub struct Visit {
    /// The run of its piecewise spectrum that holds the tile.
    pub run: usize,
    /// The batches for which its depths and its derivatives are kept.
    stamps: [u64; 2],
}

#[derive(Default)]
pub struct Memory {
    pub smooth: PlanckFits,
    pub visits: Vec<Visit>,
    /// By state, then by row; then the lines' own depth, which the radiation term's derivative needs.
    kept: Vec<Eight>,
    /// Counts the batches.
    stamp: u64,
}

impl Memory {
    pub fn start(&mut self, request: &Request<'_>, temperatures: &[f64], rows: usize) -> Result<()> {
        const PURPOSE: &str = "refining the radiance";
        let states = request.route.states.len();
        self.smooth.start(temperatures)?;
        check::resize(&mut self.visits, states, Visit::default(), PURPOSE)?;
        check::resize(&mut self.kept, states * kept_blocks(rows), [0.0; LANES], PURPOSE)
    }
}

#[inline(always)]
fn kept_blocks(rows: usize) -> usize {
    (rows + usize::from(rows > 1)) * BLOCKS
}

pub struct PanelOptics<'a> {
    pub request: &'a Request<'a>,
    pub layers: &'a [LayerOptics],
    pub accuracy: &'a Accuracy,
    pub memory: &'a mut Memory,
    pub rows: usize,
    pub has_radiation: bool,
    pub warming: [f64; MAX_DERIVATIVES],
    /// Each block's bin, and its tile's place in a row of `jacobians`.
    pub bins: [usize; BLOCKS],
    pub tiles: [usize; BLOCKS],
    pub jacobians: &'a mut [[f64; MOST_TILES]],
    /// The first tile's lower edge, from which `offsets` count.
    pub origin: f64,
    /// The absorbers' knot below the tile and the origin's distance from it, if there are any.
    pub knot: Option<(usize, f64)>,
    pub offsets: Batch,
    /// Of each node in the Jacobians.
    pub weights: Batch,
    pub row: Row,
}

impl PanelOptics<'_> {
    /// For after `offsets` have changed.
    #[inline(always)]
    pub fn start_batch(&mut self) {
        self.memory.stamp += 1;
    }

    #[inline(always)]
    fn smooth<S: Simd, const FUNCTION: usize>(&self, simd: S, slot: usize, block: usize) -> Block<S> {
        let smooth = &self.memory.smooth;
        smooth.at::<S, FUNCTION>(slot, load(simd, &self.offsets[block]) + (self.origin - smooth.origin()))
    }

    #[inline(always)]
    fn add_absorbers<S: Simd>(&self, simd: S, state: usize, row: usize, out: &mut [Eight]) {
        let Some((knot, above)) = self.knot else { return };
        for (out, offsets) in out.iter_mut().zip(&self.offsets) {
            add(out, polynomial(load(simd, offsets) + above, self.layers[state].absorbers.cubic(knot, row)));
        }
    }

    /// Where a row of a state is kept.
    #[inline(always)]
    fn kept(&mut self, state: usize, row: usize) -> &mut [Eight] {
        &mut self.memory.kept[state * kept_blocks(self.rows) + row * BLOCKS..]
    }

    /// Whether a state's depths (0) or derivatives (1) are kept for this batch. From now on they count as kept.
    #[inline(always)]
    fn visit(&mut self, state: usize, which: usize) -> bool {
        std::mem::replace(&mut self.memory.visits[state].stamps[which], self.memory.stamp) == self.memory.stamp
    }

    #[inline(always)]
    fn find_depths<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        aside_on_baseline!(S, {
            let (state, points) = (passage.state, Points { origin: self.origin, offsets: &self.offsets[..out.len()] });
            self.layers[state].lines.values(
                simd,
                self.accuracy,
                self.memory.visits[state].run,
                points,
                &mut self.row,
                out,
            );
            if self.has_radiation {
                if self.rows > 1 {
                    self.kept(state, self.rows)[..out.len()].copy_from_slice(out);
                }
                for (block, out) in out.iter_mut().enumerate() {
                    (self.smooth::<S, RADIATION>(simd, passage.cell, block) * load(simd, out)).store_array(out);
                }
            }
            self.add_absorbers(simd, state, 0, out);
        })
    }

    #[inline(always)]
    fn find_derivatives<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        aside_on_baseline!(S, {
            let (state, blocks) = (passage.state, out.len() / self.rows);
            let points = Points { origin: self.origin, offsets: &self.offsets[..blocks] };
            self.layers[state].lines.derivatives(simd, self.accuracy, self.memory.visits[state].run, points, out);
            for (row, out) in out.chunks_mut(blocks).enumerate().skip(1) {
                for (block, out) in out[..if self.has_radiation { blocks } else { 0 }].iter_mut().enumerate() {
                    let warmer = self.smooth::<S, { RADIATION + 1 }>(simd, passage.cell, block) * self.warming[row - 1];
                    self.smooth::<S, RADIATION>(simd, passage.cell, block)
                        .mul_add(*out, warmer * load(simd, &self.kept(state, self.rows)[block]))
                        .store_array(out);
                }
                self.add_absorbers(simd, state, row, out);
            }
        })
    }
}

impl Medium for PanelOptics<'_> {
    #[inline(always)]
    fn depths<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        let is_shared = self.request.route.states[passage.state].uses > 1;
        if !is_shared || !self.visit(passage.state, 0) {
            self.find_depths(simd, passage, out);
            if is_shared {
                self.kept(passage.state, 0)[..out.len()].copy_from_slice(out);
            }
        }
        if is_shared {
            for (out, kept) in out.iter_mut().zip(self.kept(passage.state, 0)) {
                (load(simd, kept) * passage.scale).store_array(out);
            }
        }
        let cell = &self.request.optics.path.cells[passage.cell];
        if !cell.smooth_depth.is_empty() {
            for (out, &bin) in out.iter_mut().zip(&self.bins) {
                add(out, Block::splat(simd, cell.smooth_depth_in(bin)));
            }
        }
    }

    #[inline(always)]
    fn derivatives<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]) {
        let (is_shared, blocks) = (self.request.route.states[passage.state].uses > 1, out.len() / self.rows);
        if !is_shared || !self.visit(passage.state, 1) {
            self.find_derivatives(simd, passage, out);
            if is_shared {
                self.kept(passage.state, 1)[..out.len() - blocks].copy_from_slice(&out[blocks..]);
            }
        }
        if is_shared {
            for (out, kept) in out[blocks..].iter_mut().zip(self.kept(passage.state, 1)) {
                (load(simd, kept) * passage.scale).store_array(out);
            }
        }
    }

    #[inline(always)]
    fn planck<S: Simd, const DERIVATIVE: bool>(&self, simd: S, slot: usize, block: usize) -> Block<S> {
        if DERIVATIVE {
            self.smooth::<S, { PLANCK + 1 }>(simd, slot, block)
        } else {
            self.smooth::<S, PLANCK>(simd, slot, block)
        }
    }

    #[inline(always)]
    fn emissivity<S: Simd>(&self, simd: S, surface: usize, block: usize) -> Block<S> {
        Block::splat(simd, self.request.optics.path.surfaces[surface].emissivity(self.bins[block]))
    }

    #[inline(always)]
    fn source<S: Simd>(&self, simd: S, block: usize) -> Block<S> {
        Block::splat(simd, self.request.source(self.bins[block]))
    }

    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, row: usize, values: &[Eight]) {
        let (row, mut products) = (&mut self.jacobians[row], [Block::splat(simd, 0.0); 4]);
        for ((values, weights), tiles) in
            values.chunks(4).zip(self.weights.as_chunks::<4>().0).zip(self.tiles.as_chunks::<4>().0)
        {
            for block in 0..4 {
                // The weights past the batch's end are 0.
                products[block] = load(simd, &values[block.min(values.len() - 1)]) * load(simd, &weights[block]);
            }
            for (sum, tile) in sum_each(products).to_array().into_iter().zip(tiles) {
                row[tile % MOST_TILES] += sum;
            }
        }
    }
}
