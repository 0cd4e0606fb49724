//! Fills a piecewise spectrum from the walk down the boxes. For each line that is not smooth, it also finds how short a
//! quadrature panel beside that line must be.
//!
//! A tile is a bin or a part of one, and panels fill it. A run is the tiles of one box, which share a polynomial.
//! A line has the Lorentz half width γ and the Doppler width σ. It is no rougher than a Lorentzian that is kσ wider and
//! exp(k²) as strong. ρ names the ellipse about a panel through that Lorentzian's pole: it is 1 on the panel itself.

use std::f64::consts::FRAC_1_PI;

use super::piecewise::{Discontinuity, NonVoigtLine, PanelLimit, PiecewiseSpectrum, RunEnds};
use crate::fmm::accuracy::WING_EXCESS;
use crate::fmm::far::local::LocalExpansion;
use crate::fmm::far::tree::Tree;
use crate::fmm::near::cut_wings::CutWing;
use crate::fmm::near::rational::MOST_FRACTIONS;
use crate::fmm::near::single_line::{SingleLine, WingCorrection};
use crate::fmm::near::view::GroupView;
use crate::fmm::sources::group::DISPERSIVE_WEIGHT;
use crate::fmm::traversal::target_box::{BoxConsumer, Pending, TargetBox, Traversal};
use crate::shape::{DOPPLER_DEPTH, FRAC_1_SQRT_PI};
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "refining the radiance";
/// Halving a box costs about as much as evaluating one line on this many tiles, if the lines are few.
const SPARSE_SPLIT_COST: usize = 56;
/// The same from [`MANY_GROUPS`] on, where every box has clusters to add. Derivatives make a line dearer.
const DENSE_SPLIT_COST: usize = 112;
const MANY_GROUPS: usize = 128;
/// The flank of a Doppler core that is this opaque is a steep edge. Between two such edges a window may be
/// narrower than the nodes' spacing, and so escape their own check.
const OPAQUE_CORE: f64 = 30.0;
/// Where the Lorentz wing is still this opaque, it hides the edge.
const OPAQUE_WING: f64 = 60.0;
/// An edge at xσ from the centre rises over σ/2x. It is treated as a pole whose height is this times σ/x.
const EDGE_HEIGHT: f64 = 0.5;
/// The major axis, in panels, of the ellipse that such a pole must stay outside.
const EDGE_STRETCH: f64 = 1.25;
/// Nearer than this ellipse, a node may land on the line, and the error is no longer bounded by its area.
const LEAST_ELLIPSE: f64 = 1.15;
/// Beside its own part of a tile, and not its area, a line's error is up to this times ρ⁻¹⁴, and times that exp(k²).
const WING_QUADRATURE: f64 = 25.0;
/// A tile with an edge within this many σ of the centre may hold only the Gaussian's flank.
const CLEARANCE: f64 = 7.0;
/// In place of exp(k²), such a tile has this times the 1.5th power of how much the Lorentzian overstates the wing.
/// It is an estimate, which `tools/tables/flank_factor.py` finds by trying lines all round the ellipse.
const FLANK_FACTOR: f64 = 0.6;
/// Under this tolerance, that factor grows as the tenth root of how far under it the tolerance is.
const FLANK_TOLERANCE: f64 = 1e-5;
/// Past this, at γ/σ under 0.25, it is cheaper to leave the flank of the Gaussian to the panels' own check.
const MOST_OVERSTATED: f64 = 25.0;
/// At the tightest tolerance, no line that is this many tiles away shortens a panel.
const FARTHEST_LIMIT: f64 = 3.0;
/// Eight Lobatto nodes miss a unit step by at most this, times the panel's length.
const STEP_ERROR: f64 = 0.105;
/// The same for a unit change of slope, times the length squared.
const KINK_ERROR: f64 = 0.0036;

/// A Gaussian's poles spread over 1.75 widths. If a line's spread over more than this, its envelope bounds no error.
const MOST_SPREAD: f64 = 4.0;
/// Neighbouring runs share most of their lines, so this many groups are remembered, and their series copied once.
const REMEMBERED_GROUPS: usize = 64;

/// The traversal's targets are the tiles, one to a leaf.
pub struct SpectrumBuilder<'a> {
    traversal: Traversal<'a>,
    spectrum: &'a mut PiecewiseSpectrum,
    /// What quadrature may cost, as a multiple of what the lines that are left out may. So may the fractions.
    quadrature_share: f64,
    split_cost: usize,
    /// [`FLANK_FACTOR`] at this tolerance. It shortens the panels of a tile that holds only the flank of a Gaussian.
    flank_factor: f64,
    /// Whether some line of the present run has a limit on the panels that does not bound its error.
    is_unbounded: bool,
    /// The last groups whose series the spectrum has kept, by tree and index, with the places of their copies.
    kept: [((u8, usize), usize); REMEMBERED_GROUPS],
}

fn line_count(near: &[Pending]) -> usize {
    near.iter().map(|item| item.lanes.len()).sum()
}

impl BoxConsumer for SpectrumBuilder<'_> {
    fn takes_whole(&self, tiles: usize, near: &[Pending]) -> bool {
        near.len() * tiles <= self.split_cost && line_count(near) * tiles <= self.split_cost
    }

    fn take_lines(&mut self, target_box: &mut TargetBox, near: &[Pending]) -> Result<()> {
        if near.is_empty() {
            return Ok(());
        }
        let (count, spectrum, targets) = (line_count(near), &mut *self.spectrum, self.traversal.targets);
        check::reserve(&mut spectrum.fractions.values, MOST_FRACTIONS * count, PURPOSE)?;
        check::reserve(&mut spectrum.cut_wings, count, PURPOSE)?;
        check::reserve(&mut spectrum.singles, count, PURPOSE)?;
        check::reserve(&mut spectrum.panel_limits, 3 * count, PURPOSE)?;
        check::reserve(&mut spectrum.discontinuities, 2 * count, PURPOSE)?;
        if spectrum.rows > 1 {
            check::reserve(&mut spectrum.fractions.derivatives, MOST_FRACTIONS * count, PURPOSE)?;
            check::reserve(&mut spectrum.derivatives, count * spectrum.rows, PURPOSE)?;
        }
        let widths = target_box.leaves.clone().map(|tile| targets.position(tile + 1) - targets.position(tile));
        let (narrowest, widest) =
            widths.fold((f64::INFINITY, 0.0), |(low, high), width| (smaller(low, width), larger(high, width)));
        // The error in area that each line may make in one tile.
        let allowance = larger(self.quadrature_share * target_box.allowed * narrowest / count as f64, 1e-300);
        let factor = self
            .traversal
            .setup
            .radiation
            .map_or(1.0, |radiation| radiation.most(larger(-target_box.low, target_box.high)));
        dispatch!(self.traversal.setup.accuracy.level, simd => {
            for item in near {
                let view = self.traversal.view(simd, item, target_box);
                let allowance = allowance / view.tree.layout.error_weight;
                if view.tree.layout.features.is_non_voigt {
                    aside!(simd, self.add_non_voigt(&view, item, target_box, (allowance, widest)))?;
                } else {
                    self.add_lines(&view, item.lanes, target_box, allowance, widest);
                }
                // Lines that only end here are too far away to ask for anything.
                if (item.lanes & LaneSet::of(view.nearest.simd_lt(FARTHEST_LIMIT * widest))).any() {
                    self.add_panel_limits(&view, item.lanes, target_box, allowance, widest);
                }
                self.add_edges(&view, item.lanes, factor);
            }
            Ok(())
        })
    }

    fn finish(&mut self, target_box: &TargetBox, locals: &[LocalExpansion]) -> Result<()> {
        let spectrum = &mut *self.spectrum;
        check::reserve(&mut spectrum.locals, locals.len(), PURPOSE)?;
        check::reserve(&mut spectrum.runs, 1, PURPOSE)?;
        spectrum.locals.extend_from_slice(locals);
        let [fractions, cut_wings, singles, non_voigt, panel_limits, discontinuities] = [
            spectrum.fractions.values.len(),
            spectrum.cut_wings.len(),
            spectrum.singles.len(),
            spectrum.non_voigt.len(),
            spectrum.panel_limits.len(),
            spectrum.discontinuities.len(),
        ]
        .map(|end| end as u32);
        let is_unbounded = std::mem::take(&mut self.is_unbounded);
        spectrum.runs.push(RunEnds {
            tiles: target_box.leaves.end as u32,
            fractions,
            cut_wings,
            singles,
            non_voigt,
            panel_limits,
            discontinuities,
            is_unbounded,
        });
        Ok(())
    }
}

impl<'a> SpectrumBuilder<'a> {
    pub fn new(traversal: Traversal<'a>, spectrum: &'a mut PiecewiseSpectrum, quadrature_share: f64) -> Self {
        let flank_factor = FLANK_FACTOR * (FLANK_TOLERANCE / traversal.setup.accuracy.tolerance).powf(0.1).max(1.0);
        let groups: usize = traversal.trees.iter().map(Tree::group_count).sum();
        let split_cost = match (groups < MANY_GROUPS, traversal.setup.derivatives > 0) {
            (true, _) => SPARSE_SPLIT_COST,
            (_, true) => SPARSE_SPLIT_COST.midpoint(DENSE_SPLIT_COST),
            _ => DENSE_SPLIT_COST,
        };
        Self {
            traversal,
            spectrum,
            quadrature_share,
            split_cost,
            flank_factor,
            is_unbounded: false,
            kept: [((0, usize::MAX), 0); _],
        }
    }

    #[inline(always)]
    fn add_lines<S: Simd>(
        &mut self,
        view: &GroupView<'_, S>,
        lanes: LaneSet,
        target_box: &mut TargetBox,
        allowance: f64,
        widest: f64,
    ) {
        let (simd, accuracy) = (view.nearest.token(), &self.traversal.setup.accuracy);
        let mut plain = (lanes & view.inside) - view.strict(accuracy);
        if view.tree.layout.features.mixing {
            plain = plain & LaneSet::of(view.lines().dispersive(simd).simd_eq(0.0));
        }
        let taken = if plain.any() { self.spectrum.fractions.add(view, plain, allowance, accuracy) } else { plain };
        if taken.any() {
            target_box.subtract_pedestals(view, taken);
        }
        if taken.covers(lanes) {
            return;
        }
        aside!(simd, {
            let weight = view.splat(view.piece.factor);
            let singles = view.singles(accuracy, weight);
            let (nearest, is_plain) =
                (view.nearest.to_array(), view.tree.layout.rows == 1 && view.tree.layout.powers <= 1);
            target_box.scratch.derivatives.load(view, weight);
            for lane in lanes - taken {
                let (line, correction, start) =
                    (singles.line(lane), view.correction(accuracy, lane), self.spectrum.derivatives.len() as u32);
                if let Some(cut_wing) = CutWing::new(&line, &correction, nearest[lane], accuracy).filter(|_| is_plain) {
                    self.spectrum.cut_wings.push(cut_wing);
                } else {
                    self.spectrum.derivatives.extend_from_slice(target_box.scratch.derivatives.of(lane));
                    self.spectrum.singles.push((line, correction, start..self.spectrum.derivatives.len() as u32));
                }
                self.add_discontinuities(&line, &correction, target_box, allowance, widest);
            }
        });
    }

    #[inline(always)]
    fn add_non_voigt<S: Simd>(
        &mut self,
        view: &GroupView<'_, S>,
        item: &Pending,
        target_box: &TargetBox,
        (allowance, widest): (f64, f64),
    ) -> Result<()> {
        let (accuracy, weight, series) =
            (&self.traversal.setup.accuracy, view.piece.factor, view.tree.series.of(view.index));
        let kept = &mut self.kept[view.index % REMEMBERED_GROUPS];
        if kept.0 != (item.tree, view.index) {
            *kept = ((item.tree, view.index), self.spectrum.series.push(series)?);
        }
        let (group, envelopes) = (kept.1, view.singles(accuracy, view.splat(weight)));
        check::reserve(&mut self.spectrum.non_voigt, item.lanes.len(), PURPOSE)?;
        for lane in item.lanes {
            let (center, corrections) = (view.group.center[lane], view.corrections(accuracy, lane));
            self.spectrum.non_voigt.push(NonVoigtLine { group, lane, center, weight, corrections });
            self.add_discontinuities(&envelopes.line(lane), &corrections.wing, target_box, allowance, widest);
            // The panels are fitted to the envelope, which has its pole under the centre.
            self.is_unbounded |= series.group.across[lane] > MOST_SPREAD * series.group.feature[lane];
        }
        Ok(())
    }

    /// Eight Lobatto nodes miss a pole's area by 4ρ⁻¹⁴ of it at most, where ρ names the ellipse through it.
    #[inline(always)]
    fn add_panel_limits<S: Simd>(
        &mut self,
        view: &GroupView<'_, S>,
        lanes: LaneSet,
        target_box: &TargetBox,
        allowance: f64,
        widest: f64,
    ) {
        let (lorentz, doppler) = (view.load(&view.group.lorentz), view.load(&view.group.doppler));
        let depth = doppler * DOPPLER_DEPTH / (doppler + lorentz).max(1e-300);
        let area = view
            .lines()
            .dispersive(depth.token())
            .abs()
            .mul_add(DISPERSIVE_WEIGHT, view.load(&view.group.strength).abs());
        let (growth, height) = ((depth * depth).mul_add(0.3, 1.0), depth.mul_add(doppler, lorentz));
        let growth = (growth * growth) * (growth * growth);
        // The line may err by its allowance, or else by a share of itself. That Lorentzian overstates a thin wing.
        let (excess, overstated) =
            (area * growth * (4.0 * view.piece.factor / allowance), growth * height / lorentz.max(1e-300));
        let least = WING_QUADRATURE / self.traversal.setup.accuracy.tolerance;
        let mut own = growth * least;
        if (lanes & LaneSet::of(excess.simd_gt(own))).any() {
            let mut clearance = view.splat(smaller(view.piece.high, -view.piece.low));
            for edge in target_box.leaves.start..=target_box.leaves.end {
                clearance =
                    clearance.min((view.load(&view.group.center) - self.traversal.targets.position(edge)).abs());
            }
            let (is_cut, capped) =
                (clearance.simd_lt((doppler * CLEARANCE).max(view.group.reach)), overstated.min(MOST_OVERSTATED));
            own = is_cut.select(own.max(capped * capped.sqrt() * (self.flank_factor * least)), own);
            self.is_unbounded |=
                (lanes & LaneSet::of(is_cut & excess.simd_gt(own) & overstated.simd_gt(MOST_OVERSTATED))).any();
        }
        let ellipse = rough_root::<S, 14>(excess.min(own).max(1.0)).max(LEAST_ELLIPSE);
        let stretch = (ellipse + ellipse.recip()) * 0.5;
        let is_met = (height * 2.0).simd_ge((ellipse - stretch) * widest)
            | (view.nearest * 2.0).simd_ge((stretch - 1.0) * widest);
        let (height, stretch) = (height.to_array(), stretch.to_array());
        for lane in lanes - LaneSet::of(is_met) {
            self.spectrum.panel_limits.push(PanelLimit {
                center: view.group.center[lane],
                height: height[lane],
                stretch: stretch[lane],
            });
        }
    }

    /// Shortens the panels at the two edges of each opaque Doppler core. `factor` turns the sum into an optical depth.
    #[inline(always)]
    fn add_edges<S: Simd>(&mut self, view: &GroupView<'_, S>, lanes: LaneSet, factor: f64) {
        let (group, area) =
            (view.group, view.load(&view.group.strength) * (view.piece.factor * factor * FRAC_1_SQRT_PI));
        let is_opaque =
            area.simd_gt(view.load(&group.doppler) * OPAQUE_CORE) & view.load(&group.lorentz).simd_lt(group.doppler);
        for lane in lanes & LaneSet::of(is_opaque & view.nearest.simd_lt(group.reach)) {
            let (doppler, peak) = (group.doppler[lane], area[lane] / group.doppler[lane]);
            let (square, wing) = (peak.ln(), peak * group.lorentz[lane] / doppler * FRAC_1_SQRT_PI);
            if wing < OPAQUE_WING * square {
                let edge = |side: f64| PanelLimit {
                    center: group.center[lane] + side * square.sqrt() * doppler,
                    height: EDGE_HEIGHT * doppler / square.sqrt(),
                    stretch: EDGE_STRETCH,
                };
                self.spectrum.panel_limits.extend([edge(-1.0), edge(1.0)]);
            }
        }
    }

    /// Notes the ends of a line that lie in the box, if a panel as wide as a tile would err too much there.
    fn add_discontinuities(
        &mut self,
        line: &SingleLine,
        correction: &WingCorrection,
        target_box: &TargetBox,
        allowance: f64,
        widest: f64,
    ) {
        let accuracy = &self.traversal.setup.accuracy;
        for offset in [correction.low, correction.high] {
            let place = line.center + offset;
            if !(target_box.low < place && place < target_box.high) {
                continue;
            }
            let distance = offset.abs();
            let (mut length, inverse) = (0.0, distance.recip());
            if distance > line.reach {
                let value = (line.strength.abs() * line.lorentz * inverse + line.dispersive.abs())
                    * inverse
                    * WING_EXCESS
                    * FRAC_1_PI;
                let is_kink = accuracy.pedestal && distance >= accuracy.cutoff.next_down();
                length = if is_kink {
                    (allowance / (KINK_ERROR * 2.0 * value * inverse)).sqrt()
                } else {
                    allowance / (STEP_ERROR * value)
                };
            }
            if length < widest {
                self.spectrum.discontinuities.push(Discontinuity { place, length });
            }
        }
    }
}
