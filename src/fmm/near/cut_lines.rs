//! Bin means of far lines that end in or near a leaf: at the cut-off, a limit or a corner of χ.
//!
//! The area between an edge and the cut is a series in their distance δ. It is exactly 0 beyond the
//! cut and accurate for the thinnest sliver, and at the cut-off its first term is the pedestal.

use std::f64::consts::FRAC_1_PI;

use super::leaf_buffer::{LeafBuffer, Weighting};
use super::view::GroupView;
use crate::fmm::accuracy::{Accuracy, CUT_TERMS};
use crate::fmm::sources::group::MAX_ROWS;
use crate::fmm::sources::weights;
use crate::vector::*;

/// Where each line of a group ends.
#[derive(Clone, Copy)]
struct Cuts<S: Simd> {
    /// The cut's offset from the line's centre, in cm⁻¹.
    offset: Block<S>,
    /// 1 where the line counts above the cut, and −1 where it counts below.
    inward: Block<S>,
}

/// Adds those of `lanes` for which a series about the cut is accurate, and returns them.
#[inline(always)]
pub fn add_cut_lines<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
) -> LaneSet {
    let (simd, center, (low, high)) = (view.nearest.token(), view.load(&view.group.center), view.windows());
    let (first, last) = (-center + buffer.edges()[0], -center + buffer.edges()[buffer.count]);
    let is_lower = (first - low).simd_lt(high - last);
    let cuts = Cuts { offset: is_lower.select(low, high), inward: is_lower.select(view.splat(1.0), view.splat(-1.0)) };
    let (depth, distance) = (is_lower.select(last - low, high - first), cuts.offset.abs());
    // The terms of exp(slope·δ) fall at least as those of the wing do, if δ is scaled by this.
    let ratio = depth * (distance.recip() + view.piece.slope.abs());
    // A line must have only one cut in the leaf, and be nearly Lorentzian there. Powers of its distance must not
    // overflow.
    let served = is_lower.select(high - last, first - low).simd_ge(0.0)
        & (distance.simd_ge(1e-6) & distance.simd_le(1e6))
        & (distance * accuracy.cut_least_bin).simd_le(buffer.narrowest)
        & view.load(&view.group.doppler).simd_le(view.nearest * accuracy.cut_doppler)
        & ratio.simd_le(accuracy.cut_widths[4]);
    let taken = if buffer.weighting == Weighting::Curved { LaneSet::NONE } else { lanes & LaneSet::of(served) };
    let fits = |index: usize| LaneSet::of(ratio.simd_le(accuracy.cut_widths[index])).covers(taken);
    let layout = &view.tree.layout;
    if !taken.any() {
    } else if layout.rows > 1 || layout.powers > 1 || view.piece.slope != 0.0 || buffer.weighting != Weighting::Flat {
        // The pedestal cancels the first terms of a derivative, and a curved one those of the line, so more are needed.
        let spare = usize::from(accuracy.pedestal && (layout.rows > 1 || layout.features.has_curved_pedestal));
        match (0..4).position(fits).map_or(4, |length| length.max(spare)) {
            0 => add_general::<S, { CUT_TERMS[0] }>(buffer, view, accuracy, cuts, taken),
            1 => add_general::<S, { CUT_TERMS[1] }>(buffer, view, accuracy, cuts, taken),
            2 => add_general::<S, { CUT_TERMS[2] }>(buffer, view, accuracy, cuts, taken),
            3 => add_general::<S, { CUT_TERMS[3] }>(buffer, view, accuracy, cuts, taken),
            _ => add_general::<S, { CUT_TERMS[4] }>(buffer, view, accuracy, cuts, taken),
        }
    } else if LaneSet::of(ratio.simd_le(accuracy.cut_widths[0])).covers(taken) {
        add_plain::<S, { CUT_TERMS[0] }>(buffer, view, accuracy, cuts, taken);
    } else if LaneSet::of(ratio.simd_le(accuracy.cut_widths[1])).covers(taken) {
        add_plain::<S, { CUT_TERMS[1] }>(buffer, view, accuracy, cuts, taken);
    } else if LaneSet::of(ratio.simd_le(accuracy.cut_widths[2])).covers(taken) {
        add_plain::<S, { CUT_TERMS[2] }>(buffer, view, accuracy, cuts, taken);
    } else if LaneSet::of(ratio.simd_le(accuracy.cut_widths[3])).covers(taken) {
        aside!(simd, add_plain::<S, { CUT_TERMS[3] }>(buffer, view, accuracy, cuts, taken));
    } else {
        aside!(simd, add_plain::<S, { CUT_TERMS[4] }>(buffer, view, accuracy, cuts, taken));
    }
    taken
}

impl<S: Simd> Cuts<S> {
    /// The Taylor terms in δ of a Lorentzian with the weights `absorptive` and `dispersive`, from δ⁰ on, and two more.
    #[inline(always)]
    fn lorentzian<const TERMS: usize>(
        self,
        lorentz: Block<S>,
        absorptive: Block<S>,
        dispersive: Block<S>,
    ) -> [[Block<S>; 3]; TERMS] {
        aside_on_baseline!(S, {
            let inverse = lorentz.mul_add(lorentz, self.offset * self.offset).recip();
            let trace = inverse * self.offset * self.inward * -2.0;
            let mut this = absorptive.mul_add(lorentz, dispersive * self.offset) * inverse * FRAC_1_PI;
            let mut next = this.mul_add(trace, dispersive * self.inward * inverse * FRAC_1_PI);
            let mut terms = [[this; 3]; TERMS];
            for term in &mut terms {
                let after = next.mul_sub(trace, this * inverse);
                *term = [this, next, after];
                (this, next) = (next, after);
            }
            terms
        })
    }

    /// The same for the Voigt profile, which adds σ²/4 of the second derivative.
    #[inline(always)]
    fn voigt<const TERMS: usize>(
        self,
        view: &GroupView<'_, S>,
        absorptive: Block<S>,
        dispersive: Block<S>,
    ) -> [Block<S>; TERMS] {
        aside_on_baseline!(S, {
            let doppler = view.load(&view.group.doppler);
            let lorentzian = self.lorentzian::<TERMS>(view.load(&view.group.lorentz), absorptive, dispersive);
            let mut terms = [absorptive; TERMS];
            for (k, term) in terms.iter_mut().enumerate() {
                *term = (lorentzian[k][2] * (doppler * doppler))
                    .mul_add(((k + 1) * (k + 2)) as f64 / 4.0, lorentzian[k][0]);
            }
            terms
        })
    }

    /// The integral of the series `terms`, over δ.
    #[inline(always)]
    fn areas<const TERMS: usize>(self, terms: &[Block<S>; TERMS], areas: &mut [Eight; TERMS]) {
        for (k, area) in areas.iter_mut().enumerate() {
            (terms[k] * self.inward * (-1.0 / (k + 1) as f64)).store_array(area);
        }
    }

    /// Adds to each edge of the leaf the area between it and the cut, for each of `rows`.
    #[inline(always)]
    fn integrate<const TERMS: usize>(
        self,
        buffer: &mut LeafBuffer,
        center: &Eight,
        rows: &[(usize, [Eight; TERMS])],
        lanes: LaneSet,
    ) {
        aside_on_baseline!(S, {
            let simd = self.offset.token();
            let (inward, start) = (self.inward.to_array(), (-self.offset * self.inward).to_array());
            let (places, blocks) =
                ((load(simd, center) - buffer.positions[0][0] + self.offset) * buffer.per_block, buffer.blocks);
            for (index, edges) in buffer.positions[..blocks].iter().enumerate() {
                // The margin covers the edges' rounding.
                let is_beyond =
                    self.inward.simd_gt(0.0).select(places - (index + 1) as f64, -places + index as f64).simd_gt(0.01);
                let lanes = if buffer.step > 0.0 { lanes - LaneSet::of(is_beyond) } else { lanes };
                if !lanes.any() {
                    continue;
                }
                let (edges, mut totals) = (load(simd, edges), [Block::splat(simd, 0.0); MAX_ROWS]);
                for lane in lanes {
                    let depth = (edges - center[lane]).mul_add(inward[lane], start[lane]).max(0.0);
                    // A loop of fixed length keeps the totals in registers.
                    for (place, total) in totals.iter_mut().enumerate() {
                        let Some((_, areas)) = rows.get(place) else { break };
                        let mut sum = Block::splat(simd, areas[TERMS - 1][lane]);
                        for area in areas[..TERMS - 1].iter().rev() {
                            sum = sum.mul_add(depth, area[lane]);
                        }
                        *total = sum.mul_add(depth, *total);
                    }
                }
                for (place, total) in totals.into_iter().enumerate() {
                    let Some(&(row, _)) = rows.get(place) else { break };
                    add(&mut buffer.tails[row][index], total);
                }
            }
        })
    }
}

/// The short way, for lines with no derivatives, no sloping weight, and at most a flat pedestal.
#[inline(always)]
fn add_plain<S: Simd, const TERMS: usize>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    cuts: Cuts<S>,
    lanes: LaneSet,
) {
    let (lines, factor) = (view.lines(), view.piece.factor);
    let mut series = cuts.voigt::<TERMS>(
        view,
        view.load(&view.group.strength) * factor,
        lines.dispersive(view.nearest.token()) * factor,
    );
    if let [constant] = lines.pedestals {
        series[0] = keep(cuts.offset.abs().simd_lt(accuracy.cutoff), series[0] - view.load(constant) * factor);
    }
    let mut rows = [(0, [[0.0; LANES]; TERMS])];
    cuts.areas(&series, &mut rows[0].1);
    cuts.integrate(buffer, &view.group.center, &rows, lanes);
}

#[inline(always)]
fn add_general<S: Simd, const TERMS: usize>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    cuts: Cuts<S>,
    lanes: LaneSet,
) {
    match view.tree.layout.rows {
        1 => aside!(cuts.offset.token(), add_rows::<S, TERMS, 1>(buffer, view, accuracy, cuts, lanes)),
        _ => aside!(cuts.offset.token(), add_rows::<S, TERMS, MAX_ROWS>(buffer, view, accuracy, cuts, lanes)),
    }
}

/// Makes each row's series, subtracts the pedestal, and multiplies by χ and the radiation term's slope.
#[inline(always)]
fn add_rows<S: Simd, const TERMS: usize, const ROWS: usize>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    cuts: Cuts<S>,
    lanes: LaneSet,
) {
    let (lines, piece, lorentz) = (view.lines(), view.piece, view.load(&view.group.lorentz));
    let mut weight = cuts.inward.simd_gt(0.0).select(view.splat(piece.ends[0]), view.splat(piece.ends[1]));
    if piece.slope != 0.0 && view.tree.layout.features.limits {
        weight = exp(((cuts.offset - piece.anchor) * piece.slope).min(0.0)) * piece.factor;
    }
    let (mut rows, mut count) = ([(0, [[0.0; LANES]; TERMS]); ROWS], 0);
    for row in view.rows().take(ROWS) {
        let weights::Weights { absorptive, dispersive } = lines.terms(row, piece.slope, weight);
        let mut series = cuts.voigt::<TERMS>(view, absorptive[0], dispersive[0]);
        if ROWS > 1 && row > 0 {
            let (first, second) = (
                cuts.voigt::<{ CUT_TERMS[4] + 1 }>(view, absorptive[1], dispersive[1]),
                cuts.lorentzian::<TERMS>(lorentz, absorptive[2], dispersive[2]),
            );
            for (k, term) in series.iter_mut().enumerate() {
                *term += first[k + 1].mul_add(cuts.inward, second[k][2] * (k + 2) as f64) * (k + 1) as f64;
            }
        }
        if accuracy.pedestal {
            let mut sign = view.splat(1.0);
            for (term, pedestal) in
                series.iter_mut().zip(weights::shifted(lines.pedestal(row, piece.slope, weight), cuts.offset))
            {
                *term -= pedestal * sign;
                sign *= cuts.inward;
            }
            if row == 0 {
                // With mixing, a pedestal does not quite meet its line.
                series[0] = keep(cuts.offset.abs().simd_lt(accuracy.cutoff) | !dispersive[0].simd_eq(0.0), series[0]);
            }
        }
        if piece.slope != 0.0 {
            let mut growth = [view.splat(1.0); TERMS];
            for k in 1..TERMS {
                growth[k] = growth[k - 1] * cuts.inward * (piece.slope / k as f64);
            }
            for k in (1..TERMS).rev() {
                for j in 0..k {
                    series[k] = series[j].mul_add(growth[k - j], series[k]);
                }
            }
        }
        if let Weighting::Tilted { tilt, middle } = buffer.weighting {
            let own = (view.load(&view.group.center) - middle + cuts.offset).mul_add(tilt, 1.0);
            for k in (0..TERMS).rev() {
                series[k] =
                    if k == 0 { series[0] * own } else { series[k].mul_add(own, series[k - 1] * cuts.inward * tilt) };
            }
        }
        rows[count].0 = row;
        cuts.areas(&series, &mut rows[count].1);
        count += 1;
    }
    cuts.integrate(buffer, &view.group.center, &rows[..count], lanes);
}
