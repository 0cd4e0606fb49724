//! A group's values at a box's nodes or at a leaf's points.

use std::f64::consts::FRAC_1_PI;

use super::rules::{Rules, WING_TERMS};
use super::single::{Points, wing};
use super::strip::MAX_BLOCKS;
use super::view::{Slopes, View};
use super::wings::{self, NO_HOLES, Queue, Wings};
use crate::shape::surface::Row;
use crate::vector::*;

impl<S: Simd> View<'_, S> {
    #[inline(always)]
    fn add_wings<const TERMS: usize>(
        &self,
        lanes: LaneSet,
        strength: Block<S>,
        points: Points<'_>,
        sums: &mut [Eight],
    ) {
        let (group, doppler) = (self.group, self.load(&self.group.doppler));
        let (height, variance) =
            ((strength * self.load(&group.lorentz) * FRAC_1_PI).to_array(), (doppler * doppler).to_array());
        for lane in lanes {
            let shift = points.origin - group.center[lane];
            for (offset, sum) in points.offsets.iter().zip(&mut *sums) {
                wing::<S, TERMS>(self.load(offset) + shift, group.lorentz[lane], variance[lane])
                    .absorption()
                    .mul_add(height[lane], *sum)
                    .store_array(sum);
            }
        }
    }

    #[inline(always)]
    fn queue_wings(
        &self,
        lanes: LaneSet,
        weight: Block<S>,
        points: Points<'_>,
        queue: &mut Queue,
        (sums, stride): (&mut [Eight], usize),
    ) {
        let wings = Wings::new(self, -self.load(&self.group.center) + points.origin, 0.0);
        queue.push(&wings, (self.load(&self.group.strength) * weight, self.odd(weight)), lanes, None);
        if queue.is_full() {
            queue.flush(weight.token(), points.offsets, sums);
        }
        if self.tree.layout.rows > 1 {
            wings.add_slopes(self, weight, lanes, (points.offsets, &NO_HOLES), (sums, stride));
        }
    }

    /// Adds every row of `lanes`, times `weight`, to `sums`, which holds rows of `stride` blocks.
    /// Some are left in the queue of `scratch`.
    #[inline(always)]
    pub fn add_rows(
        &self,
        rules: &Rules,
        lanes: LaneSet,
        weight: Block<S>,
        points: Points<'_>,
        scratch: &mut Scratch,
        (sums, stride): (&mut [Eight], usize),
    ) {
        let (simd, group, layout) = (weight.token(), self.group, &self.tree.layout);
        let (lorentz, doppler, reach) = (self.load(&group.lorentz), self.load(&group.doppler), self.load(&group.reach));
        let bounds = if (lanes & self.strict(rules)).any() { &rules.strict } else { &rules.usual };
        let (norm, strength) =
            (self.nearest.mul_add(self.nearest, lorentz * lorentz), self.load(&group.strength) * weight);
        // The floor keeps the series' powers of 1/|z|² in range.
        let (variance, clear) = (doppler.mul_add(doppler, 1e-40), lanes & LaneSet::of(norm.simd_ge(reach * reach)));
        let (is_plain, mut far) = (
            !layout.traits.mixing && layout.rows == 1,
            clear & LaneSet::of(norm.simd_ge(variance * bounds.wing_norms[1])),
        );
        if is_plain && far.covers(lanes) && LaneSet::of(norm.simd_ge(variance * bounds.wing_norms[0])).covers(lanes) {
            return self.add_wings::<{ WING_TERMS[0] }>(far, strength, points, sums);
        } else if is_plain && far.covers(lanes) {
            return self.add_wings::<{ WING_TERMS[1] }>(far, strength, points, sums);
        }
        let least = larger(bounds.fraction_norm, if layout.rows > 1 { wings::SLOPE_NORM } else { 0.0 });
        far = clear & LaneSet::of(norm.simd_ge(variance * least));
        if is_plain {
            far = far | (lanes & LaneSet::of((lorentz * lorentz).simd_ge(variance * bounds.fraction_width)));
        }
        far = far & wings::are_in_range(self, norm);
        if far.any() {
            aside!(simd, self.queue_wings(far, weight, points, &mut scratch.queue, (sums, stride)));
        }
        let near = lanes - far;
        if !near.any() {
            return;
        }
        let mut quick = near & self.allow_quick(rules);
        if layout.traits.mixing {
            quick = quick & LaneSet::of(self.lines().odd(simd).simd_eq(0.0));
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
        if !quick.covers(near) || layout.rows > 1 {
            aside!(simd, {
                let singles = self.singles(rules, weight);
                for lane in near - quick {
                    singles.line(lane).add_values(simd, rules, None, points, &mut scratch.row, sums);
                }
                if layout.rows > 1 {
                    scratch.slopes.load(self, weight);
                    for lane in near {
                        singles.line(lane).add_slopes(
                            simd,
                            rules,
                            None,
                            scratch.slopes.of(lane),
                            points,
                            (sums, stride),
                        );
                    }
                }
            });
        }
    }
}

/// What the kernels for single lines load.
pub struct Scratch {
    pub row: Row,
    pub queue: Queue,
    pub slopes: Slopes,
    pub blocks: [[Eight; MAX_BLOCKS]; 2],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { row: Row::empty(), queue: Queue::default(), slopes: Slopes::NONE, blocks: Default::default() }
    }
}
