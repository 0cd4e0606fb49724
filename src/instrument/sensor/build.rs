//! Building a sensor, and checking it against the full calculation.

use super::draw::{Draw, skeleton};
use super::range::SensorRange;
use super::scene::{Scene, Stage};
use super::selection::{Choice, choose};
use super::tables::{Node, PURPOSE, Tabulator};
use super::training::{Training, Weights, train};
use super::view::{Channel, Sensitivity, Sensor};
use crate::absorption::{Grid, Plan, Sampling};
use crate::atmosphere::Path;
use crate::fmm::MAX_DERIVATIVES;
use crate::hitran::Lines;
use crate::instrument::response::{Response, Weighing};
use crate::monitor::Call;
use crate::optics::cell::Optics;
use crate::optics::quantity::Quantity;
use crate::optics::route::{self, Route};
use crate::transfer::Solver;
use crate::transfer::solver::planck::planck_at;
use crate::vector::LANES;
use crate::vector::gauss::ORDER;
use crate::{Error, Result, check};

/// What a sensor promises.
const TOLERANCE: f64 = 2e-4;
/// The radiance tolerances of the run that gives the candidate nodes, and of those that check the sensor.
/// The first is loose since the errors of a channel's many bins cancel.
const NODE_TOLERANCE: f64 = 2e-4;
const CHECK_TOLERANCE: f64 = 1e-4;
/// The last term of a table overstates what is left by ten times or more.
const TABLE_TOLERANCE: f64 = 5e-4;
/// The atmospheres of the training, for the default range; and those that the full calculation checks.
const DRAWS: usize = 480;
const CHECKS: usize = 10;
/// A channel chooses from the nodes within this many widths; one that sees further also from this many beyond.
const NEAR_WIDTHS: f64 = 2.0;
const FAR_CANDIDATES: usize = 400;
/// A bin with less weight than this in every channel is not seen.
const UNSEEN: f64 = 1e-12;

/// An instrument's channels, and the range of paths over which a sensor must give them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Channels<'a> {
    /// The response of each.
    pub response: Response<'a>,
    /// Their wavenumbers, in any order.
    pub centers: &'a [f64],
    /// How far a path may be from the sensor's own.
    pub range: SensorRange,
}

impl<'a> Channels<'a> {
    /// With the default range.
    pub fn new(response: Response<'a>, centers: &'a [f64]) -> Self {
        Self { response, centers, range: SensorRange::default() }
    }

    fn width(&self) -> f64 {
        match self.response {
            Response::Gaussian(width) | Response::Triangle(width) | Response::Box(width) | Response::Sinc(width) => {
                width
            }
            Response::Tabulated { offsets, .. } => 0.5 * offsets[offsets.len() - 1].max(-offsets[0]),
        }
    }

    fn weigh(&self, weighing: &Weighing<'_>) -> Result<Vec<Weights>> {
        let one = |&center: &f64| {
            let mut values = Vec::new();
            let (bins, is_seen) = (weighing.weigh(center, &mut values)?, |weight: &f64| weight.abs() > UNSEEN);
            let seen = values.iter().position(is_seen).unwrap_or(0)
                ..values.iter().rposition(is_seen).map_or(0, |last| last + 1);
            Ok(Weights {
                first: bins.start + seen.start,
                values: check::collect(values[seen].iter().copied(), PURPOSE)?,
            })
        };
        self.centers.iter().map(one).collect()
    }
}

/// The full calculation.
struct Model<'a> {
    solver: Solver,
    plan: &'a mut Plan,
    lines: &'a Lines,
    source: Option<&'a [f64]>,
}

impl Model<'_> {
    fn radiance(&mut self, path: &Path) -> Result<&[f64]> {
        Ok(self.solver.radiance(self.plan, self.lines, path, self.source)?.radiance)
    }

    /// The nodes at which the full calculation samples the bins that some channel sees.
    fn nodes(&mut self, path: &Path, channels: &[Weights], width: f64) -> Result<(Vec<Node>, Vec<String>)> {
        self.solver.set_tolerance(NODE_TOLERANCE)?;
        // A black surface would hide the cells behind it, whose lines other atmospheres show.
        let mut open = path.clone();
        open.surfaces.iter_mut().for_each(|surface| surface.emissivity = vec![0.5]);
        let (accepted_panels, warnings) = self.solver.accepted_panels(self.plan, self.lines, &open, self.source)?;
        self.solver.set_tolerance(CHECK_TOLERANCE)?;
        let (grid, mut nodes) = (&self.plan.grid, Vec::new());
        let mut is_seen = vec![false; grid.bin_count()];
        channels.iter().for_each(|weights| is_seen[weights.first..][..weights.values.len()].fill(true));
        check::reserve(&mut nodes, (ORDER * accepted_panels.len()).max(grid.bin_count()), PURPOSE)?;
        if self.plan.sampling == Sampling::Point {
            nodes.extend((0..grid.bin_count()).map(|bin| Node {
                nu: grid.center(bin),
                bin,
                weight: (grid.edge(bin + 1) - grid.edge(bin)) / width,
            }));
        }
        for panel in accepted_panels {
            nodes.extend(panel.nodes().map(|(nu, span)| Node { nu, bin: panel.bin, weight: span / width }));
        }
        nodes.retain(|node| is_seen[node.bin]);
        // Rounding may swap the nodes of the narrowest panels.
        (1..nodes.len()).for_each(|index| nodes[index].nu = nodes[index].nu.max(nodes[index - 1].nu));
        Ok((nodes, warnings))
    }
}

/// Each channel's nodes. They are taken in ascending order, so that neighbours can share.
fn choose_all(
    training: &Training,
    grid: &Grid,
    channels: &Channels<'_>,
    weights: &[Weights],
    lit: &[f64],
    width: f64,
    call: &Call,
) -> Result<Vec<Choice>> {
    let (mut order, mut choices): (Vec<usize>, _) = ((0..weights.len()).collect(), Vec::new());
    order.sort_by(|&a, &b| channels.centers[a].total_cmp(&channels.centers[b]));
    let mut is_taken = vec![false; training.candidates.len()];
    let from_bin = |bin: usize| training.candidates.partition_point(|node| node.bin < bin);
    for channel in order {
        call.report(choices.len(), weights.len())?;
        let (center, own) = (channels.centers[channel], &weights[channel]);
        let seen = from_bin(own.first)..from_bin(own.first + own.values.len());
        let near = from_bin(grid.bin_near(center - NEAR_WIDTHS * width))
            ..from_bin(grid.bin_near(center + NEAR_WIDTHS * width) + 1);
        let stride =
            if matches!(channels.response, Response::Sinc(_)) { (seen.len() / FAR_CANDIDATES) | 1 } else { usize::MAX };
        let allowed = seen.filter(|index| near.contains(index) || index % stride == stride / 2);
        // A sinc's negative lobes may cancel its radiance.
        let scales: Vec<f64> = training
            .outcomes
            .iter()
            .map(|outcome| (outcome.channels[channel].abs() + lit[channel]).max(f64::MIN_POSITIVE))
            .collect();
        let choice = choose(training, channel, &scales, allowed, &is_taken)?;
        choice.weights.iter().for_each(|weight| is_taken[weight.0] = true);
        choices.push((channel, choice));
    }
    choices.sort_by_key(|choice| choice.0);
    Ok(choices.into_iter().map(|choice| choice.1).collect())
}

/// The nodes that some channel has, and each channel's weights on them.
fn gather(candidates: &[Node], choices: &[Choice]) -> (Vec<Node>, Vec<Weights>) {
    let mut taken: Vec<usize> = choices.iter().flat_map(|choice| &choice.weights).map(|weight| weight.0).collect();
    taken.sort_unstable();
    taken.dedup();
    let mut nodes: Vec<Node> = taken.iter().map(|&index| Node { weight: 0.0, ..candidates[index] }).collect();
    let of_choice = |choice: &Choice| {
        let places =
            || choice.weights.iter().map(|&(index, weight)| (taken.partition_point(|&other| other < index), weight));
        let first = places().map(|place| place.0).min().unwrap_or(0) / LANES * LANES;
        let mut values =
            vec![0.0; places().map(|place| place.0 + 1 - first).max().unwrap_or(0).next_multiple_of(LANES)];
        for (place, weight) in places() {
            (values[place - first], nodes[place].weight) = (weight, nodes[place].weight.max(weight.abs()));
        }
        Weights { first, values }
    };
    let weights = choices.iter().map(of_choice).collect();
    (nodes, weights)
}

impl Sensor {
    /// Prepares `channels` for paths near `path`, with the plan's bins, line physics and threads, and with
    /// `source`. A view is then within 2e-4 of [`Solver::radiance`] and [`convolve`](crate::instrument::convolve),
    /// relative to the channel's radiance plus its source. The same inputs give the same sensor.
    pub fn new(
        plan: &mut Plan,
        lines: &Lines,
        path: &Path,
        source: Option<&[f64]>,
        channels: Channels<'_>,
    ) -> Result<Self> {
        if channels.centers.is_empty() {
            return Err(Error::argument("n_channels", 0, "1 or more"));
        }
        let call = &plan.monitor.begin();
        let weighing = Weighing::new(&plan.grid, channels.response, channels.centers)?;
        let (on_bins, mut warnings) = (channels.weigh(&weighing)?, weighing.warnings);
        let (range, bins, source_values) = (channels.range, plan.grid.bin_count(), source.unwrap_or_default());
        let width = channels.width().max(plan.grid.resolution(Sampling::BinMean));
        let mut model = Model { solver: Solver::new(), plan, lines, source };
        let radiance = model.radiance(path)?;
        let lit: Vec<f64> =
            on_bins.iter().map(|weights| source.map_or(0.0, |source| weights.apply(source).abs())).collect();
        let scales: Vec<f64> =
            on_bins.iter().zip(&lit).map(|(weights, lit)| weights.apply(radiance).abs() + lit).collect();
        let (nodes, mut assumed) = model.nodes(path, &on_bins, width)?;
        warnings.append(&mut assumed);

        let (route, bare, hottest) = (Route::new(path)?, skeleton(path), route::temperatures(path).fold(1.0, f64::max));
        let shares = channels.centers.iter().zip(&scales).map(|(&center, scale)| scale / planck_at(center, hottest));
        let brightness = shares.fold(1.0, f64::min);
        let wider = (range.factor.log2() * range.temperature_k / 15.0 * (range.pressure_share / 0.05).sqrt())
            .sqrt()
            .clamp(1.0, 4.0);
        let count = (DRAWS as f64 * wider) as usize;
        let draws: Vec<Draw> = (0..count + CHECKS).map(|seed| Draw::new(seed, path, &bare, &range, width)).collect();
        let Plan { grid, accuracy, physics, threads, .. } = &mut *model.plan;
        let (tables, on_nodes, error) = threads.run(true, |team| {
            let (optics, accuracy) = (Optics { lines, path, physics, quantities: &[] }, accuracy.with_tolerance(1e-6));
            let mut tabulator = Tabulator {
                optics,
                route: &route,
                accuracy,
                range: &range,
                width,
                brightness,
                team,
                call: &call.part(),
                sums: Default::default(),
            };
            let training = train(&mut tabulator, (grid, source_values), &nodes, &on_bins, &draws[..count])?;
            let choices = choose_all(&training, grid, &channels, &on_bins, &lit, width, call)?;
            let (nodes, on_nodes) = gather(&training.candidates, &choices);
            Ok((
                tabulator.tabulate(nodes, TABLE_TOLERANCE)?,
                on_nodes,
                choices.iter().map(|choice| choice.error).fold(0.0, f64::max),
            ))
        })?;

        let (level, mut scene) = (accuracy.level, Scene::default());
        scene.prepare(
            &Stage { tables: &tables, route: &route, base: path, source: source_values, level },
            MAX_DERIVATIVES,
        )?;
        let parts = on_bins.into_iter().zip(on_nodes).zip(channels.centers).zip(scales);
        let channels = parts
            .map(|(((on_bins, on_nodes), &center), scale)| Channel {
                on_bins,
                on_nodes,
                middle: grid.bin_near(center),
                scale,
            })
            .collect();
        let (base, source) = (path.clone(), check::collect(source_values.iter().copied(), PURPOSE)?);
        let mut sensor = Self {
            base,
            route,
            range,
            source,
            bins,
            level,
            tables,
            channels,
            sensitivities: Vec::new(),
            scene,
            error,
            warnings,
        };
        sensor.find_sensitivities(&mut model)?;
        sensor.check(&mut model, &draws[count..], &lit)?;
        call.finish(Ok(sensor))
    }

    fn find_sensitivities(&mut self, model: &mut Model<'_>) -> Result<()> {
        for surface in 0..self.base.surfaces.len() {
            let (mut path, mut both) = (self.base.clone(), Vec::new());
            for emissivity in [1.0, 0.0] {
                path.surfaces[surface].emissivity = vec![emissivity];
                self.solve(&path, &[])?;
                both.push([model.radiance(&path)?.to_vec(), self.scene.radiance.clone()]);
            }
            let [by_bin, by_node] = [0, 1].map(|which| {
                both[0][which].iter().zip(&both[1][which]).map(|(black, mirror)| black - mirror).collect()
            });
            self.sensitivities.push(Sensitivity { by_bin, by_node });
        }
        Ok(())
    }

    /// Holds the sensor to the full calculation on atmospheres that it has not seen.
    fn check(&mut self, model: &mut Model<'_>, draws: &[Draw], lit: &[f64]) -> Result<()> {
        let mut found = vec![0.0; lit.len()];
        for draw in draws {
            let path = draw.whole(&self.base, &model.plan.grid);
            // With all the rows that a view may ask for, so that it finds its memory ready.
            self.solve(&path, &[Quantity::Pressure; MAX_DERIVATIVES])?;
            self.combine(&self.scene.radiance, &mut found);
            let radiance = model.radiance(&path)?;
            for ((channel, found), lit) in self.channels.iter().zip(&found).zip(lit) {
                let full = channel.on_bins.apply(radiance);
                self.error = self.error.max((found - full).abs() / (full.abs() + lit).max(f64::MIN_POSITIVE));
            }
        }
        if self.error > TOLERANCE {
            self.warnings.push(format!(
                "the sensor errs by up to {:.1e}, which is over {TOLERANCE:e}; narrow its range",
                self.error
            ));
        }
        Ok(())
    }
}
