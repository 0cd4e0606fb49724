//! How the radiance tolerance is spent. `docs/algorithm.md` gives each term's reason.
//!
//! An error e in the path's optical depth changes the transmittance by at most e, and the radiance by at
//! most e times the brightest thing on the path. So e may be the tolerance times the bin's *brightness*:
//! its radiance plus its source, over that brightest thing. It is guessed first, and checked afterwards.
//! In a dark bin that leaves next to nothing. But a path shines at least as its coldest cell would, so
//! e may also be the tolerance times that cell's Planck radiance, over the same, times the depth up to 1.
//!
//! See equation 10 of `docs/theory.md`.

use crate::fmm::{Accuracy, OMITTED_SHARE};

/// Lines and wings that are left out, by the bounds in the sum over lines.
const OMITTED: f64 = 0.5;
/// Quadrature of the lines that are kept, by the bound on a pole outside a panel's ellipse. As much again
/// goes to taking them as rational functions.
const QUADRATURE: f64 = 0.09;
/// The sum's own relative error. A line's quadrature may also err by this share of the line itself, and each share that
/// the sum leaves out brings its part of [`QUADRATURE`]; so in all this costs 0.2.
const RELATIVE: f64 = 0.1;
/// What saturation adds to the error of quadrature, by each panel's own Legendre terms.
const SATURATION: f64 = 0.12;
/// Cells behind an opaque one.
const HIDDEN: f64 = 0.001;

/// Half of a sum's allowance goes to wings, box by box, and a bin of several tiles may lie in two boxes.
const STRADDLING: f64 = 1.5;
/// The sum's tolerance is relative to magnitudes, of which mixing leaves as little as 1/30 in a far wing.
const MIXING_LOSS: f64 = 30.0;
/// A guess for a bin without a source. A lower one slows all bins; a higher one has more done twice.
pub const DARK_GUESS: f64 = 0.01;
/// A depth τ emits at least this times min(τ, 1) of its Planck radiance.
pub const LEAST_EMISSION: f64 = 0.63;
/// A radiance under this share of the brightest is not resolved further, as it is near underflow.
pub const LEAST_BRIGHTNESS: f64 = 1e-250;

/// For some bins that are at least this bright.
#[derive(Clone, Copy)]
pub struct Budget {
    pub tolerance: f64,
    pub brightness: f64,
    pub least_emission: f64,
    /// Whether half of each share is spent on the second rule; all of it, at the least brightness.
    pub is_dark: bool,
    pub has_cut_bins: bool,
}

impl Budget {
    fn omitted(self) -> f64 {
        if self.has_cut_bins { OMITTED / STRADDLING } else { OMITTED }
    }

    /// The optical depth that the sums of all cells together may leave out, as a mean over a bin.
    pub fn absolute(self) -> f64 {
        self.omitted() * self.tolerance * self.brightness * if self.is_dark { 0.5 } else { 1.0 }
    }

    /// What the wings that are left out may add up to besides, as a share of the depth up to 1.
    pub fn relative(self) -> f64 {
        let share = if self.brightness <= LEAST_BRIGHTNESS { 1.0 } else { 0.5 };
        if self.is_dark { share * 0.5 * self.omitted() * self.tolerance * self.least_emission } else { 0.0 }
    }

    /// What quadrature may cost, over the half of [`Self::absolute`] that goes to wings.
    pub fn quadrature_share(self) -> f64 {
        QUADRATURE / (0.5 * self.omitted())
    }

    /// A relative error in depth is magnified by the depth, up to ln(1/brightness), past which nothing counts.
    /// Where the depth is over 1, the radiance is at least the least emission.
    pub fn accuracy(self, plan: &Accuracy, has_mixing: bool) -> Accuracy {
        // At the least brightness no whole line can be spared. Their share goes to this and to quadrature, which it
        // also bounds.
        let share = RELATIVE + if self.brightness <= LEAST_BRIGHTNESS { 0.25 * OMITTED } else { 0.0 };
        let mut accuracy = plan
            .with_tolerance(share * self.tolerance / (1.0 - self.brightness.max(self.least_emission).ln().max(-100.0)));
        accuracy.omitted = OMITTED_SHARE * accuracy.tolerance;
        if !has_mixing {
            return accuracy;
        }
        // Nothing cancels near a line's centre, where the quick kernels serve.
        Accuracy {
            quick: accuracy.quick,
            precision: accuracy.precision,
            ..plan.with_tolerance((accuracy.tolerance / MIXING_LOSS).max(1e-10))
        }
    }

    /// What the panels' estimated errors may add up to, relative to the radiance plus its source.
    pub fn saturation(tolerance: f64) -> f64 {
        SATURATION * tolerance
    }

    pub fn hidden(self) -> f64 {
        HIDDEN * self.tolerance
    }
}
