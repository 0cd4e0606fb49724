//! The default method. Over a piece of the spectrum, each state's lines are summed once into a sketch,
//! and each tile is integrated on those. A bin that proves darker than was guessed is done again.

use std::ops::Range;

use super::budget::{Budget, DARK_GUESS, LEAST_BRIGHTNESS};
use super::depth::{fill_curve, path_knots};
use super::panels::{Areas, Panels, Task, end_margin, too_fine};
use super::planck::brightest;
use super::quantity::{Quantity, slope_count};
use super::request::{Request, Results};
use super::route;
use super::sampled::Sampler;
use super::sketched::{Memory, Portrait, Sketched};
use super::tiles::Tiles;
use crate::absorbers::curve::knot_below;
use crate::absorption::sum::{Rules, Setup};
use crate::absorption::threads::{PerThread, Team};
use crate::shape::surface::Row;
use crate::vector::gauss::{LOBATTO, ORDER};
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "refining the radiance";
/// The tiles that one thread takes at a time. It is fixed, so that the bits do not depend on the threads.
const CHUNK: usize = 16;
/// A panel's least share of its tile's allowance in the first pass; each further pass gives it an eighth of that.
const LEAST_SHARE: f64 = 1.0 / 32.0;
const MOST_PASSES: i32 = 12;
/// What a Jacobian's row may lose, beside the mean depth of its gas's strongest line.
const ROW_SHARE: f64 = 1e-3;
/// The widest that such a line is, in cm⁻¹/atm and beside its wavenumber, as area over height.
const TYPICAL_WIDTHS: (f64, f64) = (0.3, 4e-6);

/// A panel that serves a bin.
#[derive(Clone, Copy)]
pub struct Station {
    pub bin: usize,
    pub low: f64,
    pub width: f64,
}

impl Station {
    /// Its wavenumbers, each with the width that it stands for.
    pub fn nodes(&self) -> [(f64, f64); ORDER] {
        let margin = end_margin(self.low, self.width);
        LOBATTO.map(|(node, weight)| (self.low + margin + node * (self.width - 2.0 * margin), weight * self.width))
    }
}

#[derive(Clone, Copy, Default)]
struct Account {
    areas: Areas,
    /// The source, or the hottest thing on the path.
    brightest: f64,
    /// The brightness for which the bin is to be done, and the highest for which a part of it was.
    wanted: f64,
    used: f64,
    is_open: bool,
}

/// The results of [`CHUNK`] tiles.
#[derive(Default)]
struct Chunk {
    areas: [Areas; CHUNK],
    /// By row, then by tile.
    jacobians: Vec<[f64; CHUNK]>,
    stations: Vec<Station>,
}

#[derive(Default)]
pub struct Refiner {
    tiles: Tiles,
    knots: Vec<f64>,
    temperatures: Vec<f64>,
    /// By molecule, for Jacobians.
    strongest: Vec<f64>,
    accounts: Vec<Account>,
    portraits: Vec<Portrait>,
    chunks: Vec<Chunk>,
    workers: PerThread<(Memory, Panels)>,
    /// If this is set, it receives the panels, in no order.
    pub stations: Option<Vec<Station>>,
}

/// Some tiles that are done together.
struct Piece {
    tiles: Range<usize>,
    budget: Budget,
    rules: Rules,
    least_share: f64,
}

impl Refiner {
    /// Returns whether an optical depth was negative.
    pub fn solve(
        &mut self,
        sampler: &mut Sampler,
        request: &Request<'_>,
        tolerance: f64,
        out: &mut Results<'_>,
    ) -> Result<bool> {
        self.start(request)?;
        out.jacobians.fill(0.0);
        let (bins, rows) = (
            self.accounts.len(),
            (1 + slope_count(request.optics.quantities)) * request.route.states.len() + request.jacobian_rows() / 16,
        );
        for pass in 0..MOST_PASSES {
            let mut next = 0;
            while let Some(first) = (next..self.tiles.bins.len()).find(|&tile| self.account(tile).is_open) {
                next = self.tiles.piece_end(request, first, rows);
                let open = (first..next).filter(|&tile| self.account(tile).is_open);
                let (last, brightness) =
                    open.fold((first, 1.0), |(_, least), tile| (tile, smaller(least, self.account(tile).wanted)));
                let around = &self.tiles.bins[first.saturating_sub(1)..self.tiles.bins.len().min(last + 2)];
                let budget = Budget { tolerance, brightness, has_cut_bins: around.windows(2).any(|pair| pair[0] == pair[1]) };
                let rules = budget.rules(&request.rules, request.has_mixing());
                let piece =
                    Piece { tiles: first..last + 1, budget, rules, least_share: LEAST_SHARE * 0.125f64.powi(pass) };
                self.sketch(sampler, request, &piece)?;
                let t0 = std::time::Instant::now(); // DBG
                self.integrate(request, &piece)?;
                if std::env::var("DBG").is_ok() { let c = self.portraits.iter().map(|p| p.lines.counts()).fold([0;5], |a, b| std::array::from_fn(|k| a[k]+b[k])); println!("pass {pass} tiles {} br {brightness:.1e} runs/bare/dressed/demands/breaks {c:?} swept/done/batches {:?} int {:?}", piece.tiles.len(), super::panels::N.each_ref().map(|n| n.swap(0, std::sync::atomic::Ordering::Relaxed)), t0.elapsed()); } // DBG
                self.collect(request, &piece, out.jacobians)?;
            }
            for bin in 0..bins {
                if self.accounts[bin].is_open && !self.accounts[bin].settle(request, bin, tolerance, out) {
                    out.jacobians.iter_mut().skip(bin).step_by(bins).for_each(|value| *value = 0.0);
                }
            }
            self.stations
                .iter_mut()
                .for_each(|stations| stations.retain(|station| !self.accounts[station.bin].is_open));
            if !self.accounts.iter().any(|account| account.is_open) {
                return Ok(self.workers.prepare(request.team).any(|worker| worker.1.sweep.was_negative));
            }
        }
        let bin = self.accounts.iter().position(|account| account.is_open).unwrap_or(0);
        Err(too_fine(bin, request.grid.edge(bin)))
    }

    fn account(&self, tile: usize) -> &Account {
        &self.accounts[self.tiles.bins[tile] as usize]
    }

    fn start(&mut self, request: &Request<'_>) -> Result<()> {
        let Request { grid, optics, route, .. } = request;
        path_knots(optics.path, grid.span(), &mut self.knots)?;
        self.tiles.cut(request, &self.knots)?;
        self.temperatures.clear();
        self.temperatures.extend(route::temperatures(optics.path));
        self.strongest.clear();
        if slope_count(optics.quantities) > 0 {
            let (low, high) = (grid.span().0 - request.rules.cutoff, grid.span().1 + request.rules.cutoff);
            let strongest = |molecule| {
                Some(optics.lines.strongest_between(molecule, grid.span().0, grid.span().1))
                    .filter(|&strength| strength > 0.0)
            };
            // Where a gas has only wings on the grid, they are a small part of its lines.
            self.strongest.extend((0..100).map(|molecule| {
                strongest(molecule).unwrap_or_else(|| 1e-6 * optics.lines.strongest_between(molecule, low, high))
            }));
        }
        let hottest = self.temperatures.iter().copied().fold(1.0, f64::max);
        self.accounts.clear();
        check::reserve(&mut self.accounts, grid.bin_count(), PURPOSE)?;
        self.accounts.extend((0..grid.bin_count()).map(|bin| {
            let (source, glow) = (request.source(bin), brightest(grid.edge(bin), grid.edge(bin + 1), hottest));
            let wanted = if source < glow { larger(source / glow, DARK_GUESS) } else { 1.0 };
            Account { brightest: larger(source, glow), wanted, is_open: true, ..Account::default() }
        }));
        let more = route.states.len().saturating_sub(self.portraits.len());
        check::reserve(&mut self.portraits, more, PURPOSE)?;
        self.portraits.resize_with(route.states.len(), Portrait::default);
        self.workers.prepare(request.team).try_for_each(|(memory, panels)| {
            panels.sweep.was_negative = false;
            panels.sweep.reserve(if request.jacobian_rows() > 0 { route.legs.len() } else { 0 })?;
            memory.start(request, &self.temperatures, 1 + slope_count(optics.quantities))
        })
    }

    fn sketch(&mut self, sampler: &mut Sampler, request: &Request<'_>, piece: &Piece) -> Result<()> {
        let Request { grid, optics, route, team, .. } = *request;
        let (edges, bins) =
            (&self.tiles.edges[piece.tiles.start..=piece.tiles.end], &self.tiles.bins[piece.tiles.clone()]);
        let resolution =
            bins.iter().map(|&bin| grid.edge(bin as usize + 1) - grid.edge(bin as usize)).fold(f64::MAX, smaller);
        let setup = Setup::new(piece.rules, (edges[0], edges[edges.len() - 1]), resolution);
        path_knots(optics.path, setup.span, &mut self.knots)?;
        sampler.workspaces.prepare(team).for_each(drop);
        team.each(0, &mut self.portraits, &|index, portrait| {
            let (state, workspace) = (&route.states[index], &mut **sampler.workspaces.own(team));
            let absolute = piece.budget.absolute() / (route.states.len() as f64 * state.total_scale);
            // A row of a Jacobian has a scale of its own, which may be far under the radiance's tolerance.
            let cell = &optics.path.cells[state.cell];
            let width = resolution.max(TYPICAL_WIDTHS.0 * cell.pressure_atm).max(TYPICAL_WIDTHS.1 * setup.span.1);
            let peak = |molecule: i32| {
                self.strongest
                    .get(molecule as usize)
                    .map_or(f64::MAX, |strength| strength * cell.mole_fraction(molecule) * cell.column() / width)
            };
            let highest = optics.present(cell).map(|gas| peak(gas.0)).fold(0.0, f64::max);
            let price = |molecule: i32| {
                let peak =
                    if optics.quantities.contains(&Quantity::Molecule(molecule)) { peak(molecule) } else { highest };
                (absolute / (ROW_SHARE * peak).max(1e-300)).clamp(1.0, 1e30)
            };
            let setup = optics.load(state.cell, Setup { absolute, ..setup }, price, &mut workspace.sum, Team::ALONE)?;
            workspace.cut_off = workspace.cut_off.max(workspace.sum.share_cut_off(&setup.rules));
            workspace.sum.sketch(edges, &setup, piece.budget.quadrature_share(), &mut portrait.lines)?;
            fill_curve((optics.path, optics.physics.is_lblrtm()), state.cell, optics.quantities, &self.knots, &mut portrait.absorbers)
        })
    }

    fn integrate(&mut self, request: &Request<'_>, piece: &Piece) -> Result<()> {
        let mut chunks = std::mem::take(&mut self.chunks);
        chunks.resize_with(chunks.len().max(piece.tiles.len().div_ceil(CHUNK)), Chunk::default);
        let result = request.team.each(0, &mut chunks[..piece.tiles.len().div_ceil(CHUNK)], &|index, chunk| {
            let (memory, panels) = &mut **self.workers.own(request.team);
            check::resize(&mut chunk.jacobians, request.jacobian_rows(), [0.0; CHUNK], PURPOSE)?;
            chunk.stations.clear();
            memory.smooth.forget();
            memory.visits.iter_mut().for_each(|visit| visit.run = 0);
            let mut medium = Sketched {
                request,
                portraits: &self.portraits,
                rules: &piece.rules,
                memory,
                rows: 1 + slope_count(request.optics.quantities),
                has_radiation: request.optics.physics.has_radiation(),
                warming: request.optics.warming(),
                bin: 0,
                origin: 0.0,
                knot: None,
                offsets: Default::default(),
                weights: Default::default(),
                row: Row::empty(),
            };
            let mut open =
                piece.tiles.clone().skip(index * CHUNK).take(CHUNK).filter(|&tile| self.account(tile).is_open);
            open.try_for_each(|tile| self.integrate_tile(piece, tile, &mut medium, panels, chunk))
        });
        self.chunks = chunks;
        result
    }

    fn integrate_tile(
        &self,
        piece: &Piece,
        tile: usize,
        medium: &mut Sketched<'_>,
        panels: &mut Panels,
        chunk: &mut Chunk,
    ) -> Result<()> {
        let (low, high, within) = (self.tiles.edges[tile], self.tiles.edges[tile + 1], tile - piece.tiles.start);
        let knot = knot_below(&self.knots, low.midpoint(high));
        (medium.bin, medium.origin, medium.knot) =
            (self.tiles.bins[tile] as usize, low, self.knots.get(knot).map(|place| (knot, low - place)));
        let task = Task {
            tile: within,
            width: high - low,
            budget: piece.budget,
            brightest: self.account(tile).brightest,
            least_share: piece.least_share,
        };
        dispatch!(piece.rules.level, simd => {
            medium.memory.smooth.cover(simd, (low, high), !chunk.jacobians.is_empty(), medium.has_radiation);
            medium.memory.sums.fill([0.0; LANES]);
            chunk.areas[within % CHUNK] = panels.integrate(simd, &task, medium)?;
            for (row, sums) in chunk.jacobians.iter_mut().zip(&medium.memory.sums) {
                row[within % CHUNK] = load(simd, sums).reduce_sum();
            }
            Ok(())
        })?;
        if self.stations.is_some() {
            check::reserve(&mut chunk.stations, panels.done.len(), PURPOSE)?;
            chunk.stations.extend(panels.done.iter().map(|panel| Station {
                bin: medium.bin,
                low: low + panel.start,
                width: panel.width,
            }));
        }
        Ok(())
    }

    /// Adds the tiles' results to their bins.
    fn collect(&mut self, request: &Request<'_>, piece: &Piece, jacobians: &mut [f64]) -> Result<()> {
        for (bins, chunk) in self.tiles.bins[piece.tiles.clone()].chunks(CHUNK).zip(&self.chunks) {
            let mut weights = [0.0; CHUNK];
            for ((&bin, areas), weight) in bins.iter().zip(&chunk.areas).zip(&mut weights) {
                let account = &mut self.accounts[bin as usize];
                if account.is_open {
                    *weight = (request.grid.edge(bin as usize + 1) - request.grid.edge(bin as usize)).recip();
                    account.used = larger(account.used, piece.budget.brightness);
                    for which in 0..2 {
                        account.areas.values[which] += areas.values[which];
                        account.areas.errors[which] += areas.errors[which];
                    }
                }
            }
            for (out, row) in jacobians.chunks_mut(self.accounts.len()).zip(&chunk.jacobians) {
                for ((&bin, area), weight) in bins.iter().zip(row).zip(weights).filter(|&(_, weight)| weight > 0.0) {
                    out[bin as usize] += area * weight;
                }
            }
            if let Some(stations) = &mut self.stations {
                check::reserve(stations, chunk.stations.len(), PURPOSE)?;
                stations.extend_from_slice(&chunk.stations);
            }
        }
        Ok(())
    }
}

impl Account {
    /// Writes a bin's results and closes it, if the guess at its brightness held and its errors fit.
    fn settle(&mut self, request: &Request<'_>, bin: usize, tolerance: f64, out: &mut Results<'_>) -> bool {
        let (Areas { values, errors }, used) = (std::mem::take(&mut self.areas), std::mem::take(&mut self.used));
        let width = request.grid.edge(bin + 1) - request.grid.edge(bin);
        (out.radiance[bin], out.transmittance[bin]) = (larger(values[0] / width, 0.0), smaller(values[1] / width, 1.0));
        let scale = out.radiance[bin] + request.source(bin) + LEAST_BRIGHTNESS * self.brightest;
        let allowed = Budget::saturation(tolerance) * width;
        let was_bright = used * self.brightest <= (1.0 + 1e-9) * scale;
        self.is_open = !(was_bright && errors[0] <= allowed * scale + f64::MIN_POSITIVE && errors[1] <= allowed);
        if !was_bright {
            // What was left out only ever darkens a bin this dark, so this guess will hold.
            self.wanted = larger(0.5 * scale / self.brightest, LEAST_BRIGHTNESS);
        }
        !self.is_open
    }
}
