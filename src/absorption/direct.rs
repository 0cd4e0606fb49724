//! The plain sum, line by line and bin by bin, that the tests hold the fast one to.

use super::{Grid, LineArrays, Sampling};
use crate::shape::{profile, profile_mean};

/// One bin's exact sum, the same sum of magnitudes, and the absolute error that the docs allow.
#[derive(Clone, Copy, Default)]
pub struct Exact {
    pub sum: f64,
    pub magnitude: f64,
    pub floor: f64,
}

pub fn sum(grid: &Grid, sampling: Sampling, cutoff: f64, pedestal: bool, lines: LineArrays<'_>) -> Vec<Exact> {
    let mut bins = vec![Exact::default(); grid.bin_count()];
    for (i, &center) in lines.center.iter().enumerate() {
        let (strength, lorentz, doppler) = (lines.strength[i], lines.lorentz_hwhm[i], lines.doppler_hwhm[i]);
        let base = if pedestal { profile(cutoff, lorentz, doppler) } else { 0.0 };
        let negligible = if lorentz + doppler > 0.0 { 1e-30 * profile(0.0, lorentz, doppler) } else { 0.0 };
        for (j, bin) in bins.iter_mut().enumerate() {
            let (value, covered) = if sampling == Sampling::Point {
                let offset = grid.center(j) - center;
                if offset.abs() > cutoff {
                    continue;
                }
                (profile(offset, lorentz, doppler), 1.0)
            } else {
                let (width, low, high) =
                    (grid.edge(j + 1) - grid.edge(j), grid.edge(j) - center, grid.edge(j + 1) - center);
                let part = if low < -cutoff || high > cutoff { high.min(cutoff) - low.max(-cutoff) } else { width };
                if part <= 0.0 {
                    continue;
                }
                (interval_mean(low.max(-cutoff), high.min(cutoff), part, lorentz, doppler), part / width)
            };
            bin.sum += strength * (value - base) * covered;
            bin.magnitude += (strength * (value - base) * covered).abs();
            bin.floor += strength.abs() * (negligible + 1e-12 * base) * covered;
        }
    }
    bins
}

/// The mean over \[low, high\]. A rounded midpoint would move the near edge of a bin that is wide
/// beside the line, so such a bin is cut into pieces that double away from the centre.
fn interval_mean(low: f64, high: f64, width: f64, lorentz: f64, doppler: f64) -> f64 {
    if low < 0.0 && high > 0.0 {
        return (profile_mean(-0.5 * low, lorentz, doppler, -low) * -low
            + profile_mean(0.5 * high, lorentz, doppler, high) * high)
            / width;
    }
    let near = low.abs().min(high.abs());
    let (mut done, mut area) = (0.0, 0.0);
    while done < width {
        let piece = if near > 0.0 { (16.0 * (near + done)).min(width - done) } else { width };
        area += profile_mean(near + done + 0.5 * piece, lorentz, doppler, piece) * piece;
        done = if piece == width - done { width } else { done + piece };
    }
    area / width
}
