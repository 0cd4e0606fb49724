//! The radiation term R = ν tanh(c₂ν/2T), which multiplies a whole sum.

use super::sources::group::MAX_DERIVATIVES;
use crate::constants::C2;
use crate::vector::*;

#[derive(Clone, Copy)]
pub struct Radiation {
    pub temperature: f64,
    /// The change of temperature along each direction.
    pub warming: [f64; MAX_DERIVATIVES],
}

/// R, and its derivative in temperature.
#[inline(always)]
pub fn radiation_term<S: Simd>(nu: Block<S>, temperature: Block<S>) -> (Block<S>, Block<S>) {
    aside_on_baseline!(S, {
        let (nu, coldness) = (nu.abs(), temperature.recip());
        let x = nu * coldness * C2;
        let (left, gone) = decay(x);
        let share = (left + 1.0).recip();
        (nu * gone * share, nu * x * coldness * left * share * share * -2.0)
    })
}

impl Radiation {
    #[inline(always)]
    pub fn at<S: Simd>(&self, nu: Block<S>) -> (Block<S>, Block<S>) {
        radiation_term(nu, Block::splat(nu.token(), self.temperature))
    }

    /// Multiplies block `index` of a sum and of its `derivatives` derivatives by R. `sums` holds rows of `stride`
    /// blocks.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &self,
        nu: Block<S>,
        derivatives: usize,
        (sums, stride): (&mut [Eight], usize),
        index: usize,
    ) {
        let ((term, warmer), value) = (self.at(nu), load(nu.token(), &sums[index]));
        (value * term).store_array(&mut sums[index]);
        for (derivative, warming) in self.warming[..derivatives].iter().enumerate() {
            let sum = &mut sums[(derivative + 1) * stride + index];
            load(nu.token(), sum).mul_add(term, value * warmer * *warming).store_array(sum);
        }
    }

    /// A bound on R within `nu` of zero.
    #[inline(always)]
    pub fn most(&self, nu: f64) -> f64 {
        larger(nu * smaller(1.0, 0.5 * C2 * nu / self.temperature), 1e-200)
    }

    /// The width over which R is as smooth as a polynomial, about `nu`.
    pub fn smooth_width(&self, nu: f64) -> f64 {
        larger(self.temperature / C2, 0.3 * nu.abs())
    }

    /// A bound on |R″/R| from `nu` on, for `nu` above 0.
    pub fn curvature(&self, nu: f64) -> f64 {
        let x = smaller(C2 * nu / self.temperature, 100.0);
        2.0 * (1.0 + x) * (1.0 + x) * (-x).exp() / (nu * nu)
    }
}
