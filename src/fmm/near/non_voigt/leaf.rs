//! Lines that are still pending in a leaf. Over bins, both series have integrals in closed form.

use std::f64::consts::FRAC_1_PI;

use super::line::{Line, Method, PAIR};
use super::quadrature::Quadrature;
use crate::fmm::near::leaf_buffer::{LeafBuffer, STRIDE, Weighting};
use crate::fmm::near::single_line::Points;
use crate::fmm::near::view::GroupView;
use crate::fmm::setup::Setup;
use crate::fmm::sources::weights::CUBIC;
use crate::shape::core_series::MOST_TERMS;
use crate::vector::gauss::TWO;
use crate::vector::*;

/// The core's integral is rounded by about this share of the line's area.
const INTEGRAL_ROUNDING: f64 = 4e-15;
/// Under this (b − a)/(b + a), four terms of its series give ln(b/a) in double precision.
const NARROW_BIN: f64 = 0.01;

/// 1/k, from k = 1.
const ONE_OVER: [f64; MOST_TERMS] = {
    let (mut inverses, mut k) = ([0.0; _], 0);
    while k < inverses.len() {
        inverses[k] = 1.0 / (k + 1) as f64;
        k += 1;
    }
    inverses
};

#[inline(always)]
pub fn add_lines<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    lanes: LaneSet,
    setup: &Setup,
    are_bins: bool,
) {
    let (simd, accuracy, mut rest) = (view.nearest.token(), &setup.accuracy, lanes);
    let mut line = view.non_voigt_line(0, view.piece.factor);
    if are_bins && view.piece.slope == 0.0 && buffer.weighting == Weighting::Flat {
        let ([(wing, in_wing), (_, in_core), _], group) = (view.methods(accuracy), line.series.group);
        // The least area in a bin is about γ times its width, over the squared distance.
        let (per_length, lorentz) = (view.load(&group.per_length), view.load(&view.group.lorentz));
        let (far, share) = (view.farthest * per_length, lorentz * per_length * per_length * buffer.narrowest);
        let is_precise = (share * accuracy.error).simd_gt(far.mul_add(far, 1.0) * INTEGRAL_ROUNDING);
        let (in_wing, in_core) = (lanes & in_wing, lanes & in_core & view.inside & LaneSet::of(is_precise));
        let (from, to) = view.windows();
        for row in view.rows() {
            let pedestals = view.lines().pedestal(row, 0.0, view.splat(view.piece.factor));
            for lane in in_wing | in_core {
                (line.lane, line.center) = (lane, view.group.center[lane]);
                let pedestal = accuracy.pedestal.then(|| pedestals.each_ref().map(|power| power[lane]));
                match wing {
                    Method::Wing(terms) if in_wing.contains(lane) => {
                        add_wing_areas(simd, buffer, (&line, pedestal), (row, terms), (from[lane], to[lane]));
                    }
                    _ => add_core_areas(simd, buffer, (&line, pedestal), row),
                }
            }
        }
        rest = lanes - in_wing - in_core;
    }
    for lane in rest {
        let (line, mut corrections) = (view.non_voigt_line(lane, view.piece.factor), view.corrections(accuracy, lane));
        if !are_bins {
            let points = Points { origin: 0.0, offsets: &buffer.positions[..buffer.blocks] };
            line.add_corrected(
                accuracy,
                &corrections,
                0..setup.rows(),
                points,
                (buffer.sums.as_flattened_mut(), STRIDE),
            );
            continue;
        }
        // A pedestal's window leaves out the cut-off itself, but a sliver of a bin must end there.
        for end in [&mut corrections.wing.low, &mut corrections.wing.high] {
            *end = if end.abs().next_up() == accuracy.cutoff { accuracy.cutoff.copysign(*end) } else { *end };
        }
        Quadrature { setup, line: &line, corrections: &corrections, buffer }.add();
    }
}

/// The mean of a pedestal between two offsets.
#[inline(always)]
fn pedestal_mean<S: Simd>(pedestal: &[f64; CUBIC], low: Block<S>, width: Block<S>) -> Block<S> {
    (polynomial(width.mul_add(TWO[0].0, low), pedestal) + polynomial(width.mul_add(TWO[1].0, low), pedestal)) * 0.5
}

/// With u = radius/x, the wing's integral is a polynomial in u and a logarithm. The polynomial's divided difference
/// is formed term by term, so nothing cancels in a narrow bin.
#[inline(always)]
fn add_wing_areas<S: Simd>(
    simd: S,
    buffer: &mut LeafBuffer,
    (line, pedestal): (&Line<'_>, Option<[f64; CUBIC]>),
    (row, terms): (usize, usize),
    (from, to): (f64, f64),
) {
    let (lane, wing) = (line.lane % LANES, &line.series.rows[row].wing);
    let (radius, weight) = (line.series.group.radius[lane], line.weight * FRAC_1_PI);
    for index in 0..buffer.count.div_ceil(LANES) {
        let (low, high) =
            (load(simd, &buffer.positions[index]) - line.center, buffer.upper_edges(simd, index) - line.center);
        if from > to || low[0] >= to || high[LANES - 1] <= from {
            continue;
        }
        let is_clipped = low.simd_lt(from) | high.simd_gt(to);
        let (low, high) = (low.max(from).min(to), high.max(from).min(to));
        let (width, both) = (is_clipped.select(high - low, buffer.widths(simd, index)), (low * high).recip() * radius);
        let (ratios, zero) = ([both * high, both * low], Block::splat(simd, 0.0));
        let (mut value, mut difference) = (zero, zero);
        for (term, factor) in wing[1..=terms].iter().zip(&ONE_OVER[..terms]).rev() {
            value = value.mul_add(ratios[0], term[lane] * factor);
            difference = difference.mul_add(ratios[1], value);
        }
        let mut area = difference * (both * width);
        if wing[0][lane] != 0.0 {
            let half = width / (low + high);
            let mut logarithm = polynomial(half * half, &[2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0]) * half;
            if half.abs().simd_gt(NARROW_BIN).any_true() {
                logarithm = half.abs().simd_gt(NARROW_BIN).select(ln(high / low), logarithm);
            }
            area = logarithm.mul_add(wing[0][lane], area);
        }
        area *= weight;
        if let Some(pedestal) = &pedestal {
            area -= pedestal_mean(pedestal, low, width) * width;
        }
        add(&mut buffer.sums[row][index], area);
    }
}

/// Since t dx = dθ/2, π times the core's integral is S θ/2 − (O/2) ln t + Σ Im(Cₖ Zᵏ)/(2k).
#[inline(always)]
fn add_core_areas<S: Simd>(
    simd: S,
    buffer: &mut LeafBuffer,
    (line, pedestal): (&Line<'_>, Option<[f64; CUBIC]>),
    row: usize,
) {
    let (lane, terms) = (line.lane % LANES, line.core_terms(row));
    let [absorptive, dispersive] = line.series.rows[row].weights.each_ref().map(|weights| weights[lane]);
    for first in (0..buffer.blocks).step_by(PAIR) {
        let edges = [load(simd, &buffer.positions[first]), load(simd, &buffer.positions[first + 1])];
        let (x, mut sums) = line.core_places([edges[0] - line.center, edges[1] - line.center]);
        for ([real, imaginary], factor) in terms.iter().zip(&ONE_OVER[..terms.len()]).rev() {
            let (turned, minus) =
                (Block::splat(simd, imaginary[lane] * factor), Block::splat(simd, -real[lane] * factor));
            sums[0].take(turned, minus);
            sums[1].take(turned, minus);
        }
        // Only fixed indices touch the recurrences, which keeps them in registers.
        let one = Block::splat(simd, 1.0);
        let envelopes = [sums[0].envelope, sums[1].envelope];
        let tails = [
            atan2(one, x[0]).mul_sub(absorptive, sums[0].real() * 0.5),
            atan2(one, x[1]).mul_sub(absorptive, sums[1].real() * 0.5),
        ];
        for block in 0..PAIR.min(buffer.blocks - first) {
            let mut tail = tails[block];
            if dispersive != 0.0 {
                tail = ln(envelopes[block]).mul_add(0.5 * dispersive, tail);
            }
            add(&mut buffer.tails[row][first + block], tail * (line.weight * FRAC_1_PI));
            if let Some(pedestal) = &pedestal {
                let width = buffer.widths(simd, first + block);
                add(
                    &mut buffer.sums[row][first + block],
                    -pedestal_mean(pedestal, edges[block] - line.center, width) * width,
                );
            }
        }
    }
}
