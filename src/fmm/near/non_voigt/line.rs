//! One line at any points, by the cheapest of its wing series, its core's series and its own formula.

use std::f64::consts::FRAC_1_PI;

use crate::fmm::accuracy::{Accuracy, EXACT_DISTANCES, INNER_SHARE, MULTIPOLE_TERMS};
use crate::fmm::near::single_line::{Points, WingCorrection};
use crate::fmm::near::view::GroupView;
use crate::fmm::sources::non_voigt::parameters::DIFFERENCE;
use crate::fmm::sources::non_voigt::series::Series;
use crate::fmm::sources::weights::CUBIC;
use crate::shape::core_series::Clenshaw;
use crate::vector::*;

/// Blocks that are evaluated together, and share a division.
pub const PAIR: usize = 2;

/// How a line is evaluated over some range of offsets.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// The wing series up to this k.
    Wing(usize),
    Core,
    Formula,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub series: Series<'a>,
    pub lane: usize,
    pub center: f64,
    /// What multiplies it, and the slope of ln χ, which moves with the centre.
    pub weight: f64,
    pub chi_slope: f64,
}

/// The limits and χ of a [`Line`], with the pedestal of each row.
#[derive(Clone, Copy)]
pub struct Corrections {
    pub wing: WingCorrection,
    pub pedestals: [[f64; CUBIC]; crate::fmm::sources::group::MAX_ROWS],
}

impl<'a, S: Simd> GroupView<'a, S> {
    #[inline(always)]
    pub fn non_voigt_line(&self, lane: usize, weight: f64) -> Line<'a> {
        let series = self.tree.series.of(self.index);
        Line { series, lane, center: self.group.center[lane], weight, chi_slope: self.piece.slope }
    }

    /// For the line whose weight is the piece's factor.
    #[inline(always)]
    pub fn corrections(&self, accuracy: &Accuracy, lane: usize) -> Corrections {
        let (wing, mut pedestals) = (self.correction(accuracy, lane), <[[f64; CUBIC]; _]>::default());
        pedestals[0] = wing.pedestal;
        for row in self.rows().skip(1).filter(|_| accuracy.pedestal) {
            let powers = self.lines().pedestal(row, self.piece.slope, self.splat(self.piece.factor));
            pedestals[row] = [powers[0][lane], powers[1][lane], powers[2][lane], powers[3][lane]];
        }
        Corrections { wing, pedestals }
    }

    /// [`Self::add_rows`] for these lines. It is compiled once, apart from the kernels for Voigt lines.
    #[inline(never)]
    pub fn add_non_voigt_rows(
        &self,
        accuracy: &Accuracy,
        lanes: (LaneSet, Eight),
        points: Points<'_>,
        sums: (&mut [Eight], usize),
    ) {
        self.nearest.token().vectorize(
            #[inline(always)]
            || self.add_each_line(accuracy, lanes, points, sums),
        );
    }

    #[inline(always)]
    fn add_each_line(
        &self,
        accuracy: &Accuracy,
        (lanes, weights): (LaneSet, Eight),
        points: Points<'_>,
        (sums, stride): (&mut [Eight], usize),
    ) {
        let (simd, methods) = (self.nearest.token(), self.methods(accuracy));
        let (mut line, (pairs, rest)) = (self.non_voigt_line(0, 0.0), points.offsets.as_chunks::<PAIR>());
        let shifts = (-self.load(&self.group.center) + points.origin).to_array();
        for row in self.rows() {
            for (index, pair) in pairs.iter().copied().chain(rest.iter().map(|&last| [last; PAIR])).enumerate() {
                let (offsets, mut totals) = ([load(simd, &pair[0]), load(simd, &pair[1])], [self.splat(0.0); PAIR]);
                for (method, own) in methods {
                    for lane in lanes & own {
                        (line.lane, line.weight) = (lane, weights[lane]);
                        let x = [offsets[0] + shifts[lane], offsets[1] + shifts[lane]];
                        let values = line.row(method, accuracy.level, row, x);
                        totals = [totals[0] + values[0], totals[1] + values[1]];
                    }
                }
                for (sum, total) in sums[row * stride..][PAIR * index..points.offsets.len()].iter_mut().zip(totals) {
                    add(sum, total);
                }
            }
        }
    }

    /// The lines that each method serves all over the box.
    #[inline(always)]
    pub fn methods(&self, accuracy: &Accuracy) -> [(Method, LaneSet); 3] {
        self.tree.series.of(self.index).methods(accuracy, self.nearest, self.farthest)
    }
}

impl Series<'_> {
    /// The lines that each method serves, between these distances from their centres.
    #[inline(always)]
    fn methods<S: Simd>(&self, accuracy: &Accuracy, nearest: Block<S>, farthest: Block<S>) -> [(Method, LaneSet); 3] {
        let (simd, radius) = (nearest.token(), load(nearest.token(), &self.group.radius));
        // Near the cut-off a pedestal leaves so little of the line that no error can be afforded.
        let is_exact =
            (farthest + radius).simd_gt(if accuracy.pedestal { INNER_SHARE * accuracy.cutoff } else { f64::MAX });
        let mut beyond = [LaneSet::NONE; MULTIPOLE_TERMS.len()];
        for ((beyond, usual), exact) in beyond.iter_mut().zip(accuracy.wing_distances).zip(EXACT_DISTANCES) {
            *beyond = LaneSet::of(nearest.simd_ge(is_exact.select(radius * exact, radius * usual)));
        }
        let wing = beyond[2] & LaneSet::of(nearest.simd_ge(load(simd, &self.group.reach)));
        // The core's series takes the fourth power of an offset over its length.
        let is_in_range = LaneSet::of((farthest * load(simd, &self.group.per_length)).simd_lt(1e70));
        let formula = (LaneSet::of(is_exact) | (LaneSet::ALL - is_in_range) | self.group.unfitted) - wing;
        // A derivative's series starts up to two terms later.
        let length = usize::from(!beyond[0].covers(wing) || self.rows.len() > 1) + usize::from(!beyond[1].covers(wing));
        [
            (Method::Wing(MULTIPOLE_TERMS[length]), wing),
            (Method::Core, LaneSet::ALL - wing - formula),
            (Method::Formula, formula),
        ]
    }
}

impl Line<'_> {
    /// For distances from the centre between these two.
    #[inline(always)]
    pub fn method<S: Simd>(&self, simd: S, accuracy: &Accuracy, nearest: f64, farthest: f64) -> Method {
        let methods = self.series.methods(accuracy, Block::splat(simd, nearest), Block::splat(simd, farthest));
        methods.into_iter().find(|method| method.1.contains(self.lane)).map_or(Method::Formula, |method| method.0)
    }

    /// What a row gains from the value, since χ moves with the centre.
    #[inline(always)]
    pub fn dimming(&self, row: usize) -> f64 {
        -self.chi_slope * self.series.rows[row].parameters.shift[self.lane % LANES]
    }

    /// One row at the offsets `x`, without its corrections.
    #[inline(always)]
    pub fn row<S: Simd>(&self, method: Method, level: Level, row: usize, x: [Block<S>; PAIR]) -> [Block<S>; PAIR] {
        aside_on_baseline!(S, {
            let (mut totals, mut row, mut weight) = ([Block::splat(x[0].token(), 0.0); PAIR], row, self.weight);
            loop {
                let values = match method {
                    Method::Wing(terms) => self.wing(row, terms, x),
                    Method::Core => self.core(row, x),
                    Method::Formula => {
                        let values = self.by_formula(level, row, &[x[0].to_array(), x[1].to_array()]);
                        [load(x[0].token(), &values[0]), load(x[0].token(), &values[1])]
                    }
                };
                totals = [values[0].mul_add(weight, totals[0]), values[1].mul_add(weight, totals[1])];
                if row == 0 || self.chi_slope == 0.0 {
                    return totals;
                }
                (row, weight) = (0, weight * self.dimming(row));
            }
        })
    }

    #[inline(always)]
    fn wing<S: Simd>(&self, row: usize, terms: usize, x: [Block<S>; PAIR]) -> [Block<S>; PAIR] {
        let (lane, wing) = (self.lane % LANES, &self.series.rows[row].wing[..=terms]);
        let (both, radius) = ((x[0] * x[1]).recip(), self.series.group.radius[lane]);
        let inverses = [both * x[1], both * x[0]];
        let (ratios, mut sums) =
            ([inverses[0] * radius, inverses[1] * radius], [Block::splat(both.token(), 0.0); PAIR]);
        for term in wing.iter().rev() {
            sums = [sums[0].mul_add(ratios[0], term[lane]), sums[1].mul_add(ratios[1], term[lane])];
        }
        [sums[0] * (inverses[0] * FRAC_1_PI), sums[1] * (inverses[1] * FRAC_1_PI)]
    }

    /// The terms of one row's core.
    #[inline(always)]
    pub fn core_terms(&self, row: usize) -> &[[Eight; 2]] {
        &self.series.terms[row * self.series.group.terms..][..self.series.group.terms]
    }

    /// The offsets over the core's length, and the start of the recurrence at each.
    #[inline(always)]
    pub fn core_places<S: Simd>(&self, x: [Block<S>; PAIR]) -> ([Block<S>; PAIR], [Clenshaw<Block<S>>; PAIR]) {
        let per_length = self.series.group.per_length[self.lane % LANES];
        let x = [x[0] * per_length, x[1] * per_length];
        let norms = [x[0].mul_add(x[0], 1.0), x[1].mul_add(x[1], 1.0)];
        let both = (norms[0] * norms[1]).recip();
        (x, [Clenshaw::new(x[0], both * norms[1]), Clenshaw::new(x[1], both * norms[0])])
    }

    /// Takes `sums` through all terms of one row's core.
    #[inline(always)]
    fn recur<S: Simd>(&self, simd: S, row: usize, sums: &mut [Clenshaw<Block<S>>]) {
        let lane = self.lane % LANES;
        for [real, imaginary] in self.core_terms(row).iter().rev() {
            for sum in &mut *sums {
                sum.take(Block::splat(simd, real[lane]), Block::splat(simd, imaginary[lane]));
            }
        }
    }

    #[inline(always)]
    fn core<S: Simd>(&self, row: usize, x: [Block<S>; PAIR]) -> [Block<S>; PAIR] {
        let (simd, lane, (x, mut sums)) = (x[0].token(), self.lane % LANES, self.core_places(x));
        if const { has_wide_registers::<S>() } {
            self.recur(simd, row, &mut sums);
        } else {
            // The recurrences of both blocks would not fit in the registers.
            self.recur(simd, row, &mut sums[..1]);
            self.recur(simd, row, &mut sums[1..]);
        }
        let ([absorptive, dispersive], height) =
            (&self.series.rows[row].weights, self.series.group.per_length[lane] * FRAC_1_PI);
        let mut values = x;
        for (value, sum) in values.iter_mut().zip(sums) {
            *value = (value.mul_add(dispersive[lane], absorptive[lane]) + sum.real()) * (sum.envelope * height);
        }
        values
    }

    #[cold]
    fn by_formula(&self, level: Level, row: usize, offsets: &[Eight; PAIR]) -> [Eight; PAIR] {
        let (lane, own, change) = (self.lane, &self.series.rows[0], &self.series.rows[row]);
        let parts = |steps: f64| {
            let line = own.parameters.stepped(&change.parameters, &change.step, steps);
            let [mut real, mut imaginary] = [[[0.0; LANES]; PAIR]; 2];
            let offsets = offsets.map(|block| block.map(|offset| offset - line.shift[lane]));
            line.shape.line(level, lane).values(&offsets, &mut real, &mut imaginary);
            [real, imaginary]
        };
        let (unit, mut values) = (parts(0.0), [[0.0; LANES]; PAIR]);
        let mut add = |parts: &[[Eight; PAIR]; 2], weights: &[Eight; 2], factor: f64| {
            for (part, weight) in parts.iter().zip(weights) {
                let pairs = values.as_flattened_mut().iter_mut().zip(part.as_flattened());
                pairs.for_each(|(value, part)| *value += part * factor * weight[lane]);
            }
        };
        add(&unit, &change.weights, 1.0);
        for (steps, weight) in [1.0, 2.0].into_iter().zip(DIFFERENCE).filter(|_| row > 0) {
            let mut moved = parts(steps);
            let pairs = moved.as_flattened_mut().as_flattened_mut().iter_mut().zip(unit.as_flattened().as_flattened());
            pairs.for_each(|(moved, own)| *moved -= own);
            add(&moved, &own.weights, weight / change.step[lane]);
        }
        values
    }

    /// Adds some `rows` with their corrections to `sums`, which holds rows of `stride` blocks.
    #[inline(never)]
    pub fn add_corrected(
        &self,
        accuracy: &Accuracy,
        corrections: &Corrections,
        rows: std::ops::Range<usize>,
        points: Points<'_>,
        (sums, stride): (&mut [Eight], usize),
    ) {
        let (wing, shift) = (&corrections.wing, points.origin - self.center);
        dispatch!(accuracy.level, simd => for (index, pair) in points.offsets.chunks(PAIR).enumerate() {
            let x = [load(simd, &pair[0]) + shift, load(simd, &pair[pair.len() - 1]) + shift];
            let (low, high) = (x[0].min(x[1]).reduce_min(), x[0].max(x[1]).reduce_max());
            if low > wing.high || high < wing.low {
                continue;
            }
            let (low, high) = (larger(low, wing.low), smaller(high, wing.high));
            let method = self.method(simd, accuracy, larger(low, -high), larger(high, -low));
            for row in rows.clone() {
                let values = self.row(method, accuracy.level, row, [x[0].max(low).min(high), x[1].max(low).min(high)]);
                for block in 0..pair.len() {
                    let value = wing.apply(x[block], values[block], &corrections.pedestals[row]);
                    add(&mut sums[row * stride + PAIR * index + block], value);
                }
            }
        });
    }
}
