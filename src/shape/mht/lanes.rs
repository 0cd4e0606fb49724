//! The formulas of the shape, with a line of its own in each lane.

use std::f64::consts::PI;

use crate::shape::rational::{Pair, Profile, Rational, product, product_plus, reciprocal};
use crate::vector::*;

/// They stand in for zero, which would leave 0/0 or the side of a branch cut open.
const LEAST_DOPPLER: f64 = 1e-20;
const LEAST_DAMPING: f64 = 1e-30;
/// No feature of a line counts as narrower than this share of its width.
const LEAST_FEATURE: f64 = 1e-12;

/// Eight lines.
#[derive(Clone, Copy)]
pub struct MhtLanes<S: Simd> {
    pub lorentz: Block<S>,
    /// σ, the half width at 1/e.
    pub doppler: Block<S>,
    /// c₂ = γ₂ + iδ₂.
    pub speed: Pair<S>,
    pub dicke: Pair<S>,
}

/// Far from a line, iπ F̄(x) is the asymptotic series Σ Mₖ/xᵏ⁺¹. So Re F has the imaginary parts of these Mₖ, and Im F
/// the real ones.
pub type MhtMoments<S, const N: usize> = [Pair<S>; N];

/// The root whose real part is not negative.
#[inline(always)]
fn square_root<S: Simd>(a: Pair<S>) -> Pair<S> {
    let large = ((a.0.mul_add(a.0, a.1 * a.1).sqrt() + a.0.abs()) * 0.5).sqrt().max(1e-150);
    let (small, is_right) = (a.1 * 0.5 / large, a.0.simd_ge(0.0));
    (is_right.select(large, small.abs()), is_right.select(small, large.copysign(a.1)))
}

#[inline(always)]
fn scaled<S: Simd>(a: Pair<S>, factor: Block<S>) -> Pair<S> {
    (a.0 * factor, a.1 * factor)
}

impl<S: Simd> MhtLanes<S> {
    /// The lines in another unit. [`Self::core`] and [`Self::moments`] need one that is about their width.
    #[inline(always)]
    pub fn scaled(&self, factor: Block<S>) -> Self {
        Self {
            lorentz: self.lorentz * factor,
            doppler: self.doppler * factor,
            speed: scaled(self.speed, factor),
            dicke: scaled(self.dicke, factor),
        }
    }

    /// Bounds on |c₂| and on the size of the Dicke term.
    #[inline(always)]
    pub fn sizes(&self) -> (Block<S>, Block<S>) {
        (self.speed.0 + self.speed.1.abs(), self.dicke.0 + self.dicke.1.abs())
    }

    /// The width of the slowest molecules, which is how far the nearest singularity is from the real axis.
    #[inline(always)]
    pub fn least_lorentz(&self) -> Block<S> {
        self.speed.0.mul_add(-1.5, self.lorentz).max(self.lorentz * LEAST_FEATURE)
    }

    /// The width of a Gaussian that is no smoother than the Doppler core. Speed dependence and collisions narrow that
    /// core, and a large imaginary Dicke term can make a resonance of any width in it.
    #[inline(always)]
    pub fn least_doppler(&self) -> Block<S> {
        aside_on_baseline!(S, {
            let (speed, dicke) = self.sizes();
            let damping = (self.doppler + self.dicke.0).max(1e-300);
            let left = (damping - self.dicke.1.abs()).max(damping * LEAST_FEATURE) / damping;
            self.doppler * left * (self.doppler / speed.mul_add(4.0, dicke.mul_add(2.0, self.doppler)).max(1e-300))
        })
    }

    /// The moments about a place from which the pole of the mean molecule, its centre + iγ₀, is at `pole`. The
    /// recurrence follows from the differential equation of their generating function.
    #[inline(always)]
    pub fn moments<const N: usize>(&self, pole: Pair<S>) -> MhtMoments<S, N> {
        let zero = Block::splat(pole.0.token(), 0.0);
        // In this plane a width is an imaginary part.
        let (speed, dicke) = ((self.speed.1, self.speed.0), (self.dicke.1, self.dicke.0));
        let (pole, variance) = ((pole.0 + dicke.0, pole.1 + dicke.1), self.doppler * self.doppler * 0.5);
        let (square, moved) = (product(speed, speed), product(speed, pole));
        let second = (square.0.mul_add(1.5, moved.0.mul_add(-2.0, variance)), square.1.mul_add(1.5, moved.1 * -2.0));
        let third =
            product(speed, (square.0.mul_add(-1.5, variance.mul_add(-0.5, moved.0)), square.1.mul_add(-1.5, moved.1)));
        let mut widened = [(zero, zero); N];
        (widened[0].0, widened[1]) = (zero + 1.0, pole);
        for order in 1..N - 1 {
            let (k, earlier) = (order as f64, product(third, widened[order.saturating_sub(2)]));
            let factor = (square.0.mul_add(1.0 - k, second.0), square.1.mul_add(1.0 - k, second.1));
            let rest = product_plus(factor, widened[order - 1], scaled(earlier, zero + (k - 1.0)));
            let factor = (speed.0.mul_add(2.0 * k, pole.0), speed.1.mul_add(2.0 * k, pole.1));
            widened[order + 1] = product_plus(factor, widened[order], scaled(rest, zero + k));
        }
        if self.sizes().1.simd_eq(0.0).all_true() {
            return widened;
        }
        // The Dicke term has widened the line, and now comes back as a geometric series.
        let mut moments = widened;
        for order in 0..N - 1 {
            let returned = product((-dicke.0, -dicke.1), moments[order]);
            for (moment, &own) in moments[order + 1..].iter_mut().zip(&widened) {
                *moment = product_plus(returned, own, *moment);
            }
        }
        moments
    }

    /// F without speed dependence or the Dicke term.
    #[inline(always)]
    pub fn voigt<const N: usize>(&self, table: &Rational<N>, offset: Block<S>) -> Pair<S> {
        let place = table.place_at_height(
            offset,
            self.doppler.mul_add(table.length, self.lorentz),
            self.doppler * (2.0 * table.length),
        );
        product(place.q, table.at(0, place))
    }

    /// F, to about the error of `table` beside |F|. The usual difference of two Faddeeva functions is taken as a
    /// divided difference of the table's polynomial, so nothing cancels where γ₂ or the Doppler width is tiny.
    /// Each stage is done for all offsets before the next, so that their divisions and roots overlap.
    #[inline(always)]
    pub fn core<const K: usize>(&self, table: Profile<'_>, offsets: [Block<S>; K]) -> [Pair<S>; K] {
        aside_on_baseline!(S, {
            let (Self { speed, dicke, .. }, length, doppler) = (*self, table.length, self.doppler.max(LEAST_DOPPLER));
            let zero = Block::splat(doppler.token(), 0.0);
            let slowest =
                ((speed.0.mul_add(-1.5, self.lorentz) + dicke.0).max(LEAST_DAMPING), speed.1.mul_add(-1.5, dicke.1));
            let ([mut values, mut far], mut places) = ([[(zero, zero); K]; 2], [[(zero, zero); 2]; K]);
            for at in 0..K {
                let damping = (slowest.0, slowest.1 - offsets[at]);
                let root = square_root(product_plus(scaled(speed, zero + 4.0), damping, (doppler * doppler, zero)));
                // The two arguments are damping/half and half/c₂, and each enters the polynomial as 1/(L + itself).
                let half = ((root.0 + doppler) * 0.5, root.1 * 0.5);
                let near =
                    product(half, reciprocal((half.0.mul_add(length, damping.0), half.1.mul_add(length, damping.1))));
                let per_speed = reciprocal((speed.0.mul_add(length, half.0), speed.1.mul_add(length, half.1)));
                (values[at], far[at]) =
                    (product(near, per_speed), product(scaled(speed, zero + 2.0 * length), per_speed));
                places[at] =
                    [(near.0.mul_sub(2.0 * length, 1.0), near.1 * (2.0 * length)), (far[at].0 - 1.0, far[at].1)];
            }
            for (at, [value, difference]) in table.with_divided_difference(places).into_iter().enumerate() {
                values[at] = product(values[at], product_plus(far[at], difference, value));
            }
            let has_dicke = self.sizes().1.simd_gt(0.0).any_true();
            for value in &mut values[..if has_dicke { K } else { 0 }] {
                *value =
                    product(*value, reciprocal(product_plus(scaled(dicke, zero - PI), *value, (zero + 1.0, zero))));
            }
            values
        })
    }
}
