//! The derivatives of lines far from their centres. With u = 1/z and v = u², πW = iu Σ mₖvᵏ, which is
//! differentiated term by term. Nothing cancels, and a derivative is wanted to 1e-5, so single precision serves.

use std::f64::consts::FRAC_1_PI;

use super::view::GroupView;
use super::wings::{Holes, Wings};
use crate::fmm::sources::group::MAX_DERIVATIVES;
use crate::fmm::sources::weights::Weights;
use crate::vector::narrow::*;
use crate::vector::*;

/// From this |z|², in units of twice the variance, four terms give W and its derivatives to 5e-6; and from that, two
/// do.
pub const DERIVATIVE_NORM: f64 = 90.0;
const SHORT_NORM: f64 = 1500.0;
/// In the units of [`Wings`], this bound on |z|² keeps sixth powers in range.
pub const LEAST_NORM: f64 = 1e-10;

struct WingDerivatives {
    lorentz: Narrow,
    /// The series of W, W′ and W″, after their first terms.
    series: [[Narrow; 3]; 3],
    /// By row: the weights of [`Self::orders`], over the row's unit.
    weights: [[Narrow; 6]; MAX_DERIVATIVES],
    rows: usize,
}

/// Two blocks of equal bins, counted from the first. A line is several bins away, so single precision can place them.
struct Bins<S: Simd> {
    places: Wide<S>,
    stretch: Narrow,
    shift: Narrow,
    /// None if no line has one here.
    holes: Option<[Narrow; 2]>,
}

/// Σ termsₖ vᵏ as b₀ − b₁v̄, by Clenshaw's recurrence; `SHORT` takes the first two terms alone.
#[inline(always)]
fn series<S: Simd, const SHORT: bool>(
    trace: Wide<S>,
    minus_norm: Wide<S>,
    lead: f32,
    [a, b, c]: &[Narrow; 3],
    lane: usize,
) -> (Wide<S>, Wide<S>) {
    if SHORT {
        return (trace.mul_add(a[lane], lead), Wide::splat(trace.token(), a[lane]));
    }
    let second = trace.mul_add(c[lane], b[lane]);
    let first = trace.mul_add(second, minus_norm.mul_add(c[lane], a[lane]));
    (trace.mul_add(first, minus_norm.mul_add(second, lead)), first)
}

impl WingDerivatives {
    /// π times Re W, Re W′, Im W′, Re W″, Im W and Im W″, where `inverse` is 1/|z|².
    #[inline(always)]
    fn orders<S: Simd, const SHORT: bool>(&self, lane: usize, x: Wide<S>, inverse: Wide<S>) -> [Wide<S>; 6] {
        aside_on_baseline!(S, {
            // u = (across, −up) and v = (trace/2, −turn).
            let (across, up, minus_norm) = (inverse * x, inverse * self.lorentz[lane], -inverse * inverse);
            let (real, turn) = (across.mul_sub(across, up * up), (across + across) * up);
            let own = series::<S, SHORT>(real + real, minus_norm, 1.0, &self.series[0], lane);
            let first = series::<S, SHORT>(real + real, minus_norm, 1.0, &self.series[1], lane);
            let second = series::<S, SHORT>(real + real, minus_norm, 2.0, &self.series[2], lane);
            let inner = (second.0.mul_add(real, second.1 * minus_norm), second.0 * turn);
            [
                inverse.mul_add(own.1, own.0) * up,
                -first.0 * turn,
                -first.0.mul_add(real, first.1 * minus_norm),
                inner.0.mul_add(up, inner.1 * across),
                (-inverse).mul_add(own.1, own.0) * across,
                inner.0.mul_sub(across, inner.1 * up),
            ]
        })
    }

    #[inline(always)]
    fn add<S: Simd, const MIXED: bool, const SHORT: bool>(
        &self,
        (wings, bins): (&Wings, Option<&Bins<S>>),
        lanes: LaneSet,
        [first, second]: [Block<S>; 2],
        totals: &mut [Wide<S>; MAX_DERIVATIVES],
    ) {
        for lane in lanes {
            let (scale, shift) = (wings.scale[lane], wings.shift[lane]);
            let x: Wide<S> = match bins {
                Some(bins) => bins.places.mul_add(bins.stretch[lane], bins.shift[lane]),
                None => ((first + shift) * scale).narrow((second + shift) * scale),
            };
            let mut inverse = x.mul_add(x, self.lorentz[lane] * self.lorentz[lane]).recip();
            if let Some(Bins { places, holes: Some([low, high]), .. }) = bins {
                let is_outside = places.simd_lt(low[lane]) | places.simd_gt(high[lane]);
                inverse = is_outside.select(inverse, Wide::splat(x.token(), 0.0));
            }
            let orders = self.orders::<S, SHORT>(lane, x, inverse);
            // A loop of fixed length keeps the totals in registers.
            for (row, (total, weights)) in totals.iter_mut().zip(&self.weights).enumerate() {
                if row < self.rows {
                    let mut sum = orders[0] * weights[0][lane];
                    for order in 1..if MIXED { 6 } else { 4 } {
                        sum = orders[order].mul_add(weights[order][lane], sum);
                    }
                    *total += sum;
                }
            }
        }
    }
}

/// Adds the derivatives of `lanes`, times `weight`, to `sums`, which holds rows of `stride` blocks.
#[inline(always)]
pub fn add<S: Simd>(
    view: &GroupView<'_, S>,
    wings: (&Wings, Option<&Holes>),
    (lanes, weight): (LaneSet, Block<S>),
    offsets: &[Eight],
    sums: (&mut [Eight], usize),
) {
    match view.tree.layout.features.mixing {
        true => aside!(weight.token(), add_rows::<S, true>(view, wings, (lanes, weight), offsets, sums)),
        false => aside!(weight.token(), add_rows::<S, false>(view, wings, (lanes, weight), offsets, sums)),
    }
}

#[inline(always)]
fn add_rows<S: Simd, const MIXED: bool>(
    view: &GroupView<'_, S>,
    (wings, holes): (&Wings, Option<&Holes>),
    (lanes, weight): (LaneSet, Block<S>),
    offsets: &[Eight],
    (sums, stride): (&mut [Eight], usize),
) {
    let (simd, scale, lorentz) = (weight.token(), view.load(&wings.scale), view.load(&wings.lorentz));
    let [m1, m2, m3] = [view.load(&wings.moments[0]), view.load(&wings.moments[1]), view.load(&wings.moments[2])];
    let mut derivatives = WingDerivatives {
        lorentz: narrow(lorentz),
        series: [
            [narrow(m1), narrow(m2), narrow(m3)],
            [narrow(m1 * 3.0), narrow(m2 * 5.0), narrow(m3 * 7.0)],
            [narrow(m1 * 12.0), narrow(m2 * 30.0), narrow(m3 * 56.0)],
        ],
        weights: Default::default(),
        rows: 0,
    };
    // Each row's place in `sums`, and its unit.
    let (mut rows, weight) = ([(0, 0.0); MAX_DERIVATIVES], keep(lanes.mask(simd), weight * scale * FRAC_1_PI));
    for row in view.rows().skip(1) {
        let Weights { absorptive, dispersive } = view.lines().terms(row, view.piece.slope, weight);
        let weights = [
            absorptive[0],
            absorptive[1] * scale,
            dispersive[1] * scale,
            absorptive[2] * scale * scale,
            dispersive[0],
            dispersive[2] * scale * scale,
        ];
        let (weights, mut most) = (&weights[..if MIXED { 6 } else { 4 }], view.splat(LEAST_UNIT));
        for weight in weights {
            most = most.max(weight.abs());
        }
        let unit = most.reduce_max();
        for (narrowed, &weight) in derivatives.weights[derivatives.rows].iter_mut().zip(weights) {
            *narrowed = narrow_shares(weight, unit);
        }
        rows[derivatives.rows] = (row * stride, unit);
        derivatives.rows += 1;
    }
    let nearest = view.nearest * scale;
    let far = LaneSet::of(nearest.mul_add(nearest, lorentz * lorentz).simd_ge(m1 * (2.0 * SHORT_NORM)));
    // The first of equal bins has its middle at half a step.
    let (step, per_step) = if holes.is_some() { (2.0 * offsets[0][0], 0.5 / offsets[0][0]) } else { (0.0, 0.0) };
    for (index, pair) in offsets.chunks(2).enumerate() {
        let (last, mut lanes, mut bins) = (&pair[pair.len() - 1], lanes, None);
        if let Some([low, high]) = holes {
            let (low, high, from, to) = (view.load(low), view.load(high), pair[0][0], last[LANES - 1]);
            let is_holed = (lanes & LaneSet::of(low.simd_le(to) & high.simd_ge(from))).any();
            let (low_place, high_place) = (((low - from) * per_step).min(1e9), (high - from) * per_step);
            bins = Some(Bins {
                places: counting(simd),
                stretch: narrow(scale * step),
                shift: narrow((view.load(&wings.shift) + from) * scale),
                holes: if is_holed { Some([narrow(low_place), narrow(high_place)]) } else { None },
            });
            lanes = lanes - LaneSet::of(low.simd_le(from) & high.simd_ge(to));
        }
        let (places, mut totals) = ([view.load(&pair[0]), view.load(last)], [Wide::splat(simd, 0.0); MAX_DERIVATIVES]);
        derivatives.add::<S, MIXED, true>((wings, bins.as_ref()), lanes & far, places, &mut totals);
        derivatives.add::<S, MIXED, false>((wings, bins.as_ref()), lanes - far, places, &mut totals);
        for (row, (total, (start, unit))) in totals.into_iter().zip(rows).enumerate() {
            if row < derivatives.rows {
                add_wide(total, unit, &mut sums[start + 2 * index..][..pair.len()]);
            }
        }
    }
}
