//! The complex unit-area profile W(ζ) = w(ζ/σ)/(σ√π), ζ = offset + iγ, for mixing and derivatives.
//!
//! Errors here are relative to |W|, which suits Im W and derivatives; Re W itself comes from the
//! real kernels. In the core w′ = 2i/√π − 2zw; that cancels in the wings, where the series serves.
//! The worst errors of W, all on the real axis near |z| = 4, are 4e-4, 1.4e-8 and 2e-15 by grade.

use std::f64::consts::FRAC_1_PI;

pub use super::rational::Pair;
use super::rational::{Rational, product};
use super::tables::{PRECISE_RATIONAL, QUICK_RATIONAL, ROUGH_RATIONAL};
use crate::vector::*;

/// How accurate W must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Rough,
    Quick,
    Precise,
}

/// From this |z|², three terms of the wing series are as good as the quick grade: the next is 1.9/|z|⁶.
pub const QUICK_WING: f64 = 500.0;

impl Precision {
    #[inline(always)]
    fn wing(self) -> f64 {
        match self {
            Self::Rough => 25.0,
            Self::Quick => QUICK_WING,
            Self::Precise => 2e5,
        }
    }
}

#[derive(Clone, Copy)]
enum Method {
    Wing,
    Rational(Precision),
}

/// One line's W, no nearer to its centre than a given distance.
#[derive(Clone, Copy)]
pub struct Complex {
    lorentz: f64,
    doppler: f64,
    method: Method,
}

impl Complex {
    #[inline(always)]
    pub fn new(lorentz: f64, doppler: f64, nearest: f64, precision: Precision) -> Self {
        let is_wing = nearest * nearest + lorentz * lorentz >= precision.wing() * doppler * doppler;
        Self { lorentz, doppler, method: if is_wing { Method::Wing } else { Method::Rational(precision) } }
    }

    /// W and its first `ORDERS` − 1 derivatives.
    #[inline(always)]
    pub fn at<S: Simd, const ORDERS: usize>(self, offset: Block<S>) -> [Pair<S>; ORDERS] {
        aside_on_baseline!(S, {
            let Method::Rational(precision) = self.method else { return self.wing(offset) };
            let is_wing =
                self.lanes_in_wing(offset, if precision == Precision::Rough { Precision::Quick } else { precision });
            if is_wing.all_true() {
                return self.wing(offset);
            }
            let value = if precision == Precision::Precise {
                self.rational(&PRECISE_RATIONAL, offset)
            } else {
                self.rational(&QUICK_RATIONAL, offset)
            };
            self.derive(offset, value, is_wing)
        })
    }

    /// The same given Re W to double precision, for the foot of a narrow line. There Re W is far under |W|,
    /// and only this keeps the real parts of the derivatives good beside it.
    #[inline(always)]
    pub fn at_given<S: Simd>(self, offset: Block<S>, real: Block<S>) -> [Pair<S>; 3] {
        let value = (real, self.rational(&PRECISE_RATIONAL, offset).1);
        self.derive(offset, value, self.lanes_in_wing(offset, Precision::Quick))
    }

    #[inline(always)]
    pub fn is_wing(self) -> bool {
        matches!(self.method, Method::Wing)
    }

    #[inline(always)]
    fn lanes_in_wing<S: Simd>(self, offset: Block<S>, precision: Precision) -> Mask<S> {
        offset.mul_add(offset, self.lorentz * self.lorentz).simd_ge(precision.wing() * self.doppler * self.doppler)
    }

    #[inline(always)]
    fn derive<S: Simd, const ORDERS: usize>(
        self,
        offset: Block<S>,
        value: Pair<S>,
        is_wing: Mask<S>,
    ) -> [Pair<S>; ORDERS] {
        let (zeta, factor) =
            ((offset, Block::splat(offset.token(), self.lorentz)), -2.0 / (self.doppler * self.doppler));
        let mut orders = [value; ORDERS];
        for order in 1..ORDERS {
            let turned = product(zeta, orders[order - 1]);
            let sum =
                if order == 1 { (turned.0, turned.1 - FRAC_1_PI) } else { (turned.0 + value.0, turned.1 + value.1) };
            orders[order] = (sum.0 * factor, sum.1 * factor);
        }
        if ORDERS > 1 && is_wing.any_true() {
            for (order, wing) in orders.iter_mut().zip(self.wing::<S, ORDERS>(offset)).skip(1) {
                *order = (is_wing.select(wing.0, order.0), is_wing.select(wing.1, order.1));
            }
        }
        orders
    }

    /// An antiderivative of Im W, to the quick grade at best. Its constant depends on the method.
    #[inline(always)]
    pub fn dispersive_integral<S: Simd>(self, offset: Block<S>) -> Block<S> {
        match self.method {
            Method::Wing => {
                let (norm, _, v) = self.reciprocals(offset);
                let rest = v.0.mul_sub(v.0, v.1 * v.1).mul_add(3.0 / 16.0, v.0 * 0.25);
                ln(norm).mul_sub(0.5, rest) * FRAC_1_PI
            }
            Method::Rational(Precision::Rough) => self.rational_integral(&ROUGH_RATIONAL, offset),
            Method::Rational(_) => self.rational_integral(&QUICK_RATIONAL, offset),
        }
    }

    /// |ζ|², 1/ζ and σ²/ζ².
    #[inline(always)]
    fn reciprocals<S: Simd>(self, offset: Block<S>) -> (Block<S>, Pair<S>, Pair<S>) {
        let norm = offset.mul_add(offset, self.lorentz * self.lorentz);
        let inverse = norm.recip();
        let u = (inverse * offset, inverse * -self.lorentz);
        let scaled = (u.0 * self.doppler, u.1 * self.doppler);
        (norm, u, product(scaled, scaled))
    }

    /// πW = i(1 + v/2 + 3v²/4)/ζ, with v = σ²/ζ², differentiated term by term.
    #[inline(always)]
    fn wing<S: Simd, const ORDERS: usize>(self, offset: Block<S>) -> [Pair<S>; ORDERS] {
        const SERIES: [[f64; 3]; 3] = [[1.0, 0.5, 0.75], [-1.0, -1.5, -3.75], [2.0, 6.0, 22.5]];
        let (_, u, v) = self.reciprocals(offset);
        let mut power = (u.1 * -FRAC_1_PI, u.0 * FRAC_1_PI);
        let mut orders = [power; ORDERS];
        for (order, [first, second, third]) in orders.iter_mut().zip(SERIES) {
            let rest = product(v, (v.0.mul_add(third, second), v.1 * third));
            *order = product(power, (rest.0 + first, rest.1));
            power = product(power, u);
        }
        orders
    }

    #[inline(always)]
    fn rational<S: Simd, const N: usize>(self, table: &Rational<N>, offset: Block<S>) -> Pair<S> {
        let place = table.place(offset, self.lorentz, self.doppler);
        product(place.q, table.at(0, place))
    }

    #[inline(always)]
    fn rational_integral<S: Simd, const N: usize>(self, table: &Rational<N>, offset: Block<S>) -> Block<S> {
        let place = table.place(offset, self.lorentz, self.doppler);
        ln(place.norm).mul_sub(0.5 * FRAC_1_PI, table.at(1, place).0)
    }
}

#[test]
fn each_precision_keeps_its_error() {
    dispatch!(Level::new(), simd => for (precision, error) in [(Precision::Quick, 2e-8), (Precision::Precise, 1e-14)] {
        for (x, y) in (0..400).flat_map(|step| [0.0, 0.3, 3.0, 30.0].map(|y| (0.1 * f64::from(step), y))) {
            let [(real, imaginary)] = Complex::new(y, 1.0, 0.0, precision).at(Block::splat(simd, x));
            let exact = super::faddeeva(x, y) * super::FRAC_1_SQRT_PI;
            assert!((real[0] - exact.re).hypot(imaginary[0] - exact.im) <= error * exact.norm(), "{x} {y}");
        }
    });
}
