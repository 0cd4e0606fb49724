//! A sensor, and its view of a path.

use std::fmt;

use super::range::SensorRange;
use super::scene::{Scene, Stage};
use super::tables::Tables;
use super::training::Weights;
use crate::atmosphere::Path;
use crate::fmm::MAX_DERIVATIVES;
use crate::optics::quantity::{Quantity, check_jacobians};
use crate::optics::route::Route;
use crate::vector::*;
use crate::{Error, ErrorKind, Result, check};

/// The share of a channel by which the nodes may miss an emissivity's spectrum: half of the sensor's tolerance.
const MOST_ROUGHNESS: f64 = 1e-4;

pub(super) struct Channel {
    pub on_bins: Weights,
    /// On whole blocks.
    pub on_nodes: Weights,
    /// The bin at its middle, and its radiance plus source in the sensor's own path.
    pub middle: usize,
    pub scale: f64,
}

/// What a surface's turning from a mirror to black adds, in the sensor's own path.
pub(super) struct Sensitivity {
    pub by_bin: Vec<f64>,
    pub by_node: Vec<f64>,
}

/// An instrument's channels, prepared for paths near a given one. See [`Sensor::new`].
pub struct Sensor {
    pub(super) base: Path,
    pub(super) route: Route,
    pub(super) range: SensorRange,
    pub(super) source: Vec<f64>,
    pub(super) bins: usize,
    pub(super) level: Level,
    pub(super) tables: Tables,
    pub(super) channels: Vec<Channel>,
    pub(super) sensitivities: Vec<Sensitivity>,
    pub(super) scene: Scene,
    pub(super) error: f64,
    pub(super) warnings: Vec<String>,
}

impl Sensor {
    /// The worst error found on atmospheres that the sensor was not fitted to, relative to a
    /// channel's radiance plus its source. It has a warning if this is over 2e-4.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// What building had to assume.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of channels.
    pub fn channel_count(&self) -> usize {
        self.channels.len()
    }

    /// The radiance of `path` in each channel, and its derivatives in `jacobians`: by quantity, then by cell,
    /// then by channel. A path outside the sensor's range is refused. Nothing is allocated.
    pub fn view(&mut self, path: &Path, quantities: &[Quantity], out: &mut [f64], jacobians: &mut [f64]) -> Result<()> {
        check::length("out", out.len(), self.channels.len())?;
        self.range.check(&self.base, path)?;
        path.check_lengths(self.bins)?;
        check_jacobians(quantities, path, out.len(), jacobians.len())?;
        self.check_emissivities(path)?;
        let mut rest = jacobians;
        for quantities in quantities.chunks(MAX_DERIVATIVES).chain(quantities.is_empty().then_some(&[][..])) {
            self.solve(path, quantities)?;
            let jacobians = rest.split_off_mut(..quantities.len() * path.cells.len() * out.len()).unwrap_or_default();
            for (row, out) in jacobians.chunks_mut(out.len()).enumerate() {
                self.combine(&self.scene.jacobians[row * self.tables.nu.len()..], out);
            }
        }
        self.combine(&self.scene.radiance, out);
        Ok(())
    }

    pub(super) fn solve(&mut self, path: &Path, quantities: &[Quantity]) -> Result<()> {
        let stage = Stage {
            tables: &self.tables,
            route: &self.route,
            base: &self.base,
            source: &self.source,
            level: self.level,
        };
        self.scene.solve(&stage, path, |surface, bin| path.surfaces[surface].emissivity(bin), quantities)
    }

    /// From nodes to channels.
    pub(super) fn combine(&self, values: &[f64], out: &mut [f64]) {
        dispatch!(self.level, simd => {
            for (out, Channel { on_nodes, .. }) in out.iter_mut().zip(&self.channels) {
                let mut sum = Block::splat(simd, 0.0);
                for (weights, values) in on_nodes.values.as_chunks::<LANES>().0.iter().zip(values[on_nodes.first..].as_chunks::<LANES>().0) {
                    sum = load(simd, weights).mul_add(*values, sum);
                }
                *out = sum.reduce_sum();
            }
        });
    }

    /// A few nodes cannot follow an emissivity with features of its own. So each channel's response to the
    /// spectrum of the emissivity is found both from the nodes and from all bins.
    fn check_emissivities(&self, path: &Path) -> Result<()> {
        let surfaces = path.surfaces.iter().zip(&self.sensitivities).enumerate();
        for (index, (surface, sensitivity)) in surfaces.filter(|(_, (surface, _))| surface.emissivity.len() > 1) {
            for (number, Channel { on_bins, on_nodes, middle, scale }) in self.channels.iter().enumerate() {
                let change = |bin: usize| surface.emissivity[bin] - surface.emissivity[*middle];
                let from_bins: f64 = on_bins
                    .values
                    .iter()
                    .zip(on_bins.first..)
                    .map(|(weight, bin)| weight * sensitivity.by_bin[bin] * change(bin))
                    .sum();
                let nodes = self.tables.nodes.iter().zip(&sensitivity.by_node).skip(on_nodes.first);
                let from_nodes: f64 = on_nodes
                    .values
                    .iter()
                    .zip(nodes)
                    .map(|(weight, (node, gain))| weight * gain * change(node.bin))
                    .sum();
                if (from_bins - from_nodes).abs() > MOST_ROUGHNESS * scale {
                    let cause = format_args!(
                        "the emissivity of surface {index} (counting from 0) varies too fast within channel {number}; build the sensor on a path that has it"
                    );
                    return Err(Error::new(ErrorKind::InvalidArgument, cause));
                }
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Sensor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Sensor")
            .field("channels", &self.channels.len())
            .field("nodes", &self.tables.nodes.len())
            .field("terms", &self.tables.rows)
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}
