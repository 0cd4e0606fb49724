//! The smallest boxes, where the lines that are still pending are added target by target.

use std::f64::consts::FRAC_1_PI;

use super::Targets;
use super::local::Local;
use super::rules::{CUT_TERMS, Rules};
use super::values::View;
use crate::shape::Voigt;
use crate::shape::area::Area;
use crate::shape::surface::{Row, SPLIT_SHARE};
use crate::vector::*;

pub const MAX_BLOCKS: usize = 8;
/// One block more than a leaf uses, so that the next edge can always be loaded.
type Buffer = [[f64; LANES]; MAX_BLOCKS + 1];

#[repr(align(64))]
pub struct Leaf {
    /// Points or edges, padded with the last.
    positions: Buffer,
    /// At each edge, a number whose fall across a bin is area in that bin.
    tails: Buffer,
    areas: Buffer,
    /// Point values or bin means.
    results: Buffer,
    blocks: usize,
    count: usize,
    are_bins: bool,
    narrowest: f64,
}

impl Leaf {
    pub fn new(blocks: usize, are_bins: bool) -> Self {
        let zeros = [[0.0; LANES]; MAX_BLOCKS + 1];
        Self {
            positions: zeros,
            tails: zeros,
            areas: zeros,
            results: zeros,
            blocks,
            count: 0,
            are_bins,
            narrowest: 0.0,
        }
    }

    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, targets: Targets<'_>, first: usize, count: usize) {
        self.count = count;
        let last = targets.last_position(first + count);
        let end = targets.position(last);
        let positions = &mut self.positions.as_flattened_mut()[..self.blocks * LANES + 1];
        let (used, padding) = positions.split_at_mut(last + 1 - first);
        for (index, position) in used.iter_mut().enumerate() {
            // Adding zero turns −0 into 0, whose side of a line centred there is unambiguous.
            *position = targets.position(first + index) + 0.0;
        }
        padding.fill(end + 0.0);
        let mut narrowest = Block::splat(simd, f64::INFINITY);
        for index in 0..self.blocks {
            (self.tails[index], self.areas[index], self.results[index]) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
            let width = self.widths(simd, index);
            narrowest = width.simd_gt(0.0).select(width.min(narrowest), narrowest);
        }
        self.narrowest = narrowest.reduce_min();
    }

    #[inline(always)]
    fn widths<S: Simd>(&self, simd: S, index: usize) -> Block<S> {
        block(simd, self.positions.as_flattened(), index * LANES + 1) - Block::simd_from(simd, self.positions[index])
    }

    /// Adds `lanes` of a group, of which `inside` are not cut off anywhere in the leaf. Returns the
    /// lines whose pedestal is left for the caller to subtract from the whole leaf.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        view: &View<'_, S>,
        rules: &Rules,
        lanes: LaneSet,
        inside: LaneSet,
        pedestals: &[f64; LANES],
        row: &mut Row,
    ) -> LaneSet {
        if !self.are_bins {
            self.add_points(view, rules, lanes, inside, pedestals, row);
            return lanes & inside;
        }
        let (mut whole, mut cut) = (lanes & inside, lanes - inside);
        if whole.any() {
            whole = self.add_by_tails(view, rules, whole, row);
        }
        if cut.any() {
            cut = self.add_at_cutoff(view, rules, cut);
        }
        for lane in lanes - whole - cut {
            self.add_precise_areas(rules, view.group.line(lane), view.group.center[lane], pedestals[lane]);
        }
        whole
    }

    #[inline(always)]
    fn add_points<S: Simd>(
        &mut self,
        view: &View<'_, S>,
        rules: &Rules,
        lanes: LaneSet,
        inside: LaneSet,
        pedestals: &[f64; LANES],
        row: &mut Row,
    ) {
        let (simd, blocks) = (view.nearest.token(), self.blocks);
        // The uncut lines go straight to the results; each cut one goes through a spare buffer.
        let (mut batch, mut cut_lane, mut cut) = (lanes & inside, None::<usize>, lanes - inside);
        loop {
            let sums = if cut_lane.is_some() { &mut self.tails } else { &mut self.results };
            view.add_values(rules, batch, 0.0, &self.positions[..blocks], row, &mut sums[..blocks]);
            if let Some(lane) = cut_lane {
                for index in 0..blocks {
                    let distance = (Block::simd_from(simd, self.positions[index]) - view.group.center[lane]).abs();
                    let value = Block::simd_from(simd, std::mem::take(&mut self.tails[index])) - pedestals[lane];
                    let reached =
                        if rules.pedestal { distance.simd_lt(rules.cutoff) } else { distance.simd_le(rules.cutoff) };
                    (keep(reached, value) + Block::simd_from(simd, self.results[index]))
                        .store_array(&mut self.results[index]);
                }
            }
            let Some(lane) = cut.next() else { return };
            (batch, cut_lane) = (LaneSet::only(lane), Some(lane));
        }
    }

    /// Takes the lines whose bins are wide enough to be differences of tails, and returns them.
    #[inline(always)]
    fn add_by_tails<S: Simd>(&mut self, view: &View<'_, S>, rules: &Rules, lanes: LaneSet, row: &mut Row) -> LaneSet {
        let (simd, group) = (view.nearest.token(), view.group);
        let (lorentz, scale) = (view.load(&group.lorentz), view.scale());
        // A tail's rounding is about 3e-15 of the line's area, or 1e-12 of the tail if the Gaussian is apart.
        let span = view.farthest + scale;
        let split = lorentz.simd_lt(scale * (0.999 * SPLIT_SHARE));
        let resolved =
            (lorentz * self.narrowest).simd_ge(span * span * 2e-8) | (split & span.simd_le(1e5 * self.narrowest));
        let taken = lanes & view.allow_quick(rules) & LaneSet::of(resolved);
        let lines = view.quick_lines();
        for lane in taken {
            let center = group.center[lane];
            lines.line(group, lane).add_tails(
                simd,
                row,
                center,
                &self.positions[..self.blocks],
                &mut self.tails[..self.blocks],
            );
            let mut below = 0;
            for edges in &self.positions[..self.blocks] {
                below += LaneSet::of(Block::simd_from(simd, *edges).simd_lt(center)).len();
            }
            // With no edge below, or all, the centre is outside; the spare block takes the strength.
            let bin = if below.wrapping_sub(1) < self.count { below - 1 } else { MAX_BLOCKS * LANES };
            self.areas.as_flattened_mut()[bin] += group.strength[lane];
        }
        taken
    }

    /// Takes the lines that a series about their cut-off serves, and returns them.
    #[inline(always)]
    fn add_at_cutoff<S: Simd>(&mut self, view: &View<'_, S>, rules: &Rules, lanes: LaneSet) -> LaneSet {
        let edges = self.positions.as_flattened();
        let depth = (edges[self.count] - edges[0]) * (1.0 + rules.cut_margin);
        if depth > rules.cut_widths[3] || self.narrowest < rules.cut_least_bin {
            return LaneSet::NONE;
        }
        let taken = lanes & LaneSet::of(view.load(&view.group.doppler).simd_le(rules.cut_doppler));
        if depth <= rules.cut_widths[0] {
            self.add_cut_series::<S, { CUT_TERMS[0] }>(view, rules, taken);
        } else if depth <= rules.cut_widths[1] {
            self.add_cut_series::<S, { CUT_TERMS[1] }>(view, rules, taken);
        } else if depth <= rules.cut_widths[2] {
            self.add_cut_series::<S, { CUT_TERMS[2] }>(view, rules, taken);
        } else {
            self.add_cut_series::<S, { CUT_TERMS[3] }>(view, rules, taken);
        }
        taken
    }

    /// The area between an edge and the cut-off, as a series in their distance δ. It is exactly 0
    /// beyond the cut-off, accurate for the thinnest sliver, and its first term is the pedestal.
    #[inline(always)]
    fn add_cut_series<S: Simd, const TERMS: usize>(&mut self, view: &View<'_, S>, rules: &Rules, lanes: LaneSet) {
        // With sₖ = −Im (cutoff + iγ)⁻ᵏ⁻¹, π·profile = Σ δᵏ (sₖ + σ²(k + 1)(k + 2)/4·sₖ₊₂).
        let (simd, group) = (view.nearest.token(), view.group);
        let (lorentz, doppler) = (view.load(&group.lorentz), view.load(&group.doppler));
        let inverse = lorentz.mul_add(lorentz, rules.cutoff * rules.cutoff).recip();
        let (trace, variance) = (inverse * (2.0 * rules.cutoff), doppler * doppler);
        let side = Block::splat(simd, 1.0).copysign(-view.load(&group.center) + self.positions[0][0]);
        let mut this = lorentz * inverse * view.load(&group.strength) * side;
        let mut next = this * trace;
        let mut terms = [[0.0; LANES]; TERMS];
        for (k, term) in terms.iter_mut().enumerate() {
            let after = next.mul_sub(trace, this * inverse);
            let profile = (after * variance).mul_add(((k + 1) * (k + 2)) as f64 / 4.0, this);
            (profile * (FRAC_1_PI / (k + 1) as f64)).store_array(term);
            (this, next) = (next, after);
        }
        if rules.pedestal {
            terms[0] = [0.0; LANES];
        }
        let inward = (-side).to_array();
        for lane in lanes {
            for (edges, tails) in self.positions[..self.blocks].iter().zip(&mut self.tails) {
                let depth =
                    (Block::simd_from(simd, *edges) - group.center[lane]).mul_add(inward[lane], rules.cutoff).max(0.0);
                let mut sum = Block::splat(simd, terms[TERMS - 1][lane]);
                for k in (0..TERMS - 1).rev() {
                    sum = sum.mul_add(depth, terms[k][lane]);
                }
                sum.mul_add(depth, *tails).store_array(tails);
            }
        }
    }

    /// The general case: each bin is clipped at the cut-off and integrated to double precision.
    #[inline(never)]
    fn add_precise_areas(&mut self, rules: &Rules, line: Voigt, center: f64, pedestal: f64) {
        dispatch!(rules.level, simd => {
            let mut area = Area::new(line);
            for index in 0..self.count.div_ceil(LANES) {
                let low = Block::simd_from(simd, self.positions[index]) - center;
                let high = block(simd, self.positions.as_flattened(), index * LANES + 1) - center;
                let clipped = low.simd_lt(-rules.cutoff) | high.simd_gt(rules.cutoff);
                let (low, high) = (low.max(-rules.cutoff), high.min(rules.cutoff));
                let width = clipped.select(high - low, self.widths(simd, index));
                let reached = width.simd_gt(0.0);
                if reached.any_true() {
                    let exact = area.over(low.max(-high), width.max(0.0)).max(0.0) * line.area;
                    let sum = keep(reached, width.mul_add(-pedestal, exact)) + Block::simd_from(simd, self.areas[index]);
                    sum.store_array(&mut self.areas[index]);
                }
            }
        });
    }

    /// Adds the smooth part, less `pedestal`, and writes the results.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, simd: S, local: &Local, pedestal: f64, accumulate: bool, out: &mut [f64]) {
        let blocks = self.blocks;
        if self.are_bins {
            for index in 0..blocks {
                let fall = Block::simd_from(simd, self.tails[index])
                    - block(simd, self.tails.as_flattened(), index * LANES + 1);
                ((fall + Block::simd_from(simd, self.areas[index])) / self.widths(simd, index))
                    .store_array(&mut self.results[index]);
            }
            local.add_means(simd, self.positions.as_flattened(), &mut self.results[..blocks]);
        } else {
            local.add_values(simd, 0.0, &self.positions[..blocks], &mut self.results[..blocks]);
        }
        let results = self.results.as_flattened();
        if accumulate {
            out.iter_mut().zip(results).for_each(|(out, result)| *out += result - pedestal);
        } else {
            out.iter_mut().zip(results).for_each(|(out, result)| *out = result - pedestal);
        }
    }
}
