//! A sum that can be evaluated anywhere: over each run of tiles, a polynomial and the few lines that
//! are not smooth there. Each such line also says how finely it must be sampled.

use std::ops::Range;

use crate::fmm::accuracy::Accuracy;
use crate::fmm::far::local::LocalExpansion;
use crate::fmm::near::cut_wings::{self, CutWing};
use crate::fmm::near::non_voigt::line::{Corrections, Line};
use crate::fmm::near::rational::{self, Fraction, Fractions};
use crate::fmm::near::single_line::{LineDerivative, Points, SingleLine, WingCorrection};
use crate::fmm::sources::non_voigt::series::KeptSeries;
use crate::shape::surface::Row;
use crate::vector::*;

/// A panel of eight Lobatto nodes integrates a line well enough if the pole `center` + i `height` is
/// outside the ellipse whose foci are the panel's ends, and whose major axis is `stretch` panels.
#[derive(Clone, Copy)]
pub struct PanelLimit {
    pub center: f64,
    pub height: f64,
    pub stretch: f64,
}

/// A place where a line ends. A panel that holds it may be `length` long.
#[derive(Clone, Copy)]
pub struct Discontinuity {
    pub place: f64,
    pub length: f64,
}

/// A line of another shape than Voigt's.
pub(crate) struct NonVoigtLine {
    /// Its group's place among the kept series, and its own in the group.
    pub group: usize,
    pub lane: usize,
    pub center: f64,
    pub weight: f64,
    pub corrections: Corrections,
}

/// Where a run's parts end.
#[derive(Clone, Copy, Default)]
pub(crate) struct RunEnds {
    pub tiles: u32,
    pub fractions: u32,
    pub cut_wings: u32,
    pub singles: u32,
    pub non_voigt: u32,
    pub panel_limits: u32,
    pub discontinuities: u32,
    /// Whether some line's limit on the panels does not bound its error.
    pub is_unbounded: bool,
}

#[derive(Default)]
pub struct PiecewiseSpectrum {
    /// After one of zeros.
    pub(crate) runs: Vec<RunEnds>,
    pub(crate) rows: usize,
    /// By run, then by row.
    pub(crate) locals: Vec<LocalExpansion>,
    /// Most lines that count all over their run. Their pedestals are in its polynomial.
    pub(crate) fractions: Fractions,
    pub(crate) cut_wings: Vec<CutWing>,
    /// The others, each with the place of its derivatives in `derivatives`.
    pub(crate) singles: Vec<(SingleLine, WingCorrection, Range<u32>)>,
    pub(crate) derivatives: Vec<LineDerivative>,
    /// Lines of other shapes, and the series of their groups.
    pub(crate) non_voigt: Vec<NonVoigtLine>,
    pub(crate) series: KeptSeries,
    pub(crate) panel_limits: Vec<PanelLimit>,
    pub(crate) discontinuities: Vec<Discontinuity>,
}

/// Takes the blocks from `first` on, `N` at a time, which share the loading of each line. Returns the first that is
/// left.
#[inline(always)]
fn write_values<S: Simd, const N: usize>(
    simd: S,
    local: &LocalExpansion,
    (fractions, cut_wings): (&[Fraction], &[CutWing]),
    points: Points<'_>,
    first: usize,
    out: &mut [Eight],
) -> usize {
    let (batches, rest) = points.offsets[first..].as_chunks::<N>();
    for (batch, out) in batches.iter().zip(out[first..].as_chunks_mut::<N>().0) {
        let (mut offsets, mut totals) = ([Block::splat(simd, 0.0); N], [Block::splat(simd, 0.0); N]);
        for index in 0..N {
            offsets[index] = load(simd, &batch[index]);
            totals[index] = local.at(points.origin, offsets[index]);
        }
        rational::add_values(fractions, points.origin, offsets, &mut totals);
        cut_wings::add_values(cut_wings, points.origin, offsets, &mut totals);
        for (total, out) in totals.into_iter().zip(out) {
            total.store_array(out);
        }
    }
    points.offsets.len() - rest.len()
}

impl PiecewiseSpectrum {
    pub(crate) fn clear(&mut self, rows: usize) {
        self.runs.clear();
        self.runs.push(RunEnds::default());
        self.rows = rows;
        self.locals.clear();
        self.fractions.values.clear();
        self.fractions.derivatives.clear();
        self.cut_wings.clear();
        self.singles.clear();
        self.derivatives.clear();
        self.non_voigt.clear();
        self.series.clear();
        self.panel_limits.clear();
        self.discontinuities.clear();
    }

    pub fn bytes(&self) -> usize {
        let lines = size_of_val(&*self.fractions.values)
            + size_of_val(&*self.fractions.derivatives)
            + size_of_val(&*self.cut_wings)
            + size_of_val(&*self.singles)
            + size_of_val(&*self.derivatives);
        lines
            + size_of_val(&*self.non_voigt)
            + self.series.bytes()
            + size_of_val(&*self.locals)
            + size_of_val(&*self.panel_limits)
    }

    /// The tile after a run's last.
    #[inline(always)]
    pub fn end_of(&self, run: usize) -> usize {
        self.runs[run].tiles as usize
    }

    #[inline(always)]
    pub fn is_unbounded(&self, run: usize) -> bool {
        self.runs[run].is_unbounded
    }

    /// The run that holds `tile`, counted from 1; `last` is that of an earlier tile, or 0.
    #[inline(always)]
    pub fn run_of(&self, tile: usize, last: usize) -> usize {
        let mut run = if last == 0 { self.runs.partition_point(|run| run.tiles as usize <= tile) } else { last };
        while self.runs[run].tiles as usize <= tile {
            run += 1;
        }
        run
    }

    #[inline(always)]
    fn part(&self, run: usize, end: impl Fn(&RunEnds) -> u32) -> Range<usize> {
        end(&self.runs[run - 1]) as usize..end(&self.runs[run]) as usize
    }

    #[inline(always)]
    pub fn panel_limits(&self, run: usize) -> (&[PanelLimit], &[Discontinuity]) {
        (
            &self.panel_limits[self.part(run, |ends| ends.panel_limits)],
            &self.discontinuities[self.part(run, |ends| ends.discontinuities)],
        )
    }

    /// Adds some `rows` of a run's lines of other shapes.
    #[inline(always)]
    fn add_non_voigt(
        &self,
        accuracy: &Accuracy,
        (run, rows): (usize, Range<usize>),
        points: Points<'_>,
        sums: &mut [Eight],
    ) {
        for &NonVoigtLine { group, lane, center, weight, ref corrections } in
            &self.non_voigt[self.part(run, |ends| ends.non_voigt)]
        {
            let line = Line { series: self.series.of(group), lane, center, weight, chi_slope: corrections.wing.slope };
            line.add_corrected(accuracy, corrections, rows.clone(), points, (sums, points.offsets.len()));
        }
    }

    /// Writes the sum, without its radiation term, at points within one run.
    #[inline(always)]
    pub fn values<S: Simd>(
        &self,
        simd: S,
        accuracy: &Accuracy,
        run: usize,
        points: Points<'_>,
        row: &mut Row,
        sums: &mut [Eight],
    ) {
        let (local, singles) = (&self.locals[(run - 1) * self.rows], self.part(run, |ends| ends.singles));
        let lines = (
            &self.fractions.values[self.part(run, |ends| ends.fractions)],
            &self.cut_wings[self.part(run, |ends| ends.cut_wings)],
        );
        let done = write_values::<S, 4>(simd, local, lines, points, 0, sums);
        let done = write_values::<S, 2>(simd, local, lines, points, done, sums);
        write_values::<S, 1>(simd, local, lines, points, done, sums);
        self.add_non_voigt(accuracy, (run, 0..1), points, sums);
        if !singles.is_empty() {
            aside!(simd, {
                for (line, correction, _) in &self.singles[singles] {
                    line.add_values(simd, accuracy, Some(correction), points, row, sums);
                }
            });
        }
    }

    /// The same for the derivatives. `sums` holds rows of a block for each of `points`; the first is left alone.
    #[inline(always)]
    pub fn derivatives<S: Simd>(
        &self,
        simd: S,
        accuracy: &Accuracy,
        run: usize,
        points: Points<'_>,
        sums: &mut [Eight],
    ) {
        let (stride, fractions) = (points.offsets.len(), self.part(run, |ends| ends.fractions));
        for (local, sums) in self.locals[(run - 1) * self.rows..].iter().zip(sums.chunks_mut(stride)).skip(1) {
            local.values::<S, false>(simd, points.origin, points.offsets, sums);
        }
        self.add_non_voigt(accuracy, (run, 1..self.rows), points, sums);
        if !fractions.is_empty() {
            rational::add_derivatives(
                simd,
                (&self.fractions.values[fractions.clone()], &self.fractions.derivatives[fractions]),
                points,
                sums,
            );
        }
        for (line, correction, range) in &self.singles[self.part(run, |ends| ends.singles)] {
            let derivatives = &self.derivatives[range.start as usize..range.end as usize];
            aside!(simd, line.add_derivatives(simd, accuracy, Some(correction), derivatives, points, (sums, stride)));
        }
    }
}
