//! The response of a Fourier spectrometer without apodization, sin(kΔ)/(πΔ), and its integral.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2};

use crate::absorption::Grid;
use crate::vector::gauss::RULE;
use crate::vector::*;
use crate::{Result, check};

/// k times the full width at half maximum: sin(x)/x is 1/2 at x = 1.8955.
const PHASE_PER_FWHM: f64 = 3.790_988_534_067_962;
/// From this phase on, four terms of each asymptotic series give the sine integral to 3e-12.
const FAR: usize = 64;

pub struct Sinc {
    k: f64,
    /// The sine integral at 0, 1, 2, ….
    integrals: [f64; FAR],
    /// The first edge; then each edge's phase from there, with its cosine and sine.
    origin: f64,
    edges: [Vec<f64>; 3],
}

/// The integral of sin(x)/x from `start` over a `width` of at most 1.
fn integrate(start: f64, width: f64) -> f64 {
    let sinc = |x: f64| if x > 0.0 { x.sin() / x } else { 1.0 };
    width * RULE.iter().map(|(node, weight)| weight * sinc(start + node * width)).sum::<f64>()
}

/// The sine integral far out, given the cosine and sine of `x`.
#[inline(always)]
fn far_integral(x: f64, cos: f64, sin: f64) -> f64 {
    let inverse = x.recip();
    let u = inverse * inverse;
    let (f, g) = (1.0 - u * (2.0 - u * (24.0 - u * 720.0)), 1.0 - u * (6.0 - u * (120.0 - u * 5040.0)));
    FRAC_PI_2.copysign(x) - cos * inverse * f - sin * u * g
}

impl Sinc {
    pub fn new(fwhm: f64, grid: &Grid) -> Result<Self> {
        let (k, origin, mut integrals) = (PHASE_PER_FWHM / fwhm, grid.edge(0), [0.0; FAR]);
        for end in 1..FAR {
            integrals[end] = integrals[end - 1] + integrate((end - 1) as f64, 1.0);
        }
        let of_phases = |function: fn(f64) -> f64| {
            check::collect(
                (0..grid.bin_count() + 1).map(|edge| function(k * (grid.edge(edge) - origin))),
                "the response",
            )
        };
        Ok(Self {
            k,
            integrals,
            origin,
            edges: [of_phases(|phase| phase)?, of_phases(f64::cos)?, of_phases(f64::sin)?],
        })
    }

    /// The share of the area below an offset.
    pub fn below(&self, offset: f64) -> f64 {
        let x = self.k * offset;
        let integral = match self.integrals.get(x.abs() as usize) {
            Some(whole) => (whole + integrate(x.abs().floor(), x.abs().fract())).copysign(x),
            None => far_integral(x, x.cos(), x.sin()),
        };
        0.5 + FRAC_1_PI * integral
    }

    /// [`Self::below`] at every edge of the grid. Each channel sees them all, so their sines are found only once.
    pub fn below_edges(&self, grid: &Grid, channel: f64, out: &mut [f64]) {
        let ([phases, cosines, sines], own) = (&self.edges, self.k * (channel - self.origin));
        let (own_sin, own_cos) = own.sin_cos();
        dispatch!(Level::new(), _simd => {
            for (((out, phase), cos), sin) in out.iter_mut().zip(phases).zip(cosines).zip(sines) {
                *out = 0.5 + FRAC_1_PI * far_integral(phase - own, cos * own_cos + sin * own_sin, sin * own_cos - cos * own_sin);
            }
        });
        let near = phases.partition_point(|phase| phase - own < -(FAR as f64))
            ..phases.partition_point(|phase| phase - own <= FAR as f64);
        near.for_each(|edge| out[edge] = self.below(grid.edge(edge) - channel));
    }
}
