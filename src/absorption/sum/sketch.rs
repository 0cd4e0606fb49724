//! A sum that can be evaluated anywhere: over each run of tiles, a polynomial and the few lines that
//! are not smooth there. Each such line also says how finely it must be sampled.

use std::f64::consts::FRAC_1_PI;
use std::ops::Range;

use super::lines::ODD_WEIGHT;
use super::local::Local;
use super::rules::{Rules, WING_EXCESS};
use super::single::{Dress, Points, Single, Slope};
use super::view::View;
use super::zone::{Job, Pending, Sink, Zone};
use crate::shape::surface::Row;
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "refining the radiance";
/// Halving a box costs about as much as evaluating one line on this many tiles.
const SPLIT_COST: usize = 24;
/// A Voigt profile is no rougher than a Lorentzian that is k σ wider and exp(k²) as strong. This k
/// gives the longest panels across a Doppler core, within a tenth, at every accuracy.
const DOPPLER_DEPTH: f64 = 1.5;
/// Nearer than this ellipse, a node may land on the line, and the error is no longer bounded by its area.
const LEAST_ELLIPSE: f64 = 1.15;
/// Eight Gauss nodes miss a unit step by at most this, times the panel's length.
const STEP_ERROR: f64 = 0.092;
/// The same for a unit change of slope, times the length squared.
const KINK_ERROR: f64 = 0.0028;

/// A panel of eight Gauss nodes integrates a line well enough if the pole `center` + i `height` is
/// outside the ellipse whose foci are the panel's ends, and whose major axis is `stretch` panels.
#[derive(Clone, Copy)]
pub struct Demand {
    pub center: f64,
    pub height: f64,
    pub stretch: f64,
}

/// A place where a line ends. A panel that holds it may be `length` long.
#[derive(Clone, Copy)]
pub struct Break {
    pub place: f64,
    pub length: f64,
}

/// Where a run's parts end.
#[derive(Clone, Copy, Default)]
struct Ends {
    tiles: u32,
    bare: u32,
    dressed: u32,
    demands: u32,
    breaks: u32,
}

#[derive(Default)]
pub struct Sketch {
    /// After one of zeros.
    runs: Vec<Ends>,
    rows: usize,
    /// By run, then by row.
    locals: Vec<Local>,
    /// Lines that count all over their run, whose pedestals are in its polynomial.
    bare: Vec<Single>,
    dressed: Vec<(Single, Dress)>,
    /// Where the derivatives of each bare line, and of each dressed one, are in `slopes`; if there are any.
    slope_ranges: [Vec<Range<u32>>; 2],
    slopes: Vec<Slope>,
    demands: Vec<Demand>,
    breaks: Vec<Break>,
}

impl Sketch {
    pub(super) fn clear(&mut self, rows: usize) {
        self.runs.clear();
        self.runs.push(Ends::default());
        self.rows = rows;
        self.locals.clear();
        self.bare.clear();
        self.dressed.clear();
        self.slope_ranges.iter_mut().for_each(Vec::clear);
        self.slopes.clear();
        self.demands.clear();
        self.breaks.clear();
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
    fn part(&self, run: usize, end: impl Fn(&Ends) -> u32) -> Range<usize> {
        end(&self.runs[run - 1]) as usize..end(&self.runs[run]) as usize
    }

    #[inline(always)]
    pub fn demands(&self, run: usize) -> (&[Demand], &[Break]) {
        (&self.demands[self.part(run, |ends| ends.demands)], &self.breaks[self.part(run, |ends| ends.breaks)])
    }

    /// Writes the sum, without its radiation term, at points within one run.
    #[inline(always)]
    pub fn values<S: Simd>(
        &self,
        simd: S,
        rules: &Rules,
        run: usize,
        points: Points<'_>,
        row: &mut Row,
        sums: &mut [Eight],
    ) {
        self.locals[(run - 1) * self.rows].values::<S, false>(simd, points.origin, points.offsets, sums);
        for line in &self.bare[self.part(run, |ends| ends.bare)] {
            line.add_values(simd, rules, None, points, row, sums);
        }
        let dressed = &self.dressed[self.part(run, |ends| ends.dressed)];
        if !dressed.is_empty() {
            aside!(simd, {
                for (line, dress) in dressed {
                    line.add_values(simd, rules, Some(dress), points, row, sums);
                }
            });
        }
    }

    /// The same for the derivatives. `sums` holds rows of a block for each of `points`; the first is left alone.
    #[inline(always)]
    pub fn slopes<S: Simd>(&self, simd: S, rules: &Rules, run: usize, points: Points<'_>, sums: &mut [Eight]) {
        let stride = points.offsets.len();
        for row in 1..self.rows {
            self.locals[(run - 1) * self.rows + row].values::<S, false>(
                simd,
                points.origin,
                points.offsets,
                &mut sums[row * stride..][..stride],
            );
        }
        let bare = if self.rows > 1 { self.part(run, |ends| ends.bare) } else { return };
        let bare = bare.map(|index| (&self.bare[index], None, &self.slope_ranges[0][index]));
        let dressed = self
            .part(run, |ends| ends.dressed)
            .map(|index| (&self.dressed[index].0, Some(&self.dressed[index].1), &self.slope_ranges[1][index]));
        for (line, dress, range) in bare.chain(dressed) {
            line.add_slopes(
                simd,
                rules,
                dress,
                &self.slopes[range.start as usize..range.end as usize],
                points,
                (sums, stride),
            );
        }
    }
}

/// Fills a sketch. The job's targets are the tiles, one to a leaf.
pub struct Sketcher<'a> {
    pub job: Job<'a>,
    pub sketch: &'a mut Sketch,
    /// What quadrature may cost, as a multiple of what the lines that are left out may.
    pub quadrature_share: f64,
    /// The ellipse at which a line is integrated to the sum's relative tolerance.
    pub largest_ellipse: f64,
}

fn line_count(near: &[Pending]) -> usize {
    near.iter().map(|item| if item.lanes.any() { item.lanes.len() } else { SPLIT_COST }).sum()
}

impl Sink for Sketcher<'_> {
    fn takes_whole(&self, tiles: usize, near: &[Pending]) -> bool {
        near.len() * tiles <= SPLIT_COST && line_count(near) * tiles <= SPLIT_COST
    }

    fn take_lines(&mut self, zone: &mut Zone, near: &[Pending]) -> Result<()> {
        if near.is_empty() {
            return Ok(());
        }
        let (count, sketch, targets) = (line_count(near), &mut *self.sketch, self.job.targets);
        check::reserve(&mut sketch.bare, count, PURPOSE)?;
        check::reserve(&mut sketch.dressed, count, PURPOSE)?;
        check::reserve(&mut sketch.demands, count, PURPOSE)?;
        check::reserve(&mut sketch.breaks, 2 * count, PURPOSE)?;
        if sketch.rows > 1 {
            check::reserve(&mut sketch.slopes, count * sketch.rows, PURPOSE)?;
            sketch.slope_ranges.iter_mut().try_for_each(|ranges| check::reserve(ranges, count, PURPOSE))?;
        }
        let widths = zone.leaves.clone().map(|tile| targets.position(tile + 1) - targets.position(tile));
        let (narrowest, widest) =
            widths.fold((f64::INFINITY, 0.0), |(low, high), width| (smaller(low, width), larger(high, width)));
        // The error in area that each line may make in one tile.
        let allowance = larger(self.quadrature_share * zone.allowed * narrowest / count as f64, 1e-300);
        dispatch!(self.job.setup.rules.level, simd => {
            for item in near {
                self.add_lines(&self.job.view(simd, item, zone), item.lanes, zone, allowance / self.job.source(item).0.layout.price, widest);
            }
        });
        Ok(())
    }

    fn finish(&mut self, zone: &Zone, locals: &[Local]) -> Result<()> {
        let sketch = &mut *self.sketch;
        check::reserve(&mut sketch.locals, locals.len(), PURPOSE)?;
        check::reserve(&mut sketch.runs, 1, PURPOSE)?;
        sketch.locals.extend_from_slice(locals);
        let [bare, dressed, demands, breaks] =
            [sketch.bare.len(), sketch.dressed.len(), sketch.demands.len(), sketch.breaks.len()].map(|end| end as u32);
        sketch.runs.push(Ends { tiles: zone.leaves.end as u32, bare, dressed, demands, breaks });
        Ok(())
    }
}

impl Sketcher<'_> {
    #[inline(always)]
    fn add_lines<S: Simd>(&mut self, view: &View<'_, S>, lanes: LaneSet, zone: &mut Zone, allowance: f64, widest: f64) {
        let (rules, weight) = (&self.job.setup.rules, view.splat(view.piece.factor));
        let singles = view.singles(rules, weight);
        let bare = if view.piece.slope == 0.0 { lanes & view.inside } else { LaneSet::NONE };
        if bare.any() {
            zone.subtract_pedestals(view, bare);
        }
        if self.sketch.rows > 1 {
            zone.scratch.slopes.load(view, weight);
        }
        for lane in lanes {
            let (line, is_bare) = (singles.line(lane), bare.contains(lane));
            if is_bare {
                self.sketch.bare.push(line);
            } else {
                let dress = view.dress(rules, lane);
                self.sketch.dressed.push((line, dress));
                self.add_breaks(&line, &dress, zone, allowance, widest);
            }
            if self.sketch.rows > 1 {
                let start = self.sketch.slopes.len() as u32;
                self.sketch.slopes.extend_from_slice(zone.scratch.slopes.of(lane));
                self.sketch.slope_ranges[usize::from(!is_bare)].push(start..self.sketch.slopes.len() as u32);
            }
        }
        // Eight Gauss nodes miss a pole's area by 4ρ⁻¹⁶ of it at most, where ρ names the ellipse through it.
        let (lorentz, doppler) = (view.load(&view.group.lorentz), view.load(&view.group.doppler));
        let depth = doppler * DOPPLER_DEPTH / (doppler + lorentz).max(1e-300);
        let area =
            view.lines().odd(weight.token()).abs().mul_add(ODD_WEIGHT, view.load(&view.group.strength).abs()) * weight;
        let growth = (depth * depth).mul_add(0.3, 1.0);
        let ellipse = (area * (growth * growth) * (growth * growth) * (4.0 / allowance)).sqrt().sqrt().sqrt().sqrt();
        let ellipse = ellipse.max(LEAST_ELLIPSE).min(self.largest_ellipse);
        let (height, stretch) = (depth.mul_add(doppler, lorentz), (ellipse + ellipse.recip()) * 0.5);
        let is_met = (height * 2.0).simd_ge((ellipse - stretch) * widest)
            | (view.nearest * 2.0).simd_ge((stretch - 1.0) * widest);
        let (height, stretch) = (height.to_array(), stretch.to_array());
        for lane in lanes - LaneSet::of(is_met) {
            self.sketch.demands.push(Demand {
                center: view.group.center[lane],
                height: height[lane],
                stretch: stretch[lane],
            });
        }
    }

    /// Notes the ends of a line that lie in the box, if a panel as wide as a tile would err too much there.
    fn add_breaks(&mut self, line: &Single, dress: &Dress, zone: &Zone, allowance: f64, widest: f64) {
        let rules = &self.job.setup.rules;
        for offset in [dress.low, dress.high] {
            let place = line.center + offset;
            if !(zone.low < place && place < zone.high) {
                continue;
            }
            let distance = offset.abs();
            let (mut length, inverse) = (0.0, distance.recip());
            if distance > line.reach {
                let value =
                    (line.strength.abs() * line.lorentz * inverse + line.odd.abs()) * inverse * WING_EXCESS * FRAC_1_PI;
                let is_kink = rules.pedestal && distance >= rules.cutoff.next_down();
                length = if is_kink {
                    (allowance / (KINK_ERROR * 2.0 * value * inverse)).sqrt()
                } else {
                    allowance / (STEP_ERROR * value)
                };
            }
            if length < widest {
                self.sketch.breaks.push(Break { place, length });
            }
        }
    }
}
