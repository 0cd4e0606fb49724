//! Tiles: the bins, cut where an absorber has a corner, and halved until each is near only a few lines.

use std::ops::Range;

use crate::limits::MIN_BIN_WIDTH;
use crate::optics::request::Request;
use crate::{Result, check};

/// Every line near a tile is evaluated at all of its nodes; halving it costs a box in every state's walk.
const MOST_LINES: usize = 96;
/// A tile this narrow beside its wavenumber holds a few Doppler widths, and halving it separates no lines.
const LEAST_SHARE: f64 = 8e-6;
const LEAST_TILE: f64 = 1e-4;
/// A section is long enough once it has this many tiles and cut-offs. Lines within a cut-off of its
/// ends are loaded twice, while a longer one leaves the cache.
const SECTION_TILES: usize = 1024;
const SECTION_CUTOFFS: f64 = 4.0;
/// The most memory for the piecewise spectra of a section; and about what one tile and one line take in each.
pub const SECTION_BYTES: usize = 1 << 29;
const TILE_BYTES: usize = 200;
const LINE_BYTES: usize = 80;
/// Most lines are left out and most tiles share a run, so a section is first thought to take this share of that.
/// The share doubles whenever a piecewise spectrum proves too large.
pub const FIRST_CROWDING: f64 = 0.25;

/// The narrowest panel whose nodes a double can tell apart.
pub fn least_width(nu: f64) -> f64 {
    MIN_BIN_WIDTH.max(4.0 * f64::EPSILON * nu.abs())
}

#[derive(Default)]
pub struct Tiles {
    pub edges: Vec<f64>,
    pub bins: Vec<u32>,
}

/// The lines that are not smooth between two wavenumbers: those nearby, and those that end there.
fn lines_near(request: &Request<'_>, low: f64, high: f64, margin: f64) -> usize {
    let (lines, cutoff) = (request.optics.lines, request.accuracy.cutoff);
    let ending = |shift: f64| if cutoff.is_finite() { lines.count_between(low + shift, high + shift) } else { 0 };
    lines.count_between(low - margin.min(cutoff), high + margin.min(cutoff)) + (ending(-cutoff) + ending(cutoff)) / 2
}

impl Tiles {
    pub fn cut(&mut self, request: &Request<'_>, knots: &[f64]) -> Result<()> {
        self.edges.clear();
        self.bins.clear();
        self.edges.push(request.grid.edge(0));
        self.add_bins(request, 0..request.grid.bin_count(), &mut &*knots)
    }

    /// A run of bins with few lines is not looked at bin by bin.
    fn add_bins(&mut self, request: &Request<'_>, bins: Range<usize>, knots: &mut &[f64]) -> Result<()> {
        let (low, high) = (request.grid.edge(bins.start), request.grid.edge(bins.end));
        let is_sparse = lines_near(request, low, high, (high - low) / bins.len() as f64) <= MOST_LINES;
        if !is_sparse && bins.len() > 1 {
            let middle = bins.start.midpoint(bins.end);
            return self
                .add_bins(request, bins.start..middle, knots)
                .and_then(|()| self.add_bins(request, middle..bins.end, knots));
        }
        for bin in bins {
            let end = request.grid.edge(bin + 1);
            while let [knot, rest @ ..] = *knots
                && *knot < end
            {
                if (knot - self.edges[self.bins.len()]).min(end - knot) >= least_width(*knot) {
                    self.add_tile(request, bin, *knot, is_sparse)?;
                }
                *knots = rest;
            }
            self.add_tile(request, bin, end, is_sparse)?;
        }
        Ok(())
    }

    fn add_tile(&mut self, request: &Request<'_>, bin: usize, high: f64, is_sparse: bool) -> Result<()> {
        let low = self.edges[self.bins.len()];
        if !is_sparse
            && high - low > LEAST_TILE.max(LEAST_SHARE * high.max(-low))
            && lines_near(request, low, high, high - low) > MOST_LINES
        {
            return self
                .add_tile(request, bin, low.midpoint(high), false)
                .and_then(|()| self.add_tile(request, bin, high, false));
        }
        check::count("the number of parts of the bins", self.edges.len())?;
        check::reserve(&mut self.edges, 1, "the grid")?;
        check::reserve(&mut self.bins, 1, "the grid")?;
        self.edges.push(high);
        self.bins.push(bin as u32);
        Ok(())
    }

    /// The end of the section that starts at `first`, if each tile's piecewise spectra have this many rows in all.
    pub fn section_end(&self, request: &Request<'_>, first: usize, (rows, crowding): (usize, f64)) -> usize {
        let far_enough = self.edges[first] + SECTION_CUTOFFS * request.accuracy.cutoff;
        let mut count = self.edges[first..].partition_point(|&edge| edge < far_enough).max(SECTION_TILES);
        // A short rest is not worth a section of its own.
        if count + count / 2 >= self.bins.len() - first {
            count = self.bins.len() - first;
        }
        // A line is near some four tiles.
        let bytes = |count: usize| {
            TILE_BYTES * count + 4 * LINE_BYTES * lines_near(request, self.edges[first], self.edges[first + count], 0.0)
        };
        while count > 1
            && (crowding * bytes(count) as f64 * rows as f64
                + (count * size_of::<f64>() * request.jacobian_rows()) as f64)
                > SECTION_BYTES as f64
        {
            count -= count.div_ceil(4);
        }
        first + count
    }
}
