//! The sum of two smooth kernels over all lines within the cut-off, on cells of equal width.
//!
//! The cut-off is a whole number of cells. So a cell of targets sees most cells of lines whole, through their moments.
//! In the two outermost, a line starts or ends at its own place within the cell of targets. Those that start are
//! added from the left and those that end from the right, so that none is ever subtracted.

use std::ops::Range;

use super::fit::ChiCurve;
use crate::fmm::{Setup, Targets};
use crate::vector::gauss::{CENTRED_NODES, LAGRANGE};
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "the chi factor";
/// A span of more cells than this is left to the exact method.
const MOST_CELLS: f64 = 1e6;
/// The polynomials give a kernel to this share of the wing without χ.
const KERNEL_ERROR: f64 = 1e-9;
/// The radiation term is a polynomial over a cell that is this many of its widths from zero.
const LEAST_RADIATION_CELLS: f64 = 10.0;
/// Under this share of a cell, the difference of two integrals would lose a bin's mean.
const LEAST_BIN: f64 = 1e-6;

#[derive(Clone, Copy, Default)]
pub struct Source {
    pub center: f64,
    /// Strength times γ.
    pub wing: f64,
    pub lorentz: f64,
}

/// By kernel, then by power of a line's place in its cell: a polynomial over the cell of targets.
type Translation = [[Eight; LANES]; 2];

#[derive(Default)]
pub struct Convolution {
    origin: f64,
    width: f64,
    /// The lines of each cell. Their centres count from −1 to 1 within it.
    cells: Vec<Vec<Source>>,
    used: usize,
    /// By cell, by kernel, by power.
    moments: Vec<[Eight; 2]>,
    /// For the lines that start and for those that end, by target of one cell: the lines that it is the first to see
    /// whole, and a bound on their error.
    newly_seen: [Vec<(Eight, f64)>; 2],
    doubts: Vec<f64>,
}

/// 1, x, x² and so on.
#[inline(always)]
fn powers<S: Simd>(simd: S, x: f64) -> Block<S> {
    let (square, fourth) = (x * x, (x * x) * (x * x));
    load(simd, &[0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0]).mul_add(x - 1.0, 1.0)
        * load(simd, &[0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0]).mul_add(square - 1.0, 1.0)
        * load(simd, &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]).mul_add(fourth - 1.0, 1.0)
}

/// The integrals of those from 0.
#[inline(always)]
fn integrals<S: Simd>(simd: S, x: f64) -> Block<S> {
    powers(simd, x) * (load(simd, &[1.0, 0.5, 1.0 / 3.0, 0.25, 0.2, 1.0 / 6.0, 1.0 / 7.0, 0.125]) * x)
}

/// The first target from `from` on whose position is `nu` or more.
#[inline(always)]
fn first_at(targets: Targets<'_>, from: Range<usize>, nu: f64) -> usize {
    if let Targets::UniformBins { step, .. } | Targets::UniformPoints { step, .. } = targets {
        let guess = (((nu - targets.position(0)) / step) as usize).clamp(from.start, from.end);
        return guess + (guess..from.end).take_while(|&index| targets.position(index) < nu).count();
    }
    let (mut low, mut high) = (from.start, from.end);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if targets.position(middle) < nu { (middle + 1, high) } else { (low, middle) };
    }
    low
}

impl Convolution {
    pub fn suits(curve: &ChiCurve, setup: &Setup) -> bool {
        let width = curve.cutoff / curve.cells as f64;
        (setup.span.1 - setup.span.0) / width < MOST_CELLS
            && (setup.resolution == 0.0 || setup.resolution > LEAST_BIN * width)
            && setup.radiation.is_none_or(|_| setup.span.0 > curve.cutoff + LEAST_RADIATION_CELLS * width)
    }

    pub fn start(&mut self, curve: &ChiCurve, setup: &Setup, lines: usize) -> Result<()> {
        self.width = curve.cutoff / curve.cells as f64;
        // Half a cell keeps the first and the last target off an edge.
        self.origin = setup.span.0 - curve.cutoff - 0.5 * self.width;
        self.used = ((setup.span.1 - setup.span.0) / self.width) as usize + 2 + 2 * curve.cells;
        let count = self.cells.len().max(self.used);
        check::resize(&mut self.cells, count, Vec::new(), PURPOSE)?;
        self.cells[..self.used].iter_mut().try_for_each(|cell| {
            cell.clear();
            check::reserve(cell, lines / self.used, PURPOSE)
        })
    }

    #[inline(always)]
    pub fn push(&mut self, source: Source) {
        let place = (source.center - self.origin) / self.width;
        if (0.0..self.used as f64).contains(&place) {
            let cell = place as usize;
            self.cells[cell].push(Source { center: 2.0 * (place - cell as f64) - 1.0, ..source });
        }
    }

    /// Returns whether every sum is large enough for the kernels' error to be an `allowed` share of it.
    pub fn add_to(
        &mut self,
        curve: &ChiCurve,
        is_curved: bool,
        (targets, setup): (Targets<'_>, &Setup),
        allowed: f64,
        sums: &mut [f64],
    ) -> Result<bool> {
        let (reach, pedestal) = (curve.cells, setup.accuracy.pedestal);
        check::resize(&mut self.moments, self.used, Default::default(), PURPOSE)?;
        self.doubts.clear();
        check::resize(&mut self.doubts, sums.len(), 0.0, PURPOSE)?;
        let mut translations = vec![Translation::default(); 2 * reach + 1];
        dispatch!(setup.accuracy.level, simd => {
            let nodes = load(simd, &CENTRED_NODES) * (0.5 * self.width);
            for (index, translation) in translations.iter_mut().enumerate() {
                let mut values = Translation::default();
                for (node, place) in nodes.to_array().into_iter().enumerate() {
                    let kernels = curve.kernels(nodes + ((reach as f64 - index as f64) * self.width - place), pedestal, is_curved);
                    (values[0][node], values[1][node]) = (kernels[0].to_array(), kernels[1].to_array());
                }
                for (kernel, power) in (0..2).flat_map(|kernel| (0..LANES).map(move |power| (kernel, power))) {
                    translation[kernel][power] = combine(simd, &values[kernel], &LAGRANGE[power]).to_array();
                }
            }
            for (sources, moments) in self.cells.iter().zip(&mut self.moments) {
                let (mut first, mut second) = (nodes * 0.0, nodes * 0.0);
                for source in sources {
                    let terms = powers(simd, source.center) * source.wing;
                    (first, second) = (first + terms, terms.mul_add(source.lorentz * source.lorentz, second));
                }
                *moments = [first.to_array(), second.to_array()];
            }
            for cell in reach..self.used - reach {
                self.add_cell(simd, cell, &translations, (targets, setup), sums)?;
            }
            Ok::<_, crate::Error>(())
        })?;
        // Without a pedestal no line comes near zero, and the error is always a small share of it.
        let per_doubt = if pedestal { KERNEL_ERROR * curve.last_wing() } else { 0.0 };
        Ok(self
            .doubts
            .iter()
            .zip(sums)
            .all(|(doubt, sum)| doubt * per_doubt <= allowed * sum.abs() + allowed * setup.absolute))
    }

    #[inline(always)]
    fn add_cell<S: Simd>(
        &mut self,
        simd: S,
        cell: usize,
        translations: &[Translation],
        (targets, setup): (Targets<'_>, &Setup),
        sums: &mut [f64],
    ) -> Result<()> {
        let (reach, half, count, are_bins) = (translations.len() / 2, 0.5 * self.width, sums.len(), targets.are_bins());
        let (low, high) = (self.origin + cell as f64 * self.width, self.origin + (cell + 1) as f64 * self.width);
        let own = first_at(targets, 0..count, low).saturating_sub(are_bins.into())..first_at(targets, 0..count, high);
        if own.is_empty() {
            return Ok(());
        }
        let (middle, zero) = (low + half, Block::splat(simd, 0.0));
        let factor = match setup.radiation {
            Some(radiation) => radiation.at(load(simd, &CENTRED_NODES).mul_add(half, middle)).0,
            None => zero + 1.0,
        };
        let by_node = const { gauss::transposed(LAGRANGE) };
        let mut whole = zero;
        for (translation, moments) in translations[1..2 * reach].iter().zip(&self.moments[cell - reach + 1..]) {
            whole += combine(simd, &translation[0], &moments[0]) + combine(simd, &translation[1], &moments[1]);
        }
        let place = |index: usize| smaller(larger((targets.position(index) - middle) * half.recip(), -1.0), 1.0);
        let per_width = |index: usize| half / (targets.position(index + 1) - targets.position(index));
        for is_ending in [true, false] {
            let (side, mut translation) =
                if is_ending { (cell - reach, translations[0]) } else { (cell + reach, translations[2 * reach]) };
            for row in translation.as_flattened_mut() {
                *row = combine(simd, &by_node, &(load(simd, row) * factor).to_array()).to_array();
            }
            let newly_seen = &mut self.newly_seen[usize::from(is_ending)];
            newly_seen.clear();
            check::resize(newly_seen, own.len() + 2, Default::default(), PURPOSE)?;
            for source in &self.cells[side] {
                let (squared, mut terms) = (source.lorentz * source.lorentz, zero);
                for (first, second) in translation[0].iter().zip(&translation[1]).rev() {
                    terms = terms.mul_add(source.center, load(simd, second).mul_add(squared, load(simd, first)));
                }
                // The cut-off itself is within the line.
                let (terms, end) = (terms * source.wing, middle + half * source.center);
                let after = first_at(targets, own.clone(), if is_ending { end.next_up() } else { end });
                let is_within = are_bins && after > own.start && targets.position(after) >= end;
                if is_within {
                    let edge = integrals(simd, place(after - usize::from(is_ending)));
                    let part = ((integrals(simd, source.center) - edge) * terms).reduce_sum() * per_width(after - 1);
                    sums[after - 1] += if is_ending { part } else { -part };
                    self.doubts[after - 1] += source.wing.abs() * factor[0];
                }
                // The slots count from the target before the first.
                let seen =
                    &mut newly_seen[after + 1 - own.start - if is_ending { 1 + usize::from(is_within) } else { 0 }];
                add(&mut seen.0, terms);
                seen.1 += source.wing.abs() * factor[0];
            }
        }
        let [starting, ending] = self.newly_seen.each_mut().map(|seen| &mut seen[1..=own.len()]);
        let (mut terms, mut doubt) = (combine(simd, &by_node, &(whole * factor).to_array()), 0.0);
        for seen in ending.iter_mut().rev() {
            (terms, doubt) = (terms + load(simd, &seen.0), doubt + seen.1);
            *seen = (terms.to_array(), doubt);
        }
        let (mut started, mut doubt, mut below) = (zero, 0.0, integrals(simd, place(own.start)));
        for (index, (starting, ending)) in own.zip(starting.iter().zip(&*ending)) {
            (started, doubt) = (started + load(simd, &starting.0), doubt + starting.1);
            self.doubts[index] += doubt + ending.1;
            let terms = started + load(simd, &ending.0);
            sums[index] += if are_bins {
                let above = integrals(simd, place(index + 1));
                ((above - std::mem::replace(&mut below, above)) * terms).reduce_sum() * per_width(index)
            } else {
                (powers(simd, place(index)) * terms).reduce_sum()
            };
        }
        Ok(())
    }
}
