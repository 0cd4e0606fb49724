//! The point values of chosen lines of a group, at a box's nodes or at a leaf's points.

use std::f64::consts::FRAC_1_PI;

use super::rules::{Rules, WING_TERMS};
use super::sources::Group;
use crate::shape::Voigt;
use crate::shape::quick::QuickLine;
use crate::shape::surface::{DOPPLER_SCALES, Row};
use crate::shape::wing::{GAUSSIAN_MOMENTS, Series};
use crate::vector::*;

/// A group, with its lines' distances to the nearest and farthest place in a box.
#[derive(Clone, Copy)]
pub struct View<'a, S: Simd> {
    pub group: &'a Group,
    pub nearest: Block<S>,
    pub farthest: Block<S>,
}

/// A group's lines in the terms of the quick kernels.
pub struct QuickLines {
    inverse_scale: [f64; LANES],
    share: [f64; LANES],
    in_reach: LaneSet,
}

impl QuickLines {
    #[inline(always)]
    pub fn line(&self, group: &Group, lane: usize) -> QuickLine {
        QuickLine {
            strength: group.strength[lane],
            inverse_scale: self.inverse_scale[lane],
            share: self.share[lane],
            in_reach: self.in_reach.contains(lane),
        }
    }
}

impl<S: Simd> View<'_, S> {
    #[inline(always)]
    pub fn load(&self, values: &[f64; LANES]) -> Block<S> {
        Block::simd_from(self.nearest.token(), *values)
    }

    #[inline(always)]
    pub fn scale(&self) -> Block<S> {
        self.load(&self.group.doppler).mul_add(DOPPLER_SCALES, self.group.lorentz)
    }

    /// The lines for which the quick kernels are in range and accurate enough.
    #[inline(always)]
    pub fn allow_quick(&self, rules: &Rules) -> LaneSet {
        let scale = self.scale();
        let mut allowed = self.farthest.max(1e-50).simd_lt(scale * 1e50);
        if rules.pedestal {
            // Well inside the cut-off, the pedestal is too small to magnify their error.
            allowed &= (self.farthest + scale).simd_lt(0.25 * rules.cutoff);
        }
        if rules.quick { LaneSet::of(allowed) } else { LaneSet::NONE }
    }

    #[inline(always)]
    pub fn quick_lines(&self) -> QuickLines {
        let inverse_scale = self.scale().recip();
        QuickLines {
            inverse_scale: inverse_scale.to_array(),
            share: (inverse_scale * self.load(&self.group.lorentz)).to_array(),
            in_reach: LaneSet::of(self.nearest.simd_lt(self.group.reach)),
        }
    }

    /// Adds the values of `lanes` at `origin` + `offsets` to `sums`.
    #[inline(always)]
    pub fn add_values(
        &self,
        rules: &Rules,
        lanes: LaneSet,
        origin: f64,
        offsets: &[[f64; LANES]],
        row: &mut Row,
        sums: &mut [[f64; LANES]],
    ) {
        let (simd, group) = (self.nearest.token(), self.group);
        let (lorentz, doppler, reach) = (self.load(&group.lorentz), self.load(&group.doppler), self.load(&group.reach));
        let norm = self.nearest.mul_add(self.nearest, lorentz * lorentz);
        // The floor keeps the series' powers of 1/|z|² in range.
        let variance = doppler.mul_add(doppler, 1e-40);
        let wings = lanes & LaneSet::of(norm.simd_ge((variance * rules.wing_norms[3]).max(reach * reach)));
        if wings.any() {
            if LaneSet::of(norm.simd_ge(variance * rules.wing_norms[0])).covers(wings) {
                add_wings::<S, { WING_TERMS[0] }>(simd, group, wings, origin, offsets, sums);
            } else if LaneSet::of(norm.simd_ge(variance * rules.wing_norms[1])).covers(wings) {
                add_wings::<S, { WING_TERMS[1] }>(simd, group, wings, origin, offsets, sums);
            } else if LaneSet::of(norm.simd_ge(variance * rules.wing_norms[2])).covers(wings) {
                add_wings::<S, { WING_TERMS[2] }>(simd, group, wings, origin, offsets, sums);
            } else {
                add_wings::<S, { WING_TERMS[3] }>(simd, group, wings, origin, offsets, sums);
            }
        }
        let rest = lanes - wings;
        if rest.any() {
            let (quick, lines) = (rest & self.allow_quick(rules), self.quick_lines());
            for lane in quick {
                lines.line(group, lane).add_values(simd, row, group.center[lane] - origin, offsets, sums);
            }
            for lane in rest - quick {
                add_precise(
                    rules.level,
                    group.line(lane),
                    group.center[lane] - origin,
                    offsets.as_flattened(),
                    sums.as_flattened_mut(),
                );
            }
        }
    }
}

#[inline(always)]
fn add_wings<S: Simd, const TERMS: usize>(
    simd: S,
    group: &Group,
    lanes: LaneSet,
    origin: f64,
    offsets: &[[f64; LANES]],
    sums: &mut [[f64; LANES]],
) {
    for lane in lanes {
        let (lorentz, variance) = (group.lorentz[lane], group.doppler[lane] * group.doppler[lane]);
        let height = group.strength[lane] * lorentz * FRAC_1_PI;
        let mut moments = [1.0; TERMS];
        let mut power = 1.0;
        for k in 1..TERMS {
            power *= variance;
            moments[k] = power * GAUSSIAN_MOMENTS[k];
        }
        for (offset, sum) in offsets.iter().zip(&mut *sums) {
            let x = Block::simd_from(simd, *offset) + (origin - group.center[lane]);
            let mut series =
                Series::new(x.mul_add(x, lorentz * lorentz), lorentz * lorentz, moments[TERMS - 1], moments[TERMS - 2]);
            series.descend(&moments[..TERMS - 2]);
            series.absorption().mul_add(height, *sum).store_array(sum);
        }
    }
}

#[inline(never)]
fn add_precise(level: Level, line: Voigt, center: f64, offsets: &[f64], sums: &mut [f64]) {
    const BATCH: usize = 2 * LANES;
    for (offsets, sums) in offsets.chunks(BATCH).zip(sums.chunks_mut(BATCH)) {
        let (mut x, mut values) = ([0.0; BATCH], [0.0; BATCH]);
        x.iter_mut().zip(offsets).for_each(|(x, offset)| *x = offset - center);
        Voigt { area: 1.0, ..line }.values(level, &x[..offsets.len()], &mut values[..offsets.len()]);
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += line.area * value);
    }
}
