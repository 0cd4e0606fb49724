//! The integral over a few tiles that have the same lines, on panels of eight Lobatto nodes.
//!
//! The lines say beforehand how long each panel may be, so that none is missed. A panel is then
//! halved only if its own Legendre terms show that saturation has made the radiance rougher than the depth.

use super::budget::Budget;
use super::panel_optics::{MOST_TILES, PanelOptics};
use super::tiles::least_width;
use crate::fmm::Discontinuity;
use crate::transfer::solver::sweep::{BLOCKS, Sweep, SweepSetup};
use crate::vector::gauss::{LOBATTO, MODES, ORDER};
use crate::vector::*;
use crate::{Error, ErrorKind, Result, check};

const PURPOSE: &str = "refining the radiance";
/// On a thin path saturation adds τ²/2. Its poles are double, so by the Legendre term of degree 14 it is up to this
/// many times τ as rough as τ itself, whose quadrature the lines' limits on the panels have already paid for.
const SQUARE_ROUGHNESS: f64 = 15.0;
/// Under this it is nothing beside that.
const UNSATURATED: f64 = 0.05;

/// A part of a tile. Places count from the lower edge of the first tile.
#[derive(Clone, Copy)]
pub struct Panel {
    pub tile: usize,
    pub start: f64,
    pub width: f64,
    /// Its share of the tile's allowance.
    share: f64,
}

#[derive(Clone, Copy)]
pub struct Tile {
    pub bin: usize,
    /// Where its results go.
    pub place: usize,
    pub start: f64,
    pub width: f64,
    pub brightest: f64,
}

/// What the tiles are asked for.
#[derive(Clone, Copy)]
pub struct Task {
    pub budget: Budget,
    /// Each panel aims at this share of what it may cost.
    pub aim: f64,
    /// The least share of the allowance that a panel has. Without it, a step would be halved for ever.
    pub least_share: f64,
    /// A depth that is taken as zero where it is negative has corners that no line tells of.
    pub may_be_negative: bool,
}

/// Integrals over wavenumber, and estimates of their errors.
#[derive(Clone, Copy, Default)]
pub struct Areas {
    pub radiance: f64,
    pub transmittance: f64,
    pub radiance_error: f64,
    pub transmittance_error: f64,
}

impl Areas {
    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        self.radiance += other.radiance;
        self.transmittance += other.transmittance;
        self.radiance_error += other.radiance_error;
        self.transmittance_error += other.transmittance_error;
    }
}

#[derive(Default)]
pub struct Panels {
    /// The lines' limits on the panels: each pole's offset, height squared, stretch a, and 2/(a² − 1).
    poles: Vec<[Eight; 4]>,
    discontinuities: Vec<Discontinuity>,
    /// Whether they bound the error of quadrature of the depth.
    are_bounds: bool,
    pub tiles: Vec<Tile>,
    open: Vec<Panel>,
    /// Those that the last tiles ended with.
    pub done: Vec<Panel>,
    pub sweep: Sweep,
}

#[cold]
pub fn too_fine(bin: usize, nu: f64) -> Error {
    let cause =
        "the spectrum has detail finer than double precision resolves; loosen the radiance tolerance or widen the bins";
    Error::new(ErrorKind::Accuracy, format_args!("bin {bin}, at {nu:?} cm-1: {cause}"))
}

/// A line may end at a panel's very edge, so the outer nodes keep this far inside.
#[inline(always)]
pub fn end_margin(low: f64, width: f64) -> f64 {
    smaller(0.5 * least_width(low.abs() + width), 0.25 * width)
}

/// The error of the mean of eight nodes. It is about the Legendre term of degree 14, three and a half steps
/// past the last pair that the nodes give. Two steps are trusted, at the slower rate of the two before.
#[inline(always)]
fn estimate_error<S: Simd>(values: Block<S>) -> f64 {
    let mut products = [values; ORDER];
    for (product, mode) in products.iter_mut().zip(&MODES) {
        *product *= load(values.token(), mode);
    }
    let [a, b, c, d, e, f, g, h] = products;
    let (low, high) = (sum_each([a, b, c, d]).abs().to_array(), sum_each([e, f, g, h]).abs().to_array());
    let (first, second, last) = (low[2] + low[3], high[0] + high[1], high[2] + high[3]);
    let rate = if last < second && second < first { larger(last / second, second / first) } else { 1.0 };
    // The last pair may be small by chance.
    larger(last, second * rate) * rate * rate
}

impl Panels {
    /// Writes the areas of [`Self::tiles`], whose lines have been gathered.
    #[inline(always)]
    pub fn integrate<S: Simd>(
        &mut self,
        simd: S,
        task: &Task,
        medium: &mut PanelOptics<'_>,
        areas: &mut [Areas; MOST_TILES],
    ) -> Result<()> {
        self.open.clear();
        self.done.clear();
        self.sweep.omitted = task.budget.absolute();
        let mut brightest = 0.0;
        for index in 0..self.tiles.len() {
            self.lay_out(simd, index, medium)?;
            (areas[self.tiles[index].place], brightest) =
                (Areas::default(), larger(brightest, self.tiles[index].brightest));
        }
        let (request, nodes) = (medium.request, load(simd, &LOBATTO.map(|node| node.0)));
        let mut next = 0;
        while next < self.open.len() {
            let blocks = (self.open.len() - next).min(BLOCKS);
            check::reserve(&mut self.open, 2 * blocks, PURPOSE)?;
            check::reserve(&mut self.done, blocks, PURPOSE)?;
            for (block, panel) in self.open[next..][..blocks].iter().enumerate() {
                let (margin, tile) = (end_margin(medium.origin + panel.start, panel.width), &self.tiles[panel.tile]);
                nodes.mul_add(panel.width - 2.0 * margin, panel.start + margin).store_array(&mut medium.offsets[block]);
                (medium.bins[block], medium.tiles[block]) = (tile.bin, tile.place);
            }
            medium.start_batch();
            let (legs, cells, is_recorded) =
                (&request.route.legs, request.optics.path.cells.len(), request.jacobian_rows() > 0);
            let sweep_setup = SweepSetup { legs, cells, blocks, is_recorded, hidden: task.budget.hidden(), brightest };
            aside!(simd, self.sweep.run(simd, &sweep_setup, medium));
            for block in 0..blocks {
                self.review(simd, (self.open[next + block], block), task, medium, areas)?;
            }
            if is_recorded {
                medium.weights[blocks..].fill([0.0; LANES]);
                aside!(simd, self.sweep.differentiate(simd, &sweep_setup, request.optics.quantities, medium));
            }
            next += blocks;
        }
        Ok(())
    }

    /// Adds a panel that has been swept to its tile's areas, or else opens its halves.
    #[inline(always)]
    fn review<S: Simd>(
        &mut self,
        simd: S,
        (panel, block): (Panel, usize),
        task: &Task,
        medium: &mut PanelOptics<'_>,
        areas: &mut [Areas; MOST_TILES],
    ) -> Result<()> {
        let (tile, weights) = (&self.tiles[panel.tile], load(simd, &LOBATTO.map(|node| node.1)));
        let (radiance, transmittance) =
            (load(simd, &self.sweep.radiance[block]), load(simd, &self.sweep.transmittance[block]));
        let mut own = Areas {
            radiance: (radiance * weights).reduce_sum() * panel.width,
            transmittance: (transmittance * weights).reduce_sum() * panel.width,
            ..Areas::default()
        };
        let saturation = if task.may_be_negative || !self.are_bounds {
            1.0
        } else {
            smaller(1.0, SQUARE_ROUGHNESS * (1.0 - transmittance.reduce_min()))
        };
        let scale = saturation * panel.width;
        let mut is_good = true;
        if saturation >= UNSATURATED {
            (own.radiance_error, own.transmittance_error) =
                (estimate_error(radiance) * scale, estimate_error(transmittance) * scale);
            let aim = task.aim * Budget::saturation(task.budget.tolerance);
            let allowed = aim * tile.width * larger(panel.share, task.least_share);
            // A bright panel brings its own allowance, by the radiance that it adds to the bin's; so do those already
            // done.
            let least_scale = larger(
                medium.request.source(tile.bin),
                larger(task.budget.brightness * tile.brightest, areas[tile.place].radiance / tile.width),
            );
            is_good = own.radiance_error <= larger(aim * own.radiance, allowed * least_scale)
                && own.transmittance_error <= allowed;
        }
        (weights * if is_good { panel.width } else { 0.0 }).store_array(&mut medium.weights[block]);
        if is_good {
            areas[tile.place].add(&own);
            self.done.push(panel);
        } else if 0.5 * panel.width < least_width(larger((medium.origin + panel.start).abs(), panel.start)) {
            return Err(too_fine(tile.bin, medium.origin + panel.start));
        } else {
            let half = Panel { width: 0.5 * panel.width, share: 0.5 * panel.share, ..panel };
            self.open.extend([half, Panel { start: panel.start + half.width, ..half }]);
        }
        Ok(())
    }

    /// Finds each state's run at `tile`, and what its lines demand. Returns the first tile that is in another run.
    #[inline(always)]
    pub fn gather(&mut self, tile: usize, medium: &mut PanelOptics<'_>) -> Result<usize> {
        // A pole this far away allows any panel.
        const IDLE: [Eight; 4] = [[0.0; LANES], [1e200; LANES], [2.0; LANES], [1.0; LANES]];
        self.poles.clear();
        self.discontinuities.clear();
        self.are_bounds = true;
        let (mut count, mut end) = (0, tile + MOST_TILES);
        for (layer, visit) in medium.layers.iter().zip(&mut medium.memory.visits) {
            visit.run = layer.lines.run_of(tile, visit.run);
            end = end.min(layer.lines.end_of(visit.run));
            self.are_bounds &= !layer.lines.is_unbounded(visit.run);
            let (panel_limits, discontinuities) = layer.lines.panel_limits(visit.run);
            for limit in panel_limits {
                if count % LANES == 0 {
                    check::reserve(&mut self.poles, 1, PURPOSE)?;
                    self.poles.push(IDLE);
                }
                let ([offset, height, stretch, _], lane) = (&mut self.poles[count / LANES], count % LANES);
                (offset[lane], height[lane], stretch[lane]) =
                    (limit.center - medium.origin, limit.height * limit.height, limit.stretch);
                count += 1;
            }
            if !discontinuities.is_empty() {
                check::reserve(&mut self.discontinuities, discontinuities.len(), PURPOSE)?;
                self.discontinuities.extend_from_slice(discontinuities);
            }
        }
        for [_, _, stretch, factor] in &mut self.poles {
            *factor = stretch.map(|a| 2.0 / (a * a - 1.0));
        }
        Ok(end)
    }

    /// Marches through the tile. A pole at x + ih from a panel's start, at the distance D, is outside the
    /// ellipse of stretch a if the panel is at most 2(aD − x)/(a² − 1) long.
    #[inline(always)]
    fn lay_out<S: Simd>(&mut self, simd: S, index: usize, medium: &PanelOptics<'_>) -> Result<()> {
        let (tile, first) = (self.tiles[index], self.open.len());
        let (mut start, low) = (tile.start, medium.origin + tile.start);
        // In all but a vast tile, one limit serves throughout.
        let smooth = medium.memory.smooth.longest_panel(larger(0.0, larger(low, -low - tile.width)));
        loop {
            let (place, left) = (medium.origin + start, tile.width - (start - tile.start));
            // Places count from the origin, so a shorter step than this would not move `start`.
            let least = least_width(larger(place.abs(), start));
            let smooth = if smooth >= tile.width { smooth } else { medium.memory.smooth.longest_panel(place) };
            let mut longest = Block::splat(simd, larger(smooth, least));
            for [offset, height, stretch, factor] in &self.poles {
                let x = load(simd, offset) - start;
                longest = longest.min(x.mul_add(x, *height).sqrt().mul_sub(*stretch, x) * load(simd, factor));
            }
            let mut width = longest.reduce_min();
            if width < least {
                return Err(too_fine(tile.bin, place));
            }
            for found in self.discontinuities.iter().filter(|found| found.place - place >= least) {
                width = smaller(width, larger(found.place - medium.origin - start, found.length));
            }
            let is_last = left - width < least;
            check::reserve(&mut self.open, 1, PURPOSE)?;
            self.open.push(Panel { tile: index, start, width: if is_last { left } else { width }, share: 0.0 });
            if is_last {
                break;
            }
            start += width;
        }
        let (even, per_width) = (0.5 / (self.open.len() - first) as f64, 0.5 / tile.width);
        self.open[first..].iter_mut().for_each(|panel| panel.share = panel.width * per_width + even);
        Ok(())
    }
}
