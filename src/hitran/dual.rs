//! Arithmetic on a line's parameters that carries their derivatives along.

use crate::vector::*;

/// A quantity with its derivatives in pressure, temperature and one gas's mole fraction.
#[derive(Clone, Copy)]
pub struct Dual<S: Simd> {
    pub value: Block<S>,
    pub derivatives: [Block<S>; 3],
}

impl<S: Simd> Dual<S> {
    #[inline(always)]
    pub fn constant(value: Block<S>) -> Self {
        Self { value, derivatives: [Block::splat(value.token(), 0.0); 3] }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let mut derivatives = self.derivatives;
        for (slope, others) in derivatives.iter_mut().zip(other.derivatives) {
            *slope = slope.mul_add(other.value, self.value * others);
        }
        Self { value: self.value * other.value, derivatives }
    }

    /// This plus `weight` times `other`.
    #[inline(always)]
    pub fn plus(mut self, weight: Block<S>, other: Self) -> Self {
        for (slope, others) in self.derivatives.iter_mut().zip(other.derivatives) {
            *slope = others.mul_add(weight, *slope);
        }
        Self { value: other.value.mul_add(weight, self.value), ..self }
    }
}
