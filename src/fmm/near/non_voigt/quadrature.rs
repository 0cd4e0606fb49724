//! Bin means of the lines that no closed form serves. The leaf is halved until a polynomial through 16 nodes follows
//! the line on each part, and that polynomial is integrated over the bins.

use std::f64::consts::FRAC_1_PI;

use super::line::{Corrections, Line, Method};
use crate::fmm::far::local::{LocalExpansion, NODE_BLOCKS, Nodes, node_offsets};
use crate::fmm::near::leaf_buffer::LeafBuffer;
use crate::fmm::near::single_line::Points;
use crate::fmm::setup::Setup;
use crate::fmm::sources::group::MAX_ROWS;
use crate::shape::mht::{FINEST_RATIO, ROUNDING, smooth_radius};
use crate::vector::*;

/// A part is tried only if the nearest singularity is this many radii from its middle, and ln χ changes by under the
/// next over a radius.
const LEAST_DISTANCE: f64 = 2.0;
const MOST_CHI_CHANGE: f64 = 1.0;
/// Where mixing takes a line through zero, its error is held to this share of its largest value on the part.
const CROSSING_SHARE: f64 = 0.05;

pub struct Quadrature<'a> {
    pub setup: &'a Setup,
    pub line: &'a Line<'a>,
    pub corrections: &'a Corrections,
    pub buffer: &'a mut LeafBuffer,
}

impl Quadrature<'_> {
    #[inline(never)]
    pub fn add(mut self) {
        let (edges, wing) = (self.buffer.edges(), &self.corrections.wing);
        let (low, high) = (edges[0] - self.line.center, edges[edges.len() - 1] - self.line.center);
        if larger(low, wing.low) < smaller(high, wing.high) {
            self.add_part(larger(low, wing.low), smaller(high, wing.high));
        }
    }

    /// Its ends are offsets from the centre.
    fn add_part(&mut self, low: f64, high: f64) {
        let (Line { series, lane, .. }, middle, radius) = (*self.line, low.midpoint(high), 0.5 * (high - low));
        let mut smooth =
            smooth_radius(middle, series.rows[0].parameters.shape.delta2[lane], series.group.feature[lane]);
        if let Some(radiation) = &self.setup.radiation {
            smooth = smaller(smooth, larger(radiation.smooth_width(self.line.center + middle), 1e-14 * middle.abs()));
        }
        smooth = smaller(smooth, LEAST_DISTANCE * MOST_CHI_CHANGE / self.corrections.wing.slope.abs());
        let is_last = middle <= low || middle >= high || smooth > FINEST_RATIO * radius;
        if !((is_last || smooth >= LEAST_DISTANCE * radius) && self.try_part(low, high, is_last)) {
            self.add_part(low, middle);
            self.add_part(middle, high);
        }
    }

    /// What rounding may leave of a line and its pedestal between two distances from the centre.
    #[inline(always)]
    fn rounding<S: Simd>(&self, simd: S, nearest: f64, farthest: f64) -> f64 {
        let Line { series, lane, weight, .. } = *self.line;
        let (row, distance) = (&series.rows[0], larger(nearest, series.group.feature[lane]));
        let size = (row.weights[0][lane].abs() + row.weights[1][lane].abs()) * weight * FRAC_1_PI / distance;
        let is_wing = matches!(self.line.method(simd, &self.setup.accuracy, nearest, farthest), Method::Wing(_));
        ROUNDING * (self.corrections.pedestals[0][0].abs() + if is_wing { 0.0 } else { size })
    }

    /// Adds the part and returns true, if its polynomial is good enough or it `is_last`.
    fn try_part(&mut self, low: f64, high: f64, is_last: bool) -> bool {
        let Self { setup, line, corrections, .. } = *self;
        let (middle, radius) = (low.midpoint(high), larger(0.5 * (high - low), 1e-300));
        let (wing, nearest) = (&corrections.wing, larger(low, -high));
        dispatch!(setup.accuracy.level, simd => {
            let mut floor = self.rounding(simd, nearest, larger(high, -low)) * (wing.slope * (middle - wing.anchor)).exp();
            floor *= setup.radiation.map_or(1.0, |radiation| radiation.most((line.center + middle).abs() + radius));
            let buffer = &mut *self.buffer;
            let (offsets, mut values) = (node_offsets(simd, radius), [Nodes::default(); MAX_ROWS]);
            let (own, points) = (Line { center: 0.0, ..*line }, Points { origin: middle, offsets: &offsets });
            own.add_corrected(&setup.accuracy, corrections, 0..setup.rows(), points, (values.as_flattened_mut(), NODE_BLOCKS));
            if let Some(radiation) = &setup.radiation {
                for (index, offsets) in offsets.iter().enumerate() {
                    let nu = load(simd, offsets) + (line.center + middle);
                    radiation.apply(nu, setup.derivatives, (values.as_flattened_mut(), NODE_BLOCKS), index);
                }
            }
            for (row, values) in values[..setup.rows()].iter().enumerate() {
                let local = LocalExpansion::through(simd, middle, radius, values);
                if row == 0 && !is_last {
                    let (first, second) = (load(simd, &values[0]), load(simd, &values[1]));
                    let (least, most) = (first.min(second).reduce_min(), first.max(second).reduce_max());
                    let size = if least * most < 0.0 { CROSSING_SHARE * (most - least) } else { smaller(least.abs(), most.abs()) };
                    if local.error() > setup.accuracy.error * size + floor + ROUNDING * (most - least) + f64::MIN_POSITIVE {
                        return false;
                    }
                }
                for index in 0..buffer.count.div_ceil(LANES) {
                    let (from, to) = (load(simd, &buffer.positions[index]) - line.center, buffer.upper_edges(simd, index) - line.center);
                    if from[0] < high && to[LANES - 1] > low {
                        let is_clipped = from.simd_lt(low) | to.simd_gt(high);
                        let (from, to) = (from.max(low).min(high), to.max(low).min(high));
                        let width = is_clipped.select(to - from, buffer.widths(simd, index));
                        add(&mut buffer.weighted[row][index], local.mean(from, to) * width);
                    }
                }
            }
            true
        })
    }
}
