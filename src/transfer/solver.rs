//! The checking front end of the radiance methods: the paper's equation 6.

use std::collections::BTreeSet;
use std::fmt;

use super::depth::{self, Depths};
use super::piece::Piece;
use super::refine::Refiner;
use super::single_pass::SinglePass;
use crate::Result;
use crate::absorption::{Plan, Sampling};
use crate::atmosphere::path::{Path, in_cell};
use crate::check::{self, AMOUNT, Domain};
use crate::hitran::{Lines, MoleculeName};

/// The spectrum is taken in pieces of at most this many bins, which bounds the scratch memory.
const PIECE_BINS: usize = 1 << 14;
/// A single pass needs so little per bin that its pieces are this many times as long.
const SINGLE_PASS_STRETCH: usize = 16;
/// A refined piece also ends after this many cm⁻¹, since wide bins have many panels.
const PIECE_SPAN: f64 = 400.0;

/// How radiance is averaged over a bin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Splits a bin only where it must, to keep the solver's tolerance.
    #[default]
    Refined,
    /// The paper's single pass of bin-mean optical depths. It is right only for thin paths.
    BinMeans,
    /// Samples at the bins' centres. It is right only on a grid that resolves every line.
    Points,
}

/// A result, which lives in its [`Solver`] until the next call.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spectrum<'a> {
    /// At the observer, by bin.
    pub radiance: &'a [f64],
    /// Of the whole path, by bin.
    pub transmittance: &'a [f64],
    /// The path's gases that have no lines in the list.
    pub warnings: &'a [String],
}

/// A radiance method with its tolerance and scratch memory. The [`Plan`] gives the grid, cut-off,
/// pedestal and threads.
pub struct Solver {
    method: Method,
    tolerance: f64,
    single_pass: SinglePass,
    refiner: Refiner,
    radiance: Vec<f64>,
    transmittance: Vec<f64>,
    warnings: Vec<String>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// The refined method, to 1e-4.
    pub fn new() -> Self {
        Self {
            method: Method::Refined,
            tolerance: 1e-4,
            single_pass: SinglePass::default(),
            refiner: Refiner::default(),
            radiance: Vec::new(),
            transmittance: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Chooses the method. A plan with point sampling gives [`Method::Points`] regardless.
    pub fn set_method(&mut self, method: Method) {
        self.method = method;
    }

    /// Sets the refined method's tolerance, from 1e-6 to 1e-2. In each bin, radiance is within it
    /// relative to that bin's radiance plus its source, and transmittance is within it absolutely.
    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<()> {
        Domain(1e-6, 1e-2).check("the radiance tolerance", tolerance)?;
        self.tolerance = tolerance;
        Ok(())
    }

    /// Radiance and transmittance at the end of `path`. `source` enters its first cell, and is
    /// constant within each bin; `None` is darkness.
    pub fn radiance(
        &mut self,
        plan: &mut Plan,
        lines: &Lines,
        path: &Path,
        source: Option<&[f64]>,
    ) -> Result<Spectrum<'_>> {
        let bins = plan.grid().bin_count();
        check_inputs(bins, lines, path, source)?;
        for row in [&mut self.radiance, &mut self.transmittance] {
            check::resize(row, bins, 0.0, "the radiance")?;
        }
        match source {
            Some(source) => self.radiance.copy_from_slice(source),
            None => self.radiance.fill(0.0),
        }
        let method = if plan.sampling == Sampling::Point { Method::Points } else { self.method };
        // An error in optical depth is magnified by the depth, up to where nothing passes. A
        // divisor just under 100 keeps the default within reach of the quick kernels.
        let rules =
            if method == Method::Refined { plan.rules.with_tolerance(self.tolerance / 99.0) } else { plan.rules };
        let (grid, threads, sum) = plan.parts();
        threads.run(true, |team| {
            let mut depths = Depths { lines, path, rules, team, sum };
            let mut start = 0;
            while start < bins {
                let end = match method {
                    Method::Refined => {
                        (grid.bin_near(grid.edge(start) + PIECE_SPAN) + 1).clamp(start + 1, start + PIECE_BINS)
                    }
                    _ => bins.min(start + SINGLE_PASS_STRETCH * PIECE_BINS),
                };
                let (radiance, transmittance) = (&mut self.radiance[start..end], &mut self.transmittance[start..end]);
                let piece = Piece { grid, bins: start..end, radiance, transmittance };
                match method {
                    Method::Refined => self.refiner.solve(&mut depths, self.tolerance, piece)?,
                    Method::BinMeans => self.single_pass.solve(&mut depths, Sampling::BinMean, piece)?,
                    Method::Points => self.single_pass.solve(&mut depths, Sampling::Point, piece)?,
                }
                start = end;
            }
            Ok(())
        })?;
        self.warnings = gases_without_lines(lines, path);
        Ok(Spectrum { radiance: &self.radiance, transmittance: &self.transmittance, warnings: &self.warnings })
    }
}

fn check_inputs(bins: usize, lines: &Lines, path: &Path, source: Option<&[f64]>) -> Result<()> {
    if let Some(source) = source {
        check::length("source", source.len(), bins)?;
        AMOUNT.check_all("source", source)?;
    }
    for (index, cell) in path.cells.iter().enumerate() {
        let own_bins = if cell.smooth_depth.is_empty() { bins } else { cell.smooth_depth.len() };
        check::length("its optical_depth", own_bins, bins)
            .and_then(|()| depth::gases(lines, cell).try_for_each(|gas| gas.map(drop)))
            .map_err(|error| in_cell(error, index))?;
    }
    Ok(())
}

fn gases_without_lines(lines: &Lines, path: &Path) -> Vec<String> {
    let molecules = path.cells.iter().flat_map(|cell| &cell.gases).map(|gas| gas.0);
    let mut absent = BTreeSet::new();
    absent.extend(molecules.filter(|&molecule| lines.count_of(molecule) == 0));
    absent
        .into_iter()
        .map(|molecule| format!("{} of the path has no lines in the list, and adds nothing", MoleculeName(molecule)))
        .collect()
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Solver")
            .field("method", &self.method)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}
