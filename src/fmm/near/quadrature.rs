//! Bin means of the lines that no closed form serves, by Gauss quadrature on panels that grow away from the centre.

use super::leaf_buffer::{LeafBuffer, Weighting};
use super::single_line::{LineDerivative, Points, SingleLine, WingCorrection};
use crate::fmm::accuracy::Accuracy;
use crate::fmm::setup::Setup;
use crate::fmm::sources::group::{LEAST_POINT_WIDTH, MAX_ROWS};
use crate::shape::Voigt;
use crate::shape::area::Area;
use crate::shape::surface::Row;
use crate::vector::gauss::{FOUR, RULE, TWO};
use crate::vector::*;

const BLOCKS: usize = 16;

/// A line without mixing, derivatives or a sloping χ has a closed form to double precision.
#[inline(never)]
pub fn add_precise_areas(
    buffer: &mut LeafBuffer,
    level: Level,
    line: &SingleLine,
    (from, to): (f64, f64),
    pedestal: f64,
) {
    dispatch!(level, simd => {
        let mut area = Area::new(Voigt::new(line.lorentz, line.doppler, 1.0));
        for index in 0..buffer.count.div_ceil(LANES) {
            let (low, high) = (load(simd, &buffer.positions[index]) - line.center, buffer.upper_edges(simd, index) - line.center);
            let clipped = low.simd_lt(from) | high.simd_gt(to);
            let (low, high) = (low.max(from), high.min(to));
            let width = clipped.select(high - low, buffer.widths(simd, index));
            let reached = width.simd_gt(0.0);
            if reached.any_true() {
                let exact = area.over(low.max(-high), width.max(0.0)).max(0.0) * line.strength;
                add(&mut buffer.sums[0][index], keep(reached, width.mul_add(-pedestal, exact)));
            }
        }
    });
}

/// One line, and the nodes at which it is still to be evaluated.
pub struct Quadrature<'a> {
    setup: &'a Setup,
    line: SingleLine,
    center: f64,
    correction: &'a WingCorrection,
    derivatives: &'a [LineDerivative],
    /// Ascending offsets from the centre, with their weights and bins.
    nodes: [Eight; BLOCKS],
    weights: [f64; BLOCKS * LANES],
    bins: [u8; BLOCKS * LANES],
    count: usize,
}

impl<'a> Quadrature<'a> {
    pub fn new(
        setup: &'a Setup,
        line: SingleLine,
        correction: &'a WingCorrection,
        derivatives: &'a [LineDerivative],
    ) -> Self {
        let mut own = SingleLine { center: 0.0, ..line };
        if line.lorentz.max(line.doppler) < LEAST_POINT_WIDTH {
            (own.doppler, own.reach) = (LEAST_POINT_WIDTH, 12.0 * LEAST_POINT_WIDTH);
        }
        Self {
            setup,
            line: own,
            center: line.center,
            correction,
            derivatives,
            nodes: [[0.0; LANES]; _],
            weights: [0.0; _],
            bins: [0; _],
            count: 0,
        }
    }

    /// A length over which eight nodes are good to 1e-12, for a panel that starts at `offset`.
    #[inline]
    fn smooth_length(&self, offset: f64) -> f64 {
        let SingleLine { lorentz, doppler, reach, .. } = self.line;
        // A panel that leads towards the centre must end well short of it.
        let distance = if offset < 0.0 { -0.5 * offset } else { offset };
        let mut length = 0.8 * larger(distance, lorentz);
        if distance < reach && lorentz < 3.0 * doppler {
            length = smaller(
                larger(length, doppler),
                1.5 * doppler * doppler / larger(offset.abs(), 1.5 * doppler) + 0.5 * lorentz,
            );
        }
        if let Some(radiation) = &self.setup.radiation {
            length = smaller(length, radiation.smooth_width(self.center + offset));
        }
        // The last term keeps the panels moving where a double cannot resolve the scale.
        larger(smaller(length, 2.0 / self.correction.slope.abs()), 1e-14 * offset.abs())
    }

    #[inline(never)]
    pub fn add_to(mut self, buffer: &mut LeafBuffer) {
        // n nodes err by about (width/length/3)²ⁿ. A derivative, or the zero of R, takes two more powers.
        let Accuracy { mut error, pedestal, cutoff, .. } = self.setup.accuracy;
        if pedestal && self.line.strict {
            // The error is a share of the line, of which the pedestal may leave little.
            error *= 1e-3 / (1.0 + (self.line.lorentz.max(self.line.doppler) / cutoff).powi(2));
        }
        let (for_two, for_four) = (error.sqrt().sqrt(), 1.5 * error.sqrt().sqrt().sqrt());
        let stretch = if self.setup.accuracy.quick { 1.8 } else { 1.0 };
        // A pedestal's window leaves out the cut-off itself, but a sliver of a bin must end there.
        let to_cutoff = |end: f64| if end.abs().next_up() == cutoff { cutoff.copysign(end) } else { end };
        let (from, to) = (to_cutoff(self.correction.low), to_cutoff(self.correction.high));
        for bin in 0..buffer.count {
            let (low, high) = (buffer.edges()[bin] - self.center, buffer.edges()[bin + 1] - self.center);
            let (mut start, end) = (larger(low, from), smaller(high, to));
            // Far from the centre, offsets are too coarse to give a whole bin's width.
            let mut left =
                if start == low && end == high { buffer.edges()[bin + 1] - buffer.edges()[bin] } else { end - start };
            while left > 0.0 {
                let length = self.smooth_length(start);
                let width = smaller(left, if start < 0.0 { 1.2 * length } else { stretch * length });
                let rule: &[(f64, f64)] = match width {
                    _ if buffer.weighting == Weighting::Curved => &RULE,
                    _ if width <= for_two * length => &TWO,
                    _ if width <= for_four * length => &FOUR,
                    _ => &RULE,
                };
                if self.count + rule.len() > BLOCKS * LANES {
                    self.flush(buffer);
                }
                for &(node, weight) in rule {
                    self.nodes.as_flattened_mut()[self.count] =
                        larger(smaller(start + node * width, smaller(end, self.correction.high)), self.correction.low);
                    (self.weights[self.count], self.bins[self.count]) = (weight * width, bin as u8);
                    self.count += 1;
                }
                start += width;
                left = if width == left { 0.0 } else { end - start };
            }
        }
        self.flush(buffer);
    }

    fn flush(&mut self, buffer: &mut LeafBuffer) {
        let (count, blocks, accuracy) = (self.count, self.count.div_ceil(LANES), &self.setup.accuracy);
        let Some(&last) = self.nodes.as_flattened().get(count.wrapping_sub(1)) else { return };
        self.nodes.as_flattened_mut()[count..blocks * LANES].fill(last);
        let points = Points { origin: 0.0, offsets: &self.nodes[..blocks] };
        let mut values = [[[0.0; LANES]; BLOCKS]; MAX_ROWS];
        dispatch!(accuracy.level, simd => {
            self.line.add_values(simd, accuracy, Some(self.correction), points, &mut Row::empty(), &mut values[0]);
            self.line.add_derivatives(simd, accuracy, Some(self.correction), self.derivatives, points, (values.as_flattened_mut(), BLOCKS));
            if let Some(radiation) = &self.setup.radiation {
                for (index, nodes) in points.offsets.iter().enumerate() {
                    radiation.apply(load(simd, nodes) + self.center, self.setup.derivatives, (values.as_flattened_mut(), BLOCKS), index);
                }
            }
        });
        for (values, areas) in values.iter().zip(&mut buffer.weighted).take(self.setup.rows()) {
            for (node, value) in values.as_flattened()[..count].iter().enumerate() {
                areas.as_flattened_mut()[usize::from(self.bins[node])] += value * self.weights[node];
            }
        }
        self.count = 0;
    }
}
