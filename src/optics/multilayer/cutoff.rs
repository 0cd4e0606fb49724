//! Where the lines of one gas end.

use std::f32::consts::FRAC_1_PI;

use crate::vector::narrow::Wide;
use crate::vector::*;

/// The cut-off, and the pedestal that goes with it.
#[derive(Clone, Copy)]
pub struct Cutoff {
    pub distance: f32,
    /// The same, for placing a line's end within a narrow bin.
    pub exact: f64,
    /// 1/distance² if the pedestal is subtracted, and else 0.
    pub pedestal: f32,
}

impl Cutoff {
    /// The pedestal over the area times γ.
    #[inline(always)]
    pub fn per_wing<S: Simd>(self, lorentz: Wide<S>) -> Wide<S> {
        (lorentz * lorentz).mul_add(-self.pedestal, 1.0) * (self.pedestal * FRAC_1_PI)
    }
}
