//! Finds the series of each group of lines, and those of their derivatives.

use std::f64::consts::{FRAC_1_PI, PI};

use super::parameters::{DIFFERENCE, Parameters};
use super::series::{CHUNK_GROUPS, Chunk, GroupSeries, RowSeries, TreeSeries, WING_TERMS};
use crate::fmm::accuracy::{Accuracy, EXACT_DISTANCES};
use crate::fmm::setup::Setup;
use crate::fmm::sources::group::Batch;
use crate::fmm::sources::weights::GroupData;
use crate::shape::complex::Pair;
use crate::shape::core_series::{self, LEAST_TERMS, MOST_TERMS};
use crate::shape::mht::MhtMoments;
use crate::shape::tables::{PRECISE_RATIONAL, QUICK_RATIONAL};
use crate::threads::Team;
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "the lines";
/// The share of an approximation's error that the core's series gets. A pedestal may double it.
const CORE_SHARE: f64 = 0.4;
/// The same with derivatives, whose series settle more slowly.
const DERIVATIVE_SHARE: f64 = 0.1;
/// A feature that is narrower than this share of the length could hide between the samples.
const LEAST_FEATURE: f64 = 0.02;
/// The terms that estimate a series' error are themselves left out.
const SPARE_TERMS: usize = 2;
/// The quick table errs by about this share of |F|, which is L/γ times Re F at the farthest samples.
const QUICK_ERROR: f64 = 3e-8;
/// The first group of a chunk tries so many terms; each later one starts from what its neighbour needed.
const FIRST_TERMS: usize = 10;

/// The series of lines of unit area.
struct UnitSeries<S: Simd> {
    moments: MhtMoments<S, WING_TERMS>,
    terms: [Pair<S>; MOST_TERMS],
    at_cutoff: [Block<S>; 2],
}

impl TreeSeries {
    /// The batch must have its envelopes. Each group's reach is written too.
    pub fn fit(&mut self, batch: &mut Batch<'_>, setup: &Setup, team: Team) -> Result<()> {
        (self.used, self.rows) = (batch.groups.len().div_ceil(CHUNK_GROUPS), setup.rows());
        let count = self.chunks.len().max(self.used);
        check::resize(&mut self.chunks, count, Chunk::default(), PURPOSE)?;
        let lines = &*batch;
        team.each(&mut self.chunks[..self.used], &|index, chunk| chunk.fit(lines, index * CHUNK_GROUPS, setup))?;
        for (index, group) in batch.groups.iter_mut().enumerate() {
            group.reach = self.of(index).group.reach;
        }
        Ok(())
    }
}

impl Chunk {
    fn fit(&mut self, batch: &Batch<'_>, first: usize, setup: &Setup) -> Result<()> {
        let (count, rows) = (CHUNK_GROUPS.min(batch.groups.len() - first), setup.rows());
        check::resize(&mut self.groups, count, GroupSeries::default(), PURPOSE)?;
        check::resize(&mut self.rows, count * rows, RowSeries::default(), PURPOSE)?;
        self.terms.clear();
        self.wing_excess = 1.0;
        dispatch!(setup.accuracy.level, simd => {
            let (mut terms, zero) = (FIRST_TERMS, Block::splat(simd, 0.0));
            let mut units = [(); 3].map(|()| UnitSeries {
                moments: [(zero, zero); _],
                terms: [(zero, zero); _],
                at_cutoff: [zero; 2],
            });
            for index in 0..count {
                check::reserve(&mut self.terms, rows * MOST_TERMS, PURPOSE)?;
                let (lines, shapes) = (batch.lines(first + index, rows, &[]), &batch.shapes[(first + index) * rows..]);
                let own = Parameters { shift: [0.0; LANES], shape: shapes[0] };
                terms = self.fit_values(index, (&lines, &own), terms, setup, &mut units[0]);
                for row in 1..rows {
                    let change = Parameters::of_change(&shapes[0], &lines.changes[row - 1], &shapes[row]);
                    aside!(simd, self.fit_derivative((index, row), &lines, &change, setup, &mut units));
                }
            }
            Ok(())
        })
    }

    /// Tries so many `terms` first, and returns how many the next group should try.
    #[inline(always)]
    fn fit_values<S: Simd>(
        &mut self,
        index: usize,
        (lines, own): (&GroupData<'_>, &Parameters),
        mut terms: usize,
        setup: &Setup,
        unit: &mut UnitSeries<S>,
    ) -> usize {
        let (simd, accuracy) = (unit.at_cutoff[0].token(), &setup.accuracy);
        let (spread, per_length) = (own.shape.spread(simd), own.shape.core_length(simd).recip());
        let (envelope, ratio) =
            (load(simd, &lines.group.lorentz), spread.across.min(spread.up) / spread.across.max(spread.up));
        let (feature, group) = (envelope + load(simd, &lines.group.doppler), &mut self.groups[index]);
        *group = GroupSeries {
            per_length: per_length.to_array(),
            radius: (spread.across.max(spread.up) * ratio.mul_add(ratio, 1.0).sqrt()).to_array(),
            across: spread.across.to_array(),
            up: spread.up.to_array(),
            reach: own.shape.reach(simd, accuracy).to_array(),
            feature: feature.to_array(),
            first_term: self.terms.len(),
            ..GroupSeries::default()
        };
        self.wing_excess =
            larger(self.wing_excess, (load(simd, &own.shape.lorentz) / envelope.max(1e-300)).reduce_max());

        let error = accuracy.error * if setup.derivatives > 0 { DERIVATIVE_SHARE } else { CORE_SHARE };
        // No series follows a Gaussian down to a wing that is lost in rounding.
        let wing_error = load(simd, &own.shape.lorentz) * per_length * error;
        let has_wing = wing_error.simd_gt(8.0 * f64::EPSILON);
        let is_quick = setup.derivatives == 0 && wing_error.simd_gt(QUICK_ERROR).all_true();
        let hopeful = LaneSet::of((feature * per_length).simd_ge(LEAST_FEATURE) & has_wing);
        let (mut fitted, mut allowed);
        loop {
            allowed = unit.sample_core(own, group, terms, is_quick) * error;
            fitted = hopeful & LaneSet::of(core_series::error(&unit.terms[..terms]).simd_le(allowed));
            if fitted.covers(hopeful) || terms == MOST_TERMS {
                break;
            }
            terms = MOST_TERMS.min(terms + 2 + terms / 8 * 2);
        }
        // The estimate from two terms fewer shows whether the next group can do without them.
        let has_spare = terms > LEAST_TERMS
            && LaneSet::of(core_series::error(&unit.terms[..terms - 2]).simd_le(allowed * 0.5)).covers(fitted);
        (group.terms, group.unfitted) = (terms - SPARE_TERMS, LaneSet::ALL - fitted);
        unit.find_wings(own, group, accuracy);

        let weights = [load(simd, &lines.group.strength), lines.dispersive(simd)];
        let row = &mut self.rows[index * setup.rows()];
        (row.parameters, row.weights) = (*own, [weights[0].to_array(), weights[1].to_array()]);
        row.at_cutoff = [unit.at_cutoff[0].to_array(), unit.at_cutoff[1].to_array()];
        for (out, moment) in row.wing.iter_mut().zip(&unit.moments) {
            weighted_moment(weights, *moment).store_array(out);
        }
        for &term in &unit.terms[..group.terms] {
            let (real, imaginary) = weighted_term(weights, term);
            self.terms.push([real.to_array(), imaginary.to_array()]);
        }
        terms - 2 * usize::from(has_spare)
    }

    /// The first of `units` holds the lines themselves, and the others are scratch.
    #[inline(always)]
    fn fit_derivative<S: Simd>(
        &mut self,
        (index, row): (usize, usize),
        lines: &GroupData<'_>,
        change: &Parameters,
        setup: &Setup,
        [unit, stepped @ ..]: &mut [UnitSeries<S>; 3],
    ) {
        let (simd, group, own) =
            (unit.at_cutoff[0].token(), &self.groups[index], self.rows[index * setup.rows()].parameters);
        let step = own.step_along(simd, change);
        let is_still = change.shape.columns().into_iter().chain([&change.shift]).all(|column| *column == [0.0; LANES]);
        for (steps, stepped) in [1.0, 2.0].into_iter().zip(&mut *stepped).filter(|_| !is_still) {
            let moved = own.stepped(change, &step.to_array(), steps);
            stepped.sample_core(&moved, group, group.terms + SPARE_TERMS, false);
            stepped.find_wings(&moved, group, &setup.accuracy);
        }
        let ([first, second], per_step) = (if is_still { [&*unit; 2] } else { stepped.each_ref() }, step.recip());
        let weights = [load(simd, &lines.group.strength) * per_step, lines.dispersive(simd) * per_step];
        let changes = [load(simd, &lines.changes[row - 1].strength), load(simd, &lines.changes[row - 1].dispersive)];
        let out = &mut self.rows[index * setup.rows() + row];
        (out.parameters, out.step, out.weights) =
            (*change, step.to_array(), [changes[0].to_array(), changes[1].to_array()]);
        let pair = |unit: &UnitSeries<S>| (unit.at_cutoff[0], unit.at_cutoff[1]);
        let at_cutoff = difference(pair(unit), pair(first), pair(second));
        out.at_cutoff = [(at_cutoff.0 * per_step).to_array(), (at_cutoff.1 * per_step).to_array()];
        for (k, out) in out.wing.iter_mut().enumerate() {
            let moved = difference(unit.moments[k], first.moments[k], second.moments[k]);
            (weighted_moment(changes, unit.moments[k]) + weighted_moment(weights, moved)).store_array(out);
        }
        for k in 0..group.terms {
            let moved = weighted_term(weights, difference(unit.terms[k], first.terms[k], second.terms[k]));
            let grown = weighted_term(changes, unit.terms[k]);
            self.terms.push([(moved.0 + grown.0).to_array(), (moved.1 + grown.1).to_array()]);
        }
    }
}

/// The step times the derivative, from the values after none, one and two steps.
#[inline(always)]
fn difference<S: Simd>(own: Pair<S>, first: Pair<S>, second: Pair<S>) -> Pair<S> {
    (
        (first.0 - own.0).mul_add(DIFFERENCE[0], (second.0 - own.0) * DIFFERENCE[1]),
        (first.1 - own.1).mul_add(DIFFERENCE[0], (second.1 - own.1) * DIFFERENCE[1]),
    )
}

#[inline(always)]
fn weighted_moment<S: Simd>([absorptive, dispersive]: [Block<S>; 2], moment: Pair<S>) -> Block<S> {
    absorptive.mul_add(moment.1, dispersive * moment.0)
}

/// S Re F + O Im F is the real part of (S − iO) F.
#[inline(always)]
fn weighted_term<S: Simd>([absorptive, dispersive]: [Block<S>; 2], term: Pair<S>) -> Pair<S> {
    (absorptive.mul_add(term.0, dispersive * term.1), absorptive.mul_sub(term.1, dispersive * term.0))
}

impl<S: Simd> UnitSeries<S> {
    /// Finds so many terms of the core's series, and returns the least of πL Re F/t.
    #[inline(always)]
    fn sample_core(&mut self, lines: &Parameters, group: &GroupSeries, terms: usize, is_quick: bool) -> Block<S> {
        let simd = self.at_cutoff[0].token();
        aside!(simd, {
            let per_length = load(simd, &group.per_length);
            let (lanes, shift) = (lines.shape.lanes(simd).scaled(per_length), load(simd, &lines.shift) * per_length);
            let (mut least, mut samples) = (lanes.lorentz, [[(shift, shift); 2]; MOST_TERMS / 2]);
            let table = if is_quick { QUICK_RATIONAL.profile() } else { PRECISE_RATIONAL.profile() };
            for (pair, &x) in samples.iter_mut().zip(core_series::places(terms)) {
                let (values, factor) = (lanes.core(table, [-shift + x, -shift - x]), PI * (1.0 + x * x));
                for (sample, (value, x)) in pair.iter_mut().zip(values.into_iter().zip([x, -x])) {
                    *sample = (value.0.mul_sub(factor, 1.0), value.1.mul_sub(factor, x));
                    least = least.min(value.0 * factor);
                }
            }
            core_series::transform(&mut samples[..terms / 2], &mut self.terms[..terms]);
            least
        })
    }

    /// Finds the moments, and the values that the pedestal needs.
    #[inline(always)]
    fn find_wings(&mut self, lines: &Parameters, group: &GroupSeries, accuracy: &Accuracy) {
        let simd = self.at_cutoff[0].token();
        aside!(simd, {
            let (radius, cutoff) = (load(simd, &group.radius), accuracy.cutoff.clamp(1e-100, 1e100));
            let per_radius = radius.recip();
            let lanes = lines.shape.lanes(simd).scaled(per_radius);
            self.moments = lanes.moments((load(simd, &lines.shift) * per_radius, lanes.lorentz));
            if !accuracy.pedestal {
                return;
            }
            let (ratio, mut sum) = ((radius / cutoff).min(1.0), Block::splat(simd, 0.0));
            for k in (1..WING_TERMS).step_by(2).rev() {
                sum = sum.mul_add(ratio * ratio, self.moments[k].1);
            }
            let mut values = (sum * ratio * (FRAC_1_PI / cutoff)).to_array();
            for lane in LaneSet::of((radius * EXACT_DISTANCES[2]).max(group.reach).simd_gt(cutoff)) {
                values[lane] = wide_at_cutoff(lines, lane, accuracy.level, cutoff);
            }
            let (value, lorentz) = (load(simd, &values), load(simd, &lines.shape.lorentz));
            self.at_cutoff = [value, keep(lorentz.simd_gt(1e-100), value / lorentz.max(1e-100))];
        })
    }
}

#[cold]
fn wide_at_cutoff(lines: &Parameters, lane: usize, level: Level, cutoff: f64) -> f64 {
    let [mut real, mut imaginary] = [[[0.0; LANES]]; 2];
    let offsets = std::array::from_fn(|side| if side == 0 { -cutoff } else { cutoff });
    lines.shape.line(level, lane).values(&[offsets], &mut real, &mut imaginary);
    real[0][0].midpoint(real[0][1])
}
