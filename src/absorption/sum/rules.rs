//! What a tolerance means for each approximation in the sum.
//!
//! A line reaches a bin by one route, through at most two approximations, so each gets at most half
//! the tolerance. The seeded tests in `absorption/tests.rs` hold these bounds to the direct sum.

use crate::shape::{quick, wing};
use crate::vector::Level;

/// The lengths in which the wing series is compiled.
pub const WING_TERMS: [usize; 4] = [2, 3, 4, 6];
/// The lengths in which the series about the cut-off is compiled.
pub const CUT_TERMS: [usize; 4] = [3, 5, 8, 16];
/// The lengths in which a multipole series is compiled.
pub const MULTIPOLE_TERMS: [usize; 3] = [4, 8, 16];
/// Once clear of the Gaussian, a line acts as if its pole were this many σ nearer.
pub const POLE_SHIFT: f64 = 1.75;

#[derive(Clone, Copy)]
pub struct Rules {
    pub level: Level,
    pub tolerance: f64,
    pub cutoff: f64,
    pub pedestal_wanted: bool,
    /// Wanted, and there is a cut-off.
    pub pedestal: bool,
    pub quick: bool,
    /// The reciprocal half axes of the ellipse, in box radii, that a pole must stay outside.
    pub inverse_major: f64,
    pub inverse_minor: f64,
    /// A Gaussian is smooth over a box of radius r if r·reach ≤ this·σ².
    pub gaussian_smoothness: f64,
    /// The Gaussian is negligible where x²/σ² exceeds this + ln(σ/γ).
    pub gaussian_exponent: f64,
    /// The least |z|²/σ² for each of [`WING_TERMS`].
    pub wing_norms: [f64; 4],
    /// The least distance over radius for each of [`MULTIPOLE_TERMS`].
    pub multipole_distances: [f64; 3],
    /// The widest leaf for each of [`CUT_TERMS`].
    pub cut_widths: [f64; 4],
    /// The narrowest bin and the largest σ for the series about the cut-off.
    pub cut_least_bin: f64,
    pub cut_doppler: f64,
    /// How many of its radii a box or cluster keeps from the cut-off, where a pedestal leaves little.
    pub cut_margin: f64,
}

impl Rules {
    pub fn new(level: Level, tolerance: f64, cutoff: f64, pedestal_wanted: bool) -> Self {
        // Looser than 1e-4 gains no time, and the estimates below would lose their margins.
        let error = 0.5 * tolerance.min(1e-4);
        let pedestal = pedestal_wanted && cutoff.is_finite();
        // Subtracting a pedestal magnifies errors: boundedly where they shrink with the box, and
        // without bound where they do not, as in a series that is cut short.
        let (smooth_error, series_error) = if pedestal { (error / 100.0, 1e-17) } else { (error, error) };
        // Interpolation at 16 nodes errs by about 250/ρ¹⁶ of a double pole's least value in the box.
        let rho = (250.0 / smooth_error).powf(1.0 / 16.0);
        // Term k of a series in t = radius/distance is at most (k + 1) tᵏ of the first.
        let ratio = |terms: usize, error: f64| (error / (2.5 * (terms + 1) as f64)).powf(1.0 / terms as f64);
        let has_cut_series = (1e-6..=1e6).contains(&cutoff);
        Self {
            level,
            tolerance,
            cutoff,
            pedestal_wanted,
            pedestal,
            quick: tolerance >= quick::TOLERANCE,
            inverse_major: 2.0 / (rho + rho.recip()),
            inverse_minor: 2.0 / (rho - rho.recip()),
            gaussian_smoothness: 1.6 * (smooth_error / 5e-7).powf(1.0 / 18.0),
            gaussian_exponent: 6.0 - series_error.ln(),
            wing_norms: WING_TERMS
                .map(|n| ((2 * n + 1) as f64 * wing::GAUSSIAN_MOMENTS[n] * 2.0 / series_error).powf(1.0 / n as f64)),
            multipole_distances: MULTIPOLE_TERMS
                .map(|n| ratio(n, if n < 16 { series_error } else { smooth_error }).recip()),
            cut_widths: CUT_TERMS
                .map(|n| if has_cut_series { cutoff * ratio(n - usize::from(pedestal), error) } else { -1.0 }),
            cut_least_bin: 2.0 * f64::EPSILON * cutoff / error,
            cut_doppler: cutoff * (error / 100.0).powf(0.25),
            cut_margin: if pedestal { 0.25 } else { 0.0 },
        }
    }

    pub fn with_tolerance(&self, tolerance: f64) -> Self {
        Self::new(self.level, tolerance, self.cutoff, self.pedestal_wanted)
    }
}
