//! The integral over one tile, on panels of eight Lobatto nodes.
//!
//! The lines say beforehand how long each panel may be, so that none is missed. A panel is then
//! halved only if its own Legendre terms show that saturation has made the radiance rougher than the depth.

use super::budget::Budget;
use super::sketched::Sketched;
use super::sweep::{BLOCKS, Course, Sweep};
use super::tiles::least_width;
use crate::absorption::sum::Break;
use crate::vector::gauss::{LOBATTO, MODES, ORDER};
use crate::vector::*;
use crate::{Error, ErrorKind, Result, check};

const PURPOSE: &str = "refining the radiance";
/// Each panel aims at this share of what it may cost, so that a bin seldom has to be done again.
const AIM: f64 = 0.5;

/// A part of a tile, from its lower edge.
#[derive(Clone, Copy)]
pub struct Panel {
    pub start: f64,
    pub width: f64,
    /// Its share of the tile's allowance.
    share: f64,
}

/// What one tile is asked for.
#[derive(Clone, Copy)]
pub struct Task {
    pub tile: usize,
    pub width: f64,
    pub budget: Budget,
    pub brightest: f64,
    /// The least share of the allowance that a panel has. Without it, a step would be halved for ever.
    pub least_share: f64,
}

/// Integrals of radiance and transmittance, and estimates of their errors.
#[derive(Clone, Copy, Default)]
pub struct Areas {
    pub values: [f64; 2],
    pub errors: [f64; 2],
}

#[derive(Default)]
pub struct Panels {
    /// The lines' demands: each pole's offset, height squared, stretch a, and 2/(a² − 1).
    poles: Vec<[Eight; 4]>,
    breaks: Vec<Break>,
    open: Vec<Panel>,
    /// Those that the last tile ended with.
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
    #[inline(always)]
    pub fn integrate<S: Simd>(&mut self, simd: S, task: &Task, medium: &mut Sketched<'_>) -> Result<Areas> {
        self.gather(task, medium)?;
        self.lay_out(simd, task, medium)?;
        let (request, mut areas) = (medium.request, Areas::default());
        let (quantities, source) = (request.optics.quantities, request.source(medium.bin));
        let (nodes, weights) = (load(simd, &LOBATTO.map(|node| node.0)), load(simd, &LOBATTO.map(|node| node.1)));
        self.done.clear();
        let mut next = 0;
        while next < self.open.len() {
            let blocks = (self.open.len() - next).min(BLOCKS);
            check::reserve(&mut self.open, 2 * blocks, PURPOSE)?;
            check::reserve(&mut self.done, blocks, PURPOSE)?;
            for (offsets, panel) in medium.offsets.iter_mut().zip(&self.open[next..]) {
                let margin = end_margin(medium.origin + panel.start, panel.width);
                nodes.mul_add(panel.width - 2.0 * margin, panel.start + margin).store_array(offsets);
            }
            medium.start_batch();
            let (legs, cells, is_recorded) =
                (&request.route.legs, request.optics.path.cells.len(), request.jacobian_rows() > 0);
            let course =
                Course { legs, cells, blocks, is_recorded, hidden: task.budget.hidden(), brightest: task.brightest };
            aside!(simd, self.sweep.run(simd, &course, medium));
            for block in 0..blocks {
                let panel = self.open[next + block];
                let (radiance, transmittance) =
                    (load(simd, &self.sweep.radiance[block]), load(simd, &self.sweep.transmittance[block]));
                let values = [(radiance * weights).reduce_sum(), (transmittance * weights).reduce_sum()];
                let errors = [estimate_error(radiance) * panel.width, estimate_error(transmittance) * panel.width];
                let allowed = AIM * Budget::saturation(task.budget.tolerance) * task.width * larger(panel.share, task.least_share);
                // A bright panel brings its own allowance, by the radiance that it adds to the bin's.
                let own = AIM * Budget::saturation(task.budget.tolerance) * values[0] * panel.width;
                let is_good = errors[0]
                    <= larger(own, allowed * larger(source, task.budget.brightness * task.brightest))
                    && errors[1] <= allowed;
                (weights * if is_good { panel.width } else { 0.0 }).store_array(&mut medium.weights[block]);
                if is_good {
                    for which in 0..2 {
                        areas.values[which] += values[which] * panel.width;
                        areas.errors[which] += errors[which];
                    }
                    self.done.push(panel);
                } else if 0.5 * panel.width < least_width(medium.origin + panel.start) {
                    return Err(too_fine(medium.bin, medium.origin + panel.start));
                } else {
                    let half = Panel { width: 0.5 * panel.width, share: 0.5 * panel.share, ..panel };
                    self.open.extend([half, Panel { start: panel.start + half.width, ..half }]);
                }
            }
            if is_recorded {
                aside!(simd, self.sweep.differentiate(simd, &course, quantities, medium));
            }
            next += blocks;
            N[2].fetch_add(1, std::sync::atomic::Ordering::Relaxed); // DBG
        }
        N[0].fetch_add(next, std::sync::atomic::Ordering::Relaxed); N[1].fetch_add(self.done.len(), std::sync::atomic::Ordering::Relaxed); // DBG
        Ok(areas)
    }

    /// Finds each state's run, and what its lines demand.
    #[inline(always)]
    fn gather(&mut self, task: &Task, medium: &mut Sketched<'_>) -> Result<()> {
        // A pole this far away allows any panel.
        const IDLE: [Eight; 4] = [[0.0; LANES], [1e200; LANES], [2.0; LANES], [1.0; LANES]];
        self.poles.clear();
        self.breaks.clear();
        let mut count = 0;
        for (portrait, visit) in medium.portraits.iter().zip(&mut medium.memory.visits) {
            visit.run = portrait.lines.run_of(task.tile, visit.run);
            let (demands, breaks) = portrait.lines.demands(visit.run);
            for demand in demands {
                if count % LANES == 0 {
                    check::reserve(&mut self.poles, 1, PURPOSE)?;
                    self.poles.push(IDLE);
                }
                let ([offset, height, stretch, _], lane) = (&mut self.poles[count / LANES], count % LANES);
                (offset[lane], height[lane], stretch[lane]) =
                    (demand.center - medium.origin, demand.height * demand.height, demand.stretch);
                count += 1;
            }
            if !breaks.is_empty() {
                check::reserve(&mut self.breaks, breaks.len(), PURPOSE)?;
                self.breaks.extend_from_slice(breaks);
            }
        }
        for [_, _, stretch, factor] in &mut self.poles {
            *factor = stretch.map(|a| 2.0 / (a * a - 1.0));
        }
        Ok(())
    }

    /// Marches through the tile. A pole at x + ih from a panel's start, at the distance D, is outside the
    /// ellipse of stretch a if the panel is at most 2(aD − x)/(a² − 1) long.
    #[inline(always)]
    fn lay_out<S: Simd>(&mut self, simd: S, task: &Task, medium: &Sketched<'_>) -> Result<()> {
        self.open.clear();
        let mut start = 0.0;
        while start < task.width {
            let (place, left) = (medium.origin + start, task.width - start);
            let mut longest = Block::splat(simd, medium.memory.smooth.longest_panel(place));
            for [offset, height, stretch, factor] in &self.poles {
                let x = load(simd, offset) - start;
                longest = longest.min(x.mul_add(x, *height).sqrt().mul_sub(*stretch, x) * load(simd, factor));
            }
            let (mut width, least) = (longest.reduce_min(), least_width(place));
            if width < least {
                return Err(too_fine(medium.bin, place));
            }
            for found in self.breaks.iter().filter(|found| found.place - place >= least) {
                width = smaller(width, larger(found.place - medium.origin - start, found.length));
            }
            let is_last = left - width < least;
            check::reserve(&mut self.open, 1, PURPOSE)?;
            self.open.push(Panel { start, width: if is_last { left } else { width }, share: 0.0 });
            start = if is_last { task.width } else { start + width };
        }
        let count = self.open.len() as f64;
        self.open.iter_mut().for_each(|panel| panel.share = 0.5 * (panel.width / task.width + count.recip()));
        Ok(())
    }
}
pub static N: [std::sync::atomic::AtomicUsize; 3] = [const { std::sync::atomic::AtomicUsize::new(0) }; 3]; // DBG
