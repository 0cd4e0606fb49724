//! Bin means of whole lines near their centres, as differences of their integrals at the edges.

use std::f64::consts::FRAC_1_PI;

use super::rules::Rules;
use super::strip::{MAX_BLOCKS, Strip, Weighting};
use super::view::{Scratch, View};
use crate::shape::complex::{Complex, Grade};
use crate::shape::surface::SPLIT_SHARE;
use crate::vector::*;

/// The most that a tilt may change a line: over its distance, so that nothing cancels; and over σ,
/// where it is taken as a shift of the centre, which is right to first order.
const MOST_TILT: (f64, f64) = (0.05, 3e-5);
/// The worst error of the rough grade of Im W, relative to |W|.
const ROUGH_ERROR: f64 = 4e-4;

/// Takes the lines whose bins are wide enough to be differences of tails, and returns them.
#[inline(always)]
pub fn add_whole_lines<S: Simd>(
    strip: &mut Strip,
    view: &View<'_, S>,
    rules: &Rules,
    lanes: LaneSet,
    scratch: &mut Scratch,
) -> LaneSet {
    let (simd, group, layout) = (view.nearest.token(), view.group, &view.tree.layout);
    let (lorentz, scale) = (view.load(&group.lorentz), view.scale());
    // A tail's rounding is about 3e-15 of the line's area, or 1e-12 of the tail if the Gaussian is apart.
    let span = view.farthest + scale;
    let split = lorentz.simd_lt(scale * (0.999 * SPLIT_SHARE));
    let resolved =
        (lorentz * strip.narrowest).simd_ge(span * span * 2e-8) | (split & span.simd_le(1e5 * strip.narrowest));
    let mut taken = lanes & view.allow_quick(rules) & LaneSet::of(resolved);
    match strip.weighting {
        Weighting::Flat => {}
        Weighting::Tilted { tilt, .. } if layout.rows == 1 => {
            taken = taken
                & LaneSet::of(
                    (span * tilt.abs()).simd_le(MOST_TILT.0)
                        & (view.load(&group.doppler) * tilt.abs()).simd_le(MOST_TILT.1),
                );
        }
        _ => return LaneSet::NONE,
    }
    if layout.traits.mixing || layout.rows > 1 || strip.weighting != Weighting::Flat {
        aside!(simd, add_general(strip, view, rules, taken, scratch));
        return taken;
    }
    let lines = view.quick_lines();
    for lane in taken {
        let (center, strength) = (group.center[lane], group.strength[lane] * view.piece.factor);
        let (positions, tails) = (&strip.positions[..strip.blocks], &mut strip.tails[0][..strip.blocks]);
        lines.line(lane, strength).add_tails(simd, &mut scratch.row, center, positions, tails);
        let bin = strip.bin_of(simd, center);
        strip.sums[0].as_flattened_mut()[bin] += strength;
    }
    taken
}

#[inline(always)]
fn add_general<S: Simd>(strip: &mut Strip, view: &View<'_, S>, rules: &Rules, lanes: LaneSet, scratch: &mut Scratch) {
    let (simd, weight, blocks) = (view.nearest.token(), view.splat(view.piece.factor), strip.blocks);
    let (quick, singles, nearest, span) = (
        view.quick_lines(),
        view.singles(rules, weight),
        view.nearest.to_array(),
        (view.farthest + view.scale()).to_array(),
    );
    scratch.slopes.load(view, weight);
    for lane in lanes {
        let mut line = singles.line(lane);
        let (mut grade, mut level, mut shift) = (Grade::Quick, 0.0, 0.0);
        if let Weighting::Tilted { tilt, middle } = strip.weighting {
            // ΔW = −iγW + i/π − σ²W′/2: a tilt is mixing, a constant and a shift.
            let (own, turn) = (1.0 + tilt * (line.center - middle), tilt * line.lorentz);
            if line.odd == 0.0 && ROUGH_ERROR * tilt.abs() * span[lane] < 0.5 * rules.error {
                grade = Grade::Rough;
            }
            (level, shift) = (line.odd * tilt * FRAC_1_PI, 0.5 * tilt * line.doppler * line.doppler / own);
            (line.strength, line.odd) = (line.strength * own - line.odd * turn, line.odd * own + line.strength * turn);
        }
        let (mut offsets, mut unit) = ([[0.0; LANES]; MAX_BLOCKS], [[0.0; LANES]; MAX_BLOCKS]);
        let mut below = 0;
        for (offset, position) in offsets.iter_mut().zip(&strip.positions[..blocks]) {
            let x = load(simd, position) - line.center - shift;
            below += LaneSet::of(x.simd_lt(0.0)).len();
            x.store_array(offset);
        }
        quick.line(lane, 1.0).add_tails(simd, &mut scratch.row, 0.0, &offsets[..blocks], &mut unit[..blocks]);
        let (complex, slopes) =
            (Complex::new(line.lorentz, line.doppler, nearest[lane], grade), scratch.slopes.of(lane));
        let is_mixed = line.odd != 0.0 || slopes.iter().any(|slope| slope.terms.odd[0] != 0.0);
        for index in 0..blocks {
            let (x, tail) = (load(simd, &offsets[index]), load(simd, &unit[index]));
            let odd_tail = if is_mixed { -complex.odd_integral(x) } else { Block::splat(simd, 0.0) };
            add(&mut strip.tails[0][index], tail.mul_add(line.strength, odd_tail.mul_sub(line.odd, x * level)));
            if slopes.is_empty() {
                continue;
            }
            // The integrals of W′ and W″ are W and W′.
            let [value, first] = complex.at(x);
            for slope in slopes {
                let (even, odd) = (slope.terms.even, slope.terms.odd);
                let rise =
                    value.0.mul_add(even[1], value.1.mul_add(odd[1], first.0.mul_add(even[2], first.1 * odd[2])));
                add(&mut strip.tails[slope.row][index], tail.mul_add(even[0], odd_tail.mul_sub(odd[0], rise)));
            }
        }
        if below.wrapping_sub(1) < strip.count {
            strip.sums[0].as_flattened_mut()[below - 1] += line.strength;
            for slope in slopes {
                strip.sums[slope.row].as_flattened_mut()[below - 1] += slope.terms.even[0];
            }
        }
    }
}
