//! Bin means of whole lines. Near its centre, a line's are differences of its integral at the edges.
//! In a long leaf of equal bins, [`super::wings`] gives the others.

use std::f64::consts::FRAC_1_PI;
use std::ops::Range;

use super::leaf_buffer::{LeafBuffer, MAX_BLOCKS, STRIDE, Weighting};
use super::point_values::Scratch;
use super::single_precision;
use super::view::{DerivativeRow, GroupView};
use super::wing_derivatives;
use super::wings::{Holes, Wings};
use crate::fmm::accuracy::Accuracy;
use crate::fmm::sources::group::MAX_DERIVATIVES;
use crate::fmm::sources::weights::Weights;
use crate::shape::complex::{Complex, Precision};
use crate::shape::quick::WideLines;
use crate::shape::surface::{Row, SPLIT_SHARE};
use crate::vector::*;

/// The most that the slope of the radiation term may change a line over its distance from a bin, so that nothing
/// cancels.
const MOST_TILT_OVER_DISTANCE: f64 = 0.05;
/// The same over σ. There the slope is taken as a shift of the centre, which is right to first order.
const MOST_TILT_OVER_DOPPLER: f64 = 3e-5;
/// The worst error of the rough grade of Im W, relative to |W|.
const ROUGH_ERROR: f64 = 4e-4;

/// Takes the lines that it can, and returns them. Their wings are left in the queue of `scratch`.
#[inline(always)]
pub fn add_whole_lines<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
    scratch: &mut Scratch,
) -> LaneSet {
    let (simd, group, layout) = (view.nearest.token(), view.group, &view.tree.layout);
    let (lorentz, scale) = (view.load(&group.lorentz), view.scale());
    // A tail's rounding is about 3e-15 of the line's area, or 1e-12 of the tail if the Gaussian is apart.
    let span = view.farthest + scale;
    let split = lorentz.simd_lt(scale * (0.999 * SPLIT_SHARE));
    let resolved =
        (lorentz * buffer.narrowest).simd_ge(span * span * 2e-8) | (split & span.simd_le(1e5 * buffer.narrowest));
    // That Gaussian's own tail has steps of 6e-10 of itself.
    let stepped = lorentz.simd_lt(scale * (1.001 * SPLIT_SHARE))
        & view.nearest.simd_lt(group.reach)
        & scale.simd_gt(3e3 * buffer.narrowest);
    let mut taken = (lanes & view.allow_quick(accuracy) & LaneSet::of(resolved & !stepped)) - view.missed(accuracy);
    match buffer.weighting {
        Weighting::Flat => {}
        Weighting::Tilted { tilt, .. } if layout.rows == 1 => {
            taken = taken
                & LaneSet::of(
                    (span * tilt.abs()).simd_le(MOST_TILT_OVER_DISTANCE)
                        & (view.load(&group.doppler) * tilt.abs()).simd_le(MOST_TILT_OVER_DOPPLER),
                );
        }
        _ => return LaneSet::NONE,
    }
    if layout.features.mixing || layout.rows > 1 || buffer.weighting != Weighting::Flat {
        aside!(simd, add_general(buffer, view, accuracy, taken, scratch));
    } else if buffer.step > 0.0 {
        add_plain(buffer, view, accuracy, taken, scratch);
    } else {
        add_undivided(buffer, view, accuracy, taken, &mut scratch.row);
    }
    taken
}

/// How a group's lines divide a leaf between their cores and their wings.
struct Division {
    /// The lines that have a core in the leaf, and those that have a wing.
    cored: LaneSet,
    winged: LaneSet,
    /// Each core's first and last block of edges.
    blocks: [Eight; 2],
    /// How far from its centre it reaches.
    radius: Eight,
}

impl Division {
    #[inline(always)]
    fn new<S: Simd>(buffer: &LeafBuffer, view: &GroupView<'_, S>, accuracy: &Accuracy) -> Self {
        let last_block = (buffer.blocks - 1) as f64;
        if buffer.step == 0.0 {
            return Self {
                cored: LaneSet::ALL,
                winged: LaneSet::NONE,
                blocks: [[0.0; LANES], [last_block; LANES]],
                radius: [0.0; LANES],
            };
        }
        let (lorentz, doppler, half) =
            (view.load(&view.group.lorentz), view.load(&view.group.doppler), 0.5 * buffer.step);
        let least = larger(
            accuracy.usual.fraction_norm,
            if view.tree.layout.rows > 1 { wing_derivatives::DERIVATIVE_NORM } else { 0.0 },
        );
        let reach = view.load(&view.group.reach) + half;
        let (spread, is_alone) = (
            doppler.mul_add(doppler, 2.0 / 3.0 * half * half),
            view.tree.layout.rows == 1 && !view.tree.layout.features.mixing,
        );
        let is_wide =
            (lorentz * lorentz).simd_ge(spread * if is_alone { accuracy.usual.fraction_width } else { f64::INFINITY });
        let across = keep(!is_wide, (spread * least).max(reach * reach) - lorentz * lorentz);
        if across.simd_le(0.0).all_true() {
            return Self {
                cored: LaneSet::NONE,
                winged: LaneSet::ALL,
                blocks: [[0.0; LANES]; 2],
                radius: [0.0; LANES],
            };
        }
        let radius = across.max(0.0).sqrt() + half;
        let (place, per_block) = (view.load(&view.group.center) - buffer.positions[0][0], buffer.per_block);
        let (first, last) = ((place - radius) * per_block, (place + radius).mul_add(per_block, 1.0 / LANES as f64));
        Self {
            cored: LaneSet::of(across.simd_gt(0.0) & view.nearest.simd_lt(radius)),
            winged: LaneSet::of(
                across.simd_le(0.0) | first.simd_ge(1.0) | last.simd_lt(last_block) | view.nearest.simd_ge(radius),
            ),
            blocks: [
                first.max(0.0).min(last_block).floor().to_array(),
                last.max(0.0).min(last_block).floor().to_array(),
            ],
            radius: radius.to_array(),
        }
    }

    /// The edges between which the cores serve, from the leaf's first.
    #[inline(always)]
    fn holes<S: Simd>(&self, simd: S, step: f64) -> Holes {
        let ends = (
            load(simd, &self.blocks[0]) * (step * LANES as f64),
            load(simd, &self.blocks[1]).mul_add(step * LANES as f64, step * (LANES - 1) as f64),
        );
        let is_cored = self.cored.mask(simd);
        [is_cored.select(ends.0, Block::splat(simd, f64::MAX)).to_array(), ends.1.to_array()]
    }

    #[inline(always)]
    fn core(&self, lane: usize) -> Range<usize> {
        self.blocks[0][lane] as u8 as usize..self.blocks[1][lane] as u8 as usize + 1
    }
}

/// For a leaf that is too short or too uneven to have wings.
#[inline(always)]
fn add_undivided<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
    row: &mut Row,
) {
    let (simd, group, wide) = (view.nearest.token(), view.group, lanes & (view.wide(accuracy) | view.far(accuracy)));
    let strength = (view.load(&group.strength) * view.piece.factor).to_array();
    let (positions, tails) = (&buffer.positions[..buffer.blocks], &mut buffer.tails[0][..buffer.blocks]);
    if wide.any() {
        let lines = WideLines::new(view.load(&group.lorentz), view.load(&group.doppler));
        for (edges, tails) in positions.iter().zip(&mut *tails) {
            let mut total = load(simd, tails);
            for lane in wide {
                total += lines.tails(lane, strength[lane], load(simd, edges) - group.center[lane]);
            }
            total.store_array(tails);
        }
    }
    if !wide.covers(lanes) {
        let lines = view.quick_lines();
        for lane in lanes - wide {
            lines.line(lane, strength[lane]).tails::<S, true>(simd, row, group.center[lane], positions, tails);
        }
    }
    for lane in lanes & LaneSet::of(view.nearest.simd_eq(0.0)) {
        let bin = buffer.bin_of(simd, group.center[lane], 0..buffer.blocks);
        buffer.sums[0].as_flattened_mut()[bin] += strength[lane];
    }
}

#[inline(always)]
fn add_plain<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
    scratch: &mut Scratch,
) {
    let (simd, group, division) = (view.nearest.token(), view.group, Division::new(buffer, view, accuracy));
    let strength = view.load(&group.strength) * view.piece.factor;
    let (lorentz, doppler, strengths) = (view.load(&group.lorentz), view.load(&group.doppler), strength.to_array());
    let (mut cored, mut winged) = (lanes & division.cored, lanes & division.winged);
    let (mut holes, is_rough) = (division.holes(simd, buffer.step), accuracy.error >= single_precision::LEAST_ERROR);
    if is_rough && cored.any() {
        let taken =
            single_precision::add_cores(buffer, view, accuracy, (cored, view.load(&division.radius)), &mut holes);
        (cored, winged) = (cored - taken, winged | taken);
    }
    let wide = cored & view.wide(accuracy);
    let narrow = cored - wide;
    if wide.any() {
        let lines = WideLines::new(lorentz, doppler);
        for lane in wide {
            let (center, core) = (group.center[lane], division.core(lane));
            for (edges, own) in buffer.positions[core.clone()].iter().zip(&mut scratch.blocks[0]) {
                lines.tails(lane, strengths[lane], load(simd, edges) - center).store_array(own);
            }
            buffer.add_core(simd, core, &scratch.blocks[0], center, strengths[lane]);
        }
    }
    if narrow.any() {
        let lines = view.quick_lines();
        for lane in narrow {
            let (center, core) = (group.center[lane], division.core(lane));
            lines.line(lane, strengths[lane]).tails::<S, false>(
                simd,
                &mut scratch.row,
                center,
                &buffer.positions[core.clone()],
                &mut scratch.blocks[0],
            );
            buffer.add_core(simd, core, &scratch.blocks[0], center, strengths[lane]);
        }
    }
    if winged.any() && !(is_rough && single_precision::add_to_bins(buffer, view, accuracy, winged, &holes)) {
        let wings = Wings::new(view, -view.load(&group.center) + buffer.positions[0][0], 0.5 * buffer.step);
        scratch.queue.push(&wings, (strength, None), winged, Some((division.cored, &holes)));
    }
}

/// One line, as its core needs it.
#[derive(Clone)]
struct Core {
    lane: usize,
    absorptive: f64,
    dispersive: f64,
    is_mixed: bool,
    complex: Complex,
    /// The bin that holds its centre.
    bin: usize,
    blocks: Range<usize>,
}

#[inline(always)]
fn add_general<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
    scratch: &mut Scratch,
) {
    let (simd, group, weight, division) =
        (view.nearest.token(), view.group, view.splat(view.piece.factor), Division::new(buffer, view, accuracy));
    let (mut absorptive, mut dispersive, mut shift) =
        (view.load(&group.strength) * weight, view.lines().dispersive(simd) * weight, view.splat(0.0));
    let mut rough = LaneSet::NONE;
    if let Weighting::Tilted { tilt, middle } = buffer.weighting {
        // ΔW = −iγW + i/π − σ²W′/2: a tilt is mixing, a constant and a shift.
        let (own, turn, doppler) = (
            (view.load(&group.center) - middle).mul_add(tilt, 1.0),
            view.load(&group.lorentz) * tilt,
            view.load(&group.doppler),
        );
        rough = LaneSet::of(
            dispersive.simd_eq(0.0)
                & ((view.farthest + view.scale()) * (ROUGH_ERROR * tilt.abs())).simd_lt(0.5 * accuracy.error),
        );
        if view.tree.layout.features.mixing {
            let level = keep(lanes.mask(simd), dispersive).reduce_sum() * tilt * FRAC_1_PI;
            for index in 0..buffer.blocks {
                let area = buffer.widths(simd, index) * level;
                add(&mut buffer.sums[0][index], area);
            }
        }
        shift = doppler * doppler * (0.5 * tilt) / own;
        (absorptive, dispersive) =
            (absorptive.mul_sub(own, dispersive * turn), dispersive.mul_add(own, absorptive * turn));
    }
    if (lanes & division.cored).any() {
        let (quick, wide, nearest) = (view.quick_lines(), view.wide(accuracy), view.nearest.to_array());
        let wide_lines =
            if wide.any() { Some(WideLines::new(view.load(&group.lorentz), view.load(&group.doppler))) } else { None };
        let [absorptive, dispersive, shift] = [absorptive.to_array(), dispersive.to_array(), shift.to_array()];
        scratch.derivatives.load(view, weight);
        for lane in lanes & division.cored {
            let (core, [offsets, unit, ..]) = (division.core(lane), &mut scratch.blocks);
            let mut below = core.start * LANES;
            for (edges, offsets) in buffer.positions[core.clone()].iter().zip(&mut *offsets) {
                let x = load(simd, edges) - group.center[lane] - shift[lane];
                below += LaneSet::of(x.simd_lt(0.0)).len();
                x.store_array(offsets);
            }
            let offsets = &offsets[..core.len()];
            if let Some(lines) = wide_lines.as_ref().filter(|_| wide.contains(lane)) {
                for (offsets, unit) in offsets.iter().zip(unit) {
                    lines.tails(lane, 1.0, load(simd, offsets)).store_array(unit);
                }
            } else {
                quick.line(lane, 1.0).tails::<S, false>(simd, &mut scratch.row, 0.0, offsets, unit);
            }
            let precision = if rough.contains(lane) { Precision::Rough } else { Precision::Quick };
            let complex = Complex::new(group.lorentz[lane], group.doppler[lane], nearest[lane], precision);
            let is_mixed = dispersive[lane] != 0.0 || view.tree.layout.features.mixing && view.tree.layout.rows > 1;
            let line = Core {
                lane,
                absorptive: absorptive[lane],
                dispersive: dispersive[lane],
                is_mixed,
                complex,
                bin: buffer.bin_after(below, core.clone()),
                blocks: core,
            };
            add_core(simd, buffer, line, scratch.derivatives.rows(), &mut scratch.blocks);
        }
    }
    if !(lanes & division.winged).any() {
        return;
    }
    let wings = Wings::new(view, -view.load(&group.center) + buffer.positions[0][0] - shift, 0.5 * buffer.step);
    let (lanes, dispersive) = (lanes & division.winged, dispersive.simd_eq(0.0).any_false().then_some(dispersive));
    let holes = division.holes(simd, buffer.step);
    scratch.queue.push(&wings, (absorptive, dispersive), lanes, Some((division.cored, &holes)));
    if view.tree.layout.rows > 1 {
        let sums = (buffer.means.as_flattened_mut(), STRIDE);
        wing_derivatives::add(view, (&wings, Some(&holes)), (lanes, weight), &buffer.middles[..buffer.blocks], sums);
    }
}

/// `blocks` starts with the line's offsets at the edges of its core, and its unit tails there.
#[inline(always)]
fn add_core<S: Simd>(
    simd: S,
    buffer: &mut LeafBuffer,
    line: Core,
    derivatives: &[DerivativeRow],
    blocks: &mut [[Eight; MAX_BLOCKS]; 2 + MAX_DERIVATIVES],
) {
    let (Core { lane, complex, blocks: core, .. }, [offsets, own, rows @ ..]) = (line.clone(), blocks);
    for (place, index) in core.clone().enumerate() {
        let (x, tail) = (load(simd, &offsets[place]), load(simd, &own[place]));
        let dispersive_tail = if line.is_mixed { -complex.dispersive_integral(x) } else { Block::splat(simd, 0.0) };
        let tails = tail.mul_add(line.absorptive, dispersive_tail * line.dispersive);
        add(&mut buffer.tails[0][index], tails);
        tails.store_array(&mut own[place]);
        if derivatives.is_empty() {
            continue;
        }
        // The integrals of W′ and W″ are W and W′.
        let [value, first] = complex.at(x);
        for (DerivativeRow { row, terms: Weights { absorptive, dispersive }, .. }, own) in
            derivatives.iter().zip(&mut *rows)
        {
            let mut rise = value
                .0
                .mul_add(absorptive[1][lane], value.1.mul_add(dispersive[1][lane], first.0 * absorptive[2][lane]));
            if line.is_mixed {
                rise = first.1.mul_add(dispersive[2][lane], (-dispersive_tail).mul_add(dispersive[0][lane], rise));
            }
            let tails = tail.mul_sub(absorptive[0][lane], rise);
            add(&mut buffer.tails[*row][index], tails);
            tails.store_array(&mut own[place]);
        }
    }
    let areas = derivatives.iter().map(|derivative| (derivative.row, derivative.terms.absorptive[0][lane]));
    for ((row, area), own) in [(0, line.absorptive)].into_iter().chain(areas).zip([&*own].into_iter().chain(&*rows)) {
        buffer.sums[row].as_flattened_mut()[line.bin] += area;
        if buffer.step > 0.0 {
            buffer.close(row, core.clone(), (own[0][0], own[core.len() - 1][LANES - 1]));
        }
    }
}
