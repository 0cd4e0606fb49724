//! The plain sum, line by line and bin by bin, that the tests hold the fast one to.

use crate::absorption::{Grid, LineArrays, Sampling};
use crate::shape::{DOPPLER_PER_HWHM, SQRT_PI, faddeeva, profile, profile_mean};
use crate::vector::gauss::RULE;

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

/// A line with all that it may have.
#[derive(Clone, Copy, Debug)]
pub struct General {
    pub center: f64,
    pub strength: f64,
    pub lorentz: f64,
    pub doppler: f64,
    pub mixing: f64,
    pub limits: (f64, f64),
}

/// ln χ at an offset, straight from the rule.
fn log_chi(table: &[(f64, f64)], offset: f64) -> f64 {
    let Some(first) = table.first() else { return 0.0 };
    let offset = if first.0 >= 0.0 { offset.abs() } else { offset };
    let above = table.partition_point(|point| point.0 <= offset);
    let (a, b) = (table[above.saturating_sub(1)], table[above.min(table.len() - 1)]);
    if a.0 == b.0 { a.1.ln() } else { a.1.ln() + (b.1 / a.1).ln() * (offset - a.0) / (b.0 - a.0) }
}

impl General {
    /// Re w and Im w, scaled to unit area.
    fn parts(&self, offset: f64) -> (f64, f64) {
        let sigma = (self.doppler * DOPPLER_PER_HWHM).max(1e-9 * self.lorentz);
        let w = faddeeva(offset / sigma, self.lorentz / sigma) / (sigma * SQRT_PI);
        (w.re, w.im)
    }

    fn add_to(&self, offset: f64, weight: f64, (base, chi): (f64, &[(f64, f64)]), bin: &mut Exact) {
        let ((even, odd), weight) = (self.parts(offset), self.strength * weight * log_chi(chi, offset).exp());
        let tilt = if base == 0.0 || self.mixing == 0.0 { 0.0 } else { base * self.mixing * offset / self.lorentz };
        bin.sum += weight * (even - base + self.mixing * odd - tilt);
        bin.magnitude += weight.abs() * ((even - base).abs() + (self.mixing * odd).abs());
        bin.floor += weight.abs() * (1e-30 / (self.lorentz + self.doppler) + 1e-12 * (base + tilt.abs()));
    }

    /// The length of a panel from `offset` on that eight nodes integrate to rounding.
    fn panel(&self, offset: f64) -> f64 {
        let smooth = 0.25 * offset.abs().max(self.lorentz);
        if offset.abs() < 16.0 * self.doppler && self.lorentz < 8.0 * self.doppler {
            0.5 * self.doppler / (1.0 + offset.abs() / self.doppler)
        } else {
            smooth
        }
    }
}

/// By Gauss quadrature of w on panels that end at every edge, limit and corner of χ.
pub fn general(
    grid: &Grid,
    sampling: Sampling,
    (cutoff, pedestal): (f64, bool),
    chi: &[(f64, f64)],
    lines: &[General],
) -> Vec<Exact> {
    let mut bins = vec![Exact::default(); grid.bin_count()];
    let mut corners: Vec<f64> = chi.iter().flat_map(|point| [point.0, -point.0]).collect();
    corners.sort_by(f64::total_cmp);
    let steepest = chi
        .windows(2)
        .filter(|pair| pair[1].0 > pair[0].0)
        .map(|pair| (pair[1].1 / pair[0].1).ln().abs() / (pair[1].0 - pair[0].0))
        .fold(0.0, f64::max);
    let last_corner = corners.last().copied().unwrap_or(0.0);
    for line in lines {
        let base = if pedestal && cutoff.is_finite() { line.parts(cutoff).0 } else { 0.0 };
        let (from, to) = ((line.limits.0 - line.center).max(-cutoff), (line.limits.1 - line.center).min(cutoff));
        for (j, bin) in bins.iter_mut().enumerate() {
            if sampling == Sampling::Point {
                let offset = grid.center(j) - line.center;
                if (from..=to).contains(&offset) {
                    line.add_to(offset, 1.0, (base, chi), bin);
                }
                continue;
            }
            let (width, low, high) =
                (grid.edge(j + 1) - grid.edge(j), grid.edge(j) - line.center, grid.edge(j + 1) - line.center);
            // Far from the centre, the offsets' rounding changes the bin's width.
            let (mut start, end, width) =
                (low.max(from), high.min(to), if from <= low && high <= to { high - low } else { width });
            while start < end {
                let corner = corners.iter().copied().find(|&corner| corner > start).unwrap_or(end);
                let longest =
                    line.panel(start).min(if start.abs() <= last_corner { steepest.recip() } else { f64::MAX });
                let next = (start + longest).min(corner).min(end);
                RULE.iter().for_each(|(node, weight)| {
                    line.add_to(start + node * (next - start), weight * (next - start) / width, (base, chi), bin)
                });
                start = next;
            }
        }
    }
    bins
}
