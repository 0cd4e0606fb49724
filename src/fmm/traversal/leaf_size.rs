//! How many targets the smallest boxes hold.

use crate::fmm::far::tree::Tree;
use crate::fmm::near::leaf_buffer::MAX_BLOCKS;
use crate::fmm::near::single_precision;
use crate::fmm::setup::Setup;
use crate::fmm::targets::Targets;
use crate::vector::*;

/// Bins this wide beside their wavenumber are equal to 1e-8, though their edges are rounded.
const LEAST_EVEN_STEP: f64 = 3e-8;
/// In a leaf of fewer blocks, a line's core leaves too few bins to its wings.
const LEAST_DIVIDED_BLOCKS: usize = 2;

/// Most lines are at least this share of the mean width.
const LEAST_WIDTH_SHARE: f64 = 0.85;

// These are rough costs in cycles, found by timing. They affect the speed, and not the error.
/// A leaf with its share of the boxes above.
const LEAF_COST: f64 = 2500.0;
/// What each further piece of χ adds to that, as a share, up to so many pieces.
const COST_OF_CHI_PIECE: f64 = 0.15;
const MOST_PIECES: usize = 32;
/// One line in one box, apart from its targets.
const VISIT_COST: f64 = 40.0;
/// One line at one target, in its wing and in its core.
const WING_COST: f64 = 1.4;
const CORE_COST: f64 = 5.0;
/// A line of another shape, by its series: in one box, and at one target.
const SERIES_VISIT_COST: f64 = 100.0;
const SERIES_COST: f64 = 12.0;
/// What a wing costs in single precision, as a share.
const SINGLE_PRECISION_SHARE: f64 = 0.3;
/// How much dearer a core is past the quick kernels' tolerance.
const PRECISE_FACTOR: f64 = 4.0;

/// The targets in a leaf; and the bins' width if lines are to be divided into cores and wings, or else 0.
/// The size balances the fixed cost of a leaf against that of the lines near it.
pub fn choose(trees: &[Tree], targets: Targets<'_>, setup: &Setup) -> (usize, f64) {
    let (accuracy, count, (low, high)) = (&setup.accuracy, targets.count() as f64, targets.span());
    let spacing = (high - low) / count;
    let step = match targets {
        Targets::UniformBins { step, .. } if accuracy.quick && step >= LEAST_EVEN_STEP * larger(-low, high) => step,
        _ => 0.0,
    };
    let pieces = trees.iter().map(|tree| tree.pieces.len()).max().unwrap_or(1).min(MOST_PIECES);
    let leaf_weight = 1.0 + COST_OF_CHI_PIECE * (pieces.max(1) - 1) as f64;
    let is_single_precision = accuracy.error >= single_precision::LEAST_ERROR && step > 0.0;
    let wing = if is_single_precision { SINGLE_PRECISION_SHARE * WING_COST } else { WING_COST };
    let cost = |blocks: usize| {
        let size = (blocks * LANES) as f64;
        let of_tree = |tree: &Tree| {
            let (root, lines) = (tree.clusters.first()?, (tree.group_count() * LANES) as f64);
            // Both widths are in targets.
            let (lorentz, doppler) = (tree.extent.lorentz_sum / lines / spacing, tree.extent.doppler / spacing);
            // This is how far from its centre a line needs the formula for the core.
            let core =
                (accuracy.usual.fraction_norm * (doppler * doppler + 1.0 / 6.0) - lorentz * lorentz).max(0.0).sqrt();
            let in_leaf = if tree.layout.features.is_non_voigt {
                // It is near the leaves about its centre unless it is smooth there, and ends in two more.
                let is_smooth = 0.5 * size < LEAST_WIDTH_SHARE * lorentz * accuracy.usual.inverse_minor;
                let near = if is_smooth { 0.0 } else { 2.0 * SERIES_COST * size };
                near + 2.0 * WING_COST * size + (3.0 + 8.0 * lorentz / size).min(8.0) * SERIES_VISIT_COST
            } else if 0.5 * size
                < LEAST_WIDTH_SHARE * lorentz * accuracy.usual.inverse_minor_for(tree.layout.features.mixing)
            {
                // It is smooth, and goes to the nodes.
                (3.0 + 8.0 * lorentz / size).min(8.0) * VISIT_COST
            } else if step > 0.0 && blocks >= LEAST_DIVIDED_BLOCKS {
                (2.0 + 8.0 * lorentz / size) * (VISIT_COST + wing * size)
                    + if core > 0.0 { 2.0 * VISIT_COST + CORE_COST * (2.0 * core + 8.0).min(2.0 * size) } else { 0.0 }
            } else {
                2.0 * (VISIT_COST + CORE_COST * size * if accuracy.quick { 1.0 } else { PRECISE_FACTOR })
                    + 16.0 * lorentz / size * VISIT_COST
            };
            Some(lines * ((high - low) / (root.high - root.low)).min(1.0) / count * in_leaf)
        };
        LEAF_COST * leaf_weight / size + trees.iter().filter_map(of_tree).sum::<f64>()
    };
    // A line that ends in a leaf which is long beside its distance has no short series.
    let corners = trees.iter().flat_map(|tree| tree.pieces.iter().skip(1)).filter(|piece| piece.low != 0.0);
    let steepest = corners.map(|piece| piece.low.abs().recip() + piece.slope.abs()).fold(1e-100, larger);
    let fitting = |length: usize| (accuracy.cut_widths[length] / (steepest * spacing * LANES as f64)) as usize;
    let most = if targets.are_bins() {
        fitting(3).max(fitting(4).min(LEAST_DIVIDED_BLOCKS)).clamp(1, MAX_BLOCKS)
    } else {
        MAX_BLOCKS
    };
    // Single precision takes two blocks at a time.
    let sizes = (1..=most.min(targets.count() / LANES + 1))
        .filter(|&blocks| !is_single_precision || blocks == 1 || blocks % 2 == 0);
    let blocks = sizes.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(1);
    (blocks * LANES - usize::from(targets.are_bins()), if blocks >= LEAST_DIVIDED_BLOCKS { step } else { 0.0 })
}
