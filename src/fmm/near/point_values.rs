//! A group's values at a box's nodes or at a leaf's points. Each line takes the cheapest formula that is accurate
//! enough at its distance: the wing series, Gauss's fraction, or the polynomial of the core.

use std::f64::consts::FRAC_1_PI;

use super::leaf_buffer::MAX_BLOCKS;
use super::single_line::Points;
use super::view::{GroupDerivatives, GroupView};
use super::wing_derivatives;
use super::wings::{self, WingQueue, Wings};
use crate::fmm::accuracy::{Accuracy, Thresholds};
use crate::fmm::sources::group::MAX_DERIVATIVES;
use crate::shape::far_wing::{series, series_terms};
use crate::shape::surface::Row;
use crate::vector::*;

/// This floor on σ² keeps the series' powers of 1/|z|² in range.
const LEAST_VARIANCE: f64 = 1e-40;

impl<S: Simd> GroupView<'_, S> {
    /// The first two terms of the wing series, or three, as a polynomial in u = 1/|z|².
    #[inline(always)]
    fn add_wings<const LONG: bool>(&self, lanes: LaneSet, strength: Block<S>, points: Points<'_>, sums: &mut [Eight]) {
        let (lorentz, doppler) = (self.load(&self.group.lorentz), self.load(&self.group.doppler));
        let (squared, variance) = (lorentz * lorentz, doppler * doppler);
        let (height, shift) =
            ((strength * lorentz * FRAC_1_PI).to_array(), (-self.load(&self.group.center) + points.origin).to_array());
        let [c0, c1, c2, c3] =
            series_terms(squared, variance * 0.5, if LONG { Some(variance * variance * 0.75) } else { None });
        let (c0, c1, c2, c3) = (c0.to_array(), c1.to_array(), c2.to_array(), c3.to_array());
        let (squared, (pairs, rest)) = (squared.to_array(), points.offsets.as_chunks::<2>());
        // Two blocks share a division; a last one alone is taken twice.
        for (index, [first, second]) in pairs.iter().copied().chain(rest.iter().map(|&last| [last; 2])).enumerate() {
            let (offsets, mut totals) = ([self.load(&first), self.load(&second)], [self.splat(0.0); 2]);
            for lane in lanes {
                let x = [offsets[0] + shift[lane], offsets[1] + shift[lane]];
                let norms = [x[0].mul_add(x[0], squared[lane]), x[1].mul_add(x[1], squared[lane])];
                let both = (norms[0] * norms[1]).recip();
                for (total, other) in totals.iter_mut().zip([norms[1], norms[0]]) {
                    let u = both * other;
                    let sum = if LONG {
                        series(u, [c0[lane], c1[lane], c2[lane], c3[lane]])
                    } else {
                        series(u, [c0[lane], c1[lane]])
                    };
                    *total = sum.mul_add(u * height[lane], *total);
                }
            }
            add(&mut sums[2 * index], totals[0]);
            if index < pairs.len() {
                add(&mut sums[2 * index + 1], totals[1]);
            }
        }
    }

    /// Adds plain lines by the short wing series and returns true, if it serves them all.
    #[inline(always)]
    pub fn add_far_wings(
        &self,
        thresholds: &Thresholds,
        lanes: LaneSet,
        weight: Block<S>,
        points: Points<'_>,
        sums: &mut [Eight],
    ) -> bool {
        aside_on_baseline!(S, {
            let (group, layout) = (self.group, &self.tree.layout);
            let (lorentz, doppler, reach) =
                (self.load(&group.lorentz), self.load(&group.doppler), self.load(&group.reach));
            let (norm, variance) =
                (self.nearest.mul_add(self.nearest, lorentz * lorentz), doppler.mul_add(doppler, LEAST_VARIANCE));
            let is_far = norm.simd_ge((variance * thresholds.wing_norms[1]).max(reach * reach));
            if !layout.is_plain() || !LaneSet::of(is_far).covers(lanes) {
                return false;
            }
            let strength = self.load(&group.strength) * weight;
            if LaneSet::of(norm.simd_ge(variance * thresholds.wing_norms[0])).covers(lanes) {
                self.add_wings::<false>(lanes, strength, points, sums);
            } else {
                self.add_wings::<true>(lanes, strength, points, sums);
            }
            true
        })
    }

    #[inline(always)]
    fn queue_wings(
        &self,
        (lanes, in_series): (LaneSet, LaneSet),
        weight: Block<S>,
        points: Points<'_>,
        queue: &mut WingQueue,
        (sums, stride): (&mut [Eight], usize),
    ) {
        let wings = Wings::new(self, -self.load(&self.group.center) + points.origin, 0.0);
        queue.push(&wings, (self.load(&self.group.strength) * weight, self.dispersive(weight)), lanes, None);
        if queue.is_full() {
            queue.flush(weight.token(), points.offsets, sums);
        }
        if in_series.any() {
            wing_derivatives::add(self, (&wings, None), (in_series, weight), points.offsets, (sums, stride));
        }
    }

    /// Adds every row of `lanes`, times `weight`, to `sums`, which holds rows of `stride` blocks.
    /// Some are left in the queue of `scratch`.
    #[inline(always)]
    pub fn add_rows(
        &self,
        accuracy: &Accuracy,
        lanes: LaneSet,
        weight: Block<S>,
        points: Points<'_>,
        scratch: &mut Scratch,
        (sums, stride): (&mut [Eight], usize),
    ) {
        aside_on_baseline!(S, {
            let (simd, group, layout) = (weight.token(), self.group, &self.tree.layout);
            if layout.features.is_non_voigt {
                return self.add_non_voigt_rows(accuracy, (lanes, weight.to_array()), points, (sums, stride));
            }
            let (lorentz, doppler, reach) =
                (self.load(&group.lorentz), self.load(&group.doppler), self.load(&group.reach));
            let is_strict = (lanes & self.strict(accuracy)).any();
            let thresholds = if is_strict { &accuracy.strict } else { &accuracy.usual };
            if self.add_far_wings(thresholds, lanes, weight, points, sums) {
                return;
            }
            let (norm, strength) =
                (self.nearest.mul_add(self.nearest, lorentz * lorentz), self.load(&group.strength) * weight);
            let (variance, clear) =
                (doppler.mul_add(doppler, LEAST_VARIANCE), lanes & LaneSet::of(norm.simd_ge(reach * reach)));

            let least =
                larger(thresholds.fraction_norm, if layout.rows > 1 { wing_derivatives::DERIVATIVE_NORM } else { 0.0 });
            let mut far = clear & LaneSet::of(norm.simd_ge(variance * least));
            if layout.is_plain() {
                far = far | (lanes & LaneSet::of((lorentz * lorentz).simd_ge(variance * thresholds.fraction_width)));
            }
            far = far & wings::are_in_range(self, norm, wings::LEAST_NORM);
            let (mut in_series, mut one_by_one) = (LaneSet::NONE, LaneSet::NONE);
            if layout.rows > 1 {
                // Single precision does not serve where a pedestal takes most of the line.
                if accuracy.quick && !(accuracy.pedestal && is_strict) {
                    in_series = far & wings::are_in_range(self, norm, wing_derivatives::LEAST_NORM);
                }
                one_by_one = lanes - in_series;
            }
            if far.any() {
                aside!(simd, self.queue_wings((far, in_series), weight, points, &mut scratch.queue, (sums, stride)));
            }
            let near = lanes - far;
            if !(near | one_by_one).any() {
                return;
            }
            let mut quick = near & self.allow_quick(accuracy);
            if layout.features.mixing {
                quick = quick & LaneSet::of(self.lines().dispersive(simd).simd_eq(0.0));
            }
            let (lines, strength) = (self.quick_lines(), strength.to_array());
            for lane in quick {
                lines.line(lane, strength[lane]).add_values(
                    simd,
                    &mut scratch.row,
                    group.center[lane] - points.origin,
                    points.offsets,
                    sums,
                );
            }
            if !quick.covers(near) || one_by_one.any() {
                aside!(simd, {
                    let singles = self.singles(accuracy, weight);
                    for lane in near - quick {
                        singles.line(lane).add_values(simd, accuracy, None, points, &mut scratch.row, sums);
                    }
                    if one_by_one.any() {
                        scratch.derivatives.load(self, weight);
                        for lane in one_by_one {
                            singles.line(lane).add_derivatives(
                                simd,
                                accuracy,
                                None,
                                scratch.derivatives.of(lane),
                                points,
                                (sums, stride),
                            );
                        }
                    }
                });
            }
        })
    }
}

/// What the kernels for single lines load.
pub struct Scratch {
    pub row: Row,
    pub queue: WingQueue,
    pub derivatives: GroupDerivatives,
    pub blocks: [[Eight; MAX_BLOCKS]; 2 + MAX_DERIVATIVES],
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            row: Row::empty(),
            queue: WingQueue::default(),
            derivatives: GroupDerivatives::NONE,
            blocks: Default::default(),
        }
    }
}
