//! The channels of many atmospheres, and their radiances at the nodes from which a sensor may choose.

use super::draw::Draw;
use super::scene::{Scene, Stage};
use super::tables::{Node, PURPOSE, Tabulator};
use crate::absorption::Grid;
use crate::threads::PerThread;
use crate::vector::dot;
use crate::{Result, check};

/// The tables for training may be rough, since the channels and their nodes come from the same ones. Ten times
/// rougher ones hide how hot lines bend with temperature, and the fit then fails in warm, thick atmospheres.
const TABLE_TOLERANCE: f64 = 3e-3;
/// Nodes that are tabulated at a time: enough to repay loading the lines, and few enough for the cache.
const PIECE_NODES: usize = 4096;
/// More candidates than this in a channel's width slow the choice and do not better it.
const CANDIDATES_PER_WIDTH: usize = 600;

/// Weights on a run of bins or nodes.
pub struct Weights {
    pub first: usize,
    pub values: Vec<f64>,
}

impl Weights {
    pub fn apply(&self, spectrum: &[f64]) -> f64 {
        dot(&self.values, &spectrum[self.first..])
    }

    /// For a part of the spectrum that starts at `first`.
    fn apply_part(&self, first: usize, part: &[f64]) -> f64 {
        let (start, end) = (self.first.max(first), (self.first + self.values.len()).min(first + part.len()));
        if start < end { dot(&self.values[start - self.first..end - self.first], &part[start - first..]) } else { 0.0 }
    }
}

/// One atmosphere's results.
pub struct Outcome {
    pub channels: Vec<f64>,
    pub candidates: Vec<f64>,
}

pub struct Training {
    /// Ascending.
    pub candidates: Vec<Node>,
    pub outcomes: Vec<Outcome>,
}

/// The indices of an even share of the nodes in each channel's width. The stride is odd, so it meets every node of a panel.
fn thin(nodes: &[Node], width: f64) -> Vec<usize> {
    let (mut kept, mut first) = (Vec::new(), 0);
    while first < nodes.len() {
        let count = nodes[first..].partition_point(|node| node.nu <= nodes[first].nu + width);
        kept.extend((first..first + count).step_by((count / CANDIDATES_PER_WIDTH) | 1));
        first += count;
    }
    kept
}

/// Each node's weight is its share of the channels' width.
pub fn train(
    tabulator: &mut Tabulator<'_>,
    (grid, source): (&Grid, &[f64]),
    nodes: &[Node],
    channels: &[Weights],
    draws: &[Draw],
) -> Result<Training> {
    let (team, base, width) = (tabulator.team, tabulator.optics.path, tabulator.width);
    let (kept, mut outcomes, mut scenes) = (thin(nodes, width), Vec::new(), PerThread::<(Scene, Vec<f64>)>::default());
    for _ in draws {
        let mut outcome = Outcome { channels: vec![0.0; channels.len()], candidates: Vec::new() };
        check::reserve(&mut outcome.candidates, kept.len(), PURPOSE)?;
        outcomes.push(outcome);
    }
    for (index, piece) in nodes.chunks(PIECE_NODES).enumerate() {
        let tables = tabulator.tabulate(piece.to_vec(), TABLE_TOLERANCE)?;
        let stage = Stage { tables: &tables, route: tabulator.route, base, source, level: tabulator.accuracy.level };
        let (first, first_bin) = (index * PIECE_NODES, piece[0].bin);
        let kept =
            &kept[kept.partition_point(|&node| node < first)..kept.partition_point(|&node| node < first + piece.len())];
        let shares: Vec<f64> =
            piece.iter().map(|node| node.weight * width / (grid.edge(node.bin + 1) - grid.edge(node.bin))).collect();
        for (scene, bins) in scenes.prepare(team) {
            scene.prepare(&stage, 0)?;
            check::resize(bins, piece[piece.len() - 1].bin + 1 - first_bin, 0.0, PURPOSE)?;
        }
        team.each(&mut outcomes, &|index, outcome| {
            let ((scene, bins), draw) = (&mut **scenes.own(team), &draws[index]);
            scene.solve(&stage, &draw.path, |surface, bin| draw.emissivity(base, grid, surface, bin), &[])?;
            bins.fill(0.0);
            for ((node, share), radiance) in piece.iter().zip(&shares).zip(&scene.radiance) {
                bins[node.bin - first_bin] += share * radiance;
            }
            outcome
                .channels
                .iter_mut()
                .zip(channels)
                .for_each(|(out, weights)| *out += weights.apply_part(first_bin, bins));
            outcome.candidates.extend(kept.iter().map(|&node| scene.radiance[node - first]));
            Ok(())
        })?;
    }
    Ok(Training { candidates: kept.into_iter().map(|index| nodes[index]).collect(), outcomes })
}
