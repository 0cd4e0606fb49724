//! Radiance over parts of bins, with an estimate of its error. `docs/algorithm.md` has the reasoning.
//!
//! Each cell gives its optical depth at a panel's Gauss nodes and as an exact mean. Where the two
//! disagree, a line or a cut-off lies between the nodes: the nodes are corrected to the mean, and
//! the misfit, times what it could do to the result, counts as error.

use super::depth::{Depths, Features};
use super::planck::planck;
use crate::absorption::sum::Targets;
use crate::absorption::threads::Team;
use crate::vector::gauss::{MODES, ORDER, RULE};
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "refining the radiance";
/// Fewer blocks than this do not repay a fork.
const THREADED_BLOCKS: usize = 32;

/// A mean over a panel.
#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

/// A part of a bin.
#[derive(Clone, Copy, Default)]
pub struct Panel {
    pub low: f64,
    pub high: f64,
    pub bin: usize,
    pub source: f64,
    /// Radiance, then transmittance.
    pub results: [Estimate; 2],
}

type Row = [f64; LANES];

/// Eight panels on their way along the path, one in each lane.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Beam {
    low: Row,
    width: Row,
    radiance: [Row; ORDER],
    depth: [Row; ORDER],
    /// The summed misfit of optical depth, and what it may have done to the radiance.
    misfit: Row,
    radiance_misfit: Row,
    /// How much optical depth and emission vary over the panel; a misfit does harm only through this.
    variation: Row,
    /// A lower bound on the optical depth.
    least_depth: Row,
    /// How far the depth may fall beyond the outer nodes, and the radiance that could pass there.
    end_fall: Row,
    end_radiance: Row,
}

/// One cell's part in the beams.
struct Step<'a> {
    level: Level,
    panels: &'a [Panel],
    node_depths: &'a [[f64; ORDER]],
    mean_depths: &'a [f64],
    mean_indices: &'a [usize],
    smooth_depth: &'a [f64],
    temperature: f64,
    features: Features,
    depth_tolerance: f64,
}

#[derive(Default)]
pub struct Evaluator {
    beams: Vec<Beam>,
    nodes: Vec<[f64; ORDER]>,
    node_depths: Vec<[f64; ORDER]>,
    /// The panels' edges. A gap between two panels is one more bin, whose mean is not used.
    edges: Vec<f64>,
    mean_depths: Vec<f64>,
    mean_indices: Vec<usize>,
}

impl Evaluator {
    /// Sets the results of `panels`, which are in ascending order.
    pub fn evaluate(&mut self, depths: &mut Depths<'_>, panels: &mut [Panel]) -> Result<()> {
        self.lay_out(panels)?;
        let level = depths.rules.level;
        for (index, cell) in depths.path.cells.iter().enumerate() {
            let features = depths.load(index, (panels[0].low, panels[panels.len() - 1].high))?;
            depths.evaluate(Targets::Points(self.nodes.as_flattened()), self.node_depths.as_flattened_mut())?;
            depths.evaluate(Targets::Bins(&self.edges), &mut self.mean_depths)?;
            let step = Step {
                level,
                panels,
                node_depths: &self.node_depths,
                mean_depths: &self.mean_depths,
                mean_indices: &self.mean_indices,
                smooth_depth: &cell.smooth_depth,
                temperature: cell.temperature_k(),
                features,
                depth_tolerance: depths.rules.tolerance,
            };
            step.advance_all(depths.team, 0, &mut self.beams);
        }
        dispatch!(level, simd => {
            for (beam, panels) in self.beams.iter().zip(panels.chunks_mut(LANES)) {
                beam.finish(simd, panels);
            }
        });
        Ok(())
    }

    fn lay_out(&mut self, panels: &[Panel]) -> Result<()> {
        check::resize(&mut self.beams, panels.len().div_ceil(LANES), Beam::default(), PURPOSE)?;
        for (beam, panels) in self.beams.iter_mut().zip(panels.chunks(LANES)) {
            let row = |value: fn(&Panel) -> f64| std::array::from_fn(|lane| value(&panels[lane.min(panels.len() - 1)]));
            let radiance = [row(|panel| panel.source); ORDER];
            *beam = Beam {
                low: row(|panel| panel.low),
                width: row(|panel| panel.high - panel.low),
                radiance,
                ..Beam::default()
            };
        }
        check::resize(&mut self.nodes, panels.len(), [0.0; ORDER], PURPOSE)?;
        check::resize(&mut self.node_depths, panels.len(), [0.0; ORDER], PURPOSE)?;
        check::resize(&mut self.mean_indices, panels.len(), 0, PURPOSE)?;
        self.edges.clear();
        check::reserve(&mut self.edges, 2 * panels.len(), PURPOSE)?;
        for (index, panel) in panels.iter().enumerate() {
            self.nodes[index] = RULE.map(|(node, _)| panel.low + node * (panel.high - panel.low));
            if self.edges.last() != Some(&panel.low) {
                self.edges.push(panel.low);
            }
            self.mean_indices[index] = self.edges.len() - 1;
            self.edges.push(panel.high);
        }
        check::resize(&mut self.mean_depths, self.edges.len() - 1, 0.0, PURPOSE)
    }
}

impl Step<'_> {
    fn advance_all(&self, team: Team, first: usize, beams: &mut [Beam]) {
        if team.size > 1 && beams.len() >= THREADED_BLOCKS {
            let half = beams.len() / 2;
            let (left, right) = beams.split_at_mut(half);
            team.join(|| self.advance_all(team, first, left), || self.advance_all(team, first + half, right));
            return;
        }
        dispatch!(self.level, simd => {
            for (index, beam) in beams.iter_mut().enumerate() {
                self.advance(simd, (first + index) * LANES, beam);
            }
        });
    }

    /// Takes a beam, whose first panel is `first`, through the cell.
    #[inline(always)]
    fn advance<S: Simd>(&self, simd: S, first: usize, beam: &mut Beam) {
        let (mut samples, mut mean, mut smooth) = ([[0.0; LANES]; ORDER], [0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let index = (first + lane).min(self.panels.len() - 1);
            for (row, sample) in samples.iter_mut().zip(self.node_depths[index]) {
                row[lane] = larger(sample, 0.0);
            }
            mean[lane] = larger(self.mean_depths[self.mean_indices[index]], 0.0);
            smooth[lane] = self.smooth_depth.get(self.panels[index].bin).copied().unwrap_or(0.0);
        }
        let (low, width, mean) =
            (Block::simd_from(simd, beam.low), Block::simd_from(simd, beam.width), Block::simd_from(simd, mean));
        let sampled = mode(simd, 0, &samples);
        // Missing depth is added evenly; an excess is scaled away, so that no depth turns negative.
        let (added, kept) =
            ((mean - sampled).max(0.0) + Block::simd_from(simd, smooth), (mean / sampled.max(1e-300)).min(1.0));
        let (mut least, mut most) = (Block::splat(simd, f64::INFINITY), Block::splat(simd, 0.0));
        let (mut dimmest, mut brightest, mut contrast) = (least, most, most);
        for node in 0..ORDER {
            let (sample, incoming) =
                (Block::simd_from(simd, samples[node]), Block::simd_from(simd, beam.radiance[node]));
            let (depth, emission) =
                (sample.mul_add(kept, added), planck(width.mul_add(RULE[node].0, low), self.temperature));
            let (passed, absorbed) = decay(depth);
            incoming.mul_add(passed, emission * absorbed).store_array(&mut beam.radiance[node]);
            add(&mut beam.depth[node], depth);
            (dimmest, brightest) = (dimmest.min(emission), brightest.max(emission));
            (least, most, contrast) = (least.min(sample), most.max(sample), contrast.max((emission - incoming).abs()));
        }

        let misfit = ((mean - sampled).abs() - mean * self.depth_tolerance).max(0.0);
        // The steeper the samples, the further the depth may fall between and beyond them.
        let fall = least - least * (least / most.max(1e-300)).sqrt();
        let bound =
            (least - fall - misfit * 4.0 - 8.0 * self.features.largest_step).max(0.0) + Block::simd_from(simd, smooth);
        let most_passed = decay(bound).0;
        (misfit.min(1.0).mul_add(contrast, beam.radiance_misfit) * most_passed).store_array(&mut beam.radiance_misfit);
        (unseen_share(fall).mul_add(contrast, beam.end_radiance) * most_passed).store_array(&mut beam.end_radiance);
        // What the samples missed may be the narrowest line, or a cut-off.
        let Features { least_width, largest_step } = self.features;
        let hidden_peak = (misfit * width * 4.0).min(least_width) / least_width + 2.0 * largest_step;
        let emission_slope = (brightest - dimmest) / brightest.max(1e-300);
        // Only the steepest emission counts, however many cells there are.
        let variation = Block::simd_from(simd, beam.variation).max(emission_slope) + (most - least) + hidden_peak;
        variation.store_array(&mut beam.variation);
        add(&mut beam.misfit, misfit);
        add(&mut beam.least_depth, bound);
        add(&mut beam.end_fall, fall);
    }
}

impl Beam {
    #[inline(always)]
    fn finish<S: Simd>(&self, simd: S, panels: &mut [Panel]) {
        let mut transmittance = self.depth;
        for row in &mut transmittance {
            decay(Block::simd_from(simd, *row)).0.store_array(row);
        }
        let most_passed = decay(Block::simd_from(simd, self.least_depth)).0;
        // The nodes may see only a part of the variation.
        let harm = (Block::simd_from(simd, self.variation) * 3.0).min(1.0);
        let quantities = [
            (&self.radiance, Block::simd_from(simd, self.radiance_misfit), Block::simd_from(simd, self.end_radiance)),
            (
                &transmittance,
                most_passed * Block::simd_from(simd, self.misfit).min(1.0),
                most_passed * unseen_share(Block::simd_from(simd, self.end_fall)),
            ),
        ];
        for (quantity, (samples, misfit, unseen)) in quantities.into_iter().enumerate() {
            let (value, error) =
                (mode(simd, 0, samples), (misfit * 2.0 + quadrature_error(simd, samples)).mul_add(harm, unseen));
            for (lane, panel) in panels.iter_mut().enumerate() {
                panel.results[quantity] = Estimate { value: value[lane], error: error[lane] };
            }
        }
    }
}

#[inline(always)]
fn add<S: Simd>(sums: &mut Row, values: Block<S>) {
    (Block::simd_from(values.token(), *sums) + values).store_array(sums);
}

#[inline(always)]
fn mode<S: Simd>(simd: S, order: usize, samples: &[Row; ORDER]) -> Block<S> {
    let mut sum = Block::splat(simd, 0.0);
    for (row, weight) in samples.iter().zip(MODES[order]) {
        sum = Block::simd_from(simd, *row).mul_add(weight, sum);
    }
    sum
}

/// The last two modes, reduced if the modes are falling fast.
#[inline(always)]
fn quadrature_error<S: Simd>(simd: S, samples: &[Row; ORDER]) -> Block<S> {
    let last = mode(simd, 6, samples).abs() + mode(simd, 7, samples).abs();
    let before = mode(simd, 4, samples).abs() + mode(simd, 5, samples).abs();
    last * (last * 2.0 / before.max(1e-300)).min(1.0)
}

/// The share of a panel that lies beyond its outer nodes, if the depth may fall there by so much
/// that no sample would show what passes.
#[inline(always)]
fn unseen_share<S: Simd>(fall: Block<S>) -> Block<S> {
    (fall - 1.0).max(0.0).min(1.0) * RULE[0].0
}
