//! The targets of one leaf, and what has been added to each so far.

use std::ops::Range;

use crate::fmm::sources::group::MAX_ROWS;
use crate::fmm::targets::Targets;
use crate::vector::*;

pub const MAX_BLOCKS: usize = 16;
/// One block more than a leaf uses, so that the next edge can always be loaded.
pub const STRIDE: usize = MAX_BLOCKS + 1;
const SPARE: usize = MAX_BLOCKS * LANES;
pub type Buffer = [Eight; STRIDE];

/// How the radiation term R acts on a leaf's bins.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Weighting {
    /// There is none, or it is as good as constant in each bin.
    #[default]
    Flat,
    /// Lines are integrated with the factor 1 + tilt·(ν − middle), and each bin then gets R over that.
    Tilted { tilt: f64, middle: f64 },
    /// Everything is integrated with R itself.
    Curved,
}

#[derive(Default)]
#[repr(align(64))]
pub struct LeafBuffer {
    /// Points or edges, padded with the last.
    pub positions: Buffer,
    /// At each edge, a number whose fall across a bin is area in that bin.
    pub tails: [Buffer; MAX_ROWS],
    /// Point values, or areas in bins.
    pub sums: [Buffer; MAX_ROWS],
    /// Areas that already hold the radiation term.
    pub weighted: [Buffer; MAX_ROWS],
    /// The width of the bins, if they are equal and lines are divided into cores and wings; else 0.
    /// Only then are the bins' middles, from the first edge, and the wings' means in use.
    pub step: f64,
    pub per_block: f64,
    pub middles: Buffer,
    pub means: [Buffer; MAX_ROWS],
    pub blocks: usize,
    pub count: usize,
    pub narrowest: f64,
    pub widest: f64,
    pub weighting: Weighting,
}

impl LeafBuffer {
    /// `step` is that of [`Self::step`].
    #[inline(always)]
    pub fn start<S: Simd>(
        &mut self,
        simd: S,
        (targets, step): (Targets<'_>, f64),
        first: usize,
        count: usize,
        rows: usize,
    ) {
        aside_on_baseline!(S, {
            let last = targets.last_position(first + count);
            (self.count, self.blocks) = (count, (last + 1 - first).div_ceil(LANES));
            targets.fill(simd, first, last, &mut self.positions[..self.blocks + 1]);
            let zero = Block::splat(simd, 0.0);
            for row in 0..rows {
                for index in 0..self.blocks.min(MAX_BLOCKS) {
                    for buffer in [&mut self.sums, &mut self.tails, &mut self.weighted, &mut self.means] {
                        zero.store_array(&mut buffer[row][index]);
                    }
                }
            }
            self.set_step(step);
            (self.narrowest, self.widest) = (step, step);
            if step > 0.0 || !targets.are_bins() {
                return;
            }
            let (mut narrowest, mut widest) = (Block::splat(simd, f64::INFINITY), zero);
            for index in 0..self.blocks {
                let width = self.widths(simd, index);
                (narrowest, widest) = (width.simd_gt(0.0).select(width.min(narrowest), narrowest), widest.max(width));
            }
            (self.narrowest, self.widest) = (narrowest.reduce_min(), widest.reduce_max());
        })
    }

    #[inline(always)]
    pub fn set_step(&mut self, step: f64) {
        if step != self.step {
            self.middles
                .as_flattened_mut()
                .iter_mut()
                .zip(0..)
                .for_each(|(middle, bin)| *middle = (f64::from(bin) + 0.5) * step);
            (self.step, self.per_block) = (step, (step * LANES as f64).recip());
        }
    }

    #[inline(always)]
    pub fn edges(&self) -> &[f64] {
        &self.positions.as_flattened()[..=self.count]
    }

    #[inline(always)]
    pub fn upper_edges<S: Simd>(&self, simd: S, index: usize) -> Block<S> {
        block(simd, self.positions.as_flattened(), index * LANES + 1)
    }

    #[inline(always)]
    pub fn widths<S: Simd>(&self, simd: S, index: usize) -> Block<S> {
        self.upper_edges(simd, index) - load(simd, &self.positions[index])
    }

    /// The bin between the edges of `blocks` that holds `center`, or else a place in the spare block.
    #[inline(always)]
    pub fn bin_of<S: Simd>(&self, simd: S, center: f64, blocks: Range<usize>) -> usize {
        let mut below = blocks.start * LANES;
        for edges in &self.positions[blocks.clone()] {
            below += LaneSet::of(load(simd, edges).simd_lt(center)).len();
        }
        self.bin_after(below, blocks)
    }

    /// The same, given the number of edges below it.
    #[inline(always)]
    pub fn bin_after(&self, below: usize, blocks: Range<usize>) -> usize {
        let is_within = (below > blocks.start * LANES) & (below < blocks.end * LANES) & (below <= self.count);
        if is_within { below - 1 } else { SPARE }
    }

    /// Adds a plain line that has the tails `own` at the edges of `blocks`, and none elsewhere.
    #[inline(always)]
    pub fn add_core<S: Simd>(&mut self, simd: S, blocks: Range<usize>, own: &[Eight], center: f64, strength: f64) {
        for (tails, own) in self.tails[0][blocks.clone()].iter_mut().zip(own) {
            add(tails, load(simd, own));
        }
        self.close(0, blocks.clone(), (own[0][0], own[blocks.len() - 1][LANES - 1]));
        let bin = self.bin_of(simd, center, blocks);
        self.sums[0].as_flattened_mut()[bin] += strength;
    }

    /// For a line that has tails only at the edges of `blocks`: takes back their steps from nothing to
    /// `first` and from `last` to nothing.
    #[inline(always)]
    pub fn close(&mut self, row: usize, blocks: Range<usize>, (first, last): (f64, f64)) {
        let sums = self.sums[row].as_flattened_mut();
        let (start, end) = (blocks.start * LANES, blocks.end * LANES - 1);
        sums[start.checked_sub(1).unwrap_or(SPARE)] += first;
        sums[end] -= last;
    }
}
