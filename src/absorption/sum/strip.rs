//! A leaf's targets, and what has been added to each.

use super::lines::MAX_ROWS;
use super::targets::Targets;
use crate::vector::*;

pub const MAX_BLOCKS: usize = 8;
/// One block more than a leaf uses, so that the next edge can always be loaded.
pub const STRIDE: usize = MAX_BLOCKS + 1;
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
pub struct Strip {
    /// Points or edges, padded with the last.
    pub positions: Buffer,
    /// At each edge, a number whose fall across a bin is area in that bin.
    pub tails: [Buffer; MAX_ROWS],
    /// Point values, or areas in bins.
    pub sums: [Buffer; MAX_ROWS],
    /// Areas that already hold the radiation term.
    pub weighted: [Buffer; MAX_ROWS],
    pub blocks: usize,
    pub count: usize,
    pub narrowest: f64,
    pub widest: f64,
    pub weighting: Weighting,
}

impl Strip {
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, targets: Targets<'_>, first: usize, count: usize, rows: usize) {
        let last = targets.last_position(first + count);
        (self.count, self.blocks) = (count, (last + 1 - first).div_ceil(LANES));
        targets.fill(simd, first, last, &mut self.positions[..self.blocks + 1]);
        for row in 0..rows {
            self.sums[row][..self.blocks].fill([0.0; LANES]);
        }
        if !targets.are_bins() {
            return;
        }
        for row in 0..rows {
            self.tails[row][..self.blocks].fill([0.0; LANES]);
            self.weighted[row][..self.blocks].fill([0.0; LANES]);
        }
        let (mut narrowest, mut widest) = (Block::splat(simd, f64::INFINITY), Block::splat(simd, 0.0));
        for index in 0..self.blocks {
            let width = self.widths(simd, index);
            (narrowest, widest) = (width.simd_gt(0.0).select(width.min(narrowest), narrowest), widest.max(width));
        }
        (self.narrowest, self.widest) = (narrowest.reduce_min(), widest.reduce_max());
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

    /// The bin that holds `center`, or else a place in the spare block.
    #[inline(always)]
    pub fn bin_of<S: Simd>(&self, simd: S, center: f64) -> usize {
        let mut below = 0;
        for edges in &self.positions[..self.blocks] {
            below += LaneSet::of(load(simd, edges).simd_lt(center)).len();
        }
        if below.wrapping_sub(1) < self.count { below - 1 } else { MAX_BLOCKS * LANES }
    }
}
