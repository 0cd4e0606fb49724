//! Plain lines in single precision, for loose tolerances: the wings of [`super::wings`], and cores over equal bins.

use std::f64::consts::FRAC_1_PI;

use super::leaf_buffer::LeafBuffer;
use super::view::GroupView;
use super::wings::{Holes, Wings};
use crate::fmm::accuracy::Accuracy;
use crate::fmm::far::local::Nodes;
use crate::shape::far_wing::{self, GaussFraction, monic};
use crate::shape::rough::{self, RoughLine, RoughLines};
use crate::shape::surface::SPLIT_SHARE;
use crate::vector::narrow::*;
use crate::vector::*;

/// The least error that allows it. A place in a leaf is rounded to 1e-5 of a bin, and a line is at least a bin wide.
pub const LEAST_ERROR: f64 = 1e-4;
/// What is left of that error for rounding, after the table's own.
const ROUNDING_SHARE: f64 = 1.0 - rough::ERROR / LEAST_ERROR;
/// Lengths count in a box's radius. From this |z|² on, a node's place is rounded finely enough.
const LEAST_NORM: f64 = 1e-3;
/// Up to this |z|², its fourth power is in range.
const MOST_NORM: f64 = 1e8;
/// In a leaf they count in this many bins.
const LEAF_BINS: f64 = 64.0;
const WIDTH: usize = 2 * LANES;
/// The bins between one vector of edges.
const WINDOW: usize = WIDTH - 1;

/// A group's wings.
struct SingleWings {
    lanes: LaneSet,
    shift: Narrow,
    squared: Narrow,
    /// In `unit`s.
    heights: Narrow,
    unit: f64,
}

/// The terms above and below the line.
type Fractions = ([Narrow; 3], [Narrow; 4]);

impl SingleWings {
    /// `wings` have one scale for all lines.
    #[inline(always)]
    fn new<S: Simd>(view: &GroupView<'_, S>, wings: &Wings, lanes: LaneSet) -> Self {
        let (y, scale) = (view.load(&wings.lorentz), wings.scale[0]);
        let heights = keep(lanes.mask(y.token()), view.load(&view.group.strength) * y);
        let (unit, per_unit) = power_of_two_below(larger(heights.abs().reduce_max(), LEAST_UNIT));
        Self {
            lanes,
            shift: narrow(view.load(&wings.shift) * scale),
            squared: narrow_shares(y * y, 1.0),
            heights: narrow_shares(heights * per_unit, 1.0),
            unit: unit * (scale * view.piece.factor * FRAC_1_PI),
        }
    }

    #[inline(always)]
    fn norm<S: Simd>(&self, lane: usize, places: Wide<S>) -> Wide<S> {
        let x = places + self.shift[lane];
        x.mul_add(x, self.squared[lane])
    }

    /// The first two terms of the wing series.
    #[inline(always)]
    fn series<S: Simd>(&self, [first, second]: &[Narrow; 2], places: Wide<S>) -> Wide<S> {
        let mut total = Wide::splat(places.token(), 0.0);
        for lane in self.lanes {
            let u = self.norm(lane, places).recip();
            total = far_wing::series(u, [first[lane], second[lane]]).mul_add(u * self.heights[lane], total);
        }
        total
    }

    #[inline(always)]
    fn fractions<S: Simd>(&self, (above, below): &Fractions, holes: Option<&[Narrow; 2]>, places: Wide<S>) -> Wide<S> {
        let mut total = Wide::splat(places.token(), 0.0);
        for lane in self.lanes {
            let n = self.norm(lane, places);
            let value = monic(n, [above[0][lane], above[1][lane], above[2][lane]])
                / monic(n, [below[0][lane], below[1][lane], below[2][lane], below[3][lane]]);
            let sum = value.mul_add(self.heights[lane], total);
            total = match holes {
                Some([low, high]) => (places.simd_lt(low[lane]) | places.simd_gt(high[lane])).select(sum, total),
                None => sum,
            };
        }
        total
    }
}

/// And its reciprocal, without the wait for a division.
#[inline(always)]
fn power_of_two_below(value: f64) -> (f64, f64) {
    let exponent = value.to_bits() >> 52;
    (f64::from_bits(exponent << 52), f64::from_bits((2 * 1023 - exponent) << 52))
}

/// The lines that are in range all over a box of this radius.
#[inline(always)]
fn are_in_range<S: Simd>(view: &GroupView<'_, S>, radius: f64) -> LaneSet {
    let lorentz = view.load(&view.group.lorentz);
    LaneSet::of(view.farthest.mul_add(view.farthest, lorentz * lorentz).simd_le(MOST_NORM * radius * radius))
}

#[inline(always)]
fn series_terms<S: Simd>(simd: S, wings: &Wings) -> [Narrow; 2] {
    let (y, variance) = (load(simd, &wings.lorentz), load(simd, &wings.moments[0]));
    let [first, second, ..] = far_wing::series_terms(y * y, variance, None);
    [narrow_shares(first, 1.0), narrow_shares(second, 1.0)]
}

#[inline(always)]
fn fraction_terms<S: Simd>(simd: S, wings: &Wings, are_bins: bool) -> Fractions {
    let GaussFraction { absorptive: [a, b, c], denominator: [least, d, e, f], .. } = wings.fraction(simd, are_bins);
    (
        [narrow_shares(a, 1.0), narrow_shares(b, 1.0), narrow_shares(c, 1.0)],
        [
            narrow(keep(least.simd_gt(1e-36), least)),
            narrow_shares(d, 1.0),
            narrow_shares(e, 1.0),
            narrow_shares(f, 1.0),
        ],
    )
}

/// Adds `lanes` at the nodes of a box and returns true, if all are wings there.
#[inline(always)]
pub fn add_at_nodes<S: Simd>(
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
    (middle, radius, offsets): (f64, f64, &Nodes),
    sums: &mut Nodes,
) -> bool {
    let (simd, group, thresholds) = (view.nearest.token(), view.group, &accuracy.usual);
    let (lorentz, doppler, reach) = (view.load(&group.lorentz), view.load(&group.doppler), view.load(&group.reach));
    let (norm, variance) = (view.nearest.mul_add(view.nearest, lorentz * lorentz), doppler * doppler);
    let is_past = |least: f64| norm.simd_ge((variance * least).max(reach * reach));
    let far = LaneSet::of(
        is_past(thresholds.fraction_norm) | (lorentz * lorentz).simd_ge(variance * thresholds.fraction_width),
    );
    if !((far & LaneSet::of(norm.simd_ge(LEAST_NORM * radius * radius)) & are_in_range(view, radius))
        - view.strict(accuracy))
    .covers(lanes)
    {
        return false;
    }
    let wings = Wings::scaled(view, -view.load(&group.center) + middle, 0.0, view.splat(radius.recip()));
    let lines = SingleWings::new(view, &wings, lanes);
    let places: Wide<S> = (load(simd, &offsets[0]) * radius.recip()).narrow(load(simd, &offsets[1]) * radius.recip());
    let total = if LaneSet::of(is_past(thresholds.wing_norms[0])).covers(lanes) {
        lines.series(&series_terms(simd, &wings), places)
    } else {
        lines.fractions(&fraction_terms(simd, &wings, false), None, places)
    };
    add_wide(total, lines.unit, sums);
    true
}

/// Adds the wings' means over a leaf's equal bins, outside the lines' holes. Returns false if one is out of range.
#[inline(always)]
pub fn add_to_bins<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    lanes: LaneSet,
    holes: &Holes,
) -> bool {
    let (simd, group, half) = (view.nearest.token(), view.group, 0.5 * buffer.step);
    if !are_in_range(view, LEAF_BINS * buffer.step).covers(lanes) {
        return false;
    }
    let (place, scale) =
        (view.load(&group.center) - buffer.positions[0][0], LANES as f64 / LEAF_BINS * buffer.per_block);
    let wings = Wings::scaled(view, -place, half, view.splat(scale));
    let (lines, stride) = (SingleWings::new(view, &wings, lanes), WIDTH as f64 / LEAF_BINS);

    // Away from all the lines' centres and holes, the short series serves.
    let (lorentz, doppler, reach) =
        (view.load(&group.lorentz), view.load(&group.doppler), view.load(&group.reach) + half);
    let least = (doppler.mul_add(doppler, 2.0 / 3.0 * half * half) * accuracy.usual.wing_norms[0]).max(reach * reach);
    let (across, none) = (least - lorentz * lorentz, view.splat(f64::MAX));
    let (is_near, is_holed) = (across.simd_gt(view.nearest * view.nearest), view.load(&holes[0]).simd_lt(f64::MAX));
    let (series, mut near, mut fractions) = (series_terms(simd, &wings), 0.0..0.0, Default::default());
    if (lanes & LaneSet::of(is_near | is_holed)).any() {
        near = 0.0..f64::MAX;
        if buffer.blocks > 2 {
            let (radius, is_taken) = (across.max(0.0).sqrt(), lanes.mask(simd));
            let low = is_near.select(place - radius, none).min(holes[0]);
            let high = is_near.select(place + radius, -none).max(is_holed.select(view.load(&holes[1]), -none));
            let (low, high) = (is_taken.select(low, none).reduce_min(), is_taken.select(high, -none).reduce_max());
            near = low * scale - stride..high * scale;
        }
        let ends = [narrow(view.load(&holes[0]).min(1e3 * half) * scale), narrow(view.load(&holes[1]) * scale)];
        fractions = (fraction_terms(simd, &wings, true), ends);
    }
    let (mut places, mut start) = ((counting(simd) + 0.5) * LEAF_BINS.recip() as f32, 0.0);
    for sums in buffer.means[0][..buffer.blocks].chunks_mut(2) {
        let total = if near.contains(&start) {
            lines.fractions(&fractions.0, Some(&fractions.1), places)
        } else {
            lines.series(&series, places)
        };
        add_wide(total, lines.unit, sums);
        (places, start) = (places + stride as f32, start + stride);
    }
    true
}

/// Adds the means within `radius` of the centres, makes those bins the lines' holes, and returns the lines that it
/// took.
#[inline(always)]
pub fn add_cores<S: Simd>(
    buffer: &mut LeafBuffer,
    view: &GroupView<'_, S>,
    accuracy: &Accuracy,
    (lanes, radius): (LaneSet, Block<S>),
    holes: &mut Holes,
) -> LaneSet {
    let (simd, group, step, per_bin) = (view.nearest.token(), view.group, buffer.step, LANES as f64 * buffer.per_block);
    let (lorentz, doppler, per_scale) = (view.load(&group.lorentz), view.load(&group.doppler), view.scale().recip());
    // A profile is at least γ/π over Δ² + γ² + σ²/2, and a bin's area must be large beside its rounding.
    let norm = (radius + step).mul_add(radius + step, lorentz.mul_add(lorentz, doppler * doppler * 0.5));
    let is_resolved = (lorentz * (step * FRAC_1_PI * ROUNDING_SHARE * accuracy.error)).simd_ge(norm * rough::ROUNDING);
    let taken = lanes & LaneSet::of(is_resolved & (lorentz * per_scale).simd_ge(SPLIT_SHARE));
    if !taken.any() {
        return taken;
    }
    let place = view.load(&group.center) - buffer.positions[0][0];
    let first = ((place - radius) * per_bin).floor().max(0.0).min(buffer.count as f64);
    let end = (((place + radius) * per_bin).floor() + 1.0).min(buffer.count as f64).max(first);
    for (hole, bin) in holes.iter_mut().zip([first, end]) {
        taken.mask(simd).select(bin * step, load(simd, hole)).store_array(hole);
    }
    let (shift, stretch) = (narrow(first.mul_sub(step, place) * per_scale), narrow(per_scale * step));
    let (lines, height) =
        (RoughLines::new(lorentz * per_scale), view.load(&group.strength) * (view.piece.factor * per_bin));
    let mut rows = [RoughLine::default(); LANES];
    for lane in taken {
        rows[lane] = lines.line(simd, lane);
    }
    // Bins past a core get zero, so the last window may reach into the next row.
    let (height, counts, first) = (height.to_array(), narrow(end - first), small_integers(first));
    let means = buffer.means.as_flattened_mut().as_flattened_mut();
    for lane in taken {
        let (mut edges, mut bin, mut done) = (counting(simd), first[lane] as u8 as usize, 0.0);
        loop {
            let areas = rows[lane].areas(edges.mul_add(stretch[lane], shift[lane]));
            let is_own = edges.simd_lt(counts[lane]) & counting(simd).simd_lt(WINDOW as f32);
            let areas = is_own.select(areas.slide::<1>(areas) - areas, Wide::splat(simd, 0.0));
            add_wide(areas, height[lane], means[bin..][..WIDTH].as_chunks_mut().0);
            (edges, bin, done) = (edges + WINDOW as f32, bin + WINDOW, done + WINDOW as f32);
            if done >= counts[lane] {
                break;
            }
        }
    }
    taken
}
