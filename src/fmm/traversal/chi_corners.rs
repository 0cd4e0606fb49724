//! Clusters and lines that lie across a corner of χ, as one box sees them.
//!
//! Where χ is continuous, one piece may be carried on past the corner. The error is the line's wing times
//! the kink times the overshoot, which is far less than the wing itself. Like a line that is left out, it
//! is charged to the box; so most lines never need their corners found bin by bin.

use std::f64::consts::FRAC_1_PI;

use super::acceptance::smooth_lines;
use super::target_box::TargetBox;
use crate::fmm::accuracy::WING_EXCESS;
use crate::fmm::far::tree::Tree;
use crate::fmm::near::view::GroupView;
use crate::fmm::setup::Setup;
use crate::fmm::sources::chi::{ChiPiece, corner_error};
use crate::vector::*;

/// What becomes of some lines of a group at one piece.
pub struct Parting {
    /// Those to be taken as lines of this piece.
    pub own: LaneSet,
    /// Those that cross its upper corner alone, and may be carried on in a smaller box.
    pub deferred: LaneSet,
    /// Those that are left for later pieces.
    pub later: LaneSet,
}

/// Adds the lines that can be carried on from the piece `place` of `tree`. Each may cost `largest_share` of what is
/// `unspent`.
#[inline(always)]
pub fn part_lines<S: Simd>(
    simd: S,
    (setup, target_box): (&Setup, &mut TargetBox),
    (tree, place): (&Tree, usize),
    (group, lanes): (usize, LaneSet),
    (unspent, largest_share): (&mut f64, f64),
) -> Parting {
    let (piece, center) = (&tree.pieces[place], load(simd, &tree.group(group).center));
    let (first, overshoot) = (-center + target_box.low, -center + target_box.high - piece.high);
    let (reached, later) = (
        lanes & LaneSet::of(first.simd_le(piece.high)),
        lanes & LaneSet::of((-center + target_box.high).simd_gt(piece.high)),
    );
    let mut parting = Parting { own: reached, deferred: LaneSet::NONE, later };
    let Some(next) = tree.pieces.get(place + 1).filter(|_| piece.kink.is_finite() && (reached & later).any()) else {
        return parting;
    };
    let carried_on = ChiPiece { high: next.high, ..*piece };
    let view = GroupView::new(simd, (tree, &carried_on), group, (target_box.low, target_box.high), &setup.accuracy);
    let crossing = reached & later & view.inside;

    let (width, area) = (2.0 * target_box.radius, view.load(&view.group.strength).abs());
    let error_weight = corner_error(piece, (piece.ends[1], piece.kink), width) / width
        * tree.layout.error_weight
        * (WING_EXCESS * FRAC_1_PI);
    let wing = view.lines().dispersive(simd).abs().mul_add(view.nearest, area * view.load(&view.group.lorentz));
    let costs = wing * overshoot * error_weight / (view.nearest * view.nearest);
    let is_cheap = view.nearest.simd_gt(view.group.reach) & costs.simd_lt(*unspent * largest_share);
    let cheap = crossing & LaneSet::of(is_cheap);
    let carried = if cheap.any() { smooth_lines(&view, setup, target_box, cheap) } else { cheap };
    if carried.any() {
        *unspent -= keep(carried.mask(simd), costs).reduce_sum();
        target_box.add_smooth(&view, setup, carried);
    }
    if target_box.leaves.len() > 1 {
        parting.deferred = crossing - carried;
    }
    let settled = carried | parting.deferred;
    Parting { own: reached - settled, later: later - settled, ..parting }
}
