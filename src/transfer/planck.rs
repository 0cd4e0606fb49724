//! Black-body radiance.

use crate::Result;
use crate::absorption::{Grid, Plan, Sampling};
use crate::check::{self, FRACTION};
use crate::hitran::C2;
use crate::hitran::state::TEMPERATURE;
use crate::vector::gauss::RULE;
use crate::vector::*;

/// 2hc², in W m⁻² sr⁻¹ cm⁴.
const C1: f64 = 1.191_042_972_397_188e-8;
/// The radiance underflows before c₂ν/T reaches this.
const END: f64 = 750.0;

/// B = c₁ν³/(exp(c₂ν/T) − 1), and 0 for ν ≤ 0.
#[inline(always)]
pub fn planck<S: Simd>(nu: Block<S>, temperature: f64) -> Block<S> {
    let nu = nu.max(1e-200);
    let (left, gone) = decay(nu * (C2 / temperature));
    nu * nu * C1 * nu * left / gone
}

/// Radiance at the bins' centres or its mean over them, for the bins from `first`.
pub fn fill(level: Level, grid: &Grid, sampling: Sampling, temperature: f64, first: usize, out: &mut [f64]) {
    dispatch!(level, simd => {
        for (index, out) in out.chunks_mut(LANES).enumerate() {
            let (mut lows, mut highs) = ([0.0; LANES], [0.0; LANES]);
            for lane in 0..LANES {
                let bin = first + index * LANES + lane.min(out.len() - 1);
                (lows[lane], highs[lane]) = (grid.edge(bin), grid.edge(bin + 1));
            }
            let (low, high) = (Block::simd_from(simd, lows), Block::simd_from(simd, highs));
            let (middle, width) = ((low + high) * 0.5, high - low);
            let values = if sampling == Sampling::Point {
                planck(middle, temperature).to_array()
            } else {
                // Two Gauss points are good to 1e-11 in a bin that is narrow beside ν and T/c₂.
                let offset = width * (0.5 / 3f64.sqrt());
                let sum = planck(middle - offset, temperature) + planck(middle + offset, temperature);
                let mut means = (sum * 0.5).to_array();
                for lane in LaneSet::of(width.simd_gt(low.min(temperature / C2) * 0.01)) {
                    means[lane] = wide_mean(simd, lows[lane], highs[lane], temperature);
                }
                means
            };
            out.copy_from_slice(&values[..out.len()]);
        }
    });
}

#[inline(always)]
fn wide_mean<S: Simd>(simd: S, low: f64, high: f64, temperature: f64) -> f64 {
    let scale = temperature / C2;
    let (start, end) = (low.max(0.0), high.min(END * scale).min(low.max(0.0) + 60.0 * scale));
    let pieces = ((end - start) / scale).ceil().max(1.0);
    let width = (end - start).max(0.0) / pieces;
    let (nodes, weights) =
        (Block::simd_from(simd, RULE.map(|node| node.0)), Block::simd_from(simd, RULE.map(|node| node.1)));
    let mut sum = Block::splat(simd, 0.0);
    for piece in 0..pieces as u32 {
        sum += planck((nodes + f64::from(piece)) * width + start, temperature) * weights;
    }
    sum.reduce_sum() * width / (high - low)
}

/// A grey source on the plan's grid: `emissivity` times the Planck radiance, as bin means or, with
/// point sampling, at the bins' centres. A black body has the emissivity 1.
pub fn planck_source(plan: &Plan, temperature_k: f64, emissivity: f64, out: &mut [f64]) -> Result<()> {
    TEMPERATURE.check("temperature_k", temperature_k)?;
    FRACTION.check("emissivity", emissivity)?;
    check::length("out", out.len(), plan.grid().bin_count())?;
    fill(plan.rules.level, plan.grid(), plan.sampling, temperature_k, 0, out);
    out.iter_mut().for_each(|value| *value *= emissivity);
    Ok(())
}
