//! Bin means of whole lines. Near its centre, a line's are differences of its integral at the edges.
//! In a long leaf of equal bins, [`super::wings`] gives the others.

use std::f64::consts::FRAC_1_PI;
use std::ops::Range;

use super::lines::MAX_ROWS;
use super::rules::Rules;
use super::single::Slope;
use super::strip::{MAX_BLOCKS, STRIDE, Strip, Weighting};
use super::values::Scratch;
use super::view::View;
use super::wings::{self, Holes, Wings};
use crate::shape::complex::{Complex, Grade};
use crate::shape::quick::QuickLine;
use crate::shape::surface::{Row, SPLIT_SHARE};
use crate::vector::*;

/// The most that a tilt may change a line: over its distance, so that nothing cancels; and over σ,
/// where it is taken as a shift of the centre, which is right to first order.
const MOST_TILT: (f64, f64) = (0.05, 3e-5);
/// The worst error of the rough grade of Im W, relative to |W|.
const ROUGH_ERROR: f64 = 4e-4;

/// Takes the lines that it can, and returns them. Their wings are left in the queue of `scratch`.
#[inline(always)]
pub fn add_whole_lines<S: Simd>(
    strip: &mut Strip,
    view: &View<'_, S>,
    rules: &Rules,
    lanes: LaneSet,
    scratch: &mut Scratch,
) -> LaneSet {
    let (simd, group, layout) = (view.nearest.token(), view.group, &view.tree.layout);
    let (lorentz, scale) = (view.load(&group.lorentz), view.scale());
    // A tail's rounding is about 3e-15 of the line's area, or 1e-12 of the tail if the Gaussian is apart.
    let span = view.farthest + scale;
    let split = lorentz.simd_lt(scale * (0.999 * SPLIT_SHARE));
    let resolved =
        (lorentz * strip.narrowest).simd_ge(span * span * 2e-8) | (split & span.simd_le(1e5 * strip.narrowest));
    let mut taken = (lanes & view.allow_quick(rules) & LaneSet::of(resolved)) - view.missed(rules);
    match strip.weighting {
        Weighting::Flat => {}
        Weighting::Tilted { tilt, .. } if layout.rows == 1 => {
            taken = taken
                & LaneSet::of(
                    (span * tilt.abs()).simd_le(MOST_TILT.0)
                        & (view.load(&group.doppler) * tilt.abs()).simd_le(MOST_TILT.1),
                );
        }
        _ => return LaneSet::NONE,
    }
    if layout.traits.mixing || layout.rows > 1 || strip.weighting != Weighting::Flat {
        aside!(simd, add_general(strip, view, rules, taken, scratch));
    } else if strip.step > 0.0 {
        add_plain(strip, view, rules, taken, scratch);
    } else {
        let (lines, strength) = (view.quick_lines(), (view.load(&group.strength) * view.piece.factor).to_array());
        for lane in taken {
            let (positions, tails) = (&strip.positions[..strip.blocks], &mut strip.tails[0][..strip.blocks]);
            lines.line(lane, strength[lane]).tails::<S, true>(
                simd,
                &mut scratch.row,
                group.center[lane],
                positions,
                tails,
            );
        }
        for lane in taken & LaneSet::of(view.nearest.simd_eq(0.0)) {
            let bin = strip.bin_of(simd, group.center[lane], 0..strip.blocks);
            strip.sums[0].as_flattened_mut()[bin] += strength[lane];
        }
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
}

impl Division {
    #[inline(always)]
    fn new<S: Simd>(strip: &Strip, view: &View<'_, S>, rules: &Rules) -> Self {
        let last_block = (strip.blocks - 1) as f64;
        if strip.step == 0.0 {
            return Self { cored: LaneSet::ALL, winged: LaneSet::NONE, blocks: [[0.0; LANES], [last_block; LANES]] };
        }
        let (lorentz, doppler, half) =
            (view.load(&view.group.lorentz), view.load(&view.group.doppler), 0.5 * strip.step);
        let least = larger(rules.usual.fraction_norm, if view.tree.layout.rows > 1 { wings::SLOPE_NORM } else { 0.0 });
        let reach = view.load(&view.group.reach) + half;
        let (spread, is_alone) = (
            doppler.mul_add(doppler, 2.0 / 3.0 * half * half),
            view.tree.layout.rows == 1 && !view.tree.layout.traits.mixing,
        );
        let is_wide =
            (lorentz * lorentz).simd_ge(spread * if is_alone { rules.usual.fraction_width } else { f64::INFINITY });
        let across = keep(!is_wide, (spread * least).max(reach * reach) - lorentz * lorentz);
        if across.simd_le(0.0).all_true() {
            return Self { cored: LaneSet::NONE, winged: LaneSet::ALL, blocks: [[0.0; LANES]; 2] };
        }
        let radius = across.max(0.0).sqrt() + half;
        let (place, per_block) = (view.load(&view.group.center) - strip.positions[0][0], strip.per_block);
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

#[inline(always)]
fn add_plain<S: Simd>(strip: &mut Strip, view: &View<'_, S>, rules: &Rules, lanes: LaneSet, scratch: &mut Scratch) {
    let (simd, group, division) = (view.nearest.token(), view.group, Division::new(strip, view, rules));
    let strength = view.load(&group.strength) * view.piece.factor;
    let wings = Wings::new(view, -view.load(&group.center) + strip.positions[0][0], 0.5 * strip.step);
    let (lines, strengths) = (view.quick_lines(), strength.to_array());
    for lane in lanes & division.cored {
        let (center, core) = (group.center[lane], division.core(lane));
        let own = &mut scratch.blocks[0][core.clone()];
        lines.line(lane, strengths[lane]).tails::<S, false>(
            simd,
            &mut scratch.row,
            center,
            &strip.positions[core.clone()],
            own,
        );
        for (tails, own) in strip.tails[0][core.start..].iter_mut().zip(&*own) {
            add(tails, load(simd, own));
        }
        strip.close(0, core.clone(), (own[0][0], own[own.len() - 1][LANES - 1]));
        let bin = strip.bin_of(simd, center, core);
        strip.sums[0].as_flattened_mut()[bin] += strengths[lane];
    }
    scratch.queue.push(
        &wings,
        (strength, None),
        lanes & division.winged,
        Some((division.cored, &division.holes(simd, strip.step))),
    );
}

/// One line, as its core needs it.
struct Core {
    center: f64,
    shift: f64,
    even: f64,
    odd: f64,
    quick: QuickLine,
    complex: Complex,
    blocks: Range<usize>,
}

#[inline(always)]
fn add_general<S: Simd>(strip: &mut Strip, view: &View<'_, S>, rules: &Rules, lanes: LaneSet, scratch: &mut Scratch) {
    let (simd, group, weight, division) =
        (view.nearest.token(), view.group, view.splat(view.piece.factor), Division::new(strip, view, rules));
    let (mut even, mut odd, mut shift) =
        (view.load(&group.strength) * weight, view.lines().odd(simd) * weight, view.splat(0.0));
    let mut rough = LaneSet::NONE;
    if let Weighting::Tilted { tilt, middle } = strip.weighting {
        // ΔW = −iγW + i/π − σ²W′/2: a tilt is mixing, a constant and a shift.
        let (own, turn, doppler) = (
            (view.load(&group.center) - middle).mul_add(tilt, 1.0),
            view.load(&group.lorentz) * tilt,
            view.load(&group.doppler),
        );
        rough = LaneSet::of(
            odd.simd_eq(0.0) & ((view.farthest + view.scale()) * (ROUGH_ERROR * tilt.abs())).simd_lt(0.5 * rules.error),
        );
        if view.tree.layout.traits.mixing {
            let level = keep(lanes.mask(simd), odd).reduce_sum() * tilt * FRAC_1_PI;
            for index in 0..strip.blocks {
                let area = strip.widths(simd, index) * level;
                add(&mut strip.sums[0][index], area);
            }
        }
        shift = doppler * doppler * (0.5 * tilt) / own;
        (even, odd) = (even.mul_sub(own, odd * turn), odd.mul_add(own, even * turn));
    }
    if (lanes & division.cored).any() {
        let (quick, [even, odd, shift, nearest]) =
            (view.quick_lines(), [even.to_array(), odd.to_array(), shift.to_array(), view.nearest.to_array()]);
        scratch.slopes.load(view, weight);
        for lane in lanes & division.cored {
            let grade = if rough.contains(lane) { Grade::Rough } else { Grade::Quick };
            let complex = Complex::new(group.lorentz[lane], group.doppler[lane], nearest[lane], grade);
            let core = Core {
                center: group.center[lane],
                shift: shift[lane],
                even: even[lane],
                odd: odd[lane],
                quick: quick.line(lane, 1.0),
                complex,
                blocks: division.core(lane),
            };
            add_core(simd, strip, core, scratch.slopes.of(lane), (&mut scratch.row, &mut scratch.blocks));
        }
    }
    if !(lanes & division.winged).any() {
        return;
    }
    let wings = Wings::new(view, -view.load(&group.center) + strip.positions[0][0] - shift, 0.5 * strip.step);
    let (lanes, odd) = (lanes & division.winged, odd.simd_eq(0.0).any_false().then_some(odd));
    let holes = division.holes(simd, strip.step);
    scratch.queue.push(&wings, (even, odd), lanes, Some((division.cored, &holes)));
    if view.tree.layout.rows > 1 {
        wings.add_slopes(
            view,
            weight,
            lanes,
            (&strip.middles[..strip.blocks], &holes),
            (strip.means.as_flattened_mut(), STRIDE),
        );
    }
}

#[inline(always)]
fn add_core<S: Simd>(
    simd: S,
    strip: &mut Strip,
    line: Core,
    slopes: &[Slope],
    (row, unit): (&mut Row, &mut [[Eight; MAX_BLOCKS]; 2]),
) {
    let (Core { complex, blocks: core, .. }, [offsets, unit]) = (&line, unit);
    let mut below = core.start * LANES;
    for index in core.clone() {
        let x = load(simd, &strip.positions[index]) - line.center - line.shift;
        below += LaneSet::of(x.simd_lt(0.0)).len();
        x.store_array(&mut offsets[index]);
    }
    line.quick.tails::<S, false>(simd, row, 0.0, &offsets[core.clone()], &mut unit[core.clone()]);
    let is_mixed = line.odd != 0.0 || slopes.iter().any(|slope| slope.terms.odd[0] != 0.0);
    let mut own = [(0.0, 0.0); MAX_ROWS];
    for index in core.clone() {
        let (x, tail) = (load(simd, &offsets[index]), load(simd, &unit[index]));
        let odd_tail = if is_mixed { -complex.odd_integral(x) } else { Block::splat(simd, 0.0) };
        let tails = tail.mul_add(line.even, odd_tail * line.odd);
        add(&mut strip.tails[0][index], tails);
        own[0] = (if index == core.start { tails[0] } else { own[0].0 }, tails[LANES - 1]);
        if slopes.is_empty() {
            continue;
        }
        // The integrals of W′ and W″ are W and W′.
        let [value, first] = complex.at(x);
        for slope in slopes {
            let (even, odd) = (slope.terms.even, slope.terms.odd);
            let rise = value.0.mul_add(even[1], value.1.mul_add(odd[1], first.0.mul_add(even[2], first.1 * odd[2])));
            let tails = tail.mul_add(even[0], odd_tail.mul_sub(odd[0], rise));
            add(&mut strip.tails[slope.row][index], tails);
            own[slope.row] = (if index == core.start { tails[0] } else { own[slope.row].0 }, tails[LANES - 1]);
        }
    }
    let bin = strip.bin_after(below, core.clone());
    strip.sums[0].as_flattened_mut()[bin] += line.even;
    for slope in slopes {
        strip.sums[slope.row].as_flattened_mut()[bin] += slope.terms.even[0];
    }
    if strip.step == 0.0 {
        return;
    }
    for slope in slopes {
        strip.close(slope.row, core.clone(), own[slope.row]);
    }
    strip.close(0, core.clone(), own[0]);
}
