//! Lines that are still pending in a leaf. Over bins, both series have integrals in closed form.

use std::f64::consts::FRAC_1_PI;

use super::line::{Corrections, Line, Method, PAIR};
use super::quadrature::Quadrature;
use crate::fmm::near::leaf_buffer::{LeafBuffer, STRIDE, Weighting};
use crate::fmm::near::single_line::Points;
use crate::fmm::near::view::GroupView;
use crate::fmm::setup::Setup;
use crate::vector::gauss::TWO;
use crate::vector::*;

/// The core's integral is rounded by about this share of the line's area.
const INTEGRAL_ROUNDING: f64 = 4e-15;
/// Under this (b − a)/(b + a), four terms of its series give ln(b/a) in double precision.
const NARROW_BIN: f64 = 0.01;

/// 1/k, from k = 1.
const ONE_OVER: [f64; crate::shape::core_series::MOST_TERMS] = {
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
    let (simd, accuracy) = (view.nearest.token(), &setup.accuracy);
    let (nearest, farthest) = (view.nearest.to_array(), view.farthest.to_array());
    let has_closed_form = view.piece.slope == 0.0 && buffer.weighting == Weighting::Flat;
    for lane in lanes {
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
        let length = line.series.group.per_length[lane].recip();
        let least_area = line.series.group.feature[lane].min(line.series.rows[0].parameters.shape.lorentz[lane])
            * buffer.narrowest
            / (farthest[lane] * farthest[lane] + length * length);
        let is_whole = view.inside.contains(lane) && least_area * accuracy.error > INTEGRAL_ROUNDING;
        match line.method(accuracy, nearest[lane], farthest[lane]) {
            Method::Wing(terms) if has_closed_form => {
                view.rows().for_each(
                    #[inline(always)]
                    |row| add_wing_areas(simd, buffer, (&line, &corrections), row, terms),
                );
            }
            Method::Core if has_closed_form && is_whole => {
                view.rows().for_each(
                    #[inline(always)]
                    |row| add_core_areas(simd, buffer, (&line, &corrections), row),
                );
            }
            _ => Quadrature { setup, line: &line, corrections: &corrections, buffer }.add(),
        }
    }
}

/// The mean of a pedestal between two offsets.
#[inline(always)]
fn pedestal_mean<S: Simd>(pedestal: &[f64; 4], low: Block<S>, width: Block<S>) -> Block<S> {
    (polynomial(width.mul_add(TWO[0].0, low), pedestal) + polynomial(width.mul_add(TWO[1].0, low), pedestal)) * 0.5
}

/// With u = radius/x, the wing's integral is a polynomial in u and a logarithm. The polynomial's divided difference
/// is formed term by term, so nothing cancels in a narrow bin.
#[inline(always)]
fn add_wing_areas<S: Simd>(
    simd: S,
    buffer: &mut LeafBuffer,
    (line, corrections): (&Line<'_>, &Corrections),
    row: usize,
    terms: usize,
) {
    let (lane, wing, (from, to)) =
        (line.lane % LANES, &line.series.rows[row].wing, (corrections.wing.low, corrections.wing.high));
    let (radius, weight, pedestal) =
        (line.series.group.radius[lane], line.weight * FRAC_1_PI, &corrections.pedestals[row]);
    for index in 0..buffer.count.div_ceil(LANES) {
        let (low, high) =
            (load(simd, &buffer.positions[index]) - line.center, buffer.upper_edges(simd, index) - line.center);
        if low[0] >= to || high[LANES - 1] <= from {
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
        if *pedestal != [0.0; 4] {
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
    (line, corrections): (&Line<'_>, &Corrections),
    row: usize,
) {
    let (lane, terms, pedestal) = (line.lane % LANES, line.core_terms(row), &corrections.pedestals[row]);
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
        for block in 0..PAIR.min(buffer.blocks - first) {
            let angle = atan2(Block::splat(simd, 1.0), x[block]);
            let mut tail = angle.mul_sub(absorptive, sums[block].real() * 0.5);
            if dispersive != 0.0 {
                tail = ln(sums[block].envelope).mul_add(0.5 * dispersive, tail);
            }
            add(&mut buffer.tails[row][first + block], tail * (line.weight * FRAC_1_PI));
            if *pedestal != [0.0; 4] {
                let width = buffer.widths(simd, first + block);
                add(
                    &mut buffer.sums[row][first + block],
                    -pedestal_mean(pedestal, edges[block] - line.center, width) * width,
                );
            }
        }
    }
}
