//! Wavenumber bins.

use std::ops::Range;

use super::sum::Targets;
use crate::check::{self, Domain, WAVENUMBER};
use crate::limits::{MAX_WAVENUMBER, MIN_BIN_WIDTH};
use crate::{Error, Result};

/// What a plan computes for each bin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// The mean over the bin, which keeps every line's area on any grid.
    #[default]
    BinMean,
    /// The value at the bin's centre.
    Point,
}

/// Adjoining wavenumber bins in ascending order, in cm⁻¹.
#[derive(Clone, Debug)]
pub struct Grid(Spacing);

#[derive(Clone, Debug)]
enum Spacing {
    Uniform { first: f64, step: f64, bins: usize },
    Edges(Vec<f64>),
}

fn check_bin_count(bins: usize) -> Result<()> {
    if check::count("n_bins", bins)? == 0 { Err(Error::argument("n_bins", 0, "1 or more")) } else { Ok(()) }
}

impl Grid {
    /// Bin j is centred on `nu_first` + j·`step`.
    pub fn uniform(nu_first: f64, step: f64, n_bins: usize) -> Result<Self> {
        check_bin_count(n_bins)?;
        WAVENUMBER.check("nu_first", nu_first)?;
        Domain(MIN_BIN_WIDTH, MAX_WAVENUMBER).check("step", step)?;
        let grid = Self(Spacing::Uniform { first: nu_first, step, bins: n_bins });
        let (low, high) = grid.span();
        WAVENUMBER.check("the grid's first edge", low)?;
        WAVENUMBER.check("the grid's last edge", high)?;
        let least = 8.0 * f64::EPSILON * high.max(-low);
        if step < least {
            return Err(Error::argument(
                "step",
                step,
                format_args!("at least {least:.1e}, or a double cannot tell the edges apart"),
            ));
        }
        Ok(grid)
    }

    /// Bin j runs from `edges[j]` to `edges[j + 1]`.
    pub fn from_edges(edges: &[f64]) -> Result<Self> {
        check_bin_count(edges.len().saturating_sub(1))?;
        WAVENUMBER.check_all("edges", edges)?;
        check::ascending("edges", edges)?;
        Ok(Self(Spacing::Edges(check::collect(edges.iter().copied(), "the edges")?)))
    }

    /// The number of bins.
    pub fn bin_count(&self) -> usize {
        self.bins().count()
    }

    /// The lower edge of bin `index`; the last bin's upper edge has the index `bin_count()`.
    ///
    /// # Panics
    /// May panic past that index.
    pub fn edge(&self, index: usize) -> f64 {
        self.bins().position(index)
    }

    /// The middle of bin `index`.
    ///
    /// # Panics
    /// May panic past the last bin.
    pub fn center(&self, index: usize) -> f64 {
        self.centers().position(index)
    }

    pub(crate) fn span(&self) -> (f64, f64) {
        (self.edge(0), self.edge(self.bin_count()))
    }

    /// The bin that holds `nu`, to within rounding, or the nearest one.
    pub(crate) fn bin_near(&self, nu: f64) -> usize {
        let index = match self.0 {
            Spacing::Uniform { first, step, .. } => ((nu - first) / step + 0.5) as usize,
            Spacing::Edges(ref edges) => edges.partition_point(|&edge| edge <= nu).saturating_sub(1),
        };
        index.min(self.bin_count() - 1)
    }

    /// The targets of some of the bins, with their positions in `buffer`.
    pub(crate) fn part<'a>(
        &self,
        bins: Range<usize>,
        sampling: Sampling,
        buffer: &'a mut Vec<f64>,
    ) -> Result<Targets<'a>> {
        let all = self.targets(sampling);
        buffer.clear();
        check::reserve(buffer, bins.len() + 1, "the grid")?;
        buffer.extend((bins.start..=all.last_position(bins.end)).map(|index| all.position(index)));
        Ok(if all.are_bins() { Targets::Bins(buffer) } else { Targets::Points(buffer) })
    }

    pub(crate) fn targets(&self, sampling: Sampling) -> Targets<'_> {
        match sampling {
            Sampling::BinMean => self.bins(),
            Sampling::Point => self.centers(),
        }
    }

    fn bins(&self) -> Targets<'_> {
        match self.0 {
            Spacing::Uniform { first, step, bins } => Targets::UniformBins { first, step, count: bins },
            Spacing::Edges(ref edges) => Targets::Bins(edges),
        }
    }

    fn centers(&self) -> Targets<'_> {
        match self.0 {
            Spacing::Uniform { first, step, bins } => Targets::UniformPoints { first, step, count: bins },
            Spacing::Edges(ref edges) => Targets::Middles(edges),
        }
    }
}
