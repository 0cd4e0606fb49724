//! A group of lines in relation to one box of targets: how far each line is, which lines count there, and which kernel
//! each may use.

use super::single_line::{LineDerivative, SingleLine, WingCorrection};
use crate::fmm::accuracy::{Accuracy, INNER_SHARE, Sampled};
use crate::fmm::far::tree::Tree;
use crate::fmm::sources::chi::ChiPiece;
use crate::fmm::sources::group::{LineGroup, MAX_DERIVATIVES};
use crate::fmm::sources::weights::{CUBIC, GroupData, Weights};
use crate::shape::complex::QUICK_WING;
use crate::shape::quick::QuickLine;
use crate::shape::surface::{DOPPLER_SCALES, SPLIT_SHARE};
use crate::vector::*;

/// One vector of lines, under one piece of the χ table, as seen from one box.
#[derive(Clone, Copy)]
pub struct GroupView<'a, S: Simd> {
    pub tree: &'a Tree,
    pub piece: &'a ChiPiece,
    /// The group's place in its tree.
    pub index: usize,
    pub group: &'a LineGroup,
    /// The lines' distances to the nearest and farthest place in the box.
    pub nearest: Block<S>,
    pub farthest: Block<S>,
    /// The lines that count somewhere in the box, and those that count all over it.
    pub reached: LaneSet,
    pub inside: LaneSet,
}

/// A group's lines in the terms of [`QuickLine`], the short kernel for loose tolerances.
pub struct QuickLines {
    inverse_scale: Eight,
    share: Eight,
    in_reach: LaneSet,
}

impl QuickLines {
    #[inline(always)]
    pub fn line(&self, lane: usize, strength: f64) -> QuickLine {
        QuickLine {
            strength,
            inverse_scale: self.inverse_scale[lane],
            share: self.share[lane],
            in_reach: self.in_reach.contains(lane),
        }
    }
}

/// A group's lines, ready to be taken one by one.
pub struct SingleLines<'a> {
    group: &'a LineGroup,
    strength: Eight,
    dispersive: Eight,
    strict: LaneSet,
    quick: LaneSet,
    missed: LaneSet,
}

impl SingleLines<'_> {
    #[inline(always)]
    pub fn line(&self, lane: usize) -> SingleLine {
        let LineGroup { center, lorentz, doppler, reach, .. } = self.group;
        SingleLine {
            center: center[lane],
            strength: self.strength[lane],
            dispersive: self.dispersive[lane],
            lorentz: lorentz[lane],
            doppler: doppler[lane],
            reach: reach[lane],
            strict: self.strict.contains(lane),
            quick: self.quick.contains(lane),
            is_missed: self.missed.contains(lane),
        }
    }
}

/// One derivative of a group.
#[derive(Clone, Copy)]
pub struct DerivativeRow {
    pub row: usize,
    pub terms: Weights<Eight>,
    pedestal: [Eight; CUBIC],
}

/// A group's derivatives, ready to be taken line by line.
pub struct GroupDerivatives {
    rows: [DerivativeRow; MAX_DERIVATIVES],
    lines: [LineDerivative; MAX_DERIVATIVES],
    count: usize,
}

impl GroupDerivatives {
    pub const NONE: Self = Self {
        rows: [DerivativeRow {
            row: 0,
            terms: Weights { absorptive: [[0.0; LANES]; 3], dispersive: [[0.0; LANES]; 3] },
            pedestal: [[0.0; LANES]; CUBIC],
        }; MAX_DERIVATIVES],
        lines: [LineDerivative {
            row: 0,
            terms: Weights { absorptive: [0.0; 3], dispersive: [0.0; 3] },
            pedestal: [0.0; CUBIC],
        }; MAX_DERIVATIVES],
        count: 0,
    };

    /// Takes the derivatives of the view's lines, times `weight`. Row 0 is the sum itself, and is skipped.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, view: &GroupView<'_, S>, weight: Block<S>) {
        self.count = 0;
        for row in view.rows().skip(1) {
            let (lines, DerivativeRow { row: number, terms, pedestal }) = (view.lines(), &mut self.rows[self.count]);
            let found = lines.terms(row, view.piece.slope, weight);
            for k in 0..3 {
                (terms.absorptive[k], terms.dispersive[k]) =
                    (found.absorptive[k].to_array(), found.dispersive[k].to_array());
            }
            for (out, power) in pedestal.iter_mut().zip(lines.pedestal(row, view.piece.slope, weight)) {
                power.store_array(out);
            }
            *number = row;
            self.count += 1;
        }
    }

    #[inline(always)]
    pub fn rows(&self) -> &[DerivativeRow] {
        &self.rows[..self.count]
    }

    /// The derivatives of one line.
    #[inline(always)]
    pub fn of(&mut self, lane: usize) -> &[LineDerivative] {
        for (line, DerivativeRow { row, terms, pedestal }) in self.lines.iter_mut().zip(&self.rows[..self.count]) {
            line.row = *row;
            for k in 0..3 {
                (line.terms.absorptive[k], line.terms.dispersive[k]) =
                    (terms.absorptive[k][lane], terms.dispersive[k][lane]);
            }
            for (out, power) in line.pedestal.iter_mut().zip(pedestal) {
                *out = power[lane];
            }
        }
        &self.lines[..self.count]
    }
}

impl<'a, S: Simd> GroupView<'a, S> {
    /// The box runs from `low` to `high`, in cm⁻¹. A line is not inside if the box comes close to its cut-off.
    #[inline(always)]
    pub fn new(
        simd: S,
        (tree, piece): (&'a Tree, &'a ChiPiece),
        index: usize,
        (low, high): (f64, f64),
        accuracy: &Accuracy,
    ) -> Self {
        aside_on_baseline!(S, {
            let group = tree.group(index);
            let center = load(simd, &group.center);
            let (first, last) = (Block::splat(simd, low) - center, Block::splat(simd, high) - center);
            let margin = accuracy.cutoff - accuracy.cut_margin * 0.5 * (high - low);
            let mut reached = first.simd_le(piece.high) & last.simd_ge(piece.low);
            let mut inside = first.simd_ge(larger(piece.low, -margin)) & last.simd_le(smaller(piece.high, margin));
            if tree.layout.features.limits
                && let Some(extra) = tree.lines(index).extra
            {
                let (from, to) = (load(simd, &extra.low), load(simd, &extra.high));
                reached &= from.simd_le(high) & to.simd_ge(low);
                inside &= from.simd_le(low) & to.simd_ge(high);
            }
            let (nearest, farthest) = (first.max(-last).max(0.0), (-first).max(last));
            Self {
                tree,
                piece,
                index,
                group,
                nearest,
                farthest,
                reached: LaneSet::of(reached),
                inside: LaneSet::of(inside),
            }
        })
    }

    #[inline(always)]
    pub fn load(&self, values: &Eight) -> Block<S> {
        load(self.nearest.token(), values)
    }

    #[inline(always)]
    pub fn splat(&self, value: f64) -> Block<S> {
        Block::splat(self.nearest.token(), value)
    }

    #[inline(always)]
    pub fn lines(&self) -> GroupData<'a> {
        self.tree.lines(self.index)
    }

    /// The weights of Im W, times `weight`, if the lines mix.
    #[inline(always)]
    pub fn dispersive(&self, weight: Block<S>) -> Option<Block<S>> {
        if self.tree.layout.features.mixing { Some(self.lines().dispersive(weight.token()) * weight) } else { None }
    }

    /// The rows to which these lines add.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = usize> + use<'a, S> {
        self.tree.layout.active_rows()
    }

    /// The width w = γ + 4σ, by which the tables of the core scale their offsets.
    #[inline(always)]
    pub fn scale(&self) -> Block<S> {
        self.load(&self.group.doppler).mul_add(DOPPLER_SCALES, self.group.lorentz)
    }

    /// The lines that need tighter thresholds, since χ slopes or the pedestal leaves little of them.
    #[inline(always)]
    pub fn strict(&self, accuracy: &Accuracy) -> LaneSet {
        match (self.piece.slope != 0.0, accuracy.pedestal) {
            (true, _) => LaneSet::ALL,
            (_, true) => LaneSet::of((self.farthest + self.scale()).simd_gt(INNER_SHARE * accuracy.cutoff)),
            _ => LaneSet::NONE,
        }
    }

    /// The lines for which the quick kernels are in range and accurate enough.
    #[inline(always)]
    pub fn allow_quick(&self, accuracy: &Accuracy) -> LaneSet {
        let scale = self.scale();
        let mut allowed = self.farthest.max(1e-50).simd_lt(scale * 1e50);
        if accuracy.pedestal {
            // Well inside the cut-off, the pedestal is too small to magnify their error.
            allowed &= (self.farthest + scale).simd_lt(0.25 * accuracy.cutoff);
        }
        if accuracy.quick { LaneSet::of(allowed) } else { LaneSet::NONE }
    }

    /// The lines that are nearly Lorentzian.
    #[inline(always)]
    pub fn wide(&self, accuracy: &Accuracy) -> LaneSet {
        LaneSet::of(self.load(&self.group.doppler).simd_lt(self.load(&self.group.lorentz) * accuracy.wide_share))
    }

    /// The lines that are nearly Lorentzian all over the box, since they are far from it.
    #[inline(always)]
    pub fn far(&self, accuracy: &Accuracy) -> LaneSet {
        let (lorentz, doppler) = (self.load(&self.group.lorentz), self.load(&self.group.doppler));
        let is_far = (self.nearest * self.nearest).simd_gt(doppler * doppler * accuracy.usual.wing_norms[1]);
        LaneSet::of(is_far & self.nearest.simd_gt(self.group.reach) & lorentz.simd_gt(self.scale() * SPLIT_SHARE))
    }

    /// The lines with derivatives whose core may fall between the targets: none need be within γ + 2σ of the centre.
    #[inline(always)]
    pub fn missed(&self, accuracy: &Accuracy) -> LaneSet {
        if self.tree.layout.rows == 1 {
            return LaneSet::NONE;
        }
        let (Sampled { low, high, widest_gap: gap }, center) = (accuracy.sampled, self.load(&self.group.center));
        let doppler = self.load(&self.group.doppler);
        let is_missed =
            (-center + low).max(center - high).max(0.5 * gap).simd_gt(doppler.mul_add(2.0, self.group.lorentz));
        // Farther out the wing series serves, whose real parts are good beside themselves.
        LaneSet::of(is_missed & (self.nearest * self.nearest).simd_lt(doppler * doppler * QUICK_WING))
    }

    #[inline(always)]
    pub fn quick_lines(&self) -> QuickLines {
        let inverse_scale = self.scale().recip();
        QuickLines {
            inverse_scale: inverse_scale.to_array(),
            share: (inverse_scale * self.load(&self.group.lorentz)).to_array(),
            in_reach: LaneSet::of(self.nearest.simd_lt(self.group.reach)),
        }
    }

    #[inline(always)]
    pub fn singles(&self, accuracy: &Accuracy, weight: Block<S>) -> SingleLines<'a> {
        aside_on_baseline!(S, {
            SingleLines {
                group: self.group,
                strength: (self.load(&self.group.strength) * weight).to_array(),
                dispersive: (self.lines().dispersive(weight.token()) * weight).to_array(),
                strict: self.strict(accuracy),
                quick: self.allow_quick(accuracy),
                missed: self.missed(accuracy),
            }
        })
    }

    /// The offsets between which each line counts.
    #[inline(always)]
    pub fn windows(&self) -> (Block<S>, Block<S>) {
        let (low, high, center) =
            (self.splat(self.piece.low), self.splat(self.piece.high), self.load(&self.group.center));
        match self.lines().extra {
            Some(extra) => (low.max(self.load(&extra.low) - center), high.min(self.load(&extra.high) - center)),
            None => (low, high),
        }
    }

    /// The limits, χ and pedestal of one line of [`Self::singles`], whose weight must be the piece's factor.
    #[inline(always)]
    pub fn correction(&self, accuracy: &Accuracy, lane: usize) -> WingCorrection {
        let (ChiPiece { mut low, mut high, factor, slope, anchor, .. }, lines) = (*self.piece, self.lines());
        if accuracy.pedestal {
            // At the cut-off itself the result is exactly 0.
            (low, high) = (larger(low, -accuracy.cutoff.next_down()), smaller(high, accuracy.cutoff.next_down()));
        }
        if let Some(extra) = lines.extra {
            let center = self.group.center[lane];
            (low, high) = (larger(low, extra.low[lane] - center), smaller(high, extra.high[lane] - center));
        }
        let mut pedestal = [0.0; CUBIC];
        for (out, power) in pedestal.iter_mut().zip(lines.pedestals) {
            *out = power[lane] * factor;
        }
        // An empty range would let the clamped offsets pass for its upper end.
        WingCorrection { low, high: if low <= high { high } else { f64::MIN }, slope, anchor, pedestal }
    }
}
