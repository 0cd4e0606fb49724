//! Where a sum is wanted.

use crate::vector::*;

/// A range of wavenumbers or of offsets, with both ends.
#[derive(Clone, Copy, Default)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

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

    /// The first and the last position.
    pub fn span(self) -> (f64, f64) {
        (self.position(0), self.position(self.last_position(self.count())))
    }

    /// The widest gap between neighbours; bins leave none.
    pub fn widest_gap(self) -> f64 {
        match self {
            Self::UniformBins { .. } | Self::Bins(_) => 0.0,
            Self::UniformPoints { step, .. } => step,
            _ => (1..self.count()).map(|index| self.position(index) - self.position(index - 1)).fold(0.0, larger),
        }
    }

    /// Fills `out` with the positions from `first` to `last`, and then with the last again.
    #[inline(always)]
    pub fn fill<S: Simd>(self, simd: S, first: usize, last: usize, out: &mut [Eight]) {
        // Adding zero turns −0 into 0, whose side of a line centred there is unambiguous.
        let (start, step, half) = match self {
            Self::UniformBins { first, step, .. } => (first, step, 0.5),
            Self::UniformPoints { first, step, .. } => (first, step, 0.0),
            _ => {
                for (index, position) in out.as_flattened_mut().iter_mut().enumerate() {
                    *position = self.position(last.min(first + index)) + 0.0;
                }
                return;
            }
        };
        let mut steps = Block::simd_from(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + (first as f64 - half);
        for positions in out {
            (steps.min(last as f64 - half) * step + start + 0.0).store_array(positions);
            steps += LANES as f64;
        }
    }

    /// The index of the last position of the targets before `end`.
    #[inline(always)]
    pub fn last_position(self, end: usize) -> usize {
        end.min(self.count()) - usize::from(!self.are_bins())
    }
}
