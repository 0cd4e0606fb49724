//! Wavenumber bins.

use std::ops::Range;

use crate::check::{self, Domain, WAVENUMBER};
use crate::fmm::Targets;
use crate::limits::{MAX_WAVENUMBER, MIN_BIN_WIDTH};
use crate::{Error, ErrorKind, Result};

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

/// Adjoining wavenumber bins in ascending order, or points in any order, in cm⁻¹.
#[derive(Clone, Debug)]
pub struct Grid(Spacing);

#[derive(Clone, Debug)]
enum Spacing {
    Uniform {
        first: f64,
        step: f64,
        bins: usize,
    },
    Edges(Vec<f64>),
    /// Sorted; with the caller's index of each, and the rank of each of the caller's, unless those are the same.
    Points {
        sorted: Vec<f64>,
        slots: Vec<u32>,
        ranks: Vec<u32>,
    },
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

    /// Point values at `nu`, in any order. Each point counts as a bin of no width.
    pub fn from_points(nu: &[f64]) -> Result<Self> {
        const PURPOSE: &str = "the points";
        if check::count("n_points", nu.len())? == 0 {
            return Err(Error::argument("n_points", 0, "1 or more"));
        }
        WAVENUMBER.check_all("nu", nu)?;
        let (mut sorted, mut slots, mut ranks) = (check::collect(nu.iter().copied(), PURPOSE)?, Vec::new(), Vec::new());
        if !nu.is_sorted() {
            slots = check::collect(0..nu.len() as u32, PURPOSE)?;
            slots.sort_unstable_by(|&a, &b| nu[a as usize].total_cmp(&nu[b as usize]).then(a.cmp(&b)));
            check::resize(&mut ranks, nu.len(), 0, PURPOSE)?;
            for (rank, &slot) in slots.iter().enumerate() {
                (sorted[rank], ranks[slot as usize]) = (nu[slot as usize], rank as u32);
            }
        }
        Ok(Self(Spacing::Points { sorted, slots, ranks }))
    }

    /// The number of bins.
    pub fn bin_count(&self) -> usize {
        self.centers().count()
    }

    /// The lower edge of bin `index`; the last bin's upper edge has the index `bin_count()`.
    /// A grid of points has no edges, and gives its points in ascending order, the last one twice.
    ///
    /// # Panics
    /// May panic past that index.
    pub fn edge(&self, index: usize) -> f64 {
        match &self.0 {
            Spacing::Points { sorted, .. } => sorted[index.min(sorted.len() - 1)],
            _ => self.bins().position(index),
        }
    }

    /// The middle of bin `index`.
    ///
    /// # Panics
    /// May panic past the last bin.
    pub fn center(&self, index: usize) -> f64 {
        match &self.0 {
            Spacing::Points { sorted, ranks, .. } => sorted[ranks.get(index).map_or(index, |&rank| rank as usize)],
            _ => self.centers().position(index),
        }
    }

    pub(crate) fn has_bins(&self) -> bool {
        !matches!(self.0, Spacing::Points { .. })
    }

    /// For work that integrates over the bins.
    pub(crate) fn check_bins(&self) -> Result<()> {
        if self.has_bins() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::InvalidArgument, "the plan was made from points; this needs one with bins"))
    }

    /// Whether the caller's order is not the ascending one, in which all work is done.
    pub(crate) fn is_shuffled(&self) -> bool {
        matches!(&self.0, Spacing::Points { slots, .. } if !slots.is_empty())
    }

    /// Where the caller keeps the value of the target that has this rank.
    #[inline]
    pub(crate) fn slot(&self, rank: usize) -> usize {
        match &self.0 {
            Spacing::Points { slots, .. } if !slots.is_empty() => slots[rank] as usize,
            _ => rank,
        }
    }

    /// The narrowest bin, or 0 for points.
    pub(crate) fn resolution(&self, sampling: Sampling) -> f64 {
        match (&self.0, sampling) {
            (Spacing::Uniform { step, .. }, Sampling::BinMean) => *step,
            (Spacing::Edges(edges), Sampling::BinMean) => {
                edges.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min)
            }
            _ => 0.0,
        }
    }

    pub(crate) fn span(&self) -> (f64, f64) {
        (self.edge(0), self.edge(self.bin_count()))
    }

    /// The bin that holds `nu`, to within rounding, or the nearest one.
    pub(crate) fn bin_near(&self, nu: f64) -> usize {
        let index = match self.0 {
            Spacing::Uniform { first, step, .. } => ((nu - first) / step + 0.5) as usize,
            Spacing::Edges(ref edges) => edges.partition_point(|&edge| edge <= nu).saturating_sub(1),
            Spacing::Points { ref sorted, .. } => sorted.partition_point(|&point| point < nu),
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
            Spacing::Points { ref sorted, .. } => Targets::Points(sorted),
        }
    }

    fn centers(&self) -> Targets<'_> {
        match self.0 {
            Spacing::Uniform { first, step, bins } => Targets::UniformPoints { first, step, count: bins },
            Spacing::Edges(ref edges) => Targets::Middles(edges),
            Spacing::Points { ref sorted, .. } => Targets::Points(sorted),
        }
    }
}
