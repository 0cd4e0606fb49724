//! Lines as rational functions of the squared offset: one formula for core and wing, with no branch and no table.
//!
//! w is nearly a sum of a few pairs of poles, and two pairs make a cubic over a quartic in u = Δ². A line gets
//! as many of these fractions as its area needs: the error's own area is known, and is charged to the bin.

use std::f64::consts::FRAC_1_PI;

use super::single_line::Points;
use super::view::GroupView;
use crate::fmm::accuracy::Accuracy;
use crate::fmm::sources::group::MAX_DERIVATIVES;
use crate::shape::far_wing::{GAUSS_ERROR, monic};
use crate::shape::poles::{PolePair, PoleSum};
use crate::shape::{HERMITE_POLES, POLES};
use crate::vector::*;

/// Widths and offsets within this factor of 1 cm⁻¹ keep their sixteenth powers in range.
const RANGE: f64 = 1e12;
/// The most fractions of one line.
pub const MOST_FRACTIONS: usize = 3;

/// A cubic over a quartic whose leading term is 1.
#[derive(Clone, Copy)]
pub struct Fraction {
    center: f64,
    above: [f64; 4],
    below: [f64; 4],
}

/// What the derivatives of a [`Fraction`] f need.
#[derive(Clone, Copy, Default)]
pub struct FractionDerivatives {
    /// The derivatives of its coefficients in γ.
    above: [f64; 4],
    below: [f64; 4],
    /// For each direction, the weights of f, ∂f/∂γ, ∂f/∂Δ and Δ ∂f/∂Δ.
    weights: [[f64; 4]; MAX_DERIVATIVES],
}

/// Fractions, and their derivatives if those are wanted.
#[derive(Default)]
pub struct Fractions {
    pub values: Vec<Fraction>,
    pub derivatives: Vec<FractionDerivatives>,
}

/// Adds the product of two polynomials to `sum`, but for the powers that it has no room for.
#[inline(always)]
fn add_product<S: Simd>(sum: &mut [Block<S>; 4], a: &[Block<S>], b: &[Block<S>]) {
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate().take(4 - i) {
            sum[i + j] = a.mul_add(*b, sum[i + j]);
        }
    }
}

/// One pair of poles as a line over a parabola in u; each with its derivative in γ.
struct Pair<S: Simd> {
    above: [[Block<S>; 2]; 2],
    below: [[Block<S>; 3]; 2],
}

impl<S: Simd> Pair<S> {
    #[inline(always)]
    fn new(
        PolePair { a, b, real, imaginary }: PolePair,
        lorentz: Block<S>,
        doppler: Block<S>,
        strength: Block<S>,
    ) -> Self {
        let (across, height, zero) = (doppler * a, doppler.mul_add(b, lorentz), Block::splat(lorentz.token(), 0.0));
        let (norm, real, turned) = (
            across.mul_add(across, height * height),
            strength * (2.0 * FRAC_1_PI * real),
            strength * across * (2.0 * FRAC_1_PI * imaginary),
        );
        let level = real.mul_add(height, turned);
        Self {
            above: [[level * norm, real.mul_sub(height, turned)], [real.mul_add(norm, level * height * 2.0), real]],
            below: [
                [norm * norm, height.mul_sub(height, across * across) * 2.0, zero + 1.0],
                [height * norm * 4.0, height * 4.0, zero],
            ],
        }
    }
}

impl Fractions {
    /// Takes those of `lanes` whose error's area can be kept within `allowance`, or whose error is within the
    /// rules' share of the line itself, and returns them. There must be room.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        view: &GroupView<'_, S>,
        lanes: LaneSet,
        allowance: f64,
        accuracy: &Accuracy,
    ) -> LaneSet {
        let (lorentz, doppler, reach) =
            (view.load(&view.group.lorentz), view.load(&view.group.doppler), view.load(&view.group.reach));
        let (width, area) = (lorentz + doppler, view.load(&view.group.strength).abs() * view.piece.factor);
        // The heat equation gives the derivative in σ as a difference, which a Lorentzian would lose to rounding.
        let is_tame = doppler.simd_gt((width * 1e-5).max(RANGE.recip())) & (view.farthest + width).simd_lt(RANGE);
        let offered = lanes & LaneSet::of(is_tame);
        let norm = view.nearest.mul_add(view.nearest, lorentz * lorentz);
        let (variance, far) = (doppler * doppler, norm * norm);
        let is_wing = norm.simd_ge(reach * reach)
            & (variance * variance * (variance * variance) * area * GAUSS_ERROR)
                .simd_le(far * far * area.mul_add(accuracy.error, allowance));
        let is_wide = (lorentz * lorentz).simd_ge(variance * accuracy.usual.fraction_width);
        let mut left = offered;
        for rule in 0..=POLES.len() {
            let (poles, serves) = match POLES.get(rule.wrapping_sub(1)) {
                None => (&HERMITE_POLES[..], is_wing | is_wide),
                Some(&PoleSum { area_error, relative_error, pairs }) => (
                    pairs,
                    (area * variance * area_error).simd_le(width * width * allowance)
                        | (doppler * relative_error).simd_le(lorentz * accuracy.error),
                ),
            };
            let taken = left & LaneSet::of(serves);
            for two in poles.as_chunks::<2>().0.iter().filter(|_| taken.any()) {
                self.add_two(view, taken, two);
            }
            left = left - taken;
            if !left.any() {
                break;
            }
        }
        offered - left
    }

    #[inline(always)]
    fn add_two<S: Simd>(&mut self, view: &GroupView<'_, S>, lanes: LaneSet, poles: &[PolePair; 2]) {
        let (lorentz, doppler, strength) = (
            view.load(&view.group.lorentz),
            view.load(&view.group.doppler),
            view.load(&view.group.strength) * view.piece.factor,
        );
        let (a, b) = (Pair::new(poles[0], lorentz, doppler, strength), Pair::new(poles[1], lorentz, doppler, strength));
        let (mut above, mut below) = ([view.splat(0.0); 4], [view.splat(0.0); 4]);
        add_product(&mut above, &a.above[0], &b.below[0]);
        add_product(&mut above, &b.above[0], &a.below[0]);
        add_product(&mut below, &a.below[0], &b.below[0]);
        let (above, below) = (arrays(above), arrays(below));
        for lane in lanes {
            self.values.push(Fraction {
                center: view.group.center[lane],
                above: column(&above, lane),
                below: column(&below, lane),
            });
        }
        if view.tree.layout.rows > 1 {
            aside!(lorentz.token(), self.add_derivatives(view, lanes, [&a, &b], strength));
        }
    }

    /// A line is homogeneous in Δ, γ and σ, so σ ∂f/∂σ = −(f + γ ∂f/∂γ + Δ ∂f/∂Δ).
    #[inline(always)]
    fn add_derivatives<S: Simd>(
        &mut self,
        view: &GroupView<'_, S>,
        lanes: LaneSet,
        [a, b]: [&Pair<S>; 2],
        strength: Block<S>,
    ) {
        let (mut above, mut below, mut weights) =
            ([view.splat(0.0); 4], [view.splat(0.0); 4], [[[0.0; LANES]; 4]; MAX_DERIVATIVES]);
        for (first, second) in [(a, b), (b, a)] {
            add_product(&mut above, &first.above[1], &second.below[0]);
            add_product(&mut above, &first.above[0], &second.below[1][..2]);
            add_product(&mut below, &first.below[1][..2], &second.below[0]);
        }
        let (lorentz, doppler) = (view.load(&view.group.lorentz), view.load(&view.group.doppler));
        let per_strength = keep(strength.abs().simd_gt(1e-300), view.splat(view.piece.factor) / strength);
        let per_spread = view.splat(-2.0) / (doppler * doppler);
        for row in view.rows().skip(1) {
            let terms = view.lines().terms(row, 0.0, per_strength);
            let spread = terms.absorptive[2] * per_spread;
            weights[row - 1] = arrays([
                terms.absorptive[0] + spread,
                spread.mul_sub(lorentz, terms.dispersive[1]),
                terms.absorptive[1],
                spread,
            ]);
        }
        let (above, below) = (arrays(above), arrays(below));
        for lane in lanes {
            let weights = std::array::from_fn(|derivative| column(&weights[derivative], lane));
            self.derivatives.push(FractionDerivatives {
                above: column(&above, lane),
                below: column(&below, lane),
                weights,
            });
        }
    }
}

#[inline(always)]
fn arrays<S: Simd>([a, b, c, d]: [Block<S>; 4]) -> [Eight; 4] {
    [a.to_array(), b.to_array(), c.to_array(), d.to_array()]
}

#[inline(always)]
fn column([a, b, c, d]: &[Eight; 4], lane: usize) -> [f64; 4] {
    [a[lane], b[lane], c[lane], d[lane]]
}

#[inline(always)]
fn cubic<S: Simd>(u: Block<S>, terms: &[f64; 4]) -> Block<S> {
    u.mul_add(terms[3], terms[2]).mul_add(u, terms[1]).mul_add(u, terms[0])
}

impl Fraction {
    /// The offset, and the numerator and denominator there.
    #[inline(always)]
    fn at<S: Simd>(&self, origin: f64, offsets: Block<S>) -> (Block<S>, Block<S>, Block<S>) {
        aside_on_baseline!(S, {
            let x = offsets + (origin - self.center);
            let u = x * x;
            (x, cubic(u, &self.above), monic(u, self.below))
        })
    }
}

/// Adds the fractions' values at `origin` + `offsets` to `totals`. Two at a time share a division.
#[inline(always)]
pub fn add_values<S: Simd, const N: usize>(
    fractions: &[Fraction],
    origin: f64,
    offsets: [Block<S>; N],
    totals: &mut [Block<S>; N],
) {
    let (twos, rest) = fractions.as_chunks::<2>();
    for [first, second] in twos {
        for (total, offsets) in totals.iter_mut().zip(offsets) {
            let ((_, a, b), (_, c, d)) = (first.at(origin, offsets), second.at(origin, offsets));
            *total += a.mul_add(d, b * c) / (b * d);
        }
    }
    if let [last] = rest {
        for (total, offsets) in totals.iter_mut().zip(offsets) {
            let (_, above, below) = last.at(origin, offsets);
            *total += above / below;
        }
    }
}

/// Adds their derivatives to the rows after the first of `sums`, which has a block for each of `points` in each row.
#[inline(always)]
pub fn add_derivatives<S: Simd>(
    simd: S,
    (fractions, derivatives): (&[Fraction], &[FractionDerivatives]),
    points: Points<'_>,
    sums: &mut [Eight],
) {
    let (stride, (pairs, rest)) = (points.offsets.len(), points.offsets.as_chunks::<2>());
    for (index, pair) in pairs.iter().enumerate() {
        add_block_derivatives(simd, (fractions, derivatives), (points.origin, pair), (&mut sums[2 * index..], stride));
    }
    if let [last] = rest {
        add_block_derivatives(
            simd,
            (fractions, derivatives),
            (points.origin, &[*last]),
            (&mut sums[stride - 1..], stride),
        );
    }
}

/// A few blocks at once share the loading of each line.
#[inline(always)]
fn add_block_derivatives<S: Simd, const N: usize>(
    simd: S,
    (fractions, derivatives): (&[Fraction], &[FractionDerivatives]),
    (origin, offsets): (f64, &[Eight; N]),
    (sums, stride): (&mut [Eight], usize),
) {
    let mut totals = [[Block::splat(simd, 0.0); MAX_DERIVATIVES]; N];
    for (fraction, derivatives) in fractions.iter().zip(derivatives) {
        for (offsets, totals) in offsets.iter().zip(&mut totals) {
            let ((x, above, below), [_, p1, p2, p3], [_, q1, q2, q3]) =
                (fraction.at(origin, load(simd, offsets)), fraction.above, fraction.below);
            let (u, inverse) = (x * x, below.recip());
            let value = above * inverse;
            let by_lorentz = (-value).mul_add(cubic(u, &derivatives.below), cubic(u, &derivatives.above)) * inverse;
            let by_square = (-value)
                .mul_add(cubic(u, &[q1, 2.0 * q2, 3.0 * q3, 4.0]), u.mul_add(3.0 * p3, 2.0 * p2).mul_add(u, p1));
            let by_offset = by_square * inverse * (x + x);
            for (total, weights) in totals.iter_mut().zip(&derivatives.weights) {
                *total = value.mul_add(
                    weights[0],
                    by_lorentz.mul_add(weights[1], by_offset.mul_add(x.mul_add(weights[3], weights[2]), *total)),
                );
            }
        }
    }
    for (index, totals) in totals.iter().enumerate() {
        for (derivative, total) in totals.iter().enumerate() {
            if let Some(sum) = sums.get_mut((derivative + 1) * stride + index) {
                add(sum, *total);
            }
        }
    }
}
