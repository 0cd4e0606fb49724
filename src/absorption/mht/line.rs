//! One line with its limits, χ and pedestal: its values on an interval, and its area there.

use super::series::{CHEBYSHEV, NODES, Values, dot};
use crate::fmm::Chi;
use crate::shape::mht::Mht;
use crate::vector::{Level, smaller};

/// The last two coefficients may be this share of the tolerance. The error is several times less again.
const TAIL_SHARE: f64 = 0.1;
/// A shape's rounding, over |F|, and a pedestal's, over itself.
const ROUNDING: f64 = 1e-14;
/// An interval this many times smaller than a line's smooth radius has only rounding left in its series.
const CERTAIN_RATIO: f64 = 40.0;

/// What the lines of one sum share.
#[derive(Clone, Copy)]
pub struct Shared<'a> {
    pub level: Level,
    pub tolerance: f64,
    /// An interval is tried if it is this many times smaller than a line's smooth radius.
    pub least_ratio: f64,
    pub chi: Option<&'a Chi>,
}

impl<'a> Shared<'a> {
    pub fn new(tolerance: f64, chi: Option<&'a Chi>) -> Self {
        // Coefficients fall as powers of the sum of an ellipse's half axes.
        let ellipse = (TAIL_SHARE * tolerance).powf(-1.0 / (NODES - 2) as f64);
        Self { level: Level::new(), tolerance, least_ratio: ellipse.midpoint(ellipse.recip()), chi }
    }
}

/// Re F loses `level` + `bend` Δ², and Im F that times `tilt` Δ.
#[derive(Clone, Copy, Default)]
pub struct Pedestal {
    pub level: f64,
    pub bend: f64,
    pub tilt: f64,
}

pub struct Line {
    pub shape: Mht,
    pub center: f64,
    /// Of Re F and of Im F.
    pub weights: [f64; 2],
    /// The offsets at which it ends.
    pub ends: [f64; 2],
    pub pedestal: Pedestal,
}

impl Line {
    /// The values at some offsets, and what each may err by.
    pub fn values(&self, shared: &Shared<'_>, offsets: &Values) -> [Values; 2] {
        let (mut real, mut imaginary) = ([0.0; NODES], [0.0; NODES]);
        self.shape.values(shared.level, offsets.as_chunks().0, real.as_chunks_mut().0, imaginary.as_chunks_mut().0);
        let ([even, odd], mut values, mut allowed) = (self.weights, [0.0; NODES], [0.0; NODES]);
        for (node, offset) in offsets.iter().enumerate() {
            let base = self.pedestal.level + self.pedestal.bend * offset * offset;
            let parts = [even * (real[node] - base), odd * (imaginary[node] - base * self.pedestal.tilt * offset)];
            let rounding = ROUNDING * (even.abs() + odd.abs()) * (real[node].abs() + imaginary[node].abs());
            (values[node], allowed[node]) =
                (parts[0] + parts[1], TAIL_SHARE * shared.tolerance * (parts[0].abs() + parts[1].abs()) + rounding);
        }
        for (node, factor) in
            shared.chi.iter().flat_map(|chi| offsets.iter().map(|&offset| chi.log_at(offset).exp()).enumerate())
        {
            (values[node], allowed[node]) = (values[node] * factor, allowed[node] * factor);
        }
        [values, allowed]
    }

    /// The values at the nodes of an interval with no end or corner in it, if their series is good enough: at every
    /// place, or else on the whole.
    pub fn resolved(&self, shared: &Shared<'_>, (middle, radius): (f64, f64), is_everywhere: bool) -> Option<Values> {
        let (smooth_radius, rule) = (self.shape.smooth_radius(middle), &*CHEBYSHEV);
        if smooth_radius < shared.least_ratio * radius {
            return None;
        }
        let [values, allowed] = self.values(shared, &rule.places.map(|place| middle + radius * place));
        let tail = dot(&rule.modes[NODES - 1], &values).abs() + dot(&rule.modes[NODES - 2], &values).abs();
        let allowed =
            if is_everywhere { allowed.into_iter().fold(f64::MAX, smaller) } else { dot(&rule.weights, &allowed) };
        let is_gentle = |chi: &Chi| (chi.log_at(middle + 0.5 * radius) - chi.log_at(middle)).abs() < 0.25;
        (tail <= allowed || smooth_radius > CERTAIN_RATIO * radius && shared.chi.is_none_or(is_gentle))
            .then_some(values)
    }

    /// The first end or corner above an offset.
    pub fn next_corner(&self, shared: &Shared<'_>, offset: f64) -> f64 {
        let corner =
            shared.chi.map_or(f64::INFINITY, |chi| chi.0[chi.0.partition_point(|piece| piece.high <= offset)].high);
        smaller(corner, self.ends[usize::from(offset >= self.ends[0])])
    }

    /// The mean between two offsets with no corner between them.
    pub fn smooth_mean(&self, shared: &Shared<'_>, low: f64, high: f64) -> f64 {
        let middle = low.midpoint(high);
        match self.resolved(shared, (middle, 0.5 * (high - low)), false) {
            Some(values) => dot(&CHEBYSHEV.weights, &values),
            None if middle <= low || middle >= high => self.values(shared, &[middle; NODES])[0][0],
            None => self.smooth_mean(shared, low, middle).midpoint(self.smooth_mean(shared, middle, high)),
        }
    }

    /// The mean over a bin of some width between two offsets.
    pub fn mean(&self, shared: &Shared<'_>, [low, high]: [f64; 2], width: f64) -> f64 {
        let (mut from, end, mut mean) = (low.max(self.ends[0]), high.min(self.ends[1]), 0.0);
        while from < end {
            let to = smaller(self.next_corner(shared, from), end);
            mean +=
                self.smooth_mean(shared, from, to) * if [from, to] == [low, high] { 1.0 } else { (to - from) / width };
            from = to;
        }
        mean
    }
}
