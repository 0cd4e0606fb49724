//! What is integrated over panels, and how accurate their depths must be.

use crate::Result;
use crate::optics::multilayer::allowance::{Allowance, Weights};
use crate::optics::multilayer::stretches::Stretch;
use crate::vector::float::Float;
use crate::vector::gauss::{CENTRED_NODES, LEGENDRE};
use crate::vector::*;

#[derive(Clone, Copy)]
pub struct Panel {
    pub bin: usize,
    pub middle: f64,
    pub radius: f64,
    /// Its width over the bin's.
    pub share: f64,
}

impl Panel {
    pub fn new(bin: usize, (low, high): (f64, f64), bin_width: f64) -> Self {
        Self { bin, middle: low.midpoint(high), radius: 0.5 * (high - low), share: (high - low) / bin_width }
    }

    /// The nodes, measured from `origin`.
    #[inline(always)]
    pub fn nodes<S: Simd>(&self, simd: S, origin: f64) -> Block<S> {
        load(simd, &CENTRED_NODES).mul_add(self.radius, self.middle - origin)
    }

    /// Their weights in the mean over the bin.
    #[inline(always)]
    pub fn weights<S: Simd>(&self, simd: S) -> Block<S> {
        load(simd, &LEGENDRE[0]) * self.share
    }

    /// The errors of a bin's panels have either sign, so a narrow one's mean may err by this many times the bin's.
    #[inline(always)]
    pub fn slack(&self) -> f64 {
        self.share.sqrt().recip()
    }
}

pub trait Parts: Sync {
    /// The results over one stretch.
    type Part: Default + Send;

    /// Empties a part.
    fn clear(&self, stretch: &Stretch, part: &mut Self::Part) -> Result<()>;
}

pub trait Integrand<F: Float>: Parts {
    type Scratch;

    fn scratch(&self, stretch: &Stretch) -> Result<Self::Scratch>;

    /// Adds a panel to the part and returns true, or returns false to have it halved. `depths` is by state, and then
    /// by row. They are without the cells' smooth depths, and line mixing may have made some negative.
    fn take(
        &self,
        panel: &Panel,
        depths: &[[F; LANES]],
        scratch: &mut Self::Scratch,
        part: &mut Self::Part,
    ) -> Result<bool>;
}

#[derive(Clone, Copy)]
pub struct PanelAccuracy<'a> {
    /// Its absolute part is for all states together.
    pub allowance: Allowance,
    pub weights: &'a dyn Weights,
    pub needs_double: bool,
}
