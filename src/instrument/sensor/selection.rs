//! The few nodes, with their weights, that give one channel in all the atmospheres of a training.
//!
//! Nodes are taken one at a time, each the one that leaves the least residual once all weights are fitted
//! again: orthogonal least squares (Chen, Billings and Luo, 1989).

use super::tables::PURPOSE;
use super::training::Training;
use crate::vector::dot;
use crate::{Result, check};

/// The worst relative error at which a channel has nodes enough. The rest of 2e-4 is for the
/// tables, and for atmospheres that are worse than any of the training.
const TARGET: f64 = 2e-5;
/// Each node's radiance counts as uncertain by this share, so that weights do not grow to cancel each other.
const NOISE: f64 = 2e-5;
/// A node that another channel has taken costs nothing to view, and is preferred by this factor.
const SHARED: f64 = 4.0;
/// One atmosphere in this many is left out of the fit, and only checks it.
const CHECKED: usize = 4;
/// With fewer atmospheres than this for each node, more nodes fit only those atmospheres.
const ATMOSPHERES_PER_NODE: usize = 3;

pub struct Choice {
    /// Candidates with their weights.
    pub weights: Vec<(usize, f64)>,
    /// The worst in any atmosphere.
    pub error: f64,
}

struct Candidate {
    index: usize,
    /// In each atmosphere, over the channel's scale there; times `norm`, which gives the fitted part unit length.
    values: Vec<f64>,
    norm: f64,
    /// Its squared length outside the span of the chosen ones, and its product with the residual.
    free: f64,
    pull: f64,
}

/// `scales` has each atmosphere's radiance plus source.
pub fn choose(
    training: &Training,
    channel: usize,
    scales: &[f64],
    allowed: impl Iterator<Item = usize>,
    is_taken: &[bool],
) -> Result<Choice> {
    let fitted = scales.len() - scales.len() / CHECKED;
    let target: Vec<f64> =
        training.outcomes.iter().zip(scales).map(|(outcome, scale)| outcome.channels[channel] / scale).collect();
    let mut candidates = Vec::new();
    for index in allowed {
        let mut values = check::collect(
            training.outcomes.iter().zip(scales).map(|(outcome, scale)| outcome.candidates[index] / scale),
            PURPOSE,
        )?;
        let norm = dot(&values[..fitted], &values).sqrt().recip();
        values.iter_mut().for_each(|value| *value *= norm);
        if norm.is_normal() {
            candidates.push(Candidate {
                index,
                pull: dot(&values[..fitted], &target),
                values,
                norm,
                free: 1.0 + NOISE * NOISE,
            });
        }
    }
    // Orthonormal directions, each with its make-up in the chosen candidates. The noise gives each of
    // those an axis of its own, so the make-up is also the direction's part along these axes.
    let (mut directions, mut chosen) = (Vec::<(Vec<f64>, Vec<f64>)>::new(), Vec::<Candidate>::new());
    let (mut residual, mut weights) = (target, Vec::new());
    let worst = |residual: &[f64]| residual.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let mut best = (worst(&residual), Vec::new());
    while best.0 > TARGET && chosen.len() < fitted / ATMOSPHERES_PER_NODE {
        let gain = |candidate: &Candidate| {
            candidate.pull * candidate.pull / candidate.free * if is_taken[candidate.index] { SHARED } else { 1.0 }
        };
        let Some((place, _)) = candidates.iter().map(gain).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            break;
        };
        let next = candidates.swap_remove(place);
        let (mut direction, mut make_up) = (next.values.clone(), vec![0.0; chosen.len() + 1]);
        make_up[chosen.len()] = 1.0;
        // The second round removes what rounding left of the first.
        for (other, other_make_up) in directions.iter().chain(&directions) {
            let along = dot(&other[..fitted], &direction) + NOISE * NOISE * dot(other_make_up, &make_up);
            direction
                .iter_mut()
                .zip(other)
                .chain(make_up.iter_mut().zip(other_make_up))
                .for_each(|(value, other)| *value -= along * other);
        }
        let length = (dot(&direction[..fitted], &direction) + NOISE * NOISE * dot(&make_up, &make_up)).sqrt();
        direction.iter_mut().chain(&mut make_up).for_each(|value| *value /= length);
        let step = dot(&direction[..fitted], &residual) - NOISE * NOISE * dot(&weights, &make_up);
        weights.push(0.0);
        weights.iter_mut().zip(&make_up).for_each(|(weight, part)| *weight += step * part);
        residual.iter_mut().zip(&direction).for_each(|(value, part)| *value -= step * part);
        for candidate in &mut candidates {
            let along = dot(&direction[..fitted], &candidate.values);
            candidate.free = (candidate.free - along * along).max(NOISE * NOISE);
            candidate.pull -= step * along;
        }
        directions.push((direction, make_up));
        chosen.push(next);
        if worst(&residual) < best.0 {
            best = (worst(&residual), weights.clone());
        }
    }
    Ok(Choice {
        weights: chosen
            .iter()
            .zip(best.1)
            .map(|(candidate, weight)| (candidate.index, weight * candidate.norm))
            .collect(),
        error: best.0,
    })
}
