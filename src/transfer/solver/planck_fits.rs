//! The Planck radiance and the radiation term at each of a path's temperatures, as parabolas over a
//! short stretch of the spectrum. That spares an exponential for every cell and node.

use super::planck::planck;
use crate::constants::C2;
use crate::fmm::radiation_term;
use crate::optics::multilayer::smooth_part::PARABOLA_NODE;
use crate::optics::multilayer::stretches::SMOOTH_SHARE;
use crate::vector::*;
use crate::{Result, check};

/// The functions; each is followed by its derivative in temperature.
pub const PLANCK: usize = 0;
pub const RADIATION: usize = 2;

#[derive(Default)]
pub struct PlanckFits {
    temperatures: Vec<Eight>,
    coldest: f64,
    /// By slot, then by function, then by power.
    parabolas: Vec<[[f64; 3]; 4]>,
    /// Where they hold. They are not used for a tile that is wider than a stretch.
    range: Option<(f64, f64)>,
}

#[inline(always)]
fn exact<S: Simd, const FUNCTION: usize>(nu: Block<S>, temperature: Block<S>) -> Block<S> {
    aside!(
        nu.token(),
        match FUNCTION {
            0 => planck::<S, false>(nu, temperature.recip()),
            1 => planck::<S, true>(nu, temperature.recip()),
            2 => radiation_term(nu, temperature).0,
            _ => radiation_term(nu, temperature).1,
        }
    )
}

impl PlanckFits {
    pub fn start(&mut self, temperatures: &[f64]) -> Result<()> {
        check::resize(&mut self.temperatures, temperatures.len().div_ceil(LANES), [1.0; LANES], "the path")?;
        self.temperatures.as_flattened_mut()[..temperatures.len()].copy_from_slice(temperatures);
        self.coldest = temperatures.iter().copied().fold(f64::MAX, f64::min);
        check::resize(&mut self.parabolas, self.temperatures.len() * LANES, Default::default(), "the path")
    }

    /// Where a stretch starts then depends on the tiles that follow alone.
    pub fn forget(&mut self) {
        self.range = None;
    }

    /// The longest panel from `nu` on over which eight nodes follow these functions.
    pub fn longest_panel(&self, nu: f64) -> f64 {
        larger(2.0 * self.coldest / C2, 0.1 * nu.abs())
    }

    /// Makes ready for wavenumbers from `low` to `high`, with or without derivatives and the radiation term.
    /// Returns the wavenumber up to which it is ready.
    #[inline(always)]
    pub fn cover<S: Simd>(&mut self, simd: S, (low, high): (f64, f64), derivatives: bool, radiation: bool) -> f64 {
        if let Some(range) = self.range.filter(|range| range.0 <= low && high <= range.1) {
            return range.1;
        }
        let radius = 0.5 * SMOOTH_SHARE * smaller(0.5 * low, self.coldest / C2);
        self.range = (high - low <= 2.0 * radius).then_some((low, low + 2.0 * radius));
        if self.range.is_none() {
            return high;
        }
        self.fit::<S, PLANCK>(simd, low + radius, radius);
        if derivatives {
            self.fit::<S, { PLANCK + 1 }>(simd, low + radius, radius);
        }
        if radiation {
            self.fit::<S, RADIATION>(simd, low + radius, radius);
        }
        if radiation && derivatives {
            self.fit::<S, { RADIATION + 1 }>(simd, low + radius, radius);
        }
        low + 2.0 * radius
    }

    #[inline(always)]
    fn fit<S: Simd, const FUNCTION: usize>(&mut self, simd: S, middle: f64, radius: f64) {
        aside_on_baseline!(S, {
            let step = PARABOLA_NODE * radius;
            for (temperatures, parabolas) in self.temperatures.iter().zip(self.parabolas.chunks_mut(LANES)) {
                let temperatures = load(simd, temperatures);
                let below = exact::<S, FUNCTION>(Block::splat(simd, middle - step), temperatures);
                let at = exact::<S, FUNCTION>(Block::splat(simd, middle), temperatures);
                let above = exact::<S, FUNCTION>(Block::splat(simd, middle + step), temperatures);
                let terms = [
                    at.to_array(),
                    ((above - below) * (0.5 / step)).to_array(),
                    (((above + below) * 0.5 - at) / (step * step)).to_array(),
                ];
                for (lane, parabola) in parabolas.iter_mut().enumerate() {
                    parabola[FUNCTION] = [terms[0][lane], terms[1][lane], terms[2][lane]];
                }
            }
        })
    }

    /// The terms of a function's parabola about [`Self::origin`], if [`Self::cover`] has made parabolas.
    pub fn parabola(&self, slot: usize, function: usize) -> [f64; 3] {
        self.parabolas[slot][function]
    }

    /// What [`Self::at`] measures wavenumbers from.
    #[inline(always)]
    pub fn origin(&self) -> f64 {
        self.range.map_or(0.0, |range| 0.5 * (range.0 + range.1))
    }

    #[inline(always)]
    pub fn at<S: Simd, const FUNCTION: usize>(&self, slot: usize, offset: Block<S>) -> Block<S> {
        if self.range.is_none() {
            return exact::<S, FUNCTION>(offset, Block::splat(offset.token(), self.temperatures.as_flattened()[slot]));
        }
        let [value, slope, bend] = self.parabolas[slot][FUNCTION];
        offset.mul_add(bend, slope).mul_add(offset, value)
    }
}
