//! The default method. Over a piece of the spectrum, each state's lines are summed once into a sketch,
//! and each tile is integrated on those. A bin that proves darker than was guessed is done again.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::bin_integral::Account;
use super::budget::{Budget, DARK_GUESS};
use super::panel_optics::{MOST_TILES, Memory, Portrait, Sketched};
use super::panels::{Areas, Panels, Task, Tile, end_margin, too_fine};
use super::row_budget::{LOOSEST_TOLERANCE, ROUGH_TOLERANCE, RowBudget};
use super::tiles::{FIRST_CROWDING, PIECE_BYTES, Tiles};
use crate::absorbers::curve::knot_below;
use crate::fmm::{Accuracy, Setup};
use crate::optics::cell::{fill_curve, path_knots};
use crate::optics::quantity::derivative_count;
use crate::optics::request::{Request, Results};
use crate::optics::route;
use crate::optics::sampler::Sampler;
use crate::shape::surface::Row;
use crate::threads::{PerThread, Team};
use crate::vector::gauss::{LOBATTO, ORDER};
use crate::vector::*;
use crate::{Error, ErrorKind, Result, check};

const PURPOSE: &str = "refining the radiance";
/// The tiles that one thread takes at a time. It is fixed, so that the bits do not depend on the threads.
const CHUNK: usize = MOST_TILES;
/// A panel's least share of its tile's allowance in the first pass; each further pass gives it an eighth of that.
const LEAST_SHARE: f64 = 1.0 / 32.0;
/// A panel's aim in the first pass, and in later ones. Panels have two allowances, their tile's and their own radiance's,
/// so only an aim under a half is sure to fit the bin's; but few come near theirs.
const AIMS: (f64, f64) = (0.85, 0.4);
const MOST_PASSES: i32 = 12;
/// Leaving out lines at this weight leaves out none that a double can hold.
const HIGHEST_ERROR_WEIGHT: f64 = 1e250;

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
    row_budget: RowBudget,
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
    task: Task,
    accuracy: Accuracy,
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
        if derivative_count(request.optics.quantities) == 0 {
            self.row_budget.clear();
            return self.solve_once(sampler, request, tolerance, out);
        }
        let (tolerance, rough) = (tolerance.min(LOOSEST_TOLERANCE), Request { call: &request.call.part(), ..*request });
        self.row_budget.guess(request)?;
        for pass in 0..MOST_PASSES {
            let was_negative = match pass {
                0 => self.solve_once(sampler, &rough, ROUGH_TOLERANCE, out)?,
                _ => self.solve_once(sampler, request, tolerance, out)?,
            };
            let mut sensitivities = vec![0.0; request.optics.path.cells.len()];
            for (_, panels) in self.workers.prepare(request.team) {
                sensitivities.iter_mut().zip(&panels.sweep.sensitivities).for_each(|(all, own)| *all = own.max(*all));
            }
            if self.row_budget.settle(request, tolerance, out.jacobians, &sensitivities, pass == 0) {
                return Ok(was_negative);
            }
        }
        Err(Error::new(ErrorKind::Accuracy, "a row of the Jacobians does not settle in double precision"))
    }

    fn solve_once(
        &mut self,
        sampler: &mut Sampler,
        request: &Request<'_>,
        tolerance: f64,
        out: &mut Results<'_>,
    ) -> Result<bool> {
        self.start(request)?;
        out.jacobians.fill(0.0);
        let bins = self.accounts.len();
        let rows = (1 + derivative_count(request.optics.quantities)) * request.route.states.len();
        for pass in 0..MOST_PASSES {
            let (mut next, mut crowding) = (0, FIRST_CROWDING);
            while let Some(first) = (next..self.tiles.bins.len()).find(|&tile| self.account(tile).is_open) {
                let end = self.tiles.piece_end(request, first, (rows, crowding));
                let piece = self.piece(request, first..end, tolerance, pass);
                if !self.sketch(sampler, request, &piece)? {
                    crowding *= 2.0;
                    continue;
                }
                self.integrate(request, &piece)?;
                self.collect(request, &piece, out.jacobians)?;
                next = end;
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

    /// For the open ones among `tiles`, of which the first is one.
    fn piece(&self, request: &Request<'_>, tiles: Range<usize>, tolerance: f64, pass: i32) -> Piece {
        let open = tiles.clone().filter(|&tile| self.account(tile).is_open);
        let (last, brightness, glow) = open.fold((tiles.start, 1.0, 1.0), |(_, brightness, glow), tile| {
            (tile, smaller(brightness, self.account(tile).wanted), smaller(glow, self.account(tile).glow))
        });
        let around = &self.tiles.bins[tiles.start.saturating_sub(1)..self.tiles.bins.len().min(last + 2)];
        // A line that is nothing beside the depth may be all of a derivative.
        let has_derivatives = derivative_count(request.optics.quantities) > 0;
        let is_dark = brightness < DARK_GUESS && !request.has_mixing() && !has_derivatives;
        let budget = Budget {
            tolerance,
            brightness,
            glow,
            is_dark,
            has_cut_bins: around.windows(2).any(|pair| pair[0] == pair[1]),
        };
        let accuracy = budget.accuracy(&request.accuracy, request.has_mixing());
        Piece {
            tiles: tiles.start..last + 1,
            task: Task {
                budget,
                aim: if pass == 0 { AIMS.0 } else { AIMS.1 },
                least_share: LEAST_SHARE * 0.125f64.powi(pass),
                may_be_negative: request.may_be_negative(),
            },
            accuracy: Accuracy { omitted: if has_derivatives { 0.0 } else { accuracy.omitted }, ..accuracy },
        }
    }

    fn start(&mut self, request: &Request<'_>) -> Result<()> {
        let Request { grid, optics, route, .. } = request;
        path_knots(optics.path, grid.span(), &mut self.knots)?;
        self.tiles.cut(request, &self.knots)?;
        self.temperatures.clear();
        self.temperatures.extend(route::temperatures(optics.path));
        Account::open_all(request, &self.temperatures, &mut self.accounts)?;
        let more = route.states.len().saturating_sub(self.portraits.len());
        check::reserve(&mut self.portraits, more, PURPOSE)?;
        self.portraits.resize_with(route.states.len(), Portrait::default);
        self.workers.prepare(request.team).try_for_each(|(memory, panels)| {
            panels.sweep.was_negative = false;
            panels.sweep.reserve(if request.jacobian_rows() > 0 { route.legs.len() } else { 0 })?;
            memory.start(request, &self.temperatures, 1 + derivative_count(optics.quantities))
        })
    }

    /// Returns whether the sketches fit in their memory.
    fn sketch(&mut self, sampler: &mut Sampler, request: &Request<'_>, piece: &Piece) -> Result<bool> {
        let Request { grid, optics, route, team, .. } = *request;
        let (edges, bins) =
            (&self.tiles.edges[piece.tiles.start..=piece.tiles.end], &self.tiles.bins[piece.tiles.clone()]);
        let resolution =
            bins.iter().map(|&bin| grid.edge(bin as usize + 1) - grid.edge(bin as usize)).fold(f64::MAX, smaller);
        let setup = Setup::new(piece.accuracy, (edges[0], edges[edges.len() - 1]), resolution);
        path_knots(optics.path, setup.span, &mut self.knots)?;
        sampler.workspaces.prepare(team).for_each(drop);
        let fits = AtomicBool::new(true);
        team.each(&mut self.portraits, &|index, portrait| {
            if !fits.load(Relaxed) {
                return Ok(());
            }
            let (state, workspace) = (&route.states[index], &mut **sampler.workspaces.own(team));
            let share = (route.states.len() as f64 * state.total_scale).recip();
            let (absolute, relative) = (piece.task.budget.absolute() * share, (piece.task.budget.relative(), share));
            // A row of a Jacobian has a scale of its own, which may be far under the radiance's tolerance.
            let error_weight =
                |molecule: i32| (absolute / self.row_budget.limit(index, molecule)).clamp(1.0, HIGHEST_ERROR_WEIGHT);
            let setup = optics.load(
                state.cell,
                Setup { absolute, relative, ..setup },
                error_weight,
                &mut workspace.sum,
                Team::ALONE,
            )?;
            workspace.cut_off = workspace.cut_off.max(workspace.sum.share_cut_off(&setup.accuracy));
            workspace.sum.sketch(
                edges,
                &setup,
                piece.task.budget.quadrature_share(),
                &request.call.part(),
                &mut portrait.lines,
            )?;
            if portrait.lines.bytes() > PIECE_BYTES / route.states.len() && bins.len() > 1 {
                *portrait = Portrait::default();
                fits.store(false, Relaxed);
                return Ok(());
            }
            fill_curve(
                (optics.path, optics.physics.is_lblrtm()),
                state.cell,
                optics.quantities,
                &self.knots,
                &mut portrait.absorbers,
            )
        })?;
        Ok(fits.into_inner())
    }

    fn integrate(&mut self, request: &Request<'_>, piece: &Piece) -> Result<()> {
        let mut chunks = std::mem::take(&mut self.chunks);
        chunks.resize_with(chunks.len().max(piece.tiles.len().div_ceil(CHUNK)), Chunk::default);
        let result = request.team.each(&mut chunks[..piece.tiles.len().div_ceil(CHUNK)], &|index, chunk| {
            request.call.report(piece.tiles.start + index * CHUNK, self.tiles.bins.len())?;
            let (memory, panels) = &mut **self.workers.own(request.team);
            check::resize(&mut chunk.jacobians, request.jacobian_rows(), [0.0; CHUNK], PURPOSE)?;
            chunk.jacobians.fill([0.0; CHUNK]);
            chunk.stations.clear();
            memory.smooth.forget();
            memory.visits.iter_mut().for_each(|visit| visit.run = 0);
            let mut medium = Sketched {
                request,
                portraits: &self.portraits,
                accuracy: &piece.accuracy,
                memory,
                rows: 1 + derivative_count(request.optics.quantities),
                has_radiation: request.optics.physics.has_radiation(),
                warming: request.optics.warming(),
                bins: [0; _],
                tiles: [0; _],
                jacobians: &mut chunk.jacobians,
                origin: 0.0,
                knot: None,
                offsets: Default::default(),
                weights: Default::default(),
                row: Row::empty(),
            };
            let start = piece.tiles.start + index * CHUNK;
            let (mut next, end) = (start, piece.tiles.end.min(start + CHUNK));
            while let Some(first) = (next..end).find(|&tile| self.account(tile).is_open) {
                let results = (&mut chunk.areas, self.stations.is_some().then_some(&mut chunk.stations));
                next = self.integrate_stretch(piece, first..end, &mut medium, panels, results)?;
            }
            Ok(())
        });
        self.chunks = chunks;
        result
    }

    /// Does the first of `tiles`, with those after it that have the same lines and the same absorbers' cubic, since a
    /// long batch of panels is quicker than several short ones. Returns the tile after them.
    fn integrate_stretch(
        &self,
        piece: &Piece,
        tiles: Range<usize>,
        medium: &mut Sketched<'_>,
        panels: &mut Panels,
        (areas, stations): (&mut [Areas; CHUNK], Option<&mut Vec<Station>>),
    ) -> Result<usize> {
        let (edges, first) = (&self.tiles.edges, tiles.start);
        let knot_of = |tile: usize| knot_below(&self.knots, edges[tile].midpoint(edges[tile + 1]));
        let (low, knot) = (edges[first], knot_of(first));
        (medium.origin, medium.knot) = (low, self.knots.get(knot).map(|place| (knot, low - place)));
        dispatch!(piece.accuracy.level, simd => {
            let most = tiles.end.min(piece.tiles.start + panels.gather(first - piece.tiles.start, medium)?);
            let covered = medium.memory.smooth.cover(simd, (low, edges[first + 1]), !medium.jacobians.is_empty(), medium.has_radiation);
            let is_alike = |&tile: &usize| self.account(tile).is_open && edges[tile + 1] <= covered && knot_of(tile) == knot;
            let end = first + 1 + (first + 1..most).take_while(is_alike).count();
            panels.tiles.clear();
            panels.tiles.extend((first..end).map(|tile| Tile {
                bin: self.tiles.bins[tile] as usize,
                place: (tile - piece.tiles.start) % CHUNK,
                start: edges[tile] - low,
                width: edges[tile + 1] - edges[tile],
                brightest: self.account(tile).brightest,
            }));
            panels.integrate(simd, &piece.task, medium, areas)?;
            if let Some(stations) = stations {
                check::reserve(stations, panels.done.len(), PURPOSE)?;
                stations.extend(panels.done.iter().map(|panel| Station { bin: panels.tiles[panel.tile].bin, low: low + panel.start, width: panel.width }));
            }
            Ok(end)
        })
    }

    /// Adds the tiles' results to their bins.
    fn collect(&mut self, request: &Request<'_>, piece: &Piece, jacobians: &mut [f64]) -> Result<()> {
        for (bins, chunk) in self.tiles.bins[piece.tiles.clone()].chunks(CHUNK).zip(&self.chunks) {
            let mut weights = [0.0; CHUNK];
            for ((&bin, areas), weight) in bins.iter().zip(&chunk.areas).zip(&mut weights) {
                let account = &mut self.accounts[bin as usize];
                if account.is_open {
                    *weight = (request.grid.edge(bin as usize + 1) - request.grid.edge(bin as usize)).recip();
                    account.used = larger(account.used, piece.task.budget.brightness);
                    account.areas.add(areas);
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
