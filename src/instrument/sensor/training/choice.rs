//! The choice of each channel's nodes among the candidates. Neighbours share nodes, which costs a view nothing.
//!
//! See equation 12 of `docs/theory.md`.

use super::references::Row;
use super::request::Channel;
use crate::Result;
use crate::absorption::Plan;
use crate::instrument::sensor::model::Nodes;
use crate::sampling::{Checks, SparseFit, select};
use crate::sorting;
use crate::vector::*;

/// A node that another channel has taken is preferred by this factor.
const SHARED: f64 = 16.0;
/// A channel chooses among at most about this many candidates at first.
const MOST_CANDIDATES: f64 = 350.0;
/// The fit starts with this many rows, and each round adds up to so many of the worst.
const FIRST_ROWS: usize = 40;
const ROWS_PER_ROUND: usize = 6;
/// With fewer rows than this for each node, more nodes would fit only those rows. A channel that needs more is cut into
/// pieces, this many times as many each time and up to the most, which are fitted one by one.
const ROWS_PER_NODE: usize = 7;
const SPLITTING: usize = 4;
const MOST_PIECES: usize = 64;
/// The errors of n pieces add up to about n to this power times that of one: in part at random, and in part in step.
const ADDING_POWER: f64 = 0.6;
/// Each failure multiplies a channel's aim by this. After so many, one with negative lobes is fitted lobe by lobe.
const TIGHTENING: f64 = 0.85;
const FAILURES_IN_ONE_PIECE: i32 = 1;
/// A fit that stops short of its aim still does if it errs by no more than so many times that.
pub const NEAR_ENOUGH: f64 = 2.5;
/// From so many times its aim on, a fit is short of candidates.
const SHORT: f64 = 1.1;
/// Jacobians may multiply a channel's nodes by this, and add so many more.
const JACOBIAN_NODES: (f64, usize) = (1.5, 4);
/// Channels are taken in runs of neighbours: about this many runs, of at most so many channels.
const RUNS: usize = 8;
const LONGEST_RUN: usize = 150;
/// A response with more than this share of negative weight may give any node either sign.
const NEGATIVE_SHARE: f64 = 1e-3;

/// A channel's candidates with their weights.
pub type Terms = Vec<(usize, f64)>;

pub struct Chooser<'a> {
    pub channels: &'a [Channel],
    pub candidates: &'a Nodes,
    /// Those of the radiance, and then those of the Jacobians.
    pub rows: [Vec<&'a Row>; 2],
    /// The share of its tolerance that a channel aims at first.
    pub first_aim: f64,
    /// What multiplies that for all channels.
    pub strictness: f64,
    /// By channel: how often it has erred too much on fresh paths.
    pub failures: &'a [i32],
    /// By channel: what multiplies its number of candidates.
    pub richness: &'a [f64],
}

/// A row as a piece must give it.
struct Target<'a> {
    values: &'a [f32],
    wanted: f64,
    /// 1 over what it may err by.
    scale: f64,
}

struct PieceRows<'a> {
    /// The candidates, each with its unit and its sign.
    columns: Vec<(usize, f64)>,
    rows: Vec<Target<'a>>,
}

impl PieceRows<'_> {
    fn add(&self, row: &Target<'_>, fit: &mut SparseFit) -> Result<()> {
        fit.add_row(row.wanted * row.scale, |out| {
            for (out, &(candidate, unit)) in out.as_flattened_mut().iter_mut().zip(&self.columns) {
                *out = (f64::from(row.values[candidate]) * unit * row.scale).clamp(-1e12, 1e12);
            }
        })
    }

    /// The rows that err by more than they may, from the worst on.
    fn failing(&self, fit: &SparseFit) -> Vec<(f64, &Target<'_>)> {
        let terms: Vec<_> =
            fit.terms().map(|(column, weight)| (self.columns[column].0, weight * self.columns[column].1)).collect();
        let given = |row: &Target<'_>| {
            terms.iter().map(|&(candidate, weight)| weight * f64::from(row.values[candidate])).sum::<f64>()
        };
        let errors = self.rows.iter().map(|row| ((given(row) - row.wanted).abs() * row.scale, row));
        let mut failing: Vec<_> = errors.filter(|error| error.0.is_nan() || error.0 > 1.0).collect();
        sorting::by_value(&mut failing, |&(error, _)| -error);
        failing
    }

    fn terms(&self, fit: &SparseFit) -> Terms {
        let mut terms: Terms = fit
            .terms()
            .map(|(column, weight)| (self.columns[column].0, weight.copysign(self.columns[column].1)))
            .collect();
        sorting::by_value(&mut terms, |&(node, _)| node as f64);
        terms
    }
}

impl Checks for PieceRows<'_> {
    fn hold(&mut self, fit: &mut SparseFit) -> Result<bool> {
        let failing = self.failing(fit);
        failing.iter().take(ROWS_PER_ROUND).try_for_each(|(_, row)| self.add(row, fit))?;
        Ok(failing.is_empty())
    }
}

impl Chooser<'_> {
    /// An even share of the candidates under the response, thinned towards its wings; and all that are taken there.
    fn columns(&self, channel: &Channel, richness: f64, is_taken: &[bool]) -> Vec<(usize, f64)> {
        let (nodes, most) =
            (&self.candidates.nodes, channel.weights.iter().fold(0.0, |most, weight| weight.abs().max(most)));
        let seen = nodes.partition_point(|node| node.bin < channel.first)
            ..nodes.partition_point(|node| node.bin < channel.bins().end);
        // A channel that has no candidate of its own takes the nearest.
        let seen = if seen.is_empty() { seen.start.saturating_sub(1)..nodes.len().min(seen.end + 1) } else { seen };
        let interest = |index: usize| {
            channel
                .weights
                .get(nodes[index].bin.wrapping_sub(channel.first))
                .map_or(1.0, |weight| (weight.abs() / most).sqrt())
        };
        let (density, mut credit) = (richness * MOST_CANDIDATES / seen.clone().map(interest).sum::<f64>(), 0.5);
        let signs = match channel.weights.iter().sum::<f64>()
            / channel.weights.iter().map(|weight| weight.abs()).sum::<f64>()
        {
            balance if balance.abs() < 1.0 - NEGATIVE_SHARE => &[1.0, -1.0][..],
            ..0.0 => &[-1.0],
            _ => &[1.0],
        };
        let is_kept = |&index: &usize| {
            let share = smaller(density * interest(index), 1.0);
            credit += if is_taken[index] { smaller(SHARED * share, 1.0) } else { share };
            let is_kept = credit >= 1.0;
            credit -= f64::from(is_kept);
            is_kept
        };
        seen.filter(is_kept)
            .flat_map(|index| signs.iter().map(move |sign| (index, sign * self.candidates.units[index])))
            .collect()
    }

    /// `piece` is a run of the channel's weights, and `aim` its share of the channel's tolerance.
    fn fit_piece(&self, channel: usize, piece: &Channel, aim: f64, is_taken: &[bool]) -> Result<Terms> {
        let targets = |which: usize| {
            // Strictness is for the radiance alone.
            let aim = if which == 0 { aim } else { aim / self.strictness };
            self.rows[which].iter().map(move |row| {
                let scale =
                    Some(row.allowed[channel] * aim).filter(|&allowed| allowed > 1e-290).map_or(0.0, f64::recip);
                Target { values: &row.values, wanted: piece.apply(&row.spectrum), scale }
            })
        };
        let mut own =
            PieceRows { columns: self.columns(piece, self.richness[channel], is_taken), rows: targets(0).collect() };
        let mut fit = SparseFit::new(
            Level::new(),
            own.columns.iter().map(|column| if is_taken[column.0] { SHARED } else { 1.0 }),
        )?;
        own.rows.iter().take(FIRST_ROWS).try_for_each(|row| own.add(row, &mut fit))?;
        let most = own.rows.len() / ROWS_PER_NODE;
        let (is_met, plain) = (select(&mut fit, &mut own, most)?, own.terms(&fit));
        if !is_met {
            return Ok(plain);
        }
        own.rows.extend(targets(1));
        let most = (JACOBIAN_NODES.0 * plain.len() as f64) as usize + JACOBIAN_NODES.1;
        let has_jacobians = select(&mut fit, &mut own, most)?;
        own.rows.truncate(self.rows[0].len());
        let holds = has_jacobians || select(&mut fit, &mut own, most + JACOBIAN_NODES.1)?;
        // Where the tables' own derivatives are too rough, more nodes gain little.
        let (richer, error) = (own.terms(&fit), |terms: &Terms| self.used(1, channel, terms));
        Ok(if has_jacobians || holds && error(&richer) < 0.5 * error(&plain) { richer } else { plain })
    }

    /// The largest share of a channel's tolerance that some terms use on one kind of the fitted rows.
    fn used(&self, kind: usize, channel: usize, terms: &Terms) -> f64 {
        let error = |row: &&Row| {
            let given: f64 = terms
                .iter()
                .map(|&(candidate, weight)| {
                    weight * self.candidates.units[candidate] * f64::from(row.values[candidate])
                })
                .sum();
            (given - self.channels[channel].apply(&row.spectrum)).abs() / row.allowed[channel].max(1e-290)
        };
        self.rows[kind].iter().map(error).fold(0.0, f64::max)
    }

    /// In as few pieces as will do, or else the best that was found. Marks the nodes that it takes, and also returns
    /// the share of its tolerance that it uses on the fitted paths.
    fn choose(&self, channel: usize, is_taken: &mut [bool]) -> Result<(Terms, f64)> {
        let (whole, aim) =
            (&self.channels[channel], self.first_aim * self.strictness * TIGHTENING.powi(self.failures[channel]));
        let is_cut = self.failures[channel] >= FAILURES_IN_ONE_PIECE
            && whole.weights.len() >= SPLITTING
            && whole.weights.iter().any(|&weight| weight < 0.0);
        let (mut count, mut best, enough) =
            (if is_cut { SPLITTING } else { 1 }, (Terms::new(), f64::INFINITY), NEAR_ENOUGH * aim / self.strictness);
        while best.1 > enough && count <= MOST_PIECES.min(self.channels[channel].weights.len()) {
            let (pieces, mut terms, mut taken) =
                (self.channels[channel].pieces(count), Terms::new(), is_taken.to_vec());

            for piece in &pieces {
                let own = self.fit_piece(
                    channel,
                    piece,
                    aim * (piece.magnitude / whole.magnitude).powf(ADDING_POWER),
                    &taken,
                )?;
                own.iter().for_each(|term| taken[term.0] = true);
                terms.extend(own);
            }
            let used = self.used(0, channel, &terms);
            if used >= best.1 {
                break;
            }
            (best, count) = ((terms, used), count * SPLITTING);
        }
        best.0.iter().for_each(|term| is_taken[term.0] = true);
        Ok(best)
    }

    /// Chooses anew for the channels that have no terms. Every other run goes first, so that the result does not
    /// depend on the threads. Returns those that fall short of the first aim, each with the share
    /// of its tolerance that it uses.
    pub fn choose_all(&self, plan: &mut Plan, chosen: &mut [Option<Terms>]) -> Result<Vec<(usize, f64)>> {
        let (mut order, call): (Vec<usize>, _) =
            ((0..chosen.len()).filter(|&channel| chosen[channel].is_none()).collect(), plan.monitor.begin());
        sorting::by_value(&mut order, |&channel| self.channels[channel].center);
        let mut unmet = Vec::new();
        for first in 0..2 {
            let mut is_taken = vec![false; self.candidates.nodes.len()];
            chosen.iter().flatten().flatten().for_each(|term| is_taken[term.0] = true);
            let mut runs: Vec<_> = order
                .chunks((order.len() / RUNS).clamp(1, LONGEST_RUN))
                .skip(first)
                .step_by(2)
                .map(|run| (run, Vec::new()))
                .collect();
            plan.threads.run(true, |team| {
                team.each(&mut runs, &|_, (run, found)| {
                    let mut is_taken = is_taken.clone();
                    run.iter().try_for_each(|&channel| {
                        found.push(self.choose(channel, &mut is_taken)?);
                        call.check()
                    })
                })
            })?;
            for (&channel, (terms, used)) in runs.into_iter().flat_map(|(run, found)| run.iter().zip(found)) {
                chosen[channel] = Some(terms);
                unmet.extend((used > SHORT * self.first_aim).then_some((channel, used)));
            }
        }
        Ok(unmet)
    }
}
