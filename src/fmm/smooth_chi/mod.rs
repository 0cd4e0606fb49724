//! A sum whose χ table follows a smooth, even curve, at a cost that does not grow with the table's points.
//!
//! Write χ = χ₀ + Δ² K₁ and K₁ = K₁(0) + Δ² K₂. A Lorentzian f has Δ² f = γ/π − γ² f, so that
//! χ f = (χ₀ − γ² K₁(0)) f + γ K₁/π − γ³ K₂/π, but for terms in γ⁴ and σ². That is a plain line, and two smooth
//! kernels within the cut-off. The [`fit`] gives the kernels, and the [`convolution`] sums them.

mod convolution;
mod fit;

use super::{Accuracy, Batch, Chi, Features, LineGroup, LineSource, PlainLine, Setup, Targets};
use crate::vector::*;
use crate::{Result, check};
use convolution::{Convolution, Source};
use fit::ChiCurve;

const PURPOSE: &str = "the lines";
/// The shares of the tolerance for the fit, for the plain sum, for the terms that are left out, and for the kernels.
const FIT_SHARE: f64 = 0.3;
const PLAIN_SHARE: f64 = 0.4;
const WIDTH_SHARE: f64 = 0.25;
const KERNEL_SHARE: f64 = 0.05;
/// Where χ is small the kernels cancel most of the plain sum. It must not need a tighter tolerance than this.
const LEAST_TOLERANCE: f64 = 1e-8;
/// A table of up to this many pieces is quick enough as it stands.
const FEW_PIECES: usize = 8;

/// The plain lines, with the scratch memory of the kernels.
#[derive(Default)]
pub struct SmoothChi {
    groups: Vec<LineGroup>,
    features: Features,
    widest: f64,
    spare: Vec<PlainLine>,
    curve: ChiCurve,
    convolution: Convolution,
}

impl SmoothChi {
    /// Takes the lines and returns the setup of their plain sum, if the method can keep the tolerance.
    pub fn load(&mut self, lines: &dyn LineSource, chi: &Chi, setup: &Setup) -> Result<Option<Setup>> {
        let (features, Accuracy { tolerance, cutoff, level, .. }) = (lines.features(), setup.accuracy);
        if chi.0.len() <= FEW_PIECES
            || features.count == 0
            || features.mixing
            || features.limits
            || features.is_non_voigt
            || setup.derivatives > 0
        {
            return Ok(None);
        }
        let Some(curve) = ChiCurve::new(chi, cutoff, FIT_SHARE * tolerance) else { return Ok(None) };
        let plain = PLAIN_SHARE * tolerance * curve.least_share;
        if plain < LEAST_TOLERANCE || !Convolution::suits(&curve, setup) {
            return Ok(None);
        }
        check::resize(&mut self.groups, features.count.div_ceil(LANES), LineGroup::default(), PURPOSE)?;
        if !lines.fill_at_once(&mut self.groups, &mut self.spare)? {
            lines.fill(level, 0, &mut Batch { groups: &mut self.groups, ..Batch::default() });
        }
        let (mut lorentz, mut doppler) = (0.0, 0.0);
        self.convolution.start(&curve, setup, features.count)?;
        for (index, group) in self.groups.iter_mut().enumerate() {
            for lane in 0..LANES.min(features.count - index * LANES) {
                let line = group.line(lane);
                (lorentz, doppler) = (larger(lorentz, line.lorentz), larger(doppler, line.doppler));
                group.strength[lane] *= curve.plain_factor(line.lorentz);
                self.convolution.push(Source {
                    center: line.center,
                    wing: line.strength * line.lorentz,
                    lorentz: line.lorentz,
                });
            }
        }
        let is_narrow = curve.width_error(lorentz, doppler) <= WIDTH_SHARE * tolerance;
        (self.features, self.widest, self.curve) = (features, lines.widest(), curve);
        Ok(is_narrow.then(|| Setup { accuracy: setup.accuracy.with_tolerance(plain), ..*setup }))
    }

    /// Adds the kernels to the plain sum. Returns false if some target has too little left to keep its tolerance.
    pub fn complete(&mut self, targets: Targets<'_>, setup: &Setup, sums: &mut [f64]) -> Result<bool> {
        let allowed = KERNEL_SHARE * setup.accuracy.tolerance;
        self.convolution.add_to(&self.curve, self.features.has_curved_pedestal, (targets, setup), allowed, sums)
    }
}

impl LineSource for SmoothChi {
    fn features(&self) -> Features {
        self.features
    }

    fn widest(&self) -> f64 {
        self.widest
    }

    fn fill(&self, _: Level, first: usize, batch: &mut Batch<'_>) {
        if first.is_multiple_of(LANES) {
            return batch.groups.iter_mut().zip(&self.groups[first / LANES..]).for_each(|(out, group)| *out = *group);
        }
        for (place, index) in (first..self.features.count).enumerate().take(batch.groups.len() * LANES) {
            batch.groups[place / LANES].set_line(place % LANES, self.groups[index / LANES].line(index % LANES));
        }
    }
}
