//! Cuts the spectrum into stretches, which threads take one at a time, and slides the window along them.

use std::ops::Range;

use super::smooth_part::AbsorberCubics;
use super::window::{LEAST_WAVENUMBER, Purpose, Window};
use crate::constants::C2;
use crate::fmm::Targets;
use crate::optics::cell::path_knots;
use crate::optics::request::Request;
use crate::optics::route;
use crate::{Result, check};

/// A stretch is at most this share of the scale on which Planck's function and the radiation term change, so that
/// a parabola gives them to 0.01³/24 = 4e-8.
pub const SMOOTH_SHARE: f64 = 0.02;
/// It has at most this many targets, and is halved while it has more than this many lines.
const MOST_TARGETS: usize = 2048;
const MOST_LINES: usize = 1024;
/// A bin that would have more stretches than this is left to the other method.
const MOST_PER_BIN: f64 = 1e4;
/// The window moves on once the stretches have this many lines, knots or values of results, or number this many.
const BATCH_LINES: usize = 16_000;
const BATCH_KNOTS: usize = 4000;
const BATCH_VALUES: usize = 1 << 22;
const BATCH_STRETCHES: usize = 128;
/// Threads wait for each other at the end of a batch. So it takes more lines where they need little memory, which is
/// where there are at most so many groups of layers times rows.
const LONG_BATCH_LINES: usize = 40_000;
const FEW_TREES: usize = 8;

/// Some whole targets, or a part of one bin.
#[derive(Clone)]
pub struct Stretch {
    pub targets: Range<usize>,
    pub low: f64,
    pub high: f64,
}

/// The stretches over the targets that are `wanted`. Those too near zero, or too wide, get none.
pub fn cut(request: &Request<'_>, targets: Targets<'_>, wanted: &dyn Fn(usize) -> bool) -> Result<Vec<Stretch>> {
    let coldest = route::temperatures(request.optics.path).fold(f64::MAX, f64::min);
    // Under the cut-off, the radiation term brings mirror lines.
    let least =
        LEAST_WAVENUMBER + if request.optics.physics.has_radiation() { 1.1 * request.accuracy.cutoff } else { 0.0 };
    let (mut stretches, mut first, mut unwanted) = (Vec::new(), 0, 0);
    while first < targets.count() {
        let (low, end_of) = (targets.position(first), |end: usize| targets.position(targets.last_position(end)));
        let longest = 0.999 * SMOOTH_SHARE * (0.5 * low).min(coldest / C2);
        let parts = ((end_of(first + 1) - low) / longest).ceil().max(1.0);
        if !wanted(first) || low < least || parts > MOST_PER_BIN {
            first += 1;
            continue;
        }
        if unwanted <= first {
            unwanted = (first + 1..targets.count()).find(|&next| !wanted(next)).unwrap_or(targets.count());
        }
        let mut end = last_where(first + 1, unwanted.min(first + MOST_TARGETS), |end| end_of(end) - low <= longest);
        while end > first + 1 && request.optics.lines.count_between(low, end_of(end)) > MOST_LINES {
            end = first.midpoint(end);
        }
        check::reserve(&mut stretches, parts as usize, "the grid")?;
        let edge = |part: usize| {
            if part as f64 == parts { end_of(end) } else { low + (end_of(end) - low) * part as f64 / parts }
        };
        stretches.extend((0..parts as usize).map(|part| Stretch {
            targets: first..end,
            low: edge(part),
            high: edge(part + 1),
        }));
        first = end;
    }
    Ok(stretches)
}

/// By bisection, the last number up to `high` for which `holds` is true; or `low`, if it is true for none after that.
fn last_where(mut low: usize, mut high: usize, holds: impl Fn(usize) -> bool) -> usize {
    while low < high {
        let middle = low.midpoint(high) + 1;
        (low, high) = if holds(middle) { (middle, high) } else { (low, middle - 1) };
    }
    low
}

/// The lines and absorbers of a batch of stretches.
#[derive(Default)]
pub struct BatchOptics {
    pub window: Window,
    pub absorbers: AbsorberCubics,
    knots: Vec<f64>,
}

impl BatchOptics {
    /// Calls `work` on each batch of `stretches`, whose targets have `values` results each. It is given no optics
    /// for a batch that single precision cannot serve.
    pub fn for_each_batch(
        &mut self,
        purpose: &Purpose<'_>,
        stretches: &[Stretch],
        values: usize,
        mut work: impl FnMut(&[Stretch], Option<&Self>) -> Result<()>,
    ) -> Result<()> {
        let (request, mut rest) = (purpose.request, stretches);
        let has_few_trees = purpose.layers.groups.len() * purpose.layers.rows() <= FEW_TREES;
        let most_lines = if has_few_trees { LONG_BATCH_LINES } else { BATCH_LINES };
        self.window.clear();
        path_knots(request.optics.path, request.grid.span(), &mut self.knots)?;
        while let Some(first) = rest.first() {
            request.call.report(stretches.len() - rest.len(), stretches.len())?;
            let knots_below = |nu: f64| self.knots.partition_point(|&knot| knot < nu);
            let is_near = |last: &Stretch| {
                request.optics.lines.count_between(first.low, last.high) <= most_lines
                    && knots_below(last.high) - knots_below(first.low) <= BATCH_KNOTS
                    && (last.targets.end - first.targets.start) * values <= BATCH_VALUES
            };
            let (count, batch) = (rest[..rest.len().min(BATCH_STRETCHES)].partition_point(is_near).max(1), rest);
            // A batch holds whole bins.
            let count = batch.partition_point(|stretch| stretch.targets.start <= batch[count - 1].targets.start);
            let batch = rest.split_off(..count).unwrap_or_default();
            let span = (first.low, batch[batch.len() - 1].high);
            let (is_served, filled) = request.team.join(
                || self.window.slide(purpose, span.0, span.1),
                || self.absorbers.fill(request, purpose.layers, span),
            );
            work(batch, filled.and(is_served)?.then_some(self))?;
        }
        Ok(())
    }
}
