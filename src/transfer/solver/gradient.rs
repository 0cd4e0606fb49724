//! A source that is linear in optical depth within a cell.
//!
//! With t = e^(−τ), the cell emits (1 − t) B̄ + G (B_near − B̄), where G = 1 + t − 2(1 − t)/τ.

use crate::vector::float::Float;
use crate::vector::*;

/// Under this depth G cancels, and its series is good to 1e-7 in single precision and to 1e-11 in double.
#[inline(always)]
fn thin<F: Float>() -> F {
    F::of(if size_of::<F>() == size_of::<f32>() { 0.1 } else { 1e-3 })
}

/// 2/τ, where it is needed.
#[inline(always)]
pub fn twice_inverse<S: Simd, F: Float, V: SimdFloat<S, Element = F>>(depth: V) -> V {
    V::splat(depth.token(), F::of(2.0)) / depth.max(thin::<F>())
}

/// G.
#[inline(always)]
pub fn gradient_weight<S: Simd, F: Float, V: SimdFloat<S, Element = F>>(
    depth: V,
    twice_inverse: V,
    passed: V,
    absorbed: V,
) -> V {
    aside_on_baseline!(S, {
        let series = depth.mul_add(F::of(0.025), F::of(-1.0 / 12.0)).mul_add(depth, F::of(1.0 / 6.0)) * depth * depth;
        depth.simd_lt(thin::<F>()).select(series, (-absorbed).mul_add(twice_inverse, passed + F::of(1.0)))
    })
}

/// Its derivative in τ.
#[inline(always)]
pub fn gradient_derivative<S: Simd, F: Float, V: SimdFloat<S, Element = F>>(
    depth: V,
    twice_inverse: V,
    passed: V,
    absorbed: V,
) -> V {
    let series =
        depth.mul_add(F::of(-1.0 / 36.0), F::of(0.1)).mul_add(depth, F::of(-0.25)).mul_add(depth, F::of(1.0 / 3.0))
            * depth;
    depth
        .simd_lt(thin::<F>())
        .select(series, (absorbed * twice_inverse).mul_sub(F::of(0.5), passed).mul_sub(twice_inverse, passed))
}
