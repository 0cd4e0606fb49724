//! Where a sum is wanted.

/// Ascending bins, for means, or ascending points, for values.
#[derive(Clone, Copy)]
pub enum Targets<'a> {
    UniformBins {
        first: f64,
        step: f64,
        count: usize,
    },
    UniformPoints {
        first: f64,
        step: f64,
        count: usize,
    },
    /// The bins between these edges.
    Bins(&'a [f64]),
    /// The middles of the bins between these edges.
    Middles(&'a [f64]),
    Points(&'a [f64]),
}

impl Targets<'_> {
    #[inline(always)]
    pub fn count(self) -> usize {
        match self {
            Self::UniformBins { count, .. } | Self::UniformPoints { count, .. } => count,
            Self::Bins(edges) | Self::Middles(edges) => edges.len() - 1,
            Self::Points(points) => points.len(),
        }
    }

    #[inline(always)]
    pub fn are_bins(self) -> bool {
        matches!(self, Self::UniformBins { .. } | Self::Bins(_))
    }

    /// A point, or a bin's lower edge.
    #[inline(always)]
    pub fn position(self, index: usize) -> f64 {
        // Indices fit 31 bits, and converting from those is vectorised everywhere.
        let steps = f64::from(index as i32);
        match self {
            Self::UniformBins { first, step, .. } => first + (steps - 0.5) * step,
            Self::UniformPoints { first, step, .. } => first + steps * step,
            Self::Bins(positions) | Self::Points(positions) => positions[index],
            Self::Middles(edges) => 0.5 * (edges[index] + edges[index + 1]),
        }
    }

    /// The index of the last position of the targets before `end`.
    #[inline(always)]
    pub fn last_position(self, end: usize) -> usize {
        end.min(self.count()) - usize::from(!self.are_bins())
    }
}
