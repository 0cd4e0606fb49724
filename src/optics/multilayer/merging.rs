//! Merges weak lines with their neighbours.
//!
//! The merged line has their area, their mean centre and Lorentz width, and a Doppler width that also holds their
//! scatter. With δ the distance between two poles and w their width, that changes the depth by about δ²/w² of the
//! weaker line, and leaves its area and its far wings as they were. Each group of layers makes its own choice.

use super::allowance::Allowance;
use super::line::{AREA_PER_WIDTH, Line, Parameters};
use super::records::{Record, Records};
use super::scaling::{ScaledLine, Scaler};
use super::speed_dependence::{MOST_VALUES, SpeedDependence};
use crate::fmm::MAX_DERIVATIVES;
use crate::vector::narrow::Wide;
use crate::vector::single::PerLayer;
use crate::vector::*;
use crate::{Result, check};

/// A line that cannot be merged passes by the open one if it is this many times as strong; else it takes its place.
const PASSING_RATIO: f32 = 3.0;
/// The open line is closed once so many have passed it.
const MOST_PASSED: u32 = 6;
/// The density of lines is found anew after this many, from twice as many.
const NEIGHBOURS: usize = 16;
/// A group with a line whose area passes this is left to double precision.
const MOST_AREA: f32 = 1e12;

/// One group's lines, by ascending centre.
#[derive(Default)]
pub struct MergedLines {
    pub lines: Vec<Line>,
    pub parameters: Vec<Parameters>,
    /// The series of the lines that differ from Voigt's.
    pub series: Vec<PerLayer>,
    /// Whether some line is out of the range of single precision.
    pub has_failed: bool,
}

/// What one group's records need for merging.
pub struct Merger<'a, S: Simd> {
    pub scaler: Scaler<'a, S>,
    pub allowance: Allowance,
    /// By species.
    pub weights: &'a [PerLayer],
}

/// The sums over some lines of the derivatives of their area, and of the area times their centre, γ, σ²/4 and curved γ.
#[derive(Clone, Copy)]
struct ChangeSums<S: Simd> {
    area: Wide<S>,
    shift: Wide<S>,
    lorentz: Wide<S>,
    spread: Wide<S>,
    curved_wing: Wide<S>,
}

/// A line that may still take others in.
#[derive(Clone, Copy)]
struct OpenLine<S: Simd> {
    /// The first record's wavenumber, from which shifts count.
    origin: f64,
    area: Wide<S>,
    weighted: Wide<S>,
    shift: Wide<S>,
    lorentz: Wide<S>,
    /// σ².
    variance: Wide<S>,
    /// The least width of the lines themselves.
    width: Wide<S>,
    curved_wing: Wide<S>,
    /// The error so far, and the number of records.
    cost: f32,
    count: f32,
}

impl<S: Simd> OpenLine<S> {
    #[inline(always)]
    fn new(record: &Record, line: &ScaledLine<S>, weight: Wide<S>, is_curved: bool) -> Self {
        Self {
            origin: record.wavenumber,
            area: line.area,
            weighted: line.area * weight,
            shift: line.shift,
            lorentz: line.lorentz,
            variance: line.doppler * line.doppler,
            width: line.doppler.mul_add(0.7, line.lorentz),
            curved_wing: line.area * line.lorentz * f32::from(is_curved),
            cost: 0.0,
            count: 1.0,
        }
    }

    /// Both lines as one, with the cost of that.
    #[inline(always)]
    fn merged(&self, other: &Self, per_resolution: f32) -> Self {
        let (area, weighted) = (self.area + other.area, self.weighted + other.weighted);
        let share = other.area / (area + 1e-36);
        let (rest, width) = (-share + 1.0, self.width.min(other.width));
        let (moved, widened) =
            (other.shift - self.shift + (other.origin - self.origin) as f32, other.lorentz - self.lorentz);
        let (spread, per_width) = (other.variance - self.variance, width.approximate_recip());
        let (across, up, blurred) = (moved * moved, widened * widened, spread * per_width * 0.35);
        let displaced = (other.weighted * rest).mul_add(rest, self.weighted * share * share);
        let change =
            (blurred.mul_add(blurred, across + up) * per_width * per_width * displaced).min(weighted + weighted);
        let cost = change * (per_width * AREA_PER_WIDTH.recip()).min(per_resolution);
        let variance = ((across - up) * rest).mul_add(2.0, spread).mul_add(share, self.variance);
        Self {
            origin: self.origin,
            area,
            weighted,
            shift: moved.mul_add(share, self.shift),
            lorentz: widened.mul_add(share, self.lorentz),
            variance: variance.max(self.variance.min(other.variance)),
            width,
            curved_wing: self.curved_wing + other.curved_wing,
            cost: self.cost + other.cost + cost.reduce_sum(),
            count: self.count + 1.0,
        }
    }
}

impl<S: Simd> Merger<'_, S> {
    #[inline(always)]
    pub fn merge<const DERIVATIVES: bool>(&mut self, simd: S, all: &Records, out: &mut MergedLines) -> Result<()> {
        let records = &all.sorted[..];
        out.series.clear();
        out.lines.clear();
        out.parameters.clear();
        out.has_failed = false;
        let (zero, per_resolution) = (Wide::splat(simd, 0.0), self.allowance.resolution.recip());
        let no_changes =
            [ChangeSums { area: zero, shift: zero, lorentz: zero, spread: zero, curved_wing: zero }; MAX_DERIVATIVES];
        let (mut open, mut changes, mut passed, mut per_line) = (None::<OpenLine<S>>, no_changes, 0, 0.0);
        let mut next = None;
        // Each record is scaled a turn early, so that this work goes on while the choice for the one before it is made.
        for turn in 0..=records.len() {
            let scaled = if turn < records.len() { Some(self.scaler.line(&records[turn])) } else { None };
            let Some(mut line) = std::mem::replace(&mut next, scaled) else { continue };
            let (index, record) = (turn - 1, &records[turn - 1]);
            let species = record.species as usize;
            let mut speeds = None;
            if !DERIVATIVES && record.laws > 0 {
                speeds = Some(self.scaler.follow_laws(record, &all.laws[record.laws as usize - 1..], &mut line));
            }
            let mut own = OpenLine::new(
                record,
                &line,
                self.weights[species].load(simd),
                self.scaler.layers.species[species].has_curved_pedestal,
            );
            if index % NEIGHBOURS == 0 {
                per_line = self.squared_allowance(records, index, own.width.reduce_max());
            }
            if let Some(speeds) = speeds {
                // A weak line is taken as Voigt's, at a cost. Any other stays apart.
                let per_width = (own.width * AREA_PER_WIDTH).recip().min(per_resolution);
                own.cost = (speeds.difference() * own.weighted * per_width).reduce_sum();
                if own.cost * own.cost > per_line {
                    aside!(simd, self.close_with_series(&own, &speeds, per_line, out))?;
                    continue;
                }
            }
            if let Some(held) = &mut open {
                let merged = held.merged(&own, per_resolution);
                if merged.cost * merged.cost <= per_line * merged.count {
                    self.add_changes::<DERIVATIVES>(record, &line, held.origin, &mut changes);
                    *held = merged;
                    continue;
                }
                if passed < MOST_PASSED && held.weighted.mul_sub(PASSING_RATIO, own.weighted).reduce_sum() < 0.0 {
                    let mut own_changes = no_changes;
                    self.add_changes::<DERIVATIVES>(record, &line, own.origin, &mut own_changes);
                    self.close::<DERIVATIVES>(&own, &own_changes, per_line, out)?;
                    passed += 1;
                    continue;
                }
                self.close::<DERIVATIVES>(held, &changes, per_line, out)?;
            }
            (open, changes, passed) = (Some(own), no_changes, 0);
            self.add_changes::<DERIVATIVES>(record, &line, own.origin, &mut changes);
        }
        if let Some(held) = &open {
            self.close::<DERIVATIVES>(held, &changes, per_line, out)?;
        }
        Ok(())
    }

    /// One record's part of the square of the allowance, which all those in a bin, or within a width, share.
    #[inline(always)]
    fn squared_allowance(&self, records: &[Record], index: usize, width: f32) -> f32 {
        let reach = f64::from((AREA_PER_WIDTH * width).max(self.allowance.resolution));
        let near = &records[index.saturating_sub(NEIGHBOURS / 2)..records.len().min(index + NEIGHBOURS * 3 / 2)];
        let span = near[near.len() - 1].wavenumber - near[0].wavenumber;
        let count = 1.0 + (near.len() - 1) as f64 * reach / larger(span, 1e-4 * reach);
        self.allowance.absolute.powi(2) / count as f32
    }

    #[inline(always)]
    fn add_changes<const DERIVATIVES: bool>(
        &self,
        record: &Record,
        line: &ScaledLine<S>,
        origin: f64,
        sums: &mut [ChangeSums<S>],
    ) {
        aside_on_baseline!(S, {
            if !DERIVATIVES {
                return;
            }
            let (center, layers) = (line.shift + (record.wavenumber - origin) as f32, self.scaler.layers);
            for (sums, &quantity) in sums.iter_mut().zip(&layers.quantities) {
                let change = self.scaler.change(record, line, quantity);
                let wing = change.log_area.mul_add(line.lorentz, change.lorentz) * line.area;
                sums.area += change.log_area * line.area;
                sums.shift += change.log_area.mul_add(center, change.shift) * line.area;
                sums.lorentz += wing;
                sums.spread += change.spread * line.area;
                sums.curved_wing += wing * f32::from(layers.species[record.species as usize].has_curved_pedestal);
            }
        })
    }

    #[inline(always)]
    fn close_with_series(
        &self,
        open: &OpenLine<S>,
        speeds: &SpeedDependence<S>,
        per_line: f32,
        out: &mut MergedLines,
    ) -> Result<()> {
        aside_on_baseline!(S, {
            let Some(place) = self.close::<false>(open, &[], per_line, out)? else { return Ok(()) };
            check::reserve(&mut out.series, MOST_VALUES, "the lines")?;
            let (line, first) = (&mut out.lines[place], out.series.len());
            out.has_failed |=
                !(speeds.is_usual() && speeds.fit(open.weighted, line.allowed, &self.allowance, &mut out.series));
            (line.first_term, line.terms) = (first as u32, (out.series.len() - first) as u32);
            line.difference_reach = speeds.reach(open.weighted, line.allowed, &self.allowance);
            line.narrow(speeds.narrowing());
            Ok(())
        })
    }

    /// Returns the line's place, unless it has failed.
    #[inline(always)]
    fn close<const DERIVATIVES: bool>(
        &self,
        open: &OpenLine<S>,
        changes: &[ChangeSums<S>],
        per_line: f32,
        out: &mut MergedLines,
    ) -> Result<Option<usize>> {
        aside_on_baseline!(S, {
            let (middle, rows) = (0.5 * (open.shift.reduce_min() + open.shift.reduce_max()), self.scaler.layers.rows());
            let own = Parameters {
                area: PerLayer::of(open.area),
                shift: PerLayer::of(open.shift - middle),
                lorentz: PerLayer::of(open.lorentz),
                doppler: PerLayer::of(open.variance.sqrt()),
                curved_wing: PerLayer::of(open.curved_wing),
            };
            let line = Line::new(
                &own,
                open.weighted,
                (per_line * open.count).sqrt().min(self.allowance.absolute),
                &self.allowance,
            );
            let (Some(mut line), true) = (line, open.area.simd_le(MOST_AREA).all_true()) else {
                out.has_failed = true;
                return Ok(None);
            };
            (line.center, line.first_row) = (open.origin + f64::from(middle), out.parameters.len() as u32);
            check::reserve(&mut out.lines, 1, "the lines")?;
            check::reserve(&mut out.parameters, rows, "the lines")?;
            let mut place = out.lines.len();
            out.lines.push(line);
            while place > 0 && out.lines[place - 1].center > line.center {
                out.lines.swap(place - 1, place);
                place -= 1;
            }
            out.parameters.push(own);
            for sums in &changes[..if DERIVATIVES { rows - 1 } else { 0 }] {
                out.parameters.push(Parameters {
                    area: PerLayer::of(sums.area),
                    shift: PerLayer::of((-sums.area).mul_add(open.shift, sums.shift)),
                    lorentz: PerLayer::of((-sums.area).mul_add(open.lorentz, sums.lorentz)),
                    doppler: PerLayer::of(sums.spread),
                    curved_wing: PerLayer::of(sums.curved_wing),
                });
            }
            Ok(Some(place))
        })
    }
}
