//! The smallest boxes, where the lines that are still pending are added target by target.

use std::ops::Range;

use crate::Result;
use crate::fmm::far::local::{LocalExpansion, NODE_BLOCKS, node_offsets};
use crate::fmm::near::bin_means;
use crate::fmm::near::cut_lines;
use crate::fmm::near::leaf_buffer::{LeafBuffer, MAX_BLOCKS, STRIDE, Weighting};
use crate::fmm::near::non_voigt;
use crate::fmm::near::quadrature::{Quadrature, add_precise_areas};
use crate::fmm::near::single_line::Points;
use crate::fmm::near::view::GroupView;
use crate::fmm::radiation::Radiation;
use crate::fmm::sources::group::MAX_ROWS;
use crate::fmm::traversal::target_box::{BoxConsumer, Pending, TargetBox, Traversal};
use crate::vector::gauss::RULE;
use crate::vector::*;

/// One slice for each row of a sum; the rest are empty.
pub type Rows<'a> = [&'a mut [f64]; MAX_ROWS];

/// A leaf that is narrower than this share of its wavenumber is far from the zero of the radiation term.
const TILTED_SHARE: f64 = 0.01;

/// Writes the sum at the targets of some leaves.
pub struct Leaves<'a, 'b> {
    pub traversal: Traversal<'a>,
    pub wanted: Range<usize>,
    pub accumulate: bool,
    /// Whether the box is nothing but its polynomials, over equal bins.
    pub is_bare: bool,
    pub buffer: &'a mut LeafBuffer,
    pub out: Rows<'b>,
}

impl BoxConsumer for Leaves<'_, '_> {
    fn takes_whole(&self, _: usize, near: &[Pending]) -> bool {
        near.is_empty()
    }

    fn take_lines(&mut self, target_box: &mut TargetBox, near: &[Pending]) -> Result<()> {
        self.is_bare = near.is_empty() && self.traversal.step > 0.0 && self.traversal.setup.radiation.is_none();
        if self.is_bare {
            return Ok(());
        }
        dispatch!(self.traversal.setup.accuracy.level, simd => {
            self.start(simd, target_box.leaves.start.max(self.wanted.start));
            for (index, item) in near.iter().enumerate() {
                self.add_lines(&self.traversal.view(simd, item, target_box), item.lanes, target_box);
                if target_box.scratch.queue.is_full() || index + 1 == near.len() {
                    let buffer = &mut *self.buffer;
                    let (offsets, sums) = if buffer.step > 0.0 { (&buffer.middles, &mut buffer.means[0]) } else { (&buffer.positions, &mut buffer.sums[0]) };
                    target_box.scratch.queue.flush(simd, &offsets[..buffer.blocks], sums);
                }
            }
        });
        Ok(())
    }

    fn finish(&mut self, target_box: &TargetBox, locals: &[LocalExpansion]) -> Result<()> {
        let leaves = target_box.leaves.start.max(self.wanted.start)..target_box.leaves.end.min(self.wanted.end);
        dispatch!(self.traversal.setup.accuracy.level, simd => {
            for leaf in leaves.clone() {
                if self.is_bare {
                    self.write_bare(simd, leaf, locals);
                    continue;
                }
                if leaf > leaves.start {
                    self.start(simd, leaf);
                }
                self.write(simd, leaf, locals);
            }
        });
        Ok(())
    }
}

impl Leaves<'_, '_> {
    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, leaf: usize) {
        let Traversal { targets, leaf_size, setup, .. } = self.traversal;
        self.buffer.start(
            simd,
            (targets, self.traversal.step),
            leaf * leaf_size,
            leaf_size.min(targets.count() - leaf * leaf_size),
            setup.rows(),
        );
        self.buffer.weighting = match &setup.radiation {
            Some(radiation) if targets.are_bins() => {
                aside!(simd, weighting(simd, self.buffer, radiation, setup.accuracy.error))
            }
            _ => Weighting::Flat,
        };
    }

    #[inline(always)]
    fn add_lines<S: Simd>(&mut self, view: &GroupView<'_, S>, lanes: LaneSet, target_box: &mut TargetBox) {
        let (simd, setup, buffer) = (view.nearest.token(), self.traversal.setup, &mut *self.buffer);
        let (accuracy, are_bins, weight) =
            (&setup.accuracy, self.traversal.targets.are_bins(), view.splat(view.piece.factor));
        if view.tree.layout.features.is_non_voigt {
            return aside!(simd, non_voigt::leaf::add_lines(buffer, view, lanes, setup, are_bins));
        }
        let mut whole = if view.piece.slope == 0.0 { lanes & view.inside } else { LaneSet::NONE };
        if whole.any() {
            if are_bins {
                whole = bin_means::add_whole_lines(buffer, view, accuracy, whole, &mut target_box.scratch);
            } else {
                let points = Points { origin: 0.0, offsets: &buffer.positions[..buffer.blocks] };
                view.add_rows(
                    accuracy,
                    whole,
                    weight,
                    points,
                    &mut target_box.scratch,
                    (buffer.sums.as_flattened_mut(), STRIDE),
                );
            }
            target_box.subtract_pedestals(view, whole);
        }
        let mut rest = lanes - whole;
        if are_bins && (rest - view.inside).any() {
            rest = rest - cut_lines::add_cut_lines(buffer, view, accuracy, rest - view.inside);
        }
        if !rest.any() {
            return;
        }
        aside!(simd, {
            let (singles, scratch, layout) =
                (view.singles(accuracy, weight), &mut target_box.scratch, &view.tree.layout);
            scratch.derivatives.load(view, weight);
            for lane in rest {
                let (line, correction, derivatives) =
                    (singles.line(lane), view.correction(accuracy, lane), scratch.derivatives.of(lane));
                let is_plain =
                    line.dispersive == 0.0 && correction.slope == 0.0 && layout.rows == 1 && layout.powers <= 1;
                if !are_bins {
                    let points = Points { origin: 0.0, offsets: &buffer.positions[..buffer.blocks] };
                    line.add_values(simd, accuracy, Some(&correction), points, &mut scratch.row, &mut buffer.sums[0]);
                    line.add_derivatives(
                        simd,
                        accuracy,
                        Some(&correction),
                        derivatives,
                        points,
                        (buffer.sums.as_flattened_mut(), STRIDE),
                    );
                } else if is_plain && buffer.weighting == Weighting::Flat {
                    let (from, to) = view.windows();
                    add_precise_areas(buffer, accuracy.level, &line, (from[lane], to[lane]), correction.pedestal[0]);
                } else {
                    Quadrature::new(setup, line, &correction, derivatives).add_to(buffer);
                }
            }
        });
    }

    /// Adds the smooth part and the radiation term, and writes the results.
    #[inline(always)]
    fn write<S: Simd>(&mut self, simd: S, leaf: usize, locals: &[LocalExpansion]) {
        let (Traversal { targets, setup, .. }, buffer) = (self.traversal, &mut *self.buffer);
        let blocks = buffer.blocks;
        for (row, local) in locals.iter().enumerate() {
            if !targets.are_bins() {
                local.add_values(simd, 0.0, &buffer.positions[..blocks], &mut buffer.sums[row][..blocks]);
                continue;
            }
            for index in 0..blocks {
                let fall = load(simd, &buffer.tails[row][index])
                    - block(simd, buffer.tails[row].as_flattened(), index * LANES + 1);
                let mut area = fall + load(simd, &buffer.sums[row][index]);
                if setup.radiation.is_none() {
                    area += load(simd, &buffer.weighted[row][index]);
                }
                (area / buffer.widths(simd, index)).store_array(&mut buffer.sums[row][index]);
                if buffer.step > 0.0 {
                    add(&mut buffer.sums[row][index], load(simd, &buffer.means[row][index]));
                }
            }
            if buffer.weighting == Weighting::Flat {
                add_means(simd, local, buffer, row);
            }
        }
        if let Some(radiation) = &setup.radiation {
            aside!(simd, radiate(simd, buffer, radiation, locals, targets.are_bins()));
        }
        self.deliver(leaf, locals.len());
    }

    #[inline(always)]
    fn write_bare<S: Simd>(&mut self, simd: S, leaf: usize, locals: &[LocalExpansion]) {
        let (Traversal { targets, leaf_size, step, .. }, buffer) = (self.traversal, &mut *self.buffer);
        buffer.set_step(step);
        let blocks = leaf_size.div_ceil(LANES).min(MAX_BLOCKS);
        for (local, sums) in locals.iter().zip(&mut buffer.sums) {
            local.blurred(simd, step).values::<S, false>(
                simd,
                targets.position(leaf * leaf_size),
                &buffer.middles[..blocks],
                sums,
            );
        }
        self.deliver(leaf, locals.len());
    }

    #[inline(always)]
    fn deliver(&mut self, leaf: usize, rows: usize) {
        let Traversal { targets, leaf_size, .. } = self.traversal;
        let count = leaf_size.min(targets.count() - leaf * leaf_size);
        for (out, results) in self.out.iter_mut().zip(&self.buffer.sums).take(rows) {
            let out = &mut out[(leaf - self.wanted.start) * leaf_size..][..count];
            if self.accumulate {
                out.iter_mut().zip(results.as_flattened()).for_each(|(out, result)| *out += result);
            } else {
                out.copy_from_slice(&results.as_flattened()[..count]);
            }
        }
    }
}

#[inline(always)]
fn add_means<S: Simd>(simd: S, local: &LocalExpansion, buffer: &mut LeafBuffer, row: usize) {
    let sums = &mut buffer.sums[row][..buffer.blocks];
    if buffer.step > 0.0 {
        local.blurred(simd, buffer.step).add_values(
            simd,
            buffer.positions[0][0],
            &buffer.middles[..buffer.blocks],
            sums,
        );
    } else {
        local.add_means(simd, buffer.positions.as_flattened(), sums);
    }
}

#[inline(always)]
fn weighting<S: Simd>(simd: S, buffer: &LeafBuffer, radiation: &Radiation, error: f64) -> Weighting {
    let (low, high) = (buffer.edges()[0], buffer.edges()[buffer.count]);
    let (middle, radius, least) = (0.5 * (low + high), 0.5 * (high - low), larger(low, -high));
    if radius >= TILTED_SHARE * least {
        return Weighting::Curved;
    }
    let values = radiation.at(Block::simd_from(simd, [low, middle, high, high, high, high, high, high])).0;
    let tilt = (values[2] - values[0]) / (2.0 * radius * values[1]);
    // A line may lie at a bin's very edge, half a width from where its factor is taken.
    match 0.5 * buffer.widest {
        half if tilt.abs() * half <= error => Weighting::Flat,
        half if radiation.curvature(least) * radius * half <= error => Weighting::Tilted { tilt, middle },
        _ => Weighting::Curved,
    }
}

/// Multiplies the results by the radiation term, and adds what still lacks it or already has it.
#[inline(always)]
fn radiate<S: Simd>(
    simd: S,
    buffer: &mut LeafBuffer,
    radiation: &Radiation,
    locals: &[LocalExpansion],
    are_bins: bool,
) {
    let (blocks, derivatives) = (buffer.blocks, locals.len() - 1);
    for index in 0..blocks {
        let mut nu = load(simd, &buffer.positions[index]);
        if are_bins {
            nu = (nu + buffer.upper_edges(simd, index)) * 0.5;
        }
        radiation.apply(nu, derivatives, (buffer.sums.as_flattened_mut(), STRIDE), index);
        for row in 0..if are_bins { locals.len() } else { 0 } {
            let mut mean = load(simd, &buffer.sums[row][index]);
            if let Weighting::Tilted { tilt, middle } = buffer.weighting {
                mean /= (nu - middle).mul_add(tilt, 1.0);
            }
            (mean + load(simd, &buffer.weighted[row][index]) / buffer.widths(simd, index))
                .store_array(&mut buffer.sums[row][index]);
        }
    }
    match buffer.weighting {
        Weighting::Flat => {}
        Weighting::Tilted { middle, .. } => {
            let radius = larger(middle - buffer.edges()[0], buffer.edges()[buffer.count] - middle);
            let (offsets, mut values) = (node_offsets(simd, radius), [[[0.0; LANES]; NODE_BLOCKS]; MAX_ROWS]);
            for (local, values) in locals.iter().zip(&mut values) {
                local.add_values(simd, middle, &offsets, values);
            }
            for (index, offsets) in offsets.iter().enumerate() {
                radiation.apply(
                    load(simd, offsets) + middle,
                    derivatives,
                    (values.as_flattened_mut(), NODE_BLOCKS),
                    index,
                );
            }
            for (row, values) in values[..locals.len()].iter().enumerate() {
                add_means(simd, &LocalExpansion::through(simd, middle, radius, values), buffer, row);
            }
        }
        Weighting::Curved => {
            let (nodes, weights) = (load(simd, &RULE.map(|node| node.0)), load(simd, &RULE.map(|node| node.1)));
            for bin in 0..buffer.count {
                let (low, width) = (buffer.edges()[bin], buffer.edges()[bin + 1] - buffer.edges()[bin]);
                let mut done = 0.0;
                while done < width {
                    // The least step keeps them moving where a double cannot resolve the scale.
                    let step = smaller(width - done, larger(radiation.smooth_width(low + done), 1e-14 * done));
                    let (offsets, mut values) = (nodes.mul_add(step, done), [[0.0; LANES]; MAX_ROWS]);
                    for (local, value) in locals.iter().zip(&mut values) {
                        local.add_values(simd, low, &[offsets.to_array()], std::slice::from_mut(value));
                    }
                    radiation.apply(offsets + low, derivatives, (&mut values, 1), 0);
                    for (value, sums) in values.iter().zip(&mut buffer.sums).take(locals.len()) {
                        sums.as_flattened_mut()[bin] += (load(simd, value) * weights).reduce_sum() * (step / width);
                    }
                    done = if step == width - done { width } else { done + step };
                }
            }
        }
    }
}
